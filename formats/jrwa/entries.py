"""Turns the rows of a JRWA table into entries, as typed and in the file's order."""

from dataclasses import replace

from formats.jrwa.layout import Layout
from formats.jrwa.model import MAX_MERGED_CHARACTERS, ClassEntry, Remark, remark
from formats.jrwa.symbols import Stored, clean_symbol, is_symbol, possible_symbols, symbol_from_levels
from formats.tables.limits import MAX_CELL_CHARACTERS
from formats.tables.rows import Row, label
from formats.text import single_line

# In EZD RP, 1 is paper and 2 is electronic.
_PAPER_KINDS = ("1", "papier", "tradyc")
_ON_PAPER = ("tak", "t", "yes", "1", "x", "true", "prawda")


def read_entries(body: list[tuple[Row, Layout | None]], remarks: list[Remark]) -> list[ClassEntry]:
    level_cells = [row.cell(i) for row, layout in body if layout for i in layout.symbols]
    one_digit_each = not any(len(cell) > 1 and cell.isdecimal() for cell in level_cells)
    entries: list[ClassEntry] = []
    # Entries whose symbol stood in a single column, by their index.
    stored: dict[int, Stored] = {}
    above = None
    for row, layout in body:
        if layout is None:
            remarks.append(remark("no_symbol", ClassEntry("", "", line=row.line, sheet=row.sheet), row.text))
            continue
        cells = [clean_symbol(row.cell(column)) for column in layout.symbols]
        symbol = symbol_from_levels(cells, entries[-1].symbol if entries else "", one_digit_each)
        entry = _entry(row, layout, symbol, above, remarks)
        if is_symbol(symbol):
            if len(cells) == 1:
                stored[len(entries)] = Stored(symbol, layout.symbols[0] in row.numeric, bool(entry.category))
            entries.append(entry)
            above = entry
        elif not symbol and above and _runs_on(entry, above, row, layout):
            heading, notes = (f"{above.heading} {entry.heading}", f"{above.notes} {entry.notes}")
            entries[-1] = above = replace(above, heading=heading.strip(), notes=notes.strip())
            remarks.append(remark("joined", replace(entry, symbol=above.symbol), row.text))
        else:
            remarks.append(
                remark("bad_symbol" if symbol else "no_symbol", replace(entry, symbol=""), row.text)
            )
            above = None
    return _with_zeros(entries, stored, remarks)


def _entry(
    row: Row, layout: Layout, symbol: str, above: ClassEntry | None, remarks: list[Remark]
) -> ClassEntry:
    def value(field: str) -> str:
        column = getattr(layout, field)
        if symbol and above and column in row.merged and field != "heading":
            return str(getattr(above, field))[:MAX_MERGED_CHARACTERS]
        return single_line(row.cell(column))

    entry = ClassEntry(
        symbol,
        value("heading"),
        value("category"),
        value("other_category"),
        value("notes"),
        kept_on_paper=label(row.cell(layout.paper)) in _ON_PAPER
        or label(row.cell(layout.kind)).startswith(_PAPER_KINDS),
        line=row.line,
        sheet=row.sheet,
    )
    # A quoted note that was cut at a semicolon leaves its closing quote in the next field.
    kind = row.cell(layout.kind)
    if layout.kind is not None and entry.notes and (kind.endswith('"') or len(kind.split()) > 2):
        spill = single_line("; ".join(filter(None, row.cells[layout.kind :]))).removesuffix('"')
        remarks.append(remark("spilled_notes", entry, spill))
        return replace(entry, notes=entry.notes.removeprefix('"') + "; " + spill, kept_on_paper=False)
    return entry


def _runs_on(entry: ClassEntry, above: ClassEntry, row: Row, layout: Layout) -> bool:
    if entry.category or entry.other_category or len(above.heading + above.notes) > MAX_CELL_CHARACTERS:
        return False
    if not entry.heading:
        return bool(entry.notes)
    both_capitals = entry.heading.isupper() and above.heading.isupper()
    return entry.heading[0].islower() or both_capitals or not row.merged.isdisjoint(layout.symbols)


def _with_zeros(
    entries: list[ClassEntry], stored: dict[int, Stored], remarks: list[Remark]
) -> list[ClassEntry]:
    readings = dict(zip(stored, possible_symbols(list(stored.values())), strict=True))
    kept = []
    for index, entry in enumerate(entries):
        symbol, *others = readings.get(index, [entry.symbol])
        if others:
            remarks.append(remark("ambiguous_symbol", entry, " / ".join([symbol, *others])))
            continue
        kept.append(replace(entry, symbol=symbol))
        if symbol != entry.symbol:
            remarks.append(remark("restored_symbol", kept[-1], entry.symbol))
    return kept
