from dataclasses import dataclass
from datetime import date
from typing import Literal

from formats.i18n import gettext_noop

Kind = Literal["folders", "cases"]

# What a column can be mapped to, with labels to pass to gettext.
FIELDS = {
    "item": gettext_noop("Item number"),
    "sign": gettext_noop("Sign of the folder or case"),
    "unit": gettext_noop("Symbol of the unit"),
    "class_symbol": gettext_noop("Symbol of the class"),
    "title": gettext_noop("Title of the folder or case"),
    "dates": gettext_noop("Dates, from and to"),
    "start": gettext_noop("First date"),
    "end": gettext_noop("Last date"),
    "category": gettext_noop("Archival category"),
    "volumes": gettext_noop("Number of folders"),
    "reference": gettext_noop("Archival reference"),
    "location": gettext_noop("Place of storage"),
    "disposed": gettext_noop("Date of destruction or transfer"),
    "notes": gettext_noop("Notes"),
}


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    samples: tuple[str, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Holding:
    """A folder or a case. Texts are as typed, with ditto marks written out."""

    sign: str
    unit: str
    class_symbol: str
    title: str
    dates: str
    first_day: date
    last_day: date
    # Normalised, and blank if the row gives none.
    category: str
    volumes: int
    location: str
    disposed_on: date | None
    notes: str
    item: str
    reference: str
    line: int
    sheet: str
    fingerprint: str = ""


@dataclass(frozen=True)
class Reason:
    code: str
    message: str


@dataclass(frozen=True)
class DoubtfulRow:
    line: int
    sheet: str
    values: dict[str, str]
    reasons: list[Reason]
    # Goes with the row into the file for mending; see `fingerprints`.
    key: str = ""

    @property
    def message(self) -> str:
        return " ".join(reason.message for reason in self.reasons)


@dataclass(frozen=True)
class SkippedRow:
    """A row that describes no folder: a title, a total, a signature."""

    line: int
    sheet: str
    text: str


@dataclass(frozen=True)
class HoldingsFile:
    kind: Kind
    # Of the first table. Later tables with another header keep their own guess.
    columns: list[Column]
    mapping: dict[str, int]
    rows: list[Holding]
    doubtful: list[DoubtfulRow]
    skipped: list[SkippedRow]

    @property
    def is_mapped(self) -> bool:
        """False if somebody must first say which columns hold the title and the dates."""
        return "title" in self.mapping and not self.mapping.keys().isdisjoint(["dates", "end"])
