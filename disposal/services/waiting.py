"""Giving many records at once the event or the period that they wait for."""

from collections.abc import Callable
from datetime import date

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from cases import events
from cases.models import Case, DueAction
from cases.selectors.visibility import visible_cases
from cases.services import qualification
from cases.services.custody import save_case
from cases.services.lifecycle import require_reason
from cases.services.opening import require_not_future
from formats.categories import parse_category
from office.changes import assign, change
from office.errors import Refused
from office.models import User
from office.queries import in_batches
from office.rights import KEEP_ARCHIVE

MAX_AT_ONCE = 5_000
UNDECIDED = Q(due_action=DueAction.UNDECIDED, is_frozen=False)
WAITING_FOR_EVENT = UNDECIDED & Q(trigger_on=None, jrwa_class__trigger_event__gt="")
WAITING_FOR_PERIOD = UNDECIDED & Q(category__in=("", "B", "BE"))


def _for_each(
    actor: User, rows: QuerySet[Case], waiting: Q, refusal: str, apply: Callable[[Case], None]
) -> int:
    KEEP_ARCHIVE.require(actor)
    cases = visible_cases(actor).filter(pk__in=rows.order_by().values("pk"))
    if cases.exclude(waiting).exists():
        raise Refused(refusal)
    if cases[MAX_AT_ONCE:].exists():
        raise Refused(_("Choose at most %(limit)s records at a time.") % {"limit": MAX_AT_ONCE})
    count = 0
    for batch in in_batches(cases.only("pk"), 100):
        with change():
            fresh = Case.objects.filter(waiting, pk__in=[case.pk for case in batch])
            for case in fresh.select_related("jrwa_class"):
                apply(case)
                count += 1
    return count


def record_triggers(actor: User, rows: QuerySet[Case], *, trigger_on: date, reason: str = "") -> int:
    require_not_future(trigger_on, "trigger_on")

    def record(case: Case) -> None:
        save_case(
            actor, events.CASE_TRIGGER_RECORDED, case, reason=reason, **assign(case, trigger_on=trigger_on)
        )

    refusal = _(
        "Some of these records do not wait for an event. Tick only those that do, or narrow the filters."
    )
    return _for_each(actor, rows, WAITING_FOR_EVENT, refusal, record)


def set_periods(actor: User, rows: QuerySet[Case], *, category: str, reason: str) -> int:
    require_reason(reason)
    new = parse_category(category)
    if new is None or str(new) in ("B", "BE"):
        raise Refused(_("Give a category with a period, such as B10 or BE25."), field="category")
    refusal = _(
        "Some of these records already have a period. Tick only those that do not, or narrow the filters."
    )
    return _for_each(
        actor,
        rows,
        WAITING_FOR_PERIOD,
        refusal,
        lambda case: qualification.set_category(actor, case, str(new), reason),
    )
