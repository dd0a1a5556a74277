"""Finds the tables in a file, and guesses what each column holds."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import zip_longest

from formats.categories import parse_category
from formats.errors import FormatError
from formats.holdings.model import FIELDS
from formats.holdings.spans import parse_date_span
from formats.i18n import gettext as _
from formats.signs import parse_folder_sign
from formats.tables.rows import Row, label
from formats.text import single_line

_SAMPLE_ROWS = 50
# The first pattern that matches a heading's label names its column.
_ROLES = {
    "key": "klucz$",
    "complaint": "dopoprawy$",
    "origin": "wierszwpliku$",
    "other": "odkogo|znakpisma|datapisma|zdnia|nadawca",
    "item": "lp$|liczbaporz|nrporz|poz$|pozycja|nrkolejny|numerkolejny|nr$|no$",
    "disposed": ".*(zniszcz|brakowan)|dataprzekazaniado(ap|archiwumpanstw)",
    "reference": "sygn(atura)?(arch|$)",
    "sign": "znak|sign$|sygn(atura)?(akt|spraw|teczk)|(nr|numer|symbol)(spraw|teczki|akt)|symbol$",
    "unit": "(symbol|oznaczenie)(kom|wydz)",
    "class_symbol": "symbol(klas|z?wykaz|z?j?rwa)|klasa|j?rwa$",
    "title": "tytul|nazwa(teczki|akt|sprawy|dok|$)|sprawa|tresc|krotkatresc|przedmiot|title|rodzaj(akt|dok)",
    "end": "(dat[ay]|rok|lata).*(do$|koncow|zakoncz|zamkn|zalatw|najpozn)|do(roku|dnia)?$",
    "start": "(dat[ay]|rok|lata).*((?<!sk)od$|poczat|rozpocz|wszcz|zaloz|otwar|najwczes)|od(roku|dnia)?$",
    "dates": "dat[ay](skrajn|roczn|akt|$)|(roczne|skrajne)dat|rok$|lata|rocznik|okres$"
    "|zakres(dat|chron)|dates",
    "category": "(oznaczenie|nowa|zmiana)?kat($|eg|akt|arch|po)|kwalifik|category",
    "volumes": "(liczba|ilosc|l|il)(tecz|tom|jedn|ja$|wolum|segreg)|liczba$|ilosc$|tomy$|volumes",
    "location": "miejsce|lokaliz|regal|polka|magazyn|location",
    "notes": "uwag|notes|komentarz",
    "heading": "haslo|opis",
}
_PATTERNS = {role: re.compile(pattern) for role, pattern in _ROLES.items()}
_RANGE_HEADING = re.compile("od(roku|dnia)?do(roku|dnia)?$")


@dataclass
class Table:
    headings: tuple[str, ...]
    mapping: dict[str, int]
    rows: list[Row] = field(default_factory=list)


@lru_cache(maxsize=1024)
def role(heading: str) -> str | None:
    name = label(heading)
    if _RANGE_HEADING.search(name):
        return "dates"
    return next((role for role, pattern in _PATTERNS.items() if pattern.match(name)), None)


def _is_wording(row: Row) -> bool:
    return not any(cell[:1].isdecimal() for cell in row.cells)


def _headings(rows: list[Row], index: int) -> tuple[tuple[str, ...], int] | None:
    """The headings that start at this row, and the number of rows that they take."""
    top = rows[index]
    if not _is_wording(top) or len({role(cell) for cell in top.cells if cell} - {None}) < 2:
        return None
    below = rows[index + 1].cells if index + 1 < len(rows) and _is_wording(rows[index + 1]) else ()
    lower = [label(cell) for cell in below if cell]
    known = sum(bool(role(name) or role("data" + name)) for name in lower)
    if known < 2 or len({role(cell) for cell in below} & {"item", "title"}) == 2:
        below = ()
    headings, group = [], ""
    for upper, under in zip_longest(top.cells, below, fillvalue=""):
        group = upper or (group if under else "")
        headings.append(single_line(f"{group} {under}" if under != group else group))
    roles = set(map(role, headings))
    is_header = (roles & {"title", "heading", "item"} and len(roles - {None}) >= 3) or {
        "title",
        "dates",
    } <= roles
    return (tuple(headings), 1 + bool(below)) if is_header else None


def find_tables(rows: list[Row]) -> tuple[list[Row], list[Table]]:
    """The rows above the first header, and the tables. A repeated header goes on with the same table."""
    above: list[Row] = []
    tables: list[Table] = []
    index = 0
    while index < len(rows):
        if found := _headings(rows, index):
            if not tables or list(map(label, tables[-1].headings)) != list(map(label, found[0])):
                tables.append(Table(found[0], {}))
            index += found[1]
        else:
            (tables[-1].rows if tables else above).append(rows[index])
            index += 1
    for table in tables:
        table.mapping = _from_headings(table)
    return (above, tables) if tables else ([], [Table((), _from_content(rows[:_SAMPLE_ROWS]), rows)])


def _from_headings(table: Table) -> dict[str, int]:
    mapping: dict[str, int] = {}
    for column, heading in enumerate(table.headings):
        mapping.setdefault(role(heading) or "other", column)
    if "heading" in mapping:
        mapping.setdefault("title", mapping["heading"])
    if "dates" in mapping and "end" not in mapping:
        # "Daty skrajne" merged over two columns, with no "od" and "do" beneath.
        after = mapping["dates"] + 1
        heading = table.headings[after] if after < len(table.headings) else ""
        if (not heading or role(heading) == "dates") and any(
            _are_dates(row.cell(after)) for row in table.rows
        ):
            mapping["start"], mapping["end"] = mapping.pop("dates"), after
    return {name: column for name, column in mapping.items() if name in FIELDS}


def _reads(parse: Callable[[str], object], text: str) -> bool:
    try:
        return bool(text and parse(text))
    except FormatError:
        return False


def _are_dates(text: str) -> bool:
    return _reads(parse_date_span, text)


def _from_content(rows: list[Row]) -> dict[str, int]:
    free = list(range(max(len(row.cells) for row in rows)))

    def take(fits: Callable[[str], object]) -> list[int]:
        found = [i for i in free if sum(bool(fits(row.cell(i))) for row in rows) * 2 > len(rows)]
        free[:] = [i for i in free if i not in found]
        return found

    dates = take(_are_dates)
    guess = {
        "category": take(lambda text: _reads(parse_category, text)),
        "item": [i for i in take(lambda text: re.fullmatch(r"[1-9][0-9]*\.?", text)) if i == 0],
        "sign": take(lambda text: " " not in text and parse_folder_sign(text)),
        "title": take(lambda text: re.search(r"[^\W\d]{4}", text)),
        "dates": dates if len(dates) == 1 else [],
        "start": dates if len(dates) > 1 else [],
        "end": dates[1:],
    }
    return {name: columns[0] for name, columns in guess.items() if columns}


def checked_mapping(mapping: Mapping[str, int | None], width: int) -> dict[str, int]:
    chosen: dict[str, int] = {}
    for name, column in mapping.items():
        if name not in FIELDS:
            raise FormatError(_("“%(field)s” is not a field of the list.") % {"field": name[:40]})
        if column is None:
            continue
        if not 0 <= column < width:
            raise FormatError(_("The table has no column %(number)s.") % {"number": column + 1})
        if column in chosen.values():
            raise FormatError(_("Column %(number)s is chosen for two fields.") % {"number": column + 1})
        chosen[name] = column
    return chosen
