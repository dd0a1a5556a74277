"""Editing, closing, reopening and annulling a case."""

from datetime import date

from django.core.exceptions import PermissionDenied
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cases import events, signals
from cases.models import Case, CaseKind, CaseState, Medium
from cases.selectors.completeness import case_gaps
from cases.selectors.visibility import is_workable
from cases.services.custody import require_in_custody, require_open, save_case
from cases.services.opening import clean_title, require_not_future
from formats.text import multi_line
from office import clock
from office.changes import assign, change, lock, require_revision
from office.errors import Refused
from office.models import User
from office.notices import notify
from office.rights import KEEP_ARCHIVE, WORK_ON_RECORDS
from office.selectors import units_led_by

MAX_GAPS_NAMED = 20


def require_worker(actor: User, case: Case) -> None:
    if not is_workable(actor, case):
        raise PermissionDenied(_("This case is not yours to work on."))


def require_owner(actor: User, case: Case) -> None:
    """The case's clerk or the head of its unit, or whoever stands in for them."""
    WORK_ON_RECORDS.require(actor)
    is_clerk = case.clerk_id in [person.pk for person in actor.acts_for]
    if not (actor.is_system or is_clerk or case.unit_id in units_led_by(actor)):
        raise PermissionDenied(_("Only the case's clerk or the head of its unit can do this."))


def require_reason(reason: str) -> None:
    if not reason.strip():
        raise Refused(_("Give a reason."), field="reason")


def check_work(actor: User, case: Case) -> None:
    require_worker(actor, case)
    require_open(case)


def check_edit(actor: User, case: Case) -> None:
    """An archivist may complete the description of a closed record (instrukcja archiwalna § 11)."""
    if case.state == CaseState.CLOSED and KEEP_ARCHIVE.held_by(actor):
        require_in_custody(case)
    else:
        check_work(actor, case)


@change()
def edit_case(
    actor: User,
    case: Case,
    *,
    title: str,
    description: str = "",
    remarks: str = "",
    reason: str = "",
    revision: int | None = None,
) -> None:
    check_edit(actor, lock(case))
    require_revision(case, revision)
    if not case.is_open:
        require_reason(reason)
    changed = assign(
        case, title=clean_title(title), description=multi_line(description), remarks=multi_line(remarks)
    )
    if changed:
        save_case(actor, events.CASE_EDITED, case, reason=reason, **changed)
        signals.cases_described.send(Case, actor=actor, cases=[case])


def check_hand_over(actor: User, case: Case) -> None:
    require_owner(actor, case)
    require_open(case)


@change()
def hand_over(actor: User, case: Case, *, clerk: User) -> None:
    check_hand_over(actor, lock(case))
    if not WORK_ON_RECORDS.held_by(lock(clerk)):
        raise Refused(_("This person does not work on cases."), field="clerk")
    case.clerk = clerk
    save_case(actor, events.CASE_EDITED, case, **assign(case, clerk_name=str(clerk)))
    if clerk != actor:
        message = gettext_noop("%(person)s has handed the case %(sign)s over to you.")
        notify([clerk], message, reverse("cases:detail", args=[case.pk]), person=str(actor), sign=str(case))


@change()
def close_case(actor: User, case: Case, *, closed_on: date | None = None) -> None:
    check_work(actor, lock(case))
    close(actor, case, closed_on or clock.today())


def close(actor: User, case: Case, closed_on: date) -> None:
    """Close a locked, open case. The calling service has checked who may."""
    require_not_future(closed_on, "closed_on")
    if closed_on < (earliest := case.reopened_on or case.opened_on):
        raise Refused(
            _("The case cannot be closed before %(day)s, when it was opened.")
            % {"day": f"{earliest:%d.%m.%Y}"},
            field="closed_on",
        )
    # Metadata cannot be filled in years later, so an incomplete case stays open.
    if gaps := case_gaps(case):
        raise Refused(_("The case cannot be closed yet."), *map(str, gaps[:MAX_GAPS_NAMED]))
    signals.case_closing.send(Case, actor=actor, case=case)
    case.state, case.closed_on = CaseState.CLOSED, closed_on
    save_case(actor, events.CASE_CLOSED, case, closed_on=closed_on)


def require_closed(case: Case) -> None:
    require_in_custody(case)
    if case.is_open:
        raise Refused(_("%(sign)s is still open.") % {"sign": case})


def check_reopen(actor: User, case: Case) -> None:
    require_worker(actor, case)
    require_closed(case)
    if case.archived_on or case.kind == CaseKind.FOLDER:
        # Instrukcja archiwalna § 35 and § 37.
        raise Refused(_("The case is in the body's archive. The head of the unit can ask to withdraw it."))


@change()
def reopen_case(actor: User, case: Case, *, reason: str) -> None:
    check_reopen(actor, lock(case))
    resume(actor, case, reason)


def resume(actor: User, case: Case, reason: str) -> None:
    """Make a locked, closed case open again. The calling service has checked who may."""
    require_closed(case)
    require_reason(reason)
    case.state, case.reopened_on = CaseState.OPEN, clock.today()
    # An ekspertyza judged the case as it then was.
    case.closed_on = case.archived_on = case.appraised_on = None
    save_case(actor, events.CASE_REOPENED, case, reason=reason)


def check_annul(actor: User, case: Case) -> None:
    check_work(actor, case)
    if case.document_count:
        raise Refused(_("Only a case without documents can be annulled."))
    if case.medium == Medium.PAPER and case.reopened_on:
        raise Refused(_("This case was closed before, so it has paper. Close it again instead."))


@change()
def annul_case(actor: User, case: Case, *, reason: str) -> None:
    check_annul(actor, lock(case))
    annul(actor, case, reason)


def annul(actor: User, case: Case, reason: str) -> None:
    """Annul a locked, empty case. The calling service has checked who may."""
    require_reason(reason)
    case.state, case.closed_on = CaseState.ANNULLED, clock.today()
    save_case(actor, events.CASE_ANNULLED, case, reason=reason)
