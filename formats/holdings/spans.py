"""Daty skrajne as archivists type them: `1998 r.`, `2012-2013, 2015`, `3 III 2009 - 4 I 2010`."""

import re
from datetime import date

from formats.dates import first_day, last_day, parse_vague_date
from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.text import fold, single_line

MAX_SPAN_LENGTH = 500
_LONGEST_SHORT_RANGE = 30

_YEAR = "[12][0-9]{3}"
_TIME = r"(?:[t ][0-9]{1,2}:[0-9]{2}(?::[0-9.]{2,9})?(?:z|\+[0-9:]{5})?)?"
_MONTH = r"(?<![a-z])(?:[ivx]{1,4}|(?:sty|lut|mar|kwi|maj|cze|lip|sie|wrz|paz|lis|gru)[a-z]*)"
_DATE = re.compile(
    rf"(?<![0-9])(?:{_YEAR}(?P<dot>[-./])[0-9]{{1,2}}(?P=dot)[0-9]{{1,2}}(?![./]?[0-9]){_TIME}"
    rf"|[0-9]{{1,2}}(?:[-./] ?| )(?:[0-9]{{1,2}}|{_MONTH})(?:[-./] ?| ){_YEAR}{_TIME}"
    rf"|(?P<from_month>{_MONTH} ?- ?)?(?P<month>(?:{_MONTH}[-./ ]+|[0-9]{{1,2}}[-./]){_YEAR})"
    rf"|(?P<year>{_YEAR})(?: ?[-/] ?(?P<short>[0-9]{{2}})"
    rf"(?![0-9]|[-./ ]+[0-9]{{1,2}}[-./ ]|[./]{_YEAR}"
    rf"|[-./ ]+{_MONTH}[-./ ]+{_YEAR}))?"
    r")(?![0-9])"
)
_FILLER = re.compile(r"(?<![a-z])(?:roku?|rr?|lata|latach|z lat|oraz|i)(?![a-z])|[\s.,;/()\[\]]")
_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—−÷", "-"))
# A year typed into a cell formatted as a date is taken for a count of days, and shows as a day in 1905.
_YEAR_AS_SERIAL = re.compile("1905-0[3-8]-[0-9]{2}")


def parse_date_span(text: str) -> tuple[date, date]:
    """The first and the last day that the text can mean. An open or unclear end is refused."""
    # After a year, a lone "i" is "and"; January would need a dash or a day before it.
    typed = re.sub(
        r"(?<=[0-9]{4})(?: ?r\.?)? i ",
        ", ",
        fold(single_line(text[: MAX_SPAN_LENGTH + 1])).translate(_DASHES),
    )
    quoted = {"text": single_line(text[:60])}
    unreadable = FormatError(
        _("“%(text)s” cannot be read as dates. Write them as 2012-2013, 2015 or 15.03.2012 - 04.01.2013.")
        % quoted
    )
    if _YEAR_AS_SERIAL.search(typed):
        raise FormatError(
            _("“%(text)s” may be a year that the spreadsheet made a date. Write the year, or 15.03.1905.")
            % quoted
        )
    spans: list[tuple[date, date]] = []
    position, is_open = 0, False
    for match in _DATE.finditer(typed):
        joint = _FILLER.sub("", typed[position : match.start()])
        position = match.end()
        try:
            span = _span(match)
        except ValueError:
            raise unreadable from None
        if span is None:
            raise FormatError(
                _("“%(text)s” may be a month or a range of years. Write both years in full, or 05.2001.")
                % quoted
            )
        is_range = joint in ("-", "--", "do", "-do")
        if not is_range and (is_open or joint not in ("", "od")):
            raise unreadable
        if is_range and spans and span[1] < spans[-1][0]:
            raise FormatError(_("In “%(text)s” the end comes before the beginning.") % quoted)
        is_open = joint == "od"
        spans.append(span)
    if not spans or is_open or len(text) > MAX_SPAN_LENGTH or _FILLER.sub("", typed[position:]):
        raise unreadable
    # "2012," was cut short, or goes on in the next row.
    if typed.endswith((",", ";", "/", "..", " i", " oraz")):
        raise unreadable
    return min(first for first, _last in spans), max(last for _first, last in spans)


def _span(match: re.Match[str]) -> tuple[date, date] | None:
    """None if the text has two readings."""
    if match["short"]:
        year, short = int(match["year"]), int(match["short"])
        end = year + (short - year) % 100
        if end - year <= _LONGEST_SHORT_RANGE:
            return None if 1 <= short <= 12 and end != year else (date(year, 1, 1), date(end, 12, 31))
    value = parse_vague_date(match["month"] or match[0])
    start = parse_vague_date(match["from_month"] + value[:4]) if match["from_month"] else value
    if first_day(start) > last_day(value):
        raise ValueError(match[0])
    return first_day(start), last_day(value)


def find_day(text: str) -> date:
    """The date in a note such as `12.03.2015, zgoda nr 5/2015`."""
    try:
        return parse_date_span(text)[1]
    except FormatError:
        found = _DATE.finditer(fold(single_line(text[:MAX_SPAN_LENGTH])))
        days = [match[0] for match in found if not match["year"] and not match["month"]]
        if not days:
            raise
        return parse_date_span(", ".join(days))[1]
