"""Finds which column of a JRWA table holds what."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest

from formats.tables.rows import Row, label

_LEVELS = "(i|ii|iii|iv|v|vi|vii)"
# The first pattern that matches a heading's label names its column.
_ROLES = {
    "foreign": "datyskrajne|znakteczki|znaksprawy|liczbateczek|liczbatomow",
    "notes": "katarchinnaopis|.*uwag|uszczegolow|komentarz|objasn|wyjasn|notes",
    "kind": "typprowadzenia|sposobprowadzenia",
    "paper": "papier|prowadzon.*papier|keptonpaper",
    "category": "(oznaczenie|symbol|kwalifikacja)?(kat|category)|kwalifikacja|ka(km|ki)?$"
    "|.*macierzyst|w?(kom.*)?inn",
    "heading": "hasl|nazwa|tytul|heading|name$",
    "symbol": "symbol|(nr|numer|kod)?(klasy|jrwa|rwa)$|klasa$|kod$"
    f"|(klasa|rzad|poziom|stopien)?{_LEVELS}(rzad|rzedu)?$|(rzad|poziom|stopien)[1-7]$",
    "description": "opis",
}
_PATTERNS = {role: re.compile(pattern) for role, pattern in _ROLES.items()}
_OTHER_UNITS = re.compile("inn|ki$|other")
_CATEGORY = re.compile(r"A|B[CcEe]?[- ]?[0-9]*")


@dataclass(frozen=True)
class Layout:
    symbols: tuple[int, ...]
    heading: int
    category: int | None = None
    other_category: int | None = None
    notes: int | None = None
    # EZD RP's TYPPROWADZENIA.
    kind: int | None = None
    paper: int | None = None


def _role(text: str) -> str | None:
    name = label(text)
    return next((role for role, pattern in _PATTERNS.items() if pattern.match(name)), None)


def _has_number(row: Row) -> bool:
    return any(cell[:1].isdecimal() and cell.replace(" ", "").rstrip(".").isdecimal() for cell in row.cells)


def _continues_header(row: Row) -> bool:
    roles = [_role(cell) for cell in row.cells if cell]
    known = roles.count("symbol") + roles.count("category")
    return not _has_number(row) and known > 1 and known * 2 >= len(roles)


def _from_header(header: list[Row]) -> Layout | None:
    stacks = list(zip_longest(*(row.cells for row in header), fillvalue=""))
    columns: dict[str | None, list[int]] = {}
    role = None
    for column, stack in enumerate(stacks):
        # A heading merged across the level columns leaves those after the first blank.
        if any(stack) or role != "symbol":
            role = next(filter(None, map(_role, stack)), None)
        columns.setdefault(role, []).append(column)
    headings = columns.get("heading") or columns.pop("description", None)
    if "foreign" in columns or "symbol" not in columns or not headings:
        return None
    symbols = columns["symbol"]
    adjacent = tuple(column for offset, column in enumerate(symbols) if column == symbols[0] + offset)
    categories = columns.get("category", [])
    # "Komórka macierzysta" counts wherever it stands.
    categories.sort(key=lambda column: bool(_OTHER_UNITS.search(label("".join(stacks[column])))))
    notes = columns.get("notes") or columns.get("description") or []
    first, second, *_rest = [*categories, None, None]
    kind, paper = (next(iter(columns.get(role, [])), None) for role in ("kind", "paper"))
    return Layout(adjacent, headings[0], first, second, next(iter(notes), None), kind, paper)


def _from_content(rows: list[Row]) -> Layout | None:
    """Without a header, take only the usual order: symbols, heading, categories, notes."""
    starts: Counter[int] = Counter()
    for row in rows:
        column = next((i for i, cell in enumerate(row.cells) if cell and not cell.isdecimal()), 0)
        if any(row.cells[:column]):
            starts[column] += 1
    if not starts:
        return None
    heading, count = starts.most_common(1)[0]

    def holds_categories(column: int) -> bool:
        filled = [row.cell(column) for row in rows if row.cell(column)]
        return sum(bool(_CATEGORY.fullmatch(cell)) for cell in filled) * 2 > len(filled)

    is_tree = any(row.cell(heading) and not row.cell(heading + 1) for row in rows)
    if count * 2 <= len(rows) or not holds_categories(heading + 1) or not is_tree:
        return None
    two = holds_categories(heading + 2) or not any(row.cell(heading + 2) for row in rows)
    return Layout(
        tuple(range(heading)), heading, heading + 1, heading + 2 if two else None, heading + 2 + two
    )


def body_rows(rows: list[Row]) -> Iterator[tuple[Row, Layout | None]]:
    """The rows that are neither title nor header, each with the layout in force there."""
    layout = None
    titles: set[str] = set()
    above: list[Row] = []
    index = 0
    while index < len(rows):
        row, header = rows[index], []
        if not _has_number(row) and any(map(_role, row.cells)):
            below = rows[index + 1 : index + 2]
            header = [row, *filter(_continues_header, below)]
        if header and (found := _from_header(header)):
            layout = found
            titles.update(title.text for title in above if not _has_number(title))
            yield from ((stray, None) for stray in above if _has_number(stray))
            above = []
            index += len(header)
            continue
        index += 1
        if layout is None:
            above.append(row)
        elif row.text not in titles and not (row.numbers_columns and row.cell(layout.heading)):
            yield row, layout
    if layout is None and (layout := _from_content(rows)):
        yield from ((row, layout) for row in rows)
