"""The backups that upgrades make by themselves."""

import time
from pathlib import Path

from django.conf import settings

from office.storage.folder import made_folder

# They hold records that may be destroyed later, so they are not kept for ever.
KEPT_SECONDS = 30 * 24 * 3600


def upgrade_backups() -> Path:
    return made_folder(Path(settings.DATA_FOLDER, "upgrades"))


def clear_old() -> None:
    """Also the part of one that a killed upgrade left."""
    for path in upgrade_backups().glob("*before-upgrade-*.tar*"):
        if path.stat().st_mtime < time.time() - KEPT_SECONDS:
            path.unlink()
