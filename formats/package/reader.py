"""Read a package from any system, without unpacking it, as cases and documents ready to import."""

from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import Self

from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.metadata import codes
from formats.metadata.model import CASE_SIGN, Format, Identifier, Metadata, Title
from formats.metadata.reading import MAX_METADATA_XML_BYTES, KnownParties, read_with_file_names
from formats.package.files import PackageError, PackageFile
from formats.package.layout import Layout
from formats.package.names import extension
from formats.package.sources import Member, Source
from formats.text import fold, single_line

# After these, it is not certain which content is meant, or there is none.
_UNMENDABLE = ("duplicate-name", "no-documents")


@dataclass(frozen=True)
class ImportedCase:
    sign: str
    metadata: Metadata
    xml: bytes
    mends: list[str]
    path: str


@dataclass(frozen=True)
class ImportedDocument:
    """`identifier` is its name in the package. `signs` is empty for a document of no case in the package.

    Its files have no checksum, and open only while the reader is open.
    """

    identifier: str
    metadata: Metadata
    xml: bytes
    mends: list[str]
    path: str
    signs: list[str]
    files: list[PackageFile]


def _loosely(sign: str) -> str:
    return "".join(sign.casefold().split())


def _base_name(member: Member) -> str:
    return member.name.replace("\\", "/").rpartition("/")[2]


def _completed(metadata: Metadata, name: str, file_name: str, mends: list[str]) -> Metadata:
    """Fill in the obligatory elements that the package itself can tell."""
    name = single_line(name) or "-"
    changes: dict[str, object] = {}
    filled = {}
    if not metadata.identifiers:
        changes["identifiers"], filled["identyfikator"] = [Identifier(type="nazwa pliku", value=name)], name
    if not metadata.title:
        changes["title"], filled["tytul"] = Title(text=name), name
    if not metadata.format:
        guess = codes.media_type(extension(file_name))
        filled["format"] = guess if "/" in guess else "application/octet-stream"
        changes["format"] = Format(type=filled["format"])
    for element, value in filled.items():
        message = _("%(path)s: there is no usable value, so “%(value)s” was put in.")
        mends.append(message % {"path": f"/dokument/{element}", "value": value})
    return metadata.model_copy(update=changes) if changes else metadata


class PackageReader:
    """A context manager. `cases()` and `documents()` can each be run again, for a preview and an import.

    A record that cannot be read raises `PackageError`. With `skip_unreadable`, it is named in `problems`
    instead. `mends` holds the departures of the package as a whole. Metadata may be left incomplete.
    """

    def __init__(self, path: Path | str, *, skip_unreadable: bool = False, name: str = "") -> None:
        self.path, self._name = Path(path), name
        self._case_identifiers: dict[str, list[str]] | None = None
        self.mends: list[str] = []
        self._skip_unreadable = skip_unreadable
        self._parties = KnownParties()
        self._problems: dict[str, None] = {}

    def __enter__(self) -> Self:
        self._source = Source(self.path, self._name)
        try:
            self._layout = Layout(self._source)
            for note in self._layout.notes:
                if note.rule in _UNMENDABLE:
                    raise PackageError(str(note))
                self.mends.append(f"{note.path}: {note.message}")
            self._pair_loosely()
            for unpaired in self._layout.unpaired():
                self._refuse(str(unpaired))
        except BaseException:
            self._source.close()
            raise
        self.case_count = len(self._layout.cases)
        self.document_count = len(self._layout.documents.keys() & self._layout.metadata.keys())
        return self

    def __exit__(self, *_failure: object) -> None:
        self._source.close()

    @property
    def problems(self) -> list[str]:
        return list(self._problems)

    def _refuse(self, problem: str) -> None:
        if not self._skip_unreadable:
            raise PackageError(problem)
        self._problems[problem] = None

    def _pair_loosely(self) -> None:
        """Match `A.xml` or `a.PDF.xml` to `a.pdf`, where no other document could be meant."""
        documents, described = self._layout.documents, self._layout.metadata
        candidates = defaultdict(list)
        for name in documents.keys() - described.keys():
            for key in {name.casefold(), name.casefold().removesuffix(extension(name))}:
                candidates[key].append(name)
        for stem in sorted(described.keys() - documents.keys()):
            if len(names := candidates[stem.casefold()]) == 1 and names[0] not in described:
                described[names[0]] = described.pop(stem)
                message = _("%(path)s was taken as the metadata of %(name)s.")
                self.mends.append(message % {"path": described[names[0]].name, "name": names[0]})

    def _read(self, member: Member) -> tuple[bytes, Metadata, list[str], dict[str, str]] | None:
        try:
            xml = self._source.read(member, MAX_METADATA_XML_BYTES)
            return xml, *read_with_file_names(xml, name=member.name, known=self._parties)
        except FormatError as error:
            self._refuse(str(error))
            return None

    def cases(self) -> Iterator[ImportedCase]:
        seen: dict[str, list[str]] = {}
        for stem, member in self._layout.cases.items():
            if read := self._read(member):
                xml, metadata, mends, _file_names = read
                metadata = _completed(metadata, stem, member.name, mends)
                signs = [entry for entry in metadata.identifiers if fold(entry.type) == CASE_SIGN]
                sign = (signs or metadata.identifiers)[0].value
                if sign in seen:
                    message = _("%(path)s: another case in the package has the sign %(sign)s.")
                    self._refuse(message % {"path": member.name, "sign": sign})
                else:
                    seen[sign] = [entry.value for entry in metadata.identifiers]
                    yield ImportedCase(sign, metadata, xml, mends, member.name)
        self._case_identifiers = seen

    @cached_property
    def _signs(self) -> tuple[dict[str, str], dict[str, str]]:
        """Each case's sign by any of its identifiers: as written, and ignoring spaces and letter case."""
        exact: dict[str, str] = {}
        if self._case_identifiers is None:
            deque(self.cases(), maxlen=0)
        for sign, values in (self._case_identifiers or {}).items():
            for value in values:
                exact.setdefault(value, sign)
            exact[sign] = sign
        loose: dict[str, str] = {}
        for value, sign in exact.items():
            key = _loosely(value)
            loose[key] = sign if loose.get(key, sign) == sign else ""
        return exact, loose

    def _linked(self, metadata: Metadata, mends: list[str]) -> tuple[Metadata, list[str]]:
        exact, loose = self._signs
        groupings = []
        for group in metadata.groupings:
            if group.code not in exact and (sign := loose.get(_loosely(group.code))):
                message = _("%(path)s: “%(written)s” was read as “%(value)s”.")
                mends.append(message % {"path": "/dokument/grupowanie", "written": group.code, "value": sign})
                group = group.model_copy(update={"code": sign})
            groupings.append(group)
        signs = list(dict.fromkeys(exact[group.code] for group in groupings if group.code in exact))
        if not signs:
            mends.append(_("The document belongs to no case in the package."))
        return metadata.model_copy(update={"groupings": groupings}), signs

    def documents(self) -> Iterator[ImportedDocument]:
        for name, members in self._layout.documents.items():
            described = self._layout.metadata.get(name)
            if described is None or not (read := self._read(described)):
                continue
            xml, metadata, mends, originals = read
            files = [
                PackageFile(originals.get(base, base), member.size, "", partial(self._source.open, member))
                for member in sorted(members, key=lambda member: member.name)
                for base in [_base_name(member)]
            ]
            metadata, signs = self._linked(_completed(metadata, name, files[0].name, mends), mends)
            size, form = str(sum(file.size for file in files)), metadata.format
            if form and form.size_unit == "bajt" and form.size not in ("", size):
                message = _("The declared size is %(declared)s bytes, and the real one is %(size)s.")
                mends.append(message % {"declared": form.size, "size": size})
            yield ImportedDocument(name, metadata, xml, mends, described.name, signs, files)
