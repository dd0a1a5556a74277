"""Making records available, and getting them back (instrukcja archiwalna § 32-34)."""

from datetime import date, timedelta

from django.utils.translation import gettext as _

from archive import events
from archive.models import Access, AccessForm, AccessRequest
from archive.services import access_requests
from cases.models import Case
from cases.selectors.visibility import visible_cases
from cases.services.access import end_access, give_access
from cases.services.custody import save_case
from office import audit, clock
from office.changes import assign, change, lock
from office.errors import Refused
from office.models import Unit, User
from office.rights import KEEP_ARCHIVE

USUAL_TERM = timedelta(days=30)
LONGEST_TERM = timedelta(days=366)


def _require_term(due_on: date | None) -> None:
    if due_on is None or not clock.today() <= due_on <= clock.today() + LONGEST_TERM:
        raise Refused(_("Give a last day between today and a year from now."), field="due_on")


def _require_covered(request: AccessRequest, case: Case) -> None:
    """Paper of a unit that is unknown or long gone has no head of its own, so any consent can cover it."""
    if request.case_id:
        covered = request.case_id == case.pk
    else:
        unit: Unit | None = case.unit
        seen = set()
        while unit and unit.pk != request.unit_id and unit.pk not in seen:
            seen.add(unit.pk)
            unit = unit.successor or unit.parent
        is_nobodys = case.unit is None or case.unit.is_historical
        covered = request.unit_id is None or is_nobodys or (unit is not None and unit.pk == request.unit_id)
    if not covered:
        raise Refused(_("The consent does not cover %(sign)s.") % {"sign": case}, field="case")


@change()
def provide(
    actor: User,
    request: AccessRequest,
    *,
    case: Case,
    form: str = "",
    due_on: date | None = None,
    is_last: bool = True,
) -> None:
    access_requests.check_fulfil(actor, lock(request))
    if not visible_cases(actor).filter(pk=lock(case).pk).exists():
        raise Refused(_("%(sign)s is not in the body's archive.") % {"sign": case}, field="case")
    form = form or request.form
    access_requests.require_archived(case)
    access_requests.require_possible(form, request.applicant, case)
    _require_covered(request, case)
    if case.is_on_loan:
        raise Refused(_("%(sign)s is out on loan.") % {"sign": case}, field="case")
    access = Access(request=request, case=case, form=form, given_by=actor)
    if form in (AccessForm.LOAN, AccessForm.ELECTRONIC):
        _require_term(due_on)
        access.due_on = due_on
    if form == AccessForm.ELECTRONIC:
        access.grant = give_access(actor, case, user=request.applicant, expires_on=due_on)
    access.save()
    audit.record(actor, events.ACCESS_GIVEN, access, form=form, due_on=access.due_on)
    if access.is_loan:
        case.is_on_loan = True
        save_case(actor, events.CASE_LENT, case)
    if is_last:
        access_requests.finish(actor, request)


def is_running(access: Access) -> bool:
    if access.ended_on:
        return False
    return access.is_loan or bool(access.grant_id and access.due_on and access.due_on >= clock.today())


def check_running(actor: User, access: Access) -> None:
    KEEP_ARCHIVE.require(actor)
    if not is_running(access):
        raise Refused(_("This access has ended."))


@change()
def extend(actor: User, access: Access, *, due_on: date) -> None:
    check_running(actor, lock(access))
    _require_term(due_on)
    changed = assign(access, due_on=due_on)
    if earlier := access.grant:
        access.grant = give_access(actor, access.case, user=earlier.user, expires_on=due_on)
        end_access(actor, earlier)
    access.save()
    audit.record(actor, events.ACCESS_EXTENDED, access, **changed)


def check_end(actor: User, access: Access) -> None:
    check_running(actor, access)
    if access.is_loan:
        raise Refused(_("A loan ends when the folder is returned."))


@change()
def end(actor: User, access: Access) -> None:
    check_end(actor, lock(access))
    if access.grant:
        end_access(actor, access.grant)
    access.grant, access.ended_on = None, clock.today()
    access.save()
    audit.record(actor, events.ACCESS_ENDED, access)


def check_return(actor: User, access: Access) -> None:
    check_running(actor, access)
    if not access.is_loan:
        raise Refused(_("This is not a loan."))


@change()
def take_return(actor: User, access: Access, *, is_damaged: bool = False, remarks: str = "") -> None:
    check_return(actor, lock(access))
    if is_damaged and not remarks.strip():
        raise Refused(_("Describe what happened, for the protocol."), field="remarks")
    access.ended_on, access.is_damaged = clock.today(), is_damaged
    access.remarks = "\n".join(filter(None, [access.remarks, remarks]))
    access.save()
    audit.record(actor, events.ACCESS_ENDED, access, is_damaged=is_damaged, remarks=remarks)
    case = lock(access.case)
    case.is_on_loan = False
    save_case(actor, events.CASE_RETURNED, case)


def check_report_loss(actor: User, access: Access) -> None:
    check_return(actor, access)
    if access.lost_on:
        raise Refused(_("The loss has already been recorded."))


@change()
def report_loss(actor: User, access: Access, *, remarks: str) -> None:
    """The folder stays on loan: what is missing must never be recorded as destroyed."""
    check_report_loss(actor, lock(access))
    if not remarks.strip():
        raise Refused(_("Describe what happened, for the protocol."), field="remarks")
    access.lost_on, access.remarks = clock.today(), remarks
    access.save()
    audit.record(actor, events.ACCESS_LOST, access, remarks=remarks)
