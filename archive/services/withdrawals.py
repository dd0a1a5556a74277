"""Withdrawing a case from the archive, so that its unit can resume it (instrukcja archiwalna § 35-37)."""

from django.core.exceptions import PermissionDenied
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from archive import events
from archive.models import Withdrawal
from archive.services.access_requests import require_archived
from cases.models import Case, HoldKind, Medium
from cases.services.holds import hold_case, release_hold
from cases.services.lifecycle import require_closed, require_reason, resume
from office import approvals, audit, clock
from office.changes import change, lock, next_number
from office.errors import Refused
from office.models import User, Verdict
from office.notices import notify
from office.rights import KEEP_ARCHIVE
from office.selectors import holders_of, units_led_by


def _url(withdrawal: Withdrawal) -> str:
    return reverse("withdrawals:detail", args=[withdrawal.pk])


def check_request(actor: User, case: Case) -> None:
    if case.unit_id not in units_led_by(actor):
        raise PermissionDenied(_("The head of the case's unit asks for its withdrawal."))
    require_closed(case)
    require_archived(case)
    if case.withdrawals.filter(verdict=Verdict.PENDING).exists():
        raise Refused(_("Its withdrawal has already been requested."))


@change()
def request_withdrawal(actor: User, case: Case, *, reason: str) -> Withdrawal:
    check_request(actor, lock(case))
    require_reason(reason)
    hold = hold_case(actor, case, kind=HoldKind.OTHER, reason=str(events.WITHDRAWAL_REQUESTED.label))
    withdrawal = Withdrawal.objects.create(
        case=case,
        hold=hold,
        requested_by=actor,
        reason=reason,
        unit_name=actor.unit.name if actor.unit else case.unit_name,
        shelf_mark=case.shelf_mark,
    )
    audit.record(actor, events.WITHDRAWAL_REQUESTED, withdrawal, reason=reason)
    message = gettext_noop("A unit asks to withdraw %(sign)s from the archive.")
    notify(holders_of(KEEP_ARCHIVE), message, _url(withdrawal), sign=str(case))
    return withdrawal


def _decide(actor: User, withdrawal: Withdrawal, verdict: str, remarks: str) -> None:
    approvals.decide(actor, withdrawal, verdict, remarks)
    audit.record(actor, events.WITHDRAWAL_DECIDED, withdrawal, verdict=verdict, remarks=remarks)
    if not withdrawal.hold.released_at:
        release_hold(actor, withdrawal.hold, reason=str(events.WITHDRAWAL_DECIDED.label))
    if actor != withdrawal.requested_by:
        message = gettext_noop("The archivist has decided on the withdrawal of %(sign)s.")
        notify([withdrawal.requested_by], message, _url(withdrawal), sign=str(withdrawal.case))


def check_decide(actor: User, withdrawal: Withdrawal) -> None:
    KEEP_ARCHIVE.require(actor)
    approvals.require_pending(withdrawal)


@change()
def approve(actor: User, withdrawal: Withdrawal, *, remarks: str = "") -> None:
    check_decide(actor, lock(withdrawal))
    case = lock(withdrawal.case)
    require_closed(case)
    if case.is_on_loan:
        raise Refused(_("%(sign)s is out on loan.") % {"sign": case})
    if case.medium == Medium.PAPER:
        year = clock.today().year
        withdrawal.number, withdrawal.shelf_mark = (
            f"{next_number(f'withdrawal:{year}')}/{year}",
            case.shelf_mark,
        )
        # It will come back on a new spis, with later dates.
        case.shelf_mark = case.location = case.dates_as_typed = ""
    resume(actor, case, withdrawal.reason)
    _decide(actor, withdrawal, Verdict.APPROVED, remarks)


@change()
def reject(actor: User, withdrawal: Withdrawal, *, remarks: str) -> None:
    check_decide(actor, lock(withdrawal))
    _decide(actor, withdrawal, Verdict.REJECTED, remarks)


@change()
def withdraw(actor: User, withdrawal: Withdrawal) -> None:
    approvals.require_requester(actor, lock(withdrawal))
    _decide(actor, withdrawal, Verdict.WITHDRAWN, "")
