"""Reads class symbols, and restores the zeros that a spreadsheet took from them."""

import re
from dataclasses import dataclass
from itertools import pairwise

from formats.jrwa.model import MAX_SYMBOL_DIGITS

_SYMBOL = re.compile(f"[0-9]{{1,{MAX_SYMBOL_DIGITS}}}")
_DEEPEST_RESTORED = 6
# How far each irregularity speaks against a reading.
_OUT_OF_ORDER, _REPEATED, _MISSING_PARENT, _UNUSUAL = 20, 8, 6, 1


def clean_symbol(cell: str) -> str:
    """Without the spaces, the final dot or the apostrophe that people add."""
    return "".join(cell.split()).lstrip("'").removesuffix(".0").rstrip(".")


def is_symbol(text: str) -> bool:
    return bool(_SYMBOL.fullmatch(text))


def symbol_from_levels(cells: list[str], previous: str, one_digit_each: bool) -> str:
    """The symbol in a row of level columns (I, II, III…), with or without its ancestors."""
    level = max((number for number, cell in enumerate(cells, 1) if cell), default=0)
    typed = cells[level - 1] if level else ""
    if not is_symbol(typed) or len(typed) >= level:
        return typed
    if one_digit_each:
        digits = [cell or previous[index : index + 1] for index, cell in enumerate(cells[:level])]
        return "".join(digits) if all(digits) else "?" + typed
    lost_zeros = typed == str(int(typed)) and (cells[0] or previous or "0").startswith("0")
    return typed.zfill(level) if lost_zeros else typed


@dataclass(frozen=True)
class Stored:
    digits: str
    is_number: bool
    has_category: bool


def possible_symbols(column: list[Stored]) -> list[list[str]]:
    """For each row of a single symbol column, the readings that fit the list's order best.

    A JRWA is written in tree order, so in 0, 0, 0, 1, 1, 1 the rows can only be 0, 00, 000, 001, 01, 1.
    More than one reading means that the order does not settle it.
    """
    as_typed = [[stored.digits] for stored in column]
    zeros_kept = any(re.match("0.", stored.digits) for stored in column)
    # A CSV saved from such a sheet no longer says which cells were numbers.
    all_lost = not zeros_kept and [stored.digits for stored in column[:2]] == ["0", "0"]
    if not (all_lost or any(stored.is_number for stored in column)):
        return as_typed
    if all(_misfit(a.digits, b.digits, False) < _MISSING_PARENT for a, b in pairwise(column)):
        return as_typed
    options = [
        [stored.digits.zfill(size) for size in range(len(stored.digits), _DEEPEST_RESTORED + 1)]
        if (all_lost or stored.is_number) and len(stored.digits) < _DEEPEST_RESTORED
        else [stored.digits]
        for stored in column
    ]
    # The least misfit of everything before each reading, and of everything after it.
    before = [{symbol: _misfit("", symbol, False) for symbol in options[0]}]
    for above, symbols in zip(column, options[1:], strict=False):
        costs = before[-1].items()
        before.append({b: min(c + _misfit(a, b, above.has_category) for a, c in costs) for b in symbols})
    after = [dict.fromkeys(options[-1], 0)]
    for stored, symbols in zip(column[-2::-1], options[-2::-1], strict=True):
        costs = after[-1].items()
        after.append({a: min(c + _misfit(a, b, stored.has_category) for b, c in costs) for a in symbols})
    best = min(before[-1].values())
    return [
        [symbol for symbol in earlier if earlier[symbol] + later[symbol] == best]
        for earlier, later in zip(before, reversed(after), strict=True)
    ]


def _misfit(above: str, symbol: str, above_has_category: bool) -> int:
    if symbol <= above:
        return _REPEATED if symbol == above else _OUT_OF_ORDER
    if not above.startswith(symbol[:-1]):
        return _MISSING_PARENT
    # Only a final class has a category, and a class is divided into two or more (2011 regulation, § 4).
    if symbol[:-1] == above:
        return _UNUSUAL * above_has_category
    return _UNUSUAL * (len(symbol) < len(above) and above.endswith("0"))
