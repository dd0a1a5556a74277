"""A new case in the place of an old one (instrukcja kancelaryjna § 28)."""

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from cases import events
from cases.jrwa.models import JrwaClass
from cases.models import Case, CaseKind, CaseLink, CaseState, DocumentState, Grant, LinkKind, Medium
from cases.selectors.visibility import visible_cases
from cases.services.custody import save_case
from cases.services.filing import place, take_out
from cases.services.holds import require_unheld
from cases.services.lifecycle import annul, check_work, require_reason, require_worker
from cases.services.opening import open_case, require_own_unit
from cases.services.qualification import set_category
from formats.categories import is_higher
from office import audit
from office.changes import assign, change, lock
from office.errors import Refused
from office.models import User


def link_cases(actor: User, earlier: Case, later: Case, kind: str) -> None:
    """The calling service has checked who may."""
    CaseLink.objects.create(earlier=earlier, later=later, kind=kind)
    audit.record_many(
        actor, events.CASE_LINKED, [(earlier, {"case": str(later)}), (later, {"case": str(earlier)})]
    )


@change()
def relate_cases(actor: User, case: Case, *, other: Case) -> None:
    check_work(actor, lock(case))
    if not visible_cases(actor).filter(pk=lock(other).pk).exists():
        raise PermissionDenied(_("This case is not yours to work on."))
    if case == other:
        raise Refused(_("Choose another case."), field="other")
    if CaseLink.objects.filter(earlier__in=[case, other], later__in=[case, other]).exists():
        raise Refused(_("These cases are already linked."), field="other")
    link_cases(actor, other, case, LinkKind.RELATED)


def check_restart(actor: User, case: Case) -> None:
    require_worker(actor, case)
    if case.kind != CaseKind.CASE or case.state not in (CaseState.CLOSED, CaseState.TRANSFERRED):
        raise Refused(_("Only a closed case can start anew."))


@change()
def restart_case(actor: User, case: Case, *, jrwa_class: JrwaClass, title: str) -> Case:
    check_restart(actor, lock(case))
    new = open_case(actor, jrwa_class=jrwa_class, title=title, is_restricted=case.is_restricted)
    link_cases(actor, case, new, LinkKind.RESTART)
    return new


def check_reclassify(actor: User, case: Case) -> None:
    check_work(actor, case)
    if case.kind != CaseKind.CASE:
        raise Refused(_("Move these records one by one."))
    if case.unit_id:
        require_own_unit(actor, case.unit_id)
    require_unheld(case)


@change()
def reclassify_case(actor: User, case: Case, *, jrwa_class: JrwaClass, reason: str) -> Case:
    """A sign never changes, so the documents go to a new case in the right class and the old one is annulled."""
    check_reclassify(actor, lock(case))
    require_reason(reason)
    if jrwa_class.pk == case.jrwa_class_id:
        raise Refused(_("The case is already in this class."), field="jrwa_class")
    new = open_case(
        actor,
        jrwa_class=jrwa_class,
        title=case.title,
        unit=case.unit,
        opened_on=case.opened_on,
        description=case.description,
        is_restricted=case.is_restricted,
    )
    _inherit(actor, case, new, reason)
    for document in case.documents.filter(state=DocumentState.KEPT, parent=None).order_by("pk"):
        place(actor, document, new)
        take_out(actor, document, case, reason)
    copy_grants(actor, case, new)
    link_cases(actor, case, new, LinkKind.WRONG_CLASS)
    annul(actor, case, reason)
    return new


def _inherit(actor: User, case: Case, new: Case, reason: str) -> None:
    """What was true of the case whatever its class."""
    kept = ["remarks", "metadata", "reopened_on"]
    if case.clerk:
        kept += ["clerk", "clerk_name"]
    if case.medium == Medium.PAPER and case.reopened_on:
        kept += ["medium", "volumes"]
    if changed := assign(new, **{name: getattr(case, name) for name in kept}):
        for name in ("metadata", "clerk"):
            changed.pop(name, None)
        save_case(actor, events.CASE_EDITED, new, reason=reason, **changed)
    # Only an archivist lowers a category that the case was given for its own sake.
    is_own = not case.jrwa_class or is_higher(case.category, case.jrwa_class.category)
    if is_own and is_higher(case.category, new.category):
        set_category(actor, new, case.category, reason)


def copy_grants(actor: User, case: Case, new: Case) -> None:
    for grant in Grant.objects.filter(case=case):
        grant.pk, grant.case = None, new
        grant.save()
        audit.record(
            actor, events.ACCESS_GRANTED, grant, user=grant.user, unit=grant.unit, can_edit=grant.can_edit
        )
