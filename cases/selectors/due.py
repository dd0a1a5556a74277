"""What is due. Each function narrows a queryset of cases, usually `visible_cases(user)`."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date

from django.db.models import Count, F, Q, QuerySet

from cases.jrwa.models import JrwaClass
from cases.jrwa.selectors import counterparts_elsewhere
from cases.models import Case, CaseState, DueAction, Hold
from formats.categories import is_higher
from office import clock

INTAKE = "intake"
DATED = (DueAction.TRANSFER, DueAction.DISPOSAL, DueAction.APPRAISAL)
# In the order in which they are shown.
DUE_LISTS = (*DATED, INTAKE, DueAction.UNDECIDED)


def due(cases: QuerySet[Case], action: str, on: date | None = None) -> QuerySet[Case]:
    """`action` is one of DUE_LISTS. A held case is still due; see `under_hold`."""
    on = on or clock.today()
    if action == INTAKE:
        return cases.filter(intake_from__lte=on)
    if action == DueAction.UNDECIDED:
        return cases.filter(due_action=action)
    return cases.filter(due_action=action, due_from__lte=on, is_frozen=False)


def due_by_year(cases: QuerySet[Case]) -> dict[int, Counter[str]]:
    """How many fall due for each action in each year after this one."""
    years: dict[int, Counter[str]] = defaultdict(Counter)
    coming = cases.filter(due_action__in=DATED, due_from__gt=clock.today()).order_by()
    for action, day, count in coming.values_list("due_action", "due_from").annotate(Count("pk")):
        years[day.year][action] += count
    for day, count in (
        cases.filter(intake_from__gt=clock.today())
        .order_by()
        .values_list("intake_from")
        .annotate(Count("pk"))
    ):
        years[day.year][INTAKE] += count
    return dict(sorted(years.items()))


def active_holds() -> QuerySet[Hold]:
    return Hold.objects.filter(released_at=None)


def _class_holds() -> Iterator[tuple[Hold, str, set[int]]]:
    """Each with the symbol that it holds, and the classes that other versions of the JRWA have in its place."""
    for hold in active_holds().exclude(jrwa_class=None).select_related("jrwa_class"):
        assert hold.jrwa_class
        yield hold, hold.jrwa_class.symbol, counterparts_elsewhere(hold.jrwa_class)


def under_hold() -> Q:
    """The condition that a case is held.

    A hold on a class covers its counterparts in other versions of the JRWA, and its symbol in any version
    and in old paper: holding too much can be undone, and destroying too much cannot.
    """
    held = Q(pk__in=active_holds().exclude(case=None).values("case"))
    for _hold, symbol, counterparts in _class_holds():
        held |= Q(class_symbol__startswith=symbol) | Q(jrwa_class__in=counterparts)
    return held


def holds_on(case: Case) -> QuerySet[Hold]:
    by_class = [
        hold.pk
        for hold, symbol, counterparts in _class_holds()
        if case.class_symbol.startswith(symbol) or case.jrwa_class_id in counterparts
    ]
    return active_holds().filter(Q(case=case) | Q(pk__in=by_class))


def with_proposals(cases: QuerySet[Case]) -> QuerySet[Case]:
    """Those that have a `proposed_category`."""
    held = cases.filter(state__in=(CaseState.OPEN, CaseState.CLOSED), is_frozen=False)
    superseded = JrwaClass.objects.exclude(superseding_category="")
    unweighed = held.filter(jrwa_class__in=superseded).exclude(
        weighed_category=F("jrwa_class__superseding_category")
    )
    pairs = unweighed.order_by().values_list("jrwa_class__superseding_category", "category").distinct()
    raised = Q(pk=None)
    for later, own in pairs:
        if is_higher(later, own):
            raised |= Q(jrwa_class__superseding_category=later, category=own)
    return unweighed.filter(raised)
