"""A case's category, and the other inputs of its retention."""

from datetime import date

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from cases import events
from cases.models import Case
from cases.selectors.due import with_proposals
from cases.selectors.visibility import visible_cases
from cases.services.custody import require_in_custody, save_case
from cases.services.lifecycle import check_work, require_reason, require_worker
from cases.services.opening import require_not_future
from formats.categories import is_higher, parse_category
from office import clock
from office.changes import assign, change, lock
from office.errors import Refused
from office.models import User
from office.queries import in_batches
from office.rights import KEEP_ARCHIVE
from office.selectors import user_as_party


def check_keep(actor: User, case: Case) -> None:
    """The guard of what only an archivist does to a record."""
    KEEP_ARCHIVE.require(actor)
    if not visible_cases(actor).filter(pk=case.pk).exists():
        raise PermissionDenied(_("This case is not yours to work on."))
    require_in_custody(case)


def check_requalify(actor: User, case: Case) -> None:
    (check_keep if KEEP_ARCHIVE.held_by(actor) else check_work)(actor, case)


@change()
def requalify(actor: User, case: Case, *, category: str, reason: str) -> None:
    check_requalify(actor, lock(case))
    require_reason(reason)
    if (new := parse_category(category)) is None:
        raise Refused(_("Give a category."), field="category")
    if str(new) == case.category:
        raise Refused(_("The record already has this category."), field="category")
    if is_higher(case.category, str(new)) and not KEEP_ARCHIVE.held_by(actor):
        raise Refused(_("Only an archivist can give a case a lower category."), field="category")
    set_category(actor, case, str(new), reason)


def set_category(actor: User, case: Case, category: str, reason: str) -> None:
    """Record a new kwalifikacja of a locked case. The calling service has checked who may."""
    require_in_custody(case)
    changed = assign(case, category=category)
    case.qualified_on, case.qualified_by = clock.today(), user_as_party(actor).model_dump(mode="json")
    case.appraised_on = None
    if KEEP_ARCHIVE.held_by(actor) and case.jrwa_class:
        case.weighed_category = case.jrwa_class.superseding_category
    save_case(actor, events.CASE_REQUALIFIED, case, reason=reason, **changed)


def check_record_trigger(actor: User, case: Case) -> None:
    if KEEP_ARCHIVE.held_by(actor):
        check_keep(actor, case)
    else:
        require_worker(actor, case)
        require_in_custody(case)
        if case.archived_on or (case.trigger_on and not case.is_open):
            raise PermissionDenied(_("Only an archivist can change this now."))
    if not (case.jrwa_class and case.jrwa_class.trigger_event):
        raise Refused(_("The class of %(sign)s does not count retention from an event.") % {"sign": case})


@change()
def record_trigger(actor: User, case: Case, *, trigger_on: date, reason: str = "") -> None:
    check_record_trigger(actor, lock(case))
    require_not_future(trigger_on, "trigger_on")
    if case.trigger_on:
        require_reason(reason)
    save_case(actor, events.CASE_TRIGGER_RECORDED, case, reason=reason, **assign(case, trigger_on=trigger_on))


def check_set_transfer_term(actor: User, case: Case) -> None:
    check_keep(actor, case)
    if case.category != "A":
        raise Refused(_("Only category A is transferred to the state archive."))


@change()
def set_transfer_term(
    actor: User, case: Case, *, reason: str, transfer_term: int | None = None, transfer_exempt: bool = False
) -> None:
    """Poz. 1518 § 15 ust. 2-3."""
    check_set_transfer_term(actor, lock(case))
    require_reason(reason)
    changed = assign(case, transfer_term=transfer_term, transfer_exempt=transfer_exempt)
    save_case(actor, events.CASE_TRANSFER_TERM_SET, case, reason=reason, **changed)


def decide_proposals(actor: User, cases: QuerySet[Case], *, accept: bool, reason: str) -> int:
    """Give the cases the higher category of a later JRWA, or keep their own."""
    require_reason(reason)
    KEEP_ARCHIVE.require(actor)
    count = 0
    for batch in in_batches(
        with_proposals(visible_cases(actor).filter(pk__in=cases.values("pk"))).only("pk"), 200
    ):
        with change():
            for case in with_proposals(
                Case.objects.filter(pk__in=[case.pk for case in batch])
            ).select_related("jrwa_class"):
                count += 1
                if accept:
                    set_category(actor, case, case.proposed_category, reason)
                else:
                    case.weighed_category = case.proposed_category
                    save_case(actor, events.CASE_CATEGORY_KEPT, case, category=case.category, reason=reason)
    return count
