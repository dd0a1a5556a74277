"""The doubtful rows as a spreadsheet that can be mended and loaded again."""

from collections.abc import Sequence
from typing import BinaryIO

from formats.holdings.model import DoubtfulRow, Kind
from formats.i18n import gettext as _
from formats.tables import write_xlsx
from formats.tables.rows import place

# The reader knows the columns by these headings, so they are Polish in every language.
_HEADINGS = {
    "item": "Lp.",
    "sign": "Znak teczki",
    "unit": "Symbol komórki",
    "class_symbol": "Symbol klasyfikacyjny",
    "title": "Tytuł teczki",
    "dates": "Daty skrajne",
    "start": "Data początkowa",
    "end": "Data końcowa",
    "category": "Kat. akt",
    "volumes": "Liczba tomów",
    "reference": "Sygnatura archiwalna",
    "location": "Miejsce przechowywania",
    "disposed": "Data zniszczenia lub przekazania",
    "notes": "Uwagi",
}
_CASE_HEADINGS = {"sign": "Znak sprawy", "title": "Tytuł sprawy"}


def write_doubtful(out: BinaryIO, rows: Sequence[DoubtfulRow], kind: Kind = "folders") -> None:
    used = {name for row in rows for name, value in row.values.items() if value} | {
        "sign",
        "title",
        "category",
    }
    used |= {"start", "end"} if used & {"start", "end"} else {"dates"}
    headings = _HEADINGS | (_CASE_HEADINGS if kind == "cases" else {})
    fields = [name for name in headings if name in used]
    write_xlsx(
        out,
        [*(headings[name] for name in fields), "Do poprawy", "Wiersz w pliku", "Klucz"],
        (
            [*(row.values.get(name) for name in fields), row.message, place(row.line, row.sheet), row.key]
            for row in rows
        ),
        title=_("Rows to mend"),
        preamble=[
            _("Mend these rows and load this file. Leave the last column as it is: it prevents duplicates."),
            _("If a row is right as it stands, clear its cell in the column “Do poprawy”."),
        ],
    )
