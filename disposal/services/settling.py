"""Writing into the cases what was decided on a list: new categories and the results of an ekspertyza."""

from django.utils.translation import gettext as _

from cases.models import CaseState
from cases.services.custody import save_case
from cases.services.qualification import set_category
from disposal import events
from disposal.models import Disposal, DisposalItem, DropReason
from disposal.services.items import drop
from formats.categories import is_higher
from office.changes import change
from office.jobs.kinds import Progress
from office.models import User

AT_ONCE = 100


def _settle(actor: User, disposal: Disposal, item: DisposalItem) -> None:
    case = item.case
    if case.state not in (CaseState.OPEN, CaseState.CLOSED) or case.is_frozen:
        return
    if item.new_category:
        if is_higher(item.new_category, case.category):
            why = _("%(disposal)s: %(outcome)s.") % {
                "disposal": disposal,
                "outcome": item.get_drop_reason_display(),
            }
            set_category(actor, case, item.new_category, f"{why} {item.remarks}".strip())
    elif (case.category, case.closed_on) == (item.category, item.closed_on):
        case.appraised_on = item.appraised_on
        save_case(actor, events.CASE_APPRAISED, case, appraised_on=item.appraised_on, remarks=item.remarks)
    else:
        drop(actor, disposal, disposal.items.filter(pk=item.pk), DropReason.CHANGED)


@change()
def settle_some(disposal: Disposal) -> int:
    """Settle one batch, and count the items that are left."""
    unsettled = disposal.items.filter(unsettled_by__isnull=False)
    batch = list(unsettled.select_related("case__jrwa_class", "unsettled_by__unit").order_by("pk")[:AT_ONCE])
    for item in batch:
        assert item.unsettled_by
        _settle(item.unsettled_by, disposal, item)
    DisposalItem.objects.filter(pk__in=[item.pk for item in batch]).update(unsettled_by=None)
    return unsettled.count()


def settle_all(disposal: Disposal, progress: Progress) -> None:
    total = disposal.items.filter(unsettled_by__isnull=False).count()
    while left := settle_some(disposal):
        progress(max(total - left, 0), total)
