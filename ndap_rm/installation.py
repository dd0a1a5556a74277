"""Creating the data folder."""

import os

from django.conf import settings
from django.core.management import call_command


def prepare_data_folder() -> None:
    """Create or upgrade the folder, its secret key and the database."""
    settings.DATA_FOLDER.mkdir(mode=0o700, parents=True, exist_ok=True)
    if not settings.SECRET_KEY_FILE.exists():
        partial = settings.SECRET_KEY_FILE.with_suffix(".partial")
        partial.touch(mode=0o600)
        with partial.open("w") as key_file:
            key_file.write(settings.SECRET_KEY)
            key_file.flush()
            os.fsync(key_file.fileno())
        partial.replace(settings.SECRET_KEY_FILE)
    call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
