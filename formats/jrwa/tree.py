"""Arranges entries into a tree, and reports what is irregular in it."""

from dataclasses import replace

from formats.categories import parse_category
from formats.errors import FormatError
from formats.jrwa.model import ClassEntry, Remark, remark
from formats.jrwa.notes import notes_bear_on_retention
from formats.text import fold


def build_tree(entries: list[ClassEntry], remarks: list[Remark]) -> list[ClassEntry]:
    by_symbol = _without_repeats(entries, remarks)
    inner = {symbol[:size] for symbol in by_symbol for size in range(1, len(symbol))}
    reported = set()
    classes = []
    for symbol, entry in sorted(by_symbol.items()):
        ancestors = (symbol[:size] for size in range(len(symbol) - 1, 0, -1))
        parent = next(filter(by_symbol.__contains__, ancestors), None)
        if (parent or "") != symbol[:-1] and symbol[:-1] not in reported:
            reported.add(symbol[:-1])
            remarks.append(remark("missing_parent", entry, symbol[:-1]))
        if not entry.heading:
            remarks.append(remark("no_heading", entry))
        category, other = (_category(text, entry, remarks) for text in (entry.category, entry.other_category))
        if symbol in inner:
            if category:
                remarks.append(remark("inner_category", entry, category))
            category = other = ""
        elif not category:
            remarks.append(remark("no_category", entry))
        classes.append(
            replace(
                entry,
                heading=entry.heading or symbol,
                category=category,
                other_category=other,
                parent=parent,
                is_leaf=symbol not in inner,
                notes_bear_on_retention=notes_bear_on_retention(entry.notes),
            )
        )
    return classes


def _without_repeats(entries: list[ClassEntry], remarks: list[Remark]) -> dict[str, ClassEntry]:
    by_symbol: dict[str, ClassEntry] = {}
    for entry in entries:
        first = by_symbol.setdefault(entry.symbol, entry)
        if first is entry:
            continue
        if fold(first.heading) == fold(entry.heading) and not first.category and not first.notes:
            # Printed lists open with an outline of their first two levels, and then give them in full.
            by_symbol[entry.symbol] = entry
            continue
        text = " | ".join(filter(None, [entry.heading, entry.category, entry.notes]))
        remarks.append(remark("repeated_symbol", entry, text))
        if entry.heading[:1].islower() and not entry.category:
            remarks.append(remark("run_on", entry, entry.heading))
    return by_symbol


def _category(text: str, entry: ClassEntry, remarks: list[Remark]) -> str:
    try:
        return str(parse_category(text) or "") if text.strip("-–— ") else ""
    except FormatError:
        remarks.append(remark("bad_category", entry, text))
        return ""
