"""What an import will do. Metadata waits in a temporary file, so memory holds little more than names."""

import os
import pickle
from dataclasses import dataclass, field
from typing import IO, Any, NamedTuple

from cases.models import Case
from formats.package.files import PackageFile
from transfer.exchange.models import Level


class Spool:
    """Keeps objects in a nameless file that only this process can reach."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file

    def put(self, value: object) -> int:
        place = self._file.seek(0, os.SEEK_END)
        self._file.write(pickle.dumps(value))
        return place

    def get(self, place: int) -> Any:
        self._file.seek(place)
        return pickle.load(self._file)


class Note(NamedTuple):
    level: Level
    path: str
    text: str

    def __str__(self) -> str:
        return f"{self.path}: {self.text}" if self.path else self.text


class PlannedFile(NamedTuple):
    source: PackageFile
    sha256: str
    media_type: str
    is_encrypted: bool


@dataclass(slots=True, eq=False)
class PlannedDocument:
    key: str
    path: str
    # In the spool: the columns of its row, its XML and its mends.
    place: int
    files: list[PlannedFile]
    signs: list[str]
    # Given by the ndap-rm that exported it, and still free here.
    identifier: str
    parent: str
    # Each a type, and the type and value of its target's identifier.
    relations: list[tuple[str, tuple[str, str]]]
    is_new: bool = True
    # The kept document here, once there is one.
    pk: int | None = None


@dataclass
class CaseDraft:
    """An unsaved case, with what the package says of it besides."""

    case: Case
    xml: bytes = b""
    mends: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    given_category: str = ""
    was_open: bool = False
    is_held: bool = False
    awaited_event: str = ""


@dataclass(slots=True, eq=False)
class PlannedCase:
    key: str
    path: str
    # Its `CaseDraft` in the spool.
    place: int
    # As in the package.
    sign: str
    category: str
    # Each a type and the sign of its target.
    relations: list[tuple[str, str]]
    documents: list[PlannedDocument] = field(default_factory=list)
    heading: str = ""
    # A category of one of its documents that none of that document's cases reaches.
    higher_category: str = ""
    is_new: bool = True
    is_destroyed: bool = False
    # Whether a case that is already here takes the documents that are not.
    takes_documents: bool = False
    pk: int | None = None


@dataclass
class Plan:
    spool: Spool
    cases: dict[str, PlannedCase] = field(default_factory=dict)
    documents: list[PlannedDocument] = field(default_factory=list)
    # None where several documents have the identifier.
    by_identifier: dict[tuple[str, str], PlannedDocument | None] = field(default_factory=dict)
    # The sign here of each case that cannot keep the one that it has in the package.
    renamed: dict[str, str] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    undecided_count: int = 0
    preview: dict[str, list[Any]] = field(default_factory=lambda: {"cases": [], "units": [], "classes": []})

    def notes_of(self, level: Level) -> list[Note]:
        return [note for note in self.notes if note.level == level]

    def counts(self) -> dict[str, int]:
        return {
            "case_count": len(self.cases),
            "document_count": len(self.documents),
            "new_case_count": sum(case.is_new for case in self.cases.values()),
            "new_document_count": sum(document.is_new for document in self.documents),
            "undecided_count": self.undecided_count,
            "mend_count": len(self.notes_of(Level.MEND)),
            "unreadable_count": len(self.notes_of(Level.FAULT)),
        }
