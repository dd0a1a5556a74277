"""Asking the archive for records, and consenting (instrukcja archiwalna § 28-31).

What a request says is kept out of its audit events, which would outlive the records that it describes.
"""

from collections.abc import Iterable

from django.core.exceptions import PermissionDenied
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from archive import events
from archive.models import AccessForm, AccessRequest
from archive.selectors.access import awaiting_consent_of
from cases.models import Case, CaseState, Medium
from cases.selectors.visibility import visible_cases
from cases.services.custody import require_in_custody
from office import approvals, audit, clock
from office.changes import change, lock
from office.errors import Refused
from office.models import Unit, User, Verdict
from office.notices import notify
from office.rights import KEEP_ARCHIVE, READ_RECORDS
from office.selectors import heads_of, holders_of, units_led_by


def tell(users: Iterable[User | None], message: str, request: AccessRequest) -> None:
    url = reverse("access-requests:detail", args=[request.pk])
    notify(filter(None, users), message, url, number=request.pk)


def require_archived(case: Case) -> None:
    if case.state != CaseState.TRANSFERRED or case.medium == Medium.PAPER or case.files_removed_on:
        require_in_custody(case)
    if not case.archived_on:
        raise Refused(_("%(sign)s is not in the body's archive.") % {"sign": case})


def require_possible(form: str, applicant: User | None, case: Case | None) -> None:
    if form == AccessForm.ELECTRONIC and applicant is None:
        raise Refused(
            _("Somebody from outside has no account. Choose a copy or reading in the archive."), field="form"
        )
    if case and form == AccessForm.ELECTRONIC and case.medium == Medium.PAPER:
        raise Refused(
            _("%(sign)s is on paper, and cannot be read in the system.") % {"sign": case}, field="form"
        )
    if case and form == AccessForm.LOAN and case.medium != Medium.PAPER:
        raise Refused(_("%(sign)s is electronic, and cannot be lent.") % {"sign": case}, field="form")


@change()
def request_access(
    actor: User,
    *,
    form: str,
    case: Case | None = None,
    unit: Unit | None = None,
    records: str = "",
    dates: str = "",
    reason: str = "",
    applicant: User | None = None,
    outsider: str = "",
) -> AccessRequest:
    """An archivist may enter the request of a colleague (`applicant`) or of somebody from outside."""
    READ_RECORDS.require(actor)
    if outsider or applicant not in (None, actor):
        KEEP_ARCHIVE.require(actor)
    if outsider and applicant:
        raise Refused(_("Choose an employee or name somebody from outside, not both."), field="outsider")
    if outsider and not reason.strip():
        raise Refused(_("Somebody from outside must give the purpose."), field="reason")
    applicant = None if outsider else applicant or actor
    if case:
        if not visible_cases(actor).filter(pk=lock(case).pk).exists():
            raise PermissionDenied(_("This case is not yours to work on."))
        require_archived(case)
        unit = case.unit
    elif not records.strip():
        raise Refused(_("Describe the records that you need."), field="records")
    require_possible(form, applicant, case)
    request = AccessRequest.objects.create(
        requested_by=actor,
        applicant=applicant,
        applicant_name=outsider or str(applicant),
        case=case,
        unit=unit,
        records=records,
        dates=dates,
        form=form,
        reason=reason,
    )
    audit.record(actor, events.ACCESS_REQUESTED, request, form=form)
    heads = [head for head in heads_of(unit) if head != applicant] if unit and applicant else []
    if applicant == actor and unit and unit.pk in units_led_by(actor):
        # The consent would be the applicant's own.
        _decide(actor, request, Verdict.APPROVED, "")
    else:
        deciders = heads or holders_of(KEEP_ARCHIVE).exclude(pk=actor.pk)
        tell(deciders, gettext_noop("Request for access no. %(number)s awaits consent."), request)
    return request


def check_request_case(actor: User, case: Case) -> None:
    require_archived(case)


def request_case(actor: User, case: Case, **details: object) -> AccessRequest:
    return request_access(actor, case=case, **details)  # type: ignore[arg-type]


def _decide(
    actor: User, request: AccessRequest, verdict: str, remarks: str, signer: tuple[str, str] | None = None
) -> None:
    approvals.decide(actor, request, verdict, remarks)
    if signer:
        request.decided_by_name, request.decided_by_post = signer
        request.save()
    audit.record(
        actor,
        events.ACCESS_REQUEST_DECIDED,
        request,
        verdict=verdict,
        decided_by_name=request.decided_by_name,
    )
    if verdict == Verdict.APPROVED:
        archivists = holders_of(KEEP_ARCHIVE).exclude(pk=actor.pk)
        tell(archivists, gettext_noop("Request for access no. %(number)s has consent."), request)
    elif verdict == Verdict.REJECTED:
        tell([request.applicant], gettext_noop("Request for access no. %(number)s was refused."), request)


def check_consent(actor: User, request: AccessRequest) -> None:
    approvals.require_pending(request)
    if not awaiting_consent_of(actor).filter(pk=request.pk).exists():
        raise PermissionDenied(_("The head of the unit that made the records decides."))


@change()
def approve(actor: User, request: AccessRequest, *, remarks: str = "") -> None:
    check_consent(actor, lock(request))
    _decide(actor, request, Verdict.APPROVED, remarks)


@change()
def reject(actor: User, request: AccessRequest, *, remarks: str) -> None:
    check_consent(actor, lock(request))
    _decide(actor, request, Verdict.REJECTED, remarks)


def check_record_decision(actor: User, request: AccessRequest) -> None:
    KEEP_ARCHIVE.require(actor)
    approvals.require_pending(request)


@change()
def record_decision(
    actor: User,
    request: AccessRequest,
    *,
    verdict: str,
    signer_name: str,
    signer_post: str,
    remarks: str = "",
) -> None:
    """A decision given in writing: by the body's head for an outsider, or by the sekretarz or a unit's head."""
    check_record_decision(actor, lock(request))
    if verdict not in (Verdict.APPROVED, Verdict.REJECTED):
        raise Refused(_("Choose consent or refusal."), field="verdict")
    _decide(actor, request, verdict, remarks, (signer_name, signer_post))


def check_withdraw(actor: User, request: AccessRequest) -> None:
    if actor.pk not in (request.applicant_id, request.requested_by_id):
        raise PermissionDenied(_("Only the person who asked can take the request back."))
    approvals.require_pending(request)


@change()
def withdraw(actor: User, request: AccessRequest) -> None:
    check_withdraw(actor, lock(request))
    _decide(actor, request, Verdict.WITHDRAWN, "")


def check_fulfil(actor: User, request: AccessRequest) -> None:
    KEEP_ARCHIVE.require(actor)
    if request.verdict != Verdict.APPROVED:
        raise Refused(_("Records are made available only with consent."))
    if request.finished_on:
        raise Refused(_("This request has been dealt with."))


@change()
def finish(actor: User, request: AccessRequest, *, remarks: str = "") -> None:
    check_fulfil(actor, lock(request))
    if not remarks.strip() and not request.accesses.exists():
        raise Refused(_("Say why nothing was made available."), field="remarks")
    request.finished_on, request.outcome = clock.today(), remarks
    request.save()
    audit.record(actor, events.ACCESS_REQUEST_FINISHED, request)
    tell(
        [request.applicant], gettext_noop("The archive has dealt with your request no. %(number)s."), request
    )
