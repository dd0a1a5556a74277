"""The file store. Bytes are on disk before their row is committed, and go only after it orders so."""

import hashlib
import os
import shutil
import tempfile
import time
import uuid
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO, BinaryIO

from django.conf import settings
from django.db import transaction
from django.utils.translation import gettext as _

from formats.disk import sync_file
from office.changes import change
from office.errors import Refused
from office.locks import exclusive
from office.models import StoredFile
from office.queries import in_batches
from office.storage import storage
from office.storage.base import side_by_side
from office.storage.folder import made_folder

CHUNK = 2**20
ABANDONED_AFTER_SECONDS = 24 * 3600
_DELETION_LOCK = "file-deletion"


@dataclass(frozen=True)
class Upload:
    """A file on its way in. It is read from its current position."""

    name: str
    content: IO[bytes]


def place_of(file_id: uuid.UUID) -> str:
    """A file's name within a store."""
    return f"{file_id.hex[:2]}/{file_id.hex}"


def _incoming() -> Path:
    return made_folder(Path(settings.DATA_FOLDER, "incoming"))


def _scratch() -> Path:
    return made_folder(Path(settings.DATA_FOLDER, "scratch"))


def is_arriving(file_id: uuid.UUID) -> bool:
    return (_incoming() / file_id.hex).exists()


@contextmanager
def receiving(contents: Iterable[IO[bytes]]) -> Iterator[list[StoredFile]]:
    """Write the streams to the store and yield their rows, unsaved. Enter it before the change.

    The bytes of a row that was not saved by the end of the block are removed. After a crash, the marker
    that is left in `incoming` lets `clear_abandoned` do the same.
    """
    rows: list[StoredFile] = []
    incoming, parts = _incoming(), {}
    try:
        for content in contents:
            rows.append(row := StoredFile())
            parts[place_of(row.pk)] = _write(row, content, incoming)
        if len(parts) == 1:
            [(place, part)] = parts.items()
            sync_file(part)
            storage().take(place, part)
        elif parts:
            side_by_side(sync_file, parts.values())
            storage().take_many(parts)
        yield rows
    finally:
        _settle_on_commit([row.pk for row in rows])


@contextmanager
def adopting(path: Path, sha256: str) -> Iterator[StoredFile]:
    """As `receiving`, for a whole, flushed file that was made in the data folder. It is moved, not copied."""
    row = StoredFile(sha256=sha256, size=path.stat().st_size)
    try:
        (_incoming() / row.pk.hex).touch()
        storage().take(place_of(row.pk), path)
        yield row
    finally:
        _settle_on_commit([row.pk])


def _write(row: StoredFile, content: IO[bytes], incoming: Path) -> Path:
    """Returns the whole file, not yet flushed to disk."""
    os.close(os.open(f"{incoming}/{row.pk.hex}", os.O_CREAT | os.O_WRONLY, 0o666))
    part = incoming / f"{row.pk.hex}.part"
    checksum, row.size = hashlib.sha256(), 0
    with part.open("wb") as out:
        while chunk := content.read(CHUNK):
            row.size += len(chunk)
            if row.size > settings.MAX_UPLOAD_BYTES:
                raise Refused(
                    _("A file may have at most %(limit)s MB.") % {"limit": settings.MAX_UPLOAD_BYTES >> 20}
                )
            checksum.update(chunk)
            out.write(chunk)
    row.sha256 = checksum.hexdigest()
    return part


def _settle_on_commit(file_ids: list[uuid.UUID]) -> None:
    # Not a `partial`: Django 5.2 fails on one when it logs the error of a robust hook.
    transaction.on_commit(lambda: _settle(file_ids), robust=True)


def _settle(file_ids: list[uuid.UUID]) -> None:
    rows = StoredFile.objects.filter(pk__in=file_ids).values_list("pk", flat=True)
    if len(saved := set(rows)) < len(file_ids):
        # A commit whose connection broke may still be going through. It has ended when our turn comes.
        with change():
            saved = set(rows.all())
    incoming = _incoming()
    for file_id in file_ids:
        if file_id not in saved:
            (incoming / f"{file_id.hex}.part").unlink(missing_ok=True)
            storage().delete([place_of(file_id)])
        (incoming / file_id.hex).unlink(missing_ok=True)


def _is_abandoned(path: Path) -> bool:
    with suppress(FileNotFoundError):
        touched = max(item.stat().st_mtime for item in (path, *path.glob("*")))
        return touched < time.time() - ABANDONED_AFTER_SECONDS
    return False


def clear_abandoned() -> None:
    """Remove what a killed process left half-received or half-made."""
    for marker in filter(_is_abandoned, list(_incoming().glob("[0-9a-f]" * 32))):
        _settle([uuid.UUID(marker.name)])
    for folder in filter(_is_abandoned, list(_scratch().iterdir())):
        shutil.rmtree(folder, ignore_errors=True)


def open_file(stored: StoredFile) -> BinaryIO:
    """A seekable stream of the bytes."""
    return storage().open(place_of(stored.pk))


def opener() -> Callable[[uuid.UUID], BinaryIO]:
    """`open_file` by id, for a caller with thousands of files and no need of their rows."""
    kept_in = storage()
    return lambda file_id: kept_in.open(place_of(file_id))


def local_path(stored: StoredFile) -> AbstractContextManager[Path]:
    """The bytes as a file to read, for libraries that want a path."""
    return storage().local_path(place_of(stored.pk), _scratch())


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """A folder inside the data folder, for a file that is being made."""
    with tempfile.TemporaryDirectory(dir=_scratch()) as folder:
        yield Path(folder)


def sha256_of(content: IO[bytes]) -> str:
    checksum = hashlib.sha256()
    while chunk := content.read(CHUNK):
        checksum.update(chunk)
    return checksum.hexdigest()


def fault_of(stored: StoredFile) -> str:
    """Read the bytes; say what is wrong with them, or nothing."""
    try:
        with open_file(stored) as content:
            intact = sha256_of(content) == stored.sha256
    except FileNotFoundError:
        return _("The file is missing.")
    return "" if intact else _("The file's checksum has changed.")


def order_deletion(file_ids: Iterable[uuid.UUID]) -> None:
    """Inside a change that drops the rows pointing at these files: the bytes go once it commits."""
    if StoredFile.objects.filter(pk__in=list(file_ids)).update(deletion_ordered=True):
        transaction.on_commit(purge, robust=True)


def purge() -> None:
    """Delete the bytes whose deletion is committed. Safe to repeat after a crash."""
    ordered = StoredFile.objects.filter(deletion_ordered=True)
    while ordered.exists():
        with exclusive(_DELETION_LOCK) as held:
            if not held:
                return  # Whoever holds the lock looks again after letting it go.
            for batch in in_batches(ordered):
                storage().delete([place_of(stored.pk) for stored in batch])
                _forget([stored.pk for stored in batch])


def _forget(file_ids: list[uuid.UUID]) -> None:
    """The foreign keys guard the rows. `delete()` would ask each table that has one first, and take five times as long."""
    rows = StoredFile.objects.filter(pk__in=file_ids)
    rows._raw_delete(rows.db)


def deletions_put_off() -> AbstractContextManager[bool]:
    """While it lasts no bytes are deleted. Call `purge` afterwards."""
    return exclusive(_DELETION_LOCK, wait=True)
