"""What the składy chronologiczne have to hand over."""

from typing import Any

from django.db.models import Count, Max, Min, Q, QuerySet

from cases.mail.models import Original, PaperStore
from cases.retention import YEARS_BEFORE_INTAKE
from office import clock


def still_in_use() -> QuerySet[Original]:
    return Original.objects.filter(archived_on=None, left_on=None)


def due_years() -> QuerySet[Original, Any]:
    """The `store` and `year` of each that has had its two full years, oldest first."""
    old = still_in_use().filter(year__lt=clock.today().year - YEARS_BEFORE_INTAKE)
    return old.order_by("year", "store").values("store", "year").distinct()


def parts_of(store: PaperStore, year: int) -> list[dict[str, Any]]:
    """A row for each part of the store, with its first and last place and incoming number."""
    entry, of_that_year = "document__incoming_item__number", Q(document__incoming_item__year=year)
    rows = still_in_use().filter(store=store, year=year).order_by("-section").values("section")
    counted = rows.annotate(
        count=Count("pk"),
        first_place=Min("number"),
        last_place=Max("number"),
        first_entry=Min(entry, filter=of_that_year),
        last_entry=Max(entry, filter=of_that_year),
    )
    return [dict(row) for row in counted]
