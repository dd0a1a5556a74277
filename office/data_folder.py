"""What the data folder and its database hold. Safe to ask before any migration."""

from pathlib import Path

from django.conf import settings
from django.db import connection

from formats.disk import sync_stream
from office.models import Body


def has_database() -> bool:
    # Connecting to SQLite would create its file.
    return connection.vendor != "sqlite" or Path(connection.settings_dict["NAME"]).exists()


def holds_office(**conditions: object) -> bool:
    return (
        has_database()
        and Body._meta.db_table in connection.introspection.table_names()
        and Body.objects.filter(**conditions).exists()
    )


def unfinished_mark() -> Path:
    """While it exists the folder is half-restored, and only the same restore may go on in it."""
    return Path(settings.DATA_FOLDER, "restore-unfinished")


def make_data_folder() -> None:
    settings.DATA_FOLDER.mkdir(mode=0o700, parents=True, exist_ok=True)


def save_secret_key(key: str) -> None:
    partial = settings.SECRET_KEY_FILE.with_suffix(".partial")
    partial.touch(mode=0o600)
    with partial.open("w") as key_file:
        key_file.write(key)
        sync_stream(key_file)
    partial.replace(settings.SECRET_KEY_FILE)
