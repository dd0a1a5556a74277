"""Dates as vague as a year or as exact as a moment, held as the text that the metadata schema takes."""

import calendar
import re
from contextlib import suppress
from datetime import date, datetime
from zoneinfo import ZoneInfo

from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.text import fold, single_line

WARSAW = ZoneInfo("Europe/Warsaw")
MAX_DATE_LENGTH = 60

_MONTH_NAMES = (
    "i stycznia styczen sty", "ii lutego luty lut", "iii marca marzec mar", "iv kwietnia kwiecien kwi",
    "v maja maj", "vi czerwca czerwiec cze", "vii lipca lipiec lip", "viii sierpnia sierpien sie",
    "ix wrzesnia wrzesien wrz", "x pazdziernika pazdziernik paz", "xi listopada listopad lis",
    "xii grudnia grudzien gru",
)  # fmt: skip
_MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_MOMENT = re.compile(r"(.+?)[t ,]+([0-9]{1,2})(:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]+)?)?) ?(z|[+-][0-9:]{4,5})?")
_YEAR = re.compile("[12][0-9]{3}")
_PLAIN_DAY = re.compile("[12][0-9]{3}-[0-9]{2}-[0-9]{2}")
_DAY_OR_MONTH = re.compile("[0-9]{1,2}")
_MAX_ZONE_SECONDS = 14 * 3600


def parse_vague_date(text: str) -> str:
    """Read a date as people type it: `1998 r.`, `03.2009`, `3 III 2009`, `2009-03-03 14:05`.

    The result is `YYYY`, `YYYY-MM`, `YYYY-MM-DD` or an ISO moment. The day comes before the month.
    """
    if _PLAIN_DAY.fullmatch(text):
        with suppress(ValueError):
            return date.fromisoformat(text).isoformat()
    typed = re.sub(r" ?(r\.?|rok|roku)$", "", fold(single_line(text[:MAX_DATE_LENGTH])))
    try:
        if text[MAX_DATE_LENGTH:].strip():
            raise ValueError(text)
        if match := _MOMENT.fullmatch(typed):
            zone = (match[4] or "").upper()
            moment = datetime.fromisoformat(f"{_calendar_date(match[1])}T{match[2]:0>2}{match[3]}{zone}")
            if (offset := moment.utcoffset()) and abs(offset.total_seconds()) > _MAX_ZONE_SECONDS:
                raise ValueError(text)
            return moment.isoformat()
        return _calendar_date(typed)
    except ValueError:
        raise FormatError(
            _("“%(text)s” is not a date. Write it as 2024, 03.2024 or 15.03.2024.") % {"text": text[:40]}
        ) from None


def _calendar_date(typed: str) -> str:
    parts = re.split(r"[-./ ]+", typed.rstrip("."))
    if not _YEAR.fullmatch(parts[0]):
        parts.reverse()
    year, *rest = parts
    if rest:
        rest[0] = str(_MONTHS.get(rest[0], rest[0]))
    if len(rest) > 2 or not _YEAR.fullmatch(year) or not all(map(_DAY_OR_MONTH.fullmatch, rest)):
        raise ValueError(typed)
    value = "-".join([year, *(part.zfill(2) for part in rest)])
    first_day(value)
    return value


def local_day(moment: date | datetime) -> date:
    """The calendar date in Poland."""
    if isinstance(moment, datetime):
        return (moment.astimezone(WARSAW) if moment.tzinfo else moment).date()
    return moment


def first_day(value: str) -> date:
    """The earliest day that a result of `parse_vague_date` can mean."""
    if "T" in value:
        return local_day(datetime.fromisoformat(value))
    return date.fromisoformat(f"{value}-01-01"[:10])


def last_day(value: str) -> date:
    """The latest day that a result of `parse_vague_date` can mean."""
    day = first_day(value)
    if len(value) == len("YYYY"):
        return day.replace(month=12, day=31)
    if len(value) == len("YYYY-MM"):
        return day.replace(day=calendar.monthrange(day.year, day.month)[1])
    return day


def display_date(value: str) -> str:
    """As offices write it: `2009`, `03.2009`, `03.03.2009` or `03.03.2009 14:05`."""
    if "T" in value:
        moment = datetime.fromisoformat(value)
        return f"{moment.astimezone(WARSAW) if moment.tzinfo else moment:%d.%m.%Y %H:%M}"
    return ".".join(reversed(value.split("-")))
