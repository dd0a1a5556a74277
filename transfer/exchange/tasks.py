"""The jobs are declared beside their services; every process must know them."""

from transfer.exchange.services import checking, copies, exports, imports

__all__ = ["checking", "copies", "exports", "imports"]
