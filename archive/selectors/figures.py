"""Amounts of records, for the yearly report and for the years to come."""

from collections import defaultdict
from datetime import date
from typing import Any

from django.db.models import Count, Exists, OuterRef, Q, QuerySet, Sum

from archive.models import Access, IntakeItem, StoreIntake, YearlyReport
from archive.models.reports import USUAL_VOLUMES_PER_METRE
from cases.models import Case, CaseKind, CaseState, DueAction, Medium
from formats.dates import local_day
from formats.text import polish_order
from office import clock
from office.models import AuditEvent

MEGABYTE = 2**20
FORECAST_ACTIONS = (DueAction.DISPOSAL, DueAction.APPRAISAL, DueAction.TRANSFER)

_ELECTRONIC = Q(medium=Medium.ELECTRONIC)
# The units of instrukcja archiwalna § 46: cases, classes by year for records without a case, and folders.
_AMOUNTS = {
    "cases": Count("pk", filter=_ELECTRONIC & ~Q(kind=CaseKind.GROUP)),
    "groups": Count("pk", filter=_ELECTRONIC & Q(kind=CaseKind.GROUP)),
    "folders": Sum("volumes", filter=~_ELECTRONIC, default=0),
}


def in_use_since() -> date:
    first = AuditEvent.objects.order_by("pk").first()
    return local_day(first.at) if first else clock.today()


def volumes_per_metre() -> int:
    latest = YearlyReport.objects.order_by("year").last()
    return latest.volumes_per_metre if latest else USUAL_VOLUMES_PER_METRE


def _with_metres(amounts: dict[str, Any], per_metre: int) -> dict[str, Any]:
    return amounts | {"metres": round(amounts["folders"] / per_metre, 2)}


def yearly_figures(year: int, per_metre: int) -> dict[str, Any]:
    """Of the whole body. They are counts and names of units, so destruction need not erase them."""
    first, last = date(year, 1, 1), date(year, 12, 31)
    cases = Case.objects.exclude(state=CaseState.ANNULLED).order_by()

    def amounts(rows: QuerySet[Case]) -> dict[str, Any]:
        return _with_metres(rows.aggregate(**_AMOUNTS), per_metre)

    # Old paper gets its day of intake when it is typed in, though it has stood on the shelf for years.
    came_with_spis = Exists(IntakeItem.objects.filter(case=OuterRef("pk"), is_pending=False))
    is_old_paper = Q(medium=Medium.PAPER, is_imported=True) & ~Q(came_with_spis)
    arrived = cases.filter(archived_on__range=(first, last))
    taken_in = arrived.exclude(is_old_paper)
    by_unit = [
        _with_metres(dict(row), per_metre) | {"is_archival": is_archival}
        for is_archival, rows in (
            (True, taken_in.filter(category="A")),
            (False, taken_in.exclude(category="A")),
        )
        for row in rows.values("unit_symbol", "unit_name").annotate(**_AMOUNTS)
    ]
    transferred = cases.filter(transferred_on__range=(first, last))
    stores = StoreIntake.objects.filter(intake__accepted_on__range=(first, last)).select_related("store")
    gone = Q(destroyed_on__lte=last) | Q(transferred_on__lte=last)
    held = cases.filter(
        Q(archived_on__lte=last) | (is_old_paper & Q(archived_on__isnull=False, closed_on__lte=last))
    ).exclude(gone)
    accesses = Access.objects.filter(given_on__range=(first, last))
    staff = accesses.exclude(request__applicant=None).values("request__applicant")
    outsiders = accesses.filter(request__applicant=None).values("request__applicant_name")
    return {
        "intake_by_unit": sorted(by_unit, key=lambda row: polish_order(row["unit_symbol"])),
        "taken_in_archival": amounts(taken_in.filter(category="A")),
        "taken_in_other": amounts(taken_in.exclude(category="A")),
        "made_available": amounts(cases.filter(pk__in=accesses.values("case"))),
        "transferred": amounts(transferred.filter(is_with_successor=False)),
        "passed_to_successor": amounts(transferred.filter(is_with_successor=True)),
        "disposed_of": amounts(cases.filter(destroyed_on__range=(first, last))),
        "held_archival": amounts(held.filter(category="A")),
        "held_other": amounts(held.exclude(category="A")),
        "stores": [{"name": str(taken), "items": taken.count} for taken in stores.order_by("pk")],
        "accesses": accesses.count(),
        "users": staff.distinct().count() + outsiders.distinct().count(),
    }


def forecast(cases: QuerySet[Case], per_metre: int) -> list[dict[str, Any]]:
    """What falls due for each action in each year; the year of what is due now is None."""
    today = clock.today()
    totals: dict[tuple[int, str], list[int]] = defaultdict(lambda: [0, 0, 0])
    falling_due = cases.filter(due_action__in=FORECAST_ACTIONS, due_from__isnull=False, is_frozen=False)
    for action, day, *found in (
        falling_due.order_by()
        .values_list("due_action", "due_from")
        .annotate(count=Count("pk"), total_size=Sum("size"), folders=_AMOUNTS["folders"])
    ):
        key = (day.year if day > today else 0, action)
        totals[key] = [so_far + int(more) for so_far, more in zip(totals[key], found, strict=True)]
    return [
        {
            "year": year or None,
            "action": action,
            "cases": count,
            "megabytes": round(size / MEGABYTE, 2),
            "metres": round(volumes / per_metre, 2),
        }
        for (year, action), (count, size, volumes) in sorted(totals.items())
    ]
