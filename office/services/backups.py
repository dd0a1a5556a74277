"""Backing up the whole installation."""

from pathlib import Path

from office import audit, store
from office.backup.writing import write_backup
from office.changes import change
from office.integrity.events import BACKUP_MADE
from office.jobs.kinds import Progress
from office.models import User
from office.rights import ADMINISTER
from office.selectors import the_body


def make_backup(actor: User, target: Path, progress: Progress, *, with_files: bool = True) -> list[str]:
    """Returns the names of the files that were missing or damaged."""
    ADMINISTER.require(actor)
    try:
        damaged = write_backup(target, progress, with_files=with_files)
    finally:
        store.purge()
    with change():
        audit.record(actor, BACKUP_MADE, the_body(), with_files=with_files, faults=len(damaged))
    return damaged
