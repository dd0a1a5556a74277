"""One row of any table, and what every reader of lists asks about it."""

import re
from dataclasses import dataclass

from formats.i18n import gettext as _
from formats.text import fold

NO_COLUMNS: frozenset[int] = frozenset()


@dataclass(frozen=True, slots=True)
class Row:
    line: int
    cells: tuple[str, ...]
    # A sheet's name, or the number of a table in a Word file. Blank in CSV.
    sheet: str = ""
    # Columns that a spreadsheet stored as numbers, so that leading zeros may be lost.
    numeric: frozenset[int] = NO_COLUMNS
    # Columns merged with the cell above.
    merged: frozenset[int] = NO_COLUMNS

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and 0 <= column < len(self.cells) else ""

    @property
    def text(self) -> str:
        return " | ".join(filter(None, self.cells))

    @property
    def numbers_columns(self) -> bool:
        """Is this the row `1 2 3 4` that printed forms have under the header?"""
        filled = [cell.strip(".-() ") for cell in self.cells if cell]
        return len(filled) > 2 and all(cell == str(number) for number, cell in enumerate(filled, 1))


def label(text: str) -> str:
    """A heading reduced to its letters and digits, so that case, spacing and hyphenation do not matter."""
    return re.sub("[^a-z0-9]", "", fold(text[:120]))


def place(line: int, sheet: str) -> str:
    if sheet:
        return _("“%(sheet)s”, row %(line)s") % {"sheet": sheet, "line": line}
    return _("row %(line)s") % {"line": line}
