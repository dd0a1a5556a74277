"""Reads one record's values. A doubt that could bring its disposal forward stops the row."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import TypeVar

from formats.categories import Category, parse_category
from formats.errors import FormatError
from formats.holdings.model import Holding, Kind, Reason
from formats.holdings.records import Record
from formats.holdings.spans import find_day, parse_date_span
from formats.i18n import gettext as _
from formats.signs import Sign, parse_folder_sign, sign_key
from formats.tables.rows import label
from formats.text import fold

EARLIEST_YEAR = 1700
_NOTHING = ("", "brak", "bd", "bz", "nd", "x", "bezznaku", "brakznaku", "niedotyczy")
_VOLUMES = re.compile(r"([0-9]{1,4})(?:[.,]0+)?\.? ?(?:t|tom\w*|tecz\w*|szt\w*|j\.? ?a|segr\w*|vol)?\.?")
_LONGEST_USUAL_SYMBOL = 4

Value = TypeVar("Value")
# Sign, title, dates and category; None where the row's value is missing or in doubt.
Identity = tuple[str | None, ...]


@dataclass(frozen=True)
class Reading:
    holding: Holding | None
    identity: Identity
    reasons: list[Reason]


def read_values(record: Record, kind: Kind, today: date) -> Reading:
    reasons = list(dict.fromkeys(record.reasons))
    values = record.values

    def attempt(code: str, read: Callable[[], Value]) -> Value | None:
        try:
            return read()
        except FormatError as error:
            reasons.append(Reason(code, str(error)))
            return None

    typed_sign = _given(values["sign"])
    is_bare_number = kind == "cases" and typed_sign.rstrip(".").isdecimal()
    sign = (None if is_bare_number else parse_folder_sign(typed_sign)) or Sign("", "")
    if not values["title"]:
        reasons.append(Reason("title", _("The row has no title.")))
    span = attempt("dates", lambda: _span(record, sign, today))
    category = attempt("category", lambda: _category(record))
    volumes = attempt("volumes", lambda: _volumes(_given(values["volumes"])))
    disposed_on = attempt("disposed", lambda: _disposed_on(_given(values["disposed"]), today))
    identity = (
        "|".join(map(sign_key, [typed_sign, values["unit"], values["class_symbol"], values["reference"]])),
        " ".join(re.findall(r"\w+", fold(values["title"]))) if values["title"] else None,
        f"{span[0]}/{span[1]}" if span else None,
        category,
    )
    if reasons or span is None:
        return Reading(None, identity, reasons)
    holding = Holding(
        sign=typed_sign,
        unit=_given(values["unit"]) or sign.unit,
        class_symbol=_class_symbol(record, sign),
        title=values["title"],
        dates=_typed_dates(values),
        first_day=span[0],
        last_day=span[1],
        category=category or "",
        volumes=volumes or 1,
        location=values["location"],
        disposed_on=disposed_on,
        notes=values["notes"],
        item=values["item"].rstrip("."),
        reference=values["reference"],
        line=record.row.line,
        sheet=record.row.sheet,
    )
    return Reading(holding, identity, [])


def _given(text: str) -> str:
    """Blank for a dash or the word for none."""
    return "" if 0 < len(text) < 20 and "?" not in text and label(text) in _NOTHING else text


def _typed_dates(values: dict[str, str]) -> str:
    ends = dict.fromkeys(filter(None, [_given(values["start"]), _given(values["end"])]))
    return ", ".join(filter(None, [_given(values["dates"]), " - ".join(ends)]))


def _span(record: Record, sign: Sign, today: date) -> tuple[date, date]:
    spans = {
        name: parse_date_span(text)
        for name in ("dates", "start", "end")
        if (text := _given(record.values[name]))
    }
    if not spans:
        raise FormatError(_("The row has no dates."))
    typed = {"text": _typed_dates(record.values)[:60]}
    first, last = min(span[0] for span in spans.values()), max(span[1] for span in spans.values())
    if "start" in spans and "end" not in spans and spans["start"][0].year == last.year:
        raise FormatError(_("The last date is missing. If it is the same as the first, write it again."))
    if "start" in spans and "end" in spans and spans["end"][1] < spans["start"][0]:
        raise FormatError(_("In “%(text)s” the end comes before the beginning.") % typed)
    if first.year < EARLIEST_YEAR or last.year > today.year:
        raise FormatError(_("“%(text)s” lies in the future or before 1700.") % typed)
    # Two digits after a dot may be a subfolder's number, not a year.
    years = [sign.full_year or 0] if len(sign.year) == 4 or f"/{sign.year}" in record.values["sign"] else []
    for role, text in record.rivals:
        with suppress(FormatError):
            years += [parse_date_span(text)[1].year] if role != "category" else []
    if later := [year for year in years if last.year < year <= today.year]:
        raise FormatError(
            _("The dates end before %(year)s, which the row names elsewhere.") % {"year": max(later)}
        )
    return first, last


def _category(record: Record) -> str:
    category = parse_category(_given(record.values["category"]))
    for role, text in record.rivals:
        rival: Category | None = parse_category(_given(text)) if role == "category" else None
        if category and rival and rival.rank > category.rank:
            raise FormatError(
                _("Another column gives the higher category %(category)s.") % {"category": rival}
            )
    return str(category or "")


def _volumes(text: str) -> int:
    if not text:
        return 1
    if (match := _VOLUMES.fullmatch(fold(text))) and int(match[1]):
        return int(match[1])
    raise FormatError(_("“%(text)s” is not a number of folders.") % {"text": text[:40]})


def _disposed_on(text: str, today: date) -> date | None:
    if not text:
        return None
    day = find_day(text)
    # A date to come is a plan, and must not mark the folder as gone.
    if day > today or day.year < EARLIEST_YEAR:
        raise FormatError(_("“%(text)s” lies in the future or before 1700.") % {"text": text[:60]})
    return day


def _class_symbol(record: Record, sign: Sign) -> str:
    source = "class_symbol" if record.values["class_symbol"] else "sign"
    symbol = _given(record.values["class_symbol"]) or sign.class_symbol
    # Stored as a number, 50 may have been 050 or 0050, and those are other classes.
    return "" if source in record.numeric and len(symbol) < _LONGEST_USUAL_SYMBOL else symbol
