"""Each kind of job is declared beside the service that orders it."""

from transfer.services.building import build
from transfer.services.course import mark_transferred, remind
from transfer.services.removal import remove_files
from transfer.services.winding_up import divide

__all__ = ["build", "divide", "mark_transferred", "remind", "remove_files"]
