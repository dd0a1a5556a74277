"""Tables: columns, sorting and paging."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import F, QuerySet
from django.http import HttpRequest
from django_stubs_ext import StrOrPromise

from office.web.display import as_text, field_value

PAGE_SIZE = 50
# Counting stops this far past the page, so that a million rows cost no more than a thousand.
COUNT_AHEAD = 1_000
# In the whole list of cases, documents or letters, dozens of other units' rows are passed over for each that is counted.
COUNT_AHEAD_UNFILTERED = 200
# Up to this many ids before the page are read too, so that a number past the end costs no second search.
MOST_READ_THROUGH = 20_000
MAX_PAGE = 10**7
EVERY_ROW = 2**62


@dataclass(frozen=True)
class Column:
    label: StrOrPromise
    # An attribute's name, or a function of the row.
    value: str | Callable[[Any], object]
    # The fields or expressions that sort it, and the name of that order in the address.
    order: Sequence[Any] = ()
    key: str = ""
    # A CSS class: "number", "nowrap" or "wide".
    style: str = ""

    @property
    def sort_key(self) -> str:
        if not self.order:
            return ""
        return self.key or (self.value if isinstance(self.value, str) else str(self.order[0]))

    def cell(self, row: Any) -> object:
        return field_value(row, self.value) if isinstance(self.value, str) else self.value(row)

    def plain(self, row: Any) -> object:
        """For a spreadsheet: numbers and days stay what they are."""
        value = self.cell(row)
        return value if type(value) in (int, float, date) else as_text(value)


def sorted_by(rows: QuerySet[Any], columns: Sequence[Column], sort: str) -> QuerySet[Any]:
    """`sort` is a column's key, after a minus for the reverse order. Anything else changes nothing."""
    for column in columns:
        if column.order and column.sort_key == sort.removeprefix("-"):
            terms = [F(term) if isinstance(term, str) else term for term in (*column.order, "pk")]
            return rows.order_by(*(term.desc() if sort.startswith("-") else term.asc() for term in terms))
    return rows


@dataclass(frozen=True)
class Page:
    rows: list[Any]
    number: int
    count: int
    count_is_exact: bool
    # The query parameter that holds the page's number.
    parameter: str
    size: int = PAGE_SIZE

    @property
    def first(self) -> int:
        return (self.number - 1) * self.size + 1

    @property
    def last(self) -> int:
        return self.first + len(self.rows) - 1

    @property
    def has_next(self) -> bool:
        return self.last < self.count


def page_number(typed: str) -> int | None:
    return min(max(int(typed), 1), MAX_PAGE) if typed.isdecimal() and len(typed) < 10 else None


def depth_of(request: HttpRequest, size: int = PAGE_SIZE) -> int:
    """How many of a list's rows come before the page. Sorting reads them all."""
    return (
        EVERY_ROW if request.GET.get("sort") else ((page_number(request.GET.get("page", "")) or 1) - 1) * size
    )


def page_of(
    request: HttpRequest,
    rows: QuerySet[Any],
    parameter: str = "page",
    size: int = PAGE_SIZE,
    source: QuerySet[Any] | None = None,
    is_filtered: bool = False,
) -> Page:
    """A number past the end gives the last page. The rows themselves are read from `source`, if one is given."""
    number = page_number(request.GET.get(parameter, "")) or 1
    # Ids first: skipping to a deep page then reads an index, not whole rows. The same pass counts ahead.
    start = (number - 1) * size
    every, skipped = rows.values_list("pk", flat=True), start if start > MOST_READ_THROUGH else 0
    counted_ahead = (
        min(COUNT_AHEAD, COUNT_AHEAD_UNFILTERED) if source is not None and not is_filtered else COUNT_AHEAD
    )
    read = list(every[skipped : start + size + counted_ahead + 1])
    if not (ahead := read[start - skipped :]) and start:
        number = max(1, -(-(rows.order_by().values("pk").count() if skipped else len(read)) // size))
        start = (number - 1) * size
        ahead = list(every[start : start + size]) if skipped else read[start:]
    ids, counted = ahead[:size], min(len(ahead), size + counted_ahead)
    found = {row.pk: row for row in (rows if source is None else source).filter(pk__in=ids).order_by()}
    shown = [found[pk] for pk in ids if pk in found]
    return Page(shown, number, start + counted, counted == len(ahead), parameter, size)
