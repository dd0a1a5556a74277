"""Write a package as a stream, checking all that goes in. It gets its name only when it is whole."""

import glob
import secrets
import shutil
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import Self

from formats.disk import sync_folder, sync_stream
from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.metadata.model import EventDate, Metadata
from formats.metadata.reading import MAX_METADATA_XML_BYTES
from formats.metadata.schemas import schema_faults
from formats.metadata.writing import write_metadata
from formats.package.files import Checker, PackageError, PackageFile
from formats.package.names import CASES, DOCUMENTS, FOLDERS, METADATA, Names, extension
from formats.package.targets import FolderTarget, Target, TarTarget, ZipTarget

__all__ = ["CONTAINERS", "PackageError", "PackageFile", "PackageWriter"]

CONTAINERS = ("tar", "zip", "folder")


def _with_date_range(metadata: Metadata) -> Metadata:
    """A case needs `daty skrajne` with both ends."""
    if any(event.type == "daty skrajne" and event.until for event in metadata.dates):
        return metadata
    if (known := metadata.date_of("daty skrajne") or metadata.date_of("stworzony")) is None:
        return metadata
    whole = EventDate(type="daty skrajne", on=known.on, until=known.until or known.on)
    others = [event for event in metadata.dates if event is not known or event.type == "stworzony"]
    return metadata.model_copy(update={"dates": [whole, *others]})


def _as_document(metadata: Metadata, size: int) -> Metadata:
    """A document needs a date of type `stworzony`, and its true size."""
    changes: dict[str, object] = {}
    if not metadata.date_of("stworzony") and (span := metadata.date_of("daty skrajne")):
        changes["dates"] = [*metadata.dates, span.model_copy(update={"type": "stworzony"})]
    if (form := metadata.format) and form.size_unit == "bajt" and form.size != str(size):
        changes["format"] = form.model_copy(update={"size": str(size)})
    return metadata.model_copy(update=changes) if changes else metadata


def _remove(path: Path) -> None:
    if path.is_dir():
        shutil.rmtree(path, ignore_errors=True)
    else:
        with suppress(OSError):
            path.unlink()


class PackageWriter:
    """A context manager. Cases and documents come in any order; `sha256` and `size` are set at the end.

    A file whose checksum has changed is reported some documents later, or at the end.
    A document belongs to each case that has one of its groupings' codes among its identifiers.
    """

    def __init__(self, path: Path | str, container: str = "tar", *, modified: datetime | None = None) -> None:
        if container not in CONTAINERS:
            raise ValueError(f"container must be one of {CONTAINERS}")
        self.path = Path(path)
        self.checksum_path = self.path.with_name(self.path.name + ".sha256")
        self.sha256 = ""
        self.size = self.documents = self.cases = 0
        self._container = container
        self._modified = int(modified.timestamp() if modified else time.time())
        token = secrets.token_hex(4)
        self._draft = self.path.with_name(f".{self.path.name}.{token}.part")
        self._draft_checksum = self.path.with_name(f".{self.path.name}.{token}.sha256.part")
        self._names = {DOCUMENTS: Names(), CASES: Names()}
        self._identifiers: dict[str, set[str]] = {DOCUMENTS: set(), CASES: set()}
        self._case_codes: set[str] = set()
        self._group_sizes: Counter[str] = Counter()
        self._awaiting_case: dict[frozenset[str], str] = {}
        self._checker = Checker()
        self._broken = False

    def __enter__(self) -> Self:
        if self.path.is_dir() or (self._container == "folder" and self.path.exists()):
            raise PackageError(_("“%(path)s” already exists. Choose another name.") % {"path": self.path})
        self.path.parent.mkdir(parents=True, exist_ok=True)
        for left_by_a_crash in self.path.parent.glob(
            f".{glob.escape(self.path.name)}.{'[0-9a-f]' * 8}.*part"
        ):
            _remove(left_by_a_crash)
        self._target: Target
        if self._container == "folder":
            self._target = FolderTarget(self._draft, self.path.name, self._draft_checksum)
        else:
            self._target = (TarTarget if self._container == "tar" else ZipTarget)(self._draft, self._modified)
        for folder in FOLDERS:
            self._target.add_folder(folder)
        return self

    def __exit__(self, failure: type[BaseException] | None, *_details: object) -> None:
        try:
            if failure is None:
                self._finish()
        finally:
            self._checker.close()
            with suppress(OSError):
                self._target.close()
            _remove(self._draft)
            _remove(self._draft_checksum)

    def documents_in(self, sign: str) -> int:
        """How many of the documents added so far name this case: the number for the spis."""
        return self._group_sizes[sign]

    def add_case(self, identifier: str, metadata: Metadata) -> None:
        with self._adding(CASES, identifier):
            name = self._names[CASES].new(identifier, ".xml")
            self._add_metadata(f"{CASES}/{name}", _with_date_range(metadata), {})
            self._case_codes.update(entry.value for entry in metadata.identifiers)
            self.cases += 1

    def add_document(self, identifier: str, metadata: Metadata, files: Sequence[PackageFile]) -> None:
        with self._adding(DOCUMENTS, identifier):
            if not files:
                raise PackageError(_("A document must have at least one file."))
            if len(files) == 1:
                name = self._names[DOCUMENTS].new(identifier, extension(files[0].name))
                folder, members = DOCUMENTS, {name: files[0]}
            else:
                name, width = self._names[DOCUMENTS].new(identifier), len(str(len(files)))
                folder = f"{DOCUMENTS}/{name}"
                members = {f"{n:0{width}}{extension(file.name)}": file for n, file in enumerate(files, 1)}
                self._target.add_folder(folder)
            described = _as_document(metadata, sum(file.size for file in files))
            originals = {member: file.name for member, file in members.items() if member != file.name}
            self._add_metadata(f"{METADATA}/{name}.xml", described, originals)
            for member, file in members.items():
                self._target.add_file(f"{folder}/{member}", file.size, self._checker.chunks(identifier, file))
            codes = frozenset(group.code for group in metadata.groupings)
            self._group_sizes.update(codes)
            if codes.isdisjoint(self._case_codes):
                self._awaiting_case.setdefault(codes, identifier)
            self.documents += 1
        self._checker.require_sound_so_far()

    @contextmanager
    def _adding(self, folder: str, identifier: str) -> Iterator[None]:
        """Name the record in its error, and remember the failure even if the caller goes on."""
        was_broken, self._broken = self._broken, True
        try:
            if identifier in self._identifiers[folder]:
                raise PackageError(_("It is in the package already."))
            self._identifiers[folder].add(identifier)
            yield
        except FormatError as error:
            raise PackageError(f"{identifier}: {error}") from error
        self._broken = was_broken

    def _add_metadata(self, member: str, metadata: Metadata, file_names: dict[str, str]) -> None:
        xml = write_metadata(metadata, file_names=file_names)
        if len(xml) > MAX_METADATA_XML_BYTES:
            message = _("The XML file is larger than %(limit)s bytes.")
            raise PackageError(message % {"limit": MAX_METADATA_XML_BYTES})
        if faults := schema_faults(xml):
            raise PackageError(_("The metadata does not meet the schemas: %(fault)s") % {"fault": faults[0]})
        self._target.add_file(member, len(xml), [xml])

    def _finish(self) -> None:
        if self._broken:
            raise PackageError(_("The package was not written, because a record could not be added."))
        self._checker.settle()
        if not self.documents:
            raise PackageError(_("A package must hold at least one document."))
        for codes, identifier in self._awaiting_case.items():
            if codes.isdisjoint(self._case_codes):
                raise PackageError(f"{identifier}: " + _("The document belongs to no case in the package."))
        sha256, size = self._target.finish()
        self._target.close()
        if self._container != "folder":
            with self._draft_checksum.open("xb") as out:
                out.write(f"{sha256}  {self.path.name}\n".encode())
                sync_stream(out)
        # In this order a crash never leaves a package beside another one's checksum.
        self.checksum_path.unlink(missing_ok=True)
        self._draft.replace(self.path)
        self._draft_checksum.replace(self.checksum_path)
        sync_folder(self.path.parent)
        self.sha256, self.size = sha256, size
