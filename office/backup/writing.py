"""Making a backup while people work."""

import hashlib
import io
import json
import os
import tarfile
import uuid
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

from django.conf import settings
from django.utils.translation import gettext as _

from formats.disk import sync_folder, whole_file
from office import clock, store
from office.backup import END, FORMAT, MANIFEST, SECRET_KEY, tables
from office.errors import Refused
from office.integrity.files import despite_a_bad_file
from office.jobs.kinds import Progress
from office.storage import storage

FILES_TABLE = "office_storedfile"


def member_of(table: str) -> str:
    return f"tables/{table}.jsonl.gz"


def kept_files(dumped: IO[bytes]) -> Iterator[tuple[str, str]]:
    """The name and checksum of each file that the dumped rows need."""
    for row in tables.rows_in(dumped):
        if not row["deletion_ordered"]:
            yield store.place_of(uuid.UUID(row["id"])), row["sha256"]


def write_backup(target: Path, progress: Progress, *, with_files: bool = True) -> list[str]:
    """Returns the names of the files that were found missing or damaged; the rest is saved all the same."""
    # A file that the snapshot names must not be destroyed before it is copied. Backups also take turns by it.
    with store.deletions_put_off():
        return _write(target, progress, with_files)


def _write(target: Path, progress: Progress, with_files: bool) -> list[str]:
    if target.exists():
        raise Refused(_("%(path)s already exists. A backup overwrites nothing.") % {"path": target})
    with whole_file(target) as partial:
        partial.touch(mode=0o600)
        with store.scratch_folder() as folder, partial.open("wb") as out:
            manifest: dict[str, Any] = _dump_tables(folder) | {"has_files": with_files}
            with tarfile.TarFile(fileobj=out, mode="w", copybufsize=store.CHUNK) as tar:
                _add(tar, MANIFEST, io.BytesIO(json.dumps(manifest, indent=1).encode()))
                for name in manifest["checksums"]:
                    with (folder / name).open("rb") as content:
                        _add(tar, name, content)
                damaged = _add_files(tar, folder, manifest["file_count"], progress) if with_files else []
                _add(tar, END, io.BytesIO(json.dumps({"damaged": damaged}).encode()))
    sync_folder(target.resolve().parent)
    return damaged


def _dump_tables(folder: Path) -> dict[str, Any]:
    (folder / "tables").mkdir()
    (folder / SECRET_KEY).write_bytes(settings.SECRET_KEY_FILE.read_bytes())
    migrations = tables.applied_migrations()
    models = tables.tables_at(migrations)
    # Before the snapshot, so that whatever the backup lacks happened after this moment.
    made_at = clock.now()
    with tables.snapshot():
        for table, model in models.items():
            tables.dump(model, folder / member_of(table))
        last_ids = {table: last for table, model in models.items() if (last := tables.last_id(model))}
        file_count = models[FILES_TABLE]._base_manager.filter(deletion_ordered=False).count()
    checksums = {}
    for name in (SECRET_KEY, *map(member_of, models)):
        with (folder / name).open("rb") as content:
            checksums[name] = store.sha256_of(content)
    return {
        "format": FORMAT,
        "made_at": made_at.isoformat(),
        "migrations": migrations,
        "last_ids": last_ids,
        "file_count": file_count,
        "checksums": checksums,
    }


def _add_files(tar: tarfile.TarFile, folder: Path, total: int, progress: Progress) -> list[str]:
    damaged = []
    with (folder / member_of(FILES_TABLE)).open("rb") as dumped:
        for done, (name, sha256) in enumerate(kept_files(dumped), 1):
            if not _add_stored(tar, name, sha256):
                damaged.append(name)
            progress(done, total)
    return damaged


def _add_stored(tar: tarfile.TarFile, name: str, sha256: str) -> bool:
    """Whether it was whole. A disk that fails on one file must not cost the backup of all the others."""
    content = None
    with despite_a_bad_file():
        content = storage().open(name)
    if content is None:
        return False
    with content:
        reader = _Salvaging(content)
        _add(tar, f"files/{name}", content, reader)
    return reader.checksum.hexdigest() == sha256


class _Salvaging:
    """Gives zeros for what cannot be read: the member's size is in the tar by then."""

    def __init__(self, content: IO[bytes]) -> None:
        self.content, self.checksum = content, hashlib.sha256()

    def read(self, size: int = -1, /) -> bytes:
        chunk, end = b"", self.content.tell() + size
        with despite_a_bad_file():
            chunk = self.content.read(size)
        self.checksum.update(chunk)
        if len(chunk) < size:
            self.content.seek(end)
        return chunk.ljust(size, b"\0")


def _add(tar: tarfile.TarFile, name: str, content: IO[bytes], reader: _Salvaging | None = None) -> None:
    member = tarfile.TarInfo(name)
    member.size, member.mode, member.mtime = content.seek(0, os.SEEK_END), 0o600, int(clock.now().timestamp())
    content.seek(0)
    tar.addfile(member, reader or content)
    tar.members.clear()  # type: ignore[attr-defined]  # It would remember millions.
