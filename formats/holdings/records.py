"""Tells the rows that describe records from the rest, and writes out their ditto marks."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from formats.holdings.columns import Table, role
from formats.holdings.model import FIELDS, Kind, Reason, SkippedRow
from formats.i18n import gettext as _
from formats.signs import parse_folder_sign
from formats.tables.limits import MAX_CELL_CHARACTERS
from formats.tables.rows import Row, label
from formats.text import fold, single_line

_DITTO = re.compile(
    r"[-–—=_ ]*+(?:[\"„”“″〃]{1,2}|,,|''|’’|//|\|\||(?<=-)(?:ii|ll|11)(?=-)"
    r"|j[./]? ?w\b\.?|jak wy[żz]ej|ditto)[-–—=_ ]*+",
    re.IGNORECASE,
)
_VOLUME = re.compile(r"[-–, ]{0,3}\b(?:t|tom|cz|część)(?:\. ?| )[0-9IVXL]{1,6}\.?$", re.IGNORECASE)
_TOTAL = re.compile("razem|ogolem|suma|lacznie|doprzeniesienia|zprzeniesienia")
_FORM_WORDING = re.compile(
    "spis(zdawczo|spraw|akt|nr|zawiera|zakoncz|sporzadz)|sporzadzil|przekazujac|przyjmujac|przekazal|przyjal"
    "|odbierajac|podpis|imieinazw|kierownik(kom|$)|archiwista|strona[0-9]|str[0-9]|zalacznik(nr|do)|pieczec|datai"
)
# What a spis spraw says once, above its table.
_CAPTIONS = {
    "unit": (re.compile("(symbol|oznaczenie)kom"), re.compile(r"(?=.*[A-ZŁŚŻ])[\w.-]{1,20}")),
    "class_symbol": (re.compile("symbol(klas|z?wykaz|z?j?rwa)"), re.compile("[0-9]{1,10}")),
    "year": (re.compile("rok$"), re.compile("(19|20)[0-9]{2}")),
}
_DESCRIBING = ("dates", "start", "end", "category")


@dataclass
class Record:
    row: Row
    values: dict[str, str]
    reasons: list[Reason] = field(default_factory=list)
    # Further columns of dates or of categories, as (role, text), which the mapped ones must not contradict.
    rivals: list[tuple[str, str]] = field(default_factory=list)
    extras: list[str] = field(default_factory=list)
    numeric: frozenset[str] = frozenset()
    # From a file for mending: its last column, and what was said to be wrong.
    key: str = ""
    complaint: str = ""


def captions(rows: list[Row]) -> dict[str, str]:
    """The unit, class and year, each after its caption, or above or below it as on the printed form."""
    found = {}
    for index, row in enumerate(rows):
        for column, cell in enumerate(row.cells):
            caption, _colon, value = cell.partition(":")
            for name, (wording, shape) in _CAPTIONS.items():
                if wording.match(label(caption)):
                    near = [
                        (row, column + 1),
                        *((other, column) for other in rows[max(index - 1, 0) : index + 2]),
                    ]
                    texts = [
                        value.strip(),
                        *(r.cell(i) for r, i in near if name == "year" or i not in r.numeric),
                    ]
                    if text := next(
                        (text for text in texts if shape.fullmatch(text) and role(text) is None), None
                    ):
                        found[name] = text
    return found


def read_records(table: Table, kind: Kind, context: dict[str, str]) -> Iterator[Record | SkippedRow]:
    """A record may still change until the next one has been read, since a later row can run on from it."""
    above: Record | None = None
    between: list[Row] = []
    for row in table.rows:
        values = dict.fromkeys(FIELDS, "")
        values.update((name, single_line(row.cell(column))) for name, column in table.mapping.items())
        filled = {name for name, value in values.items() if value}
        if _is_furniture(row, values) or (
            kind == "cases" and not values["item"][:1].isdecimal() and _is_caption(row)
        ):
            between.append(row)
            yield SkippedRow(row.line, row.sheet, row.text)
            continue
        if above and row.sheet != above.row.sheet and kind == "cases":
            context = {}
        if kind == "cases" and (found := captions(between)):
            context = found
        between = []
        runs_on = values["title"][:1].islower() and not _DITTO.match(values["title"])
        if (
            above
            and runs_on
            and filled == {"title"}
            and row.text == row.cell(table.mapping["title"])
            and len(above.values["title"]) < MAX_CELL_CHARACTERS
        ):
            above.values["title"] += " " + values["title"]
            continue
        record = Record(row, values)
        _add_other_columns(record, table)
        # In a file for mending, the row above is not the one that stood there.
        _write_out_dittos(record, None if record.key else above, table)
        record.values["notes"] = "; ".join(filter(None, [record.values["notes"], *record.extras]))
        if above and _may_continue(record, above, runs_on):
            above.reasons.append(
                Reason(
                    "continued",
                    _(
                        "The row below seems to go on with this item, with dates or a category of its "
                        "own. Join the two, or complete each."
                    ),
                )
            )
            record.reasons.append(
                Reason(
                    "continuation",
                    _("This row seems to go on with the item above. Join the two, or complete each."),
                )
            )
        if kind == "cases":
            _add_context(values, context)
        above = record
        yield record


def _is_caption(row: Row) -> bool:
    """A caption above the next spis spraw, or the line of values that belongs to one."""
    names = [label(cell.partition(":")[0]) for cell in row.cells]
    return any(wording.match(name) for name in names for wording, _shape in _CAPTIONS.values())


def _is_furniture(row: Row, values: dict[str, str]) -> bool:
    cells = [cell for cell in row.cells if cell]
    if row.numbers_columns or (not any(map(label, cells)) and not any(map(_DITTO.fullmatch, cells))):
        return True
    if len(cells) == 1 and values["item"]:
        # A number with nothing beside it, or a heading across the table; but not a row left unsplit.
        return len(re.findall(r"[;\t|]", cells[0])) < 2
    if values["item"][:1].isdecimal() or any(
        re.search("[0-9]{4}|^[AaBb]", values[name])
        for name in _DESCRIBING
        if not _FORM_WORDING.match(label(values[name]))
    ):
        return False
    if (
        parse_folder_sign(values["sign"])
        and not _FORM_WORDING.match(label(values["sign"]))
        and values["title"]
    ):
        return False
    if cells == [values["volumes"]]:
        return True
    return any(_TOTAL.match(label(cell)) or _FORM_WORDING.match(label(cell)) for cell in cells)


def _write_out_dittos(record: Record, above: Record | None, table: Table) -> None:
    numeric = set()
    for name, column in table.mapping.items():
        value = record.values[name]
        mark = _DITTO.match(value)
        rest = value[mark.end() :] if mark else ""
        # "jw. tom 2" repeats a title, while „Solidarność” only begins with a quotation mark.
        adds_to_title = name == "title" and mark and (_VOLUME.fullmatch(rest) or "w" in fold(mark[0]))
        is_merged = not value and column in record.row.merged
        if column in record.row.numeric:
            numeric.add(name)
        if not (is_merged or (mark and (not rest or adds_to_title))):
            continue
        if above and above.values[name] and not _DITTO.fullmatch(above.values[name]):
            earlier = above.values[name]
            record.values[name] = (
                f"{_VOLUME.sub('', earlier)} {rest}"[:MAX_CELL_CHARACTERS] if rest else earlier
            )
            numeric |= above.numeric & {name}
        elif not is_merged and name not in ("notes", "location", "disposed"):
            message = _("A ditto mark in the column “%(column)s” has no value above it.")
            record.reasons.append(Reason("ditto", message % {"column": _(FIELDS[name])}))
        else:
            record.values[name] = ""
    record.numeric = frozenset(numeric)


def _add_other_columns(record: Record, table: Table) -> None:
    """What no field takes is kept in the notes."""
    mapped = set(table.mapping.values())
    for column, cell in enumerate(record.row.cells):
        if not cell or column in mapped:
            continue
        heading = table.headings[column] if column < len(table.headings) else ""
        kind = role(heading)
        if kind == "key":
            record.key = cell
        elif kind == "complaint":
            record.complaint = cell
        elif kind != "origin":
            record.extras.append(single_line(f"{heading[:80]}: {cell}" if heading else cell))
            if kind in _DESCRIBING:
                record.rivals.append((kind, cell))
    width = max(len(table.headings), max(mapped, default=0) + 1)
    if table.headings and not record.row.sheet and len(record.row.cells) > width:
        message = _("The row has more cells than the header, so its columns may be shifted: “%(text)s”.")
        record.reasons.append(Reason("too_wide", message % {"text": record.row.text[:300]}))


def _may_continue(record: Record, above: Record, runs_on: bool) -> bool:
    """Dates on a second line would otherwise be lost to the item, which would fall due too early."""
    values = record.values
    if values["item"] or values["sign"] or record.key or not any(values[name] for name in _DESCRIBING):
        return False
    return not values["title"] or (runs_on and bool(above.values["item"]))


def _add_context(values: dict[str, str], context: dict[str, str]) -> None:
    """A case's sign is its unit, its class, its number in the spis and the year (IK § 5 ust. 3)."""
    number = (values["sign"] or values["item"]).rstrip(".")
    if number.isdecimal():
        unit, symbol = (values[name] or context.get(name, "") for name in ("unit", "class_symbol"))
        values["unit"], values["class_symbol"] = unit, symbol
        if unit and symbol and "year" in context:
            values["sign"] = f"{unit}.{symbol}.{number}.{context['year']}"
