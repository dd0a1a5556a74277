from transfer.exchange.views import checks, exports, findings, imports, origins

__all__ = ["checks", "exports", "findings", "imports", "origins"]
