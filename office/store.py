"""The file store. Bytes are on disk before their row is committed, and go only after it orders so."""

import hashlib
import os
import shutil
import tempfile
import time
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO, BinaryIO

from django.conf import settings
from django.db import transaction
from django.utils.translation import gettext as _

from office.errors import Refused
from office.models import StoredFile
from office.queries import in_batches

CHUNK = 2**20
ABANDONED_AFTER_SECONDS = 24 * 3600


@dataclass(frozen=True)
class Upload:
    """A file on its way in. It is read from its current position."""

    name: str
    content: IO[bytes]


def place_of(file_id: uuid.UUID) -> Path:
    """Where a file lies within a store."""
    return Path(file_id.hex[:2], file_id.hex)


def _path(file_id: uuid.UUID) -> Path:
    return Path(settings.DATA_FOLDER, "files", place_of(file_id))


def _incoming() -> Path:
    return made_folder(Path(settings.DATA_FOLDER, "incoming"))


def sync_folder(folder: Path) -> None:
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def made_folder(folder: Path) -> Path:
    if not folder.is_dir():
        made_folder(folder.parent)
        folder.mkdir(exist_ok=True)
        sync_folder(folder.parent)
    return folder


@contextmanager
def receiving(contents: Iterable[IO[bytes]]) -> Iterator[list[StoredFile]]:
    """Write the streams to the store and yield their rows, unsaved. Enter it before the change.

    The bytes of a row that was not saved by the end of the block are removed. After a crash, the marker
    that is left in `incoming` lets `clear_abandoned` do the same.
    """
    rows: list[StoredFile] = []
    try:
        for content in contents:
            rows.append(StoredFile())
            _write(rows[-1], content)
        yield rows
    finally:
        transaction.on_commit(partial(_settle, [row.pk for row in rows]), robust=True)


@contextmanager
def adopting(path: Path, sha256: str) -> Iterator[StoredFile]:
    """As `receiving`, for a whole, flushed file that was made in the data folder. It is moved, not copied."""
    row = StoredFile(sha256=sha256, size=path.stat().st_size)
    try:
        (_incoming() / row.pk.hex).touch()
        target = _path(row.pk)
        made_folder(target.parent)
        shutil.move(path, target)
        sync_folder(target.parent)
        yield row
    finally:
        transaction.on_commit(partial(_settle, [row.pk]), robust=True)


def _write(row: StoredFile, content: IO[bytes]) -> None:
    marker = _incoming() / row.pk.hex
    marker.touch()
    checksum, row.size = hashlib.sha256(), 0
    with marker.with_suffix(".part").open("wb") as out:
        while chunk := content.read(CHUNK):
            row.size += len(chunk)
            if row.size > settings.MAX_UPLOAD_BYTES:
                raise Refused(
                    _("A file may have at most %(limit)s MB.") % {"limit": settings.MAX_UPLOAD_BYTES >> 20}
                )
            checksum.update(chunk)
            out.write(chunk)
        out.flush()
        os.fsync(out.fileno())
    row.sha256 = checksum.hexdigest()
    target = _path(row.pk)
    made_folder(target.parent)
    marker.with_suffix(".part").replace(target)
    sync_folder(target.parent)


def _settle(file_ids: list[uuid.UUID]) -> None:
    saved = set(StoredFile.objects.filter(pk__in=file_ids).values_list("pk", flat=True))
    for file_id in file_ids:
        if file_id not in saved:
            _path(file_id).unlink(missing_ok=True)
            (_incoming() / f"{file_id.hex}.part").unlink(missing_ok=True)
        (_incoming() / file_id.hex).unlink(missing_ok=True)


def clear_abandoned() -> None:
    limit = time.time() - ABANDONED_AFTER_SECONDS
    for marker in list(_incoming().glob("[0-9a-f]" * 32)):
        if marker.stat().st_mtime < limit:
            _settle([uuid.UUID(marker.name)])


def open_file(stored: StoredFile) -> BinaryIO:
    """A seekable stream of the bytes."""
    return _path(stored.pk).open("rb")


@contextmanager
def local_path(stored: StoredFile) -> Iterator[Path]:
    """The bytes as a file to read, for libraries that want a path."""
    yield _path(stored.pk)


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """A folder inside the data folder, for a file that is being made."""
    with tempfile.TemporaryDirectory(dir=made_folder(Path(settings.DATA_FOLDER, "scratch"))) as folder:
        yield Path(folder)


def fault_of(stored: StoredFile) -> str:
    """Read the bytes; say what is wrong with them, or nothing."""
    try:
        with open_file(stored) as content:
            intact = hashlib.file_digest(content, "sha256").hexdigest() == stored.sha256  # type: ignore[arg-type]
    except FileNotFoundError:
        return _("The file is missing.")
    return "" if intact else _("The file's checksum has changed.")


def order_deletion(file_ids: Iterable[uuid.UUID]) -> None:
    """Inside a change that drops the rows pointing at these files: the bytes go once it commits."""
    if StoredFile.objects.filter(pk__in=list(file_ids)).update(deletion_ordered=True):
        transaction.on_commit(purge, robust=True)


def purge() -> None:
    """Delete the bytes whose deletion is committed. Safe to repeat after a crash."""
    for batch in in_batches(StoredFile.objects.filter(deletion_ordered=True)):
        paths = [_path(stored.pk) for stored in batch]
        for path in paths:
            path.unlink(missing_ok=True)
        for folder in {path.parent for path in paths if path.parent.is_dir()}:
            sync_folder(folder)
        StoredFile.objects.filter(pk__in=[stored.pk for stored in batch]).delete()
