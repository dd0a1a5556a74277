"""The report of a delivery, and values from a spreadsheet. A corrected report is such a spreadsheet."""

import unicodedata
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import BinaryIO

from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.scans.checking import summary
from formats.scans.delivery import Delivery, Result
from formats.scans.elements import ELEMENTS
from formats.scans.values import DEFAULT_LANGUAGE, Record, accepted_changes, as_text, combined, element_named
from formats.tables import Row, read_rows, write_xlsx
from formats.tables.rows import label, place
from formats.text import fold

EVERY_FILE = "*"
MAX_SHOWN_ERRORS = 20
MAX_TRANSLATION_COLUMNS = 150

_FILE_LABELS = ("plik", "nazwapliku", "sciezka", "file", "filename", "path", "sourcefile", "skan", "scan")
_PASSED_OVER = (
    "",
    "lp",
    "no",
    "wynik",
    "result",
    "bledy",
    "faults",
    "ostrzezenia",
    "warnings",
    "strony",
    "pages",
)
_REMOVE = ("[usun]", "[remove]")


def _cell(result: Result, name: str, code: str) -> object:
    value = result.scan.record.get(name) if result.scan else None
    if isinstance(value, dict):
        return value.get(code or DEFAULT_LANGUAGE)
    if value is None or code:
        return None
    return value if type(value) is int else as_text(value, " | ")


def verdict(result: Result) -> str:
    return _("Has faults") if result.faults else _("Has warnings") if result.findings else _("No faults")


def _translations(result: Result) -> Iterator[tuple[str, str]]:
    for name, value in result.scan.record.items() if result.scan else ():
        if isinstance(value, dict):
            yield from ((name, code) for code in value if code != DEFAULT_LANGUAGE)


def write_report(out: BinaryIO, delivery: Delivery | list[Result]) -> None:
    """A row for each file; a column for each element, and for each language that an element is met in."""
    translations = sorted({each for result in delivery for each in _translations(result)})
    del translations[MAX_TRANSLATION_COLUMNS:]
    columns = [
        column
        for name in ELEMENTS
        for column in [(name, ""), *(each for each in translations if each[0] == name)]
    ]
    header = [_("File"), _("Result"), _("Faults"), _("Warnings"), _("Pages")]
    header += [f"{name}-{code}" if code else name for name, code in columns]
    rows = (
        [
            result.name,
            verdict(result),
            "\n".join(summary(result.faults)),
            "\n".join(summary(result.warnings)),
            result.scan.pages if result.scan else None,
            *(_cell(result, *column) for column in columns),
        ]
        for result in delivery
    )
    write_xlsx(out, header, rows, title=_("Records embedded in scans"))


@dataclass
class Sheet:
    # By the names of the delivery's files.
    changes: dict[str, Record] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def _path_key(text: str) -> str:
    return unicodedata.normalize("NFC", text).casefold().replace("\\", "/").removeprefix("./").strip("/")


class _Files:
    """Finds a file by its path, or else by its name if no other has it. Letter case does not matter."""

    def __init__(self, names: Collection[str]) -> None:
        self.names = set(names)
        self.by_key: dict[str, list[str]] = {}
        self.by_name: dict[str, list[str]] = {}
        for name in names:
            self.by_key.setdefault(_path_key(name), []).append(name)
            self.by_name.setdefault(_path_key(name).rpartition("/")[2], []).append(name)

    def find(self, typed: str) -> str:
        if typed in self.names or typed == EVERY_FILE:
            return typed
        parts = _path_key(typed).split("/")
        # A path may begin above the delivery's folder.
        endings = ("/".join(parts[start:]) for start in range(max(len(parts) - 50, 0), len(parts)))
        found = next(filter(None, map(self.by_key.get, endings)), None)
        found = found or (self.by_name.get(parts[0], []) if len(parts) == 1 else [])
        if len(found) == 1:
            return found[0]
        if found:
            raise FormatError(_("Several scans are named “%(name)s”. Give its path.") % {"name": typed[:200]})
        raise FormatError(_("There is no scan “%(name)s”.") % {"name": typed[:200]})


def _file_column(row: Row) -> int | None:
    """In a header, which also names an element."""
    column = next((n for n, cell in enumerate(row.cells) if label(cell) in _FILE_LABELS), None)
    return column if column is not None and any(map(element_named, row.cells)) else None


def _entries(rows: list[Row], warnings: list[str]) -> Iterator[tuple[Row, str, dict[str, str | None]]]:
    """Each row under a header, with its file and its filled cells by heading."""
    for _sheet, sheet_rows in groupby(rows, lambda row: row.sheet):
        file_column, width, columns = None, 0, dict[int, str]()
        for row in sheet_rows:
            if (found := _file_column(row)) is not None:
                file_column, width = found, len(row.cells)
                columns = {n: cell for n, cell in enumerate(row.cells) if element_named(cell)}
                named = [element_named(cell) for cell in columns.values()]
                if twice := next((c for c in columns.values() if named.count(element_named(c)) > 1), None):
                    raise FormatError(_("Two columns hold the element “%(name)s”.") % {"name": twice})
                warnings += [
                    _("The column “%(name)s” is no element of the record, and was left out.")
                    % {"name": cell[:60]}
                    for cell in row.cells
                    if cell not in columns.values() and label(cell) not in _PASSED_OVER + _FILE_LABELS
                ]
            elif file_column is not None and not row.numbers_columns:
                if len(row.cells) > width:  # In CSV, a comma outside quotes has shifted the values.
                    raise FormatError(f"{place(row.line, row.sheet)}: {_('A value lies under no heading.')}")
                cells = {heading: text for n, heading in columns.items() if (text := row.cell(n))}
                if cells:
                    values = {name: None if fold(text) in _REMOVE else text for name, text in cells.items()}
                    yield row, row.cell(file_column), values


def read_sheet(data: bytes, name: str, files: Collection[str], *, encoding: str | None = None) -> Sheet:
    """The changes for each of `files`. One wrong row refuses them all; an empty cell changes nothing."""
    sheet, known, errors = Sheet(), _Files(files), []
    for row, typed, cells in _entries(read_rows(data, name, encoding=encoding), sheet.warnings):
        try:
            if not typed:
                raise FormatError(_("The row names no file."))
            if (file := known.find(typed)) in sheet.changes:
                raise FormatError(_("An earlier row already describes “%(name)s”.") % {"name": file})
            sheet.changes[file] = accepted_changes(cells)
        except FormatError as error:
            errors.append(f"{name}, {place(row.line, row.sheet)}: {error}")
    if errors:
        more = _("And %(count)s more.") % {"count": len(errors) - MAX_SHOWN_ERRORS}
        raise FormatError("\n".join(errors[:MAX_SHOWN_ERRORS] + [more] * (len(errors) > MAX_SHOWN_ERRORS)))
    if not sheet.changes:
        message = _(
            "%(name)s has no values. It needs a column “File” and columns named after elements, such as “Title”."
        )
        raise FormatError(message % {"name": name})
    if common := sheet.changes.pop(EVERY_FILE, None):
        sheet.changes = {file: combined(common, sheet.changes.get(file, {})) for file in files}
    sheet.warnings = list(dict.fromkeys(sheet.warnings))
    return sheet
