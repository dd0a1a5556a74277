"""Opening a backup, and checking all of it before anything is restored."""

import io
import json
import tarfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from django.db.migrations.loader import MigrationLoader
from django.utils.translation import gettext as _

from office import store
from office.backup import END, FORMAT, MANIFEST, SECRET_KEY, tables
from office.backup.writing import FILES_TABLE, kept_files, member_of
from office.errors import Refused
from office.integrity.files import despite_a_bad_file, id_of
from office.jobs.kinds import Progress
from office.storage import storage

MAX_LIST_BYTES = 2**28


@dataclass(frozen=True)
class Backup:
    path: Path
    manifest: dict[str, Any]
    # Files that were missing or damaged when it was made.
    damaged: list[str]
    # Files that have been lost or damaged since. Only a salvage goes on with any.
    lost: list[str]

    @property
    def migrations(self) -> tables.Migrations:
        return [(app, name) for app, name in self.manifest["migrations"]]


def members(path: Path) -> Iterator[tuple[str, IO[bytes]]]:
    with tarfile.open(path, "r:") as tar:
        while member := tar.next():
            tar.members.clear()  # type: ignore[attr-defined]  # It would remember millions.
            if not member.isreg() or (content := tar.extractfile(member)) is None:
                raise tarfile.ReadError(member.name)
            yield member.name, content


def open_checked(path: Path, progress: Progress, *, salvage: bool = False) -> Backup:
    try:
        backup = _check(path, progress)
    except (tarfile.TarError, StopIteration, EOFError, zlib.error, ValueError, KeyError, TypeError) as error:
        raise Refused(_("%(path)s is not a whole backup of ndap-rm.") % {"path": path}) from error
    if backup.lost and not salvage:
        raise _lacking_files(backup)
    return backup


def _lacking_files(backup: Backup) -> Refused:
    problem = (
        _("The backup is damaged at %(name)s. Nothing was restored.")
        if backup.manifest["has_files"]
        else _(
            "This backup holds no files, and the store lacks a sound %(name)s. Put the files in place first."
        )
    )
    advice = _("Files affected: %(count)s. If there is no better copy, --salvage restores everything else.")
    return Refused(problem % {"name": backup.lost[0]}, advice % {"count": len(backup.lost)})


def _require_sound(name: str, is_sound: bool) -> None:
    if not is_sound:
        raise Refused(_("The backup is damaged at %(name)s. Nothing was restored.") % {"name": name})


def _check(path: Path, progress: Progress) -> Backup:
    found = members(path)
    name, content = next(found)
    manifest = json.loads(content.read(MAX_LIST_BYTES) if name == MANIFEST else "")
    backup = Backup(path, manifest, [], [])
    if manifest["format"] > FORMAT or not set(backup.migrations) <= MigrationLoader(None).graph.nodes.keys():
        raise Refused(_("The backup comes from a later version of ndap-rm. Install that version first."))
    _require_sound(
        MANIFEST,
        manifest["checksums"].keys() == {SECRET_KEY, *map(member_of, tables.tables_at(backup.migrations))},
    )
    for expected, sha256 in manifest["checksums"].items():
        name, content = next(found)
        _require_sound(expected, (name, store.sha256_of(content)) == (expected, sha256))
        if name == member_of(FILES_TABLE):
            content.seek(0)
            rows = io.BytesIO(content.read())

    # The files follow in the order of their rows.
    faulty = []
    name, content = next(found)
    for done, (place, sha256) in enumerate(kept_files(rows), 1):
        if not manifest["has_files"]:
            if not _is_in_store(place, sha256):
                faulty.append(place)
        elif name != f"files/{place}":
            faulty.append(place)
        else:
            if store.sha256_of(content) != sha256:
                faulty.append(place)
            name, content = next(found)
        progress(done, manifest["file_count"])
    _require_sound(name, name == END)
    backup.damaged.extend(json.loads(content.read(MAX_LIST_BYTES))["damaged"])
    backup.lost.extend(sorted(set(faulty) - set(backup.damaged)))
    return backup


def _is_in_store(place: str, sha256: str) -> bool:
    with despite_a_bad_file(), storage().open(place) as content:
        return store.sha256_of(content) == sha256
    return False


def files_in(backup: Backup) -> Iterator[tuple[str, IO[bytes]]]:
    for name, content in members(backup.path):
        if name.startswith("files/") and id_of(place := name.removeprefix("files/")):
            yield place, content
