"""From sending the wniosek to the written confirmation (poz. 1518 § 17-21)."""

import calendar
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, timedelta
from functools import partial

from django.db import transaction
from django.db.models import Q
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop

from cases.jrwa.models import JrwaClass
from cases.models import Case, CaseState, Medium
from cases.services.custody import save_cases
from cases.services.lifecycle import require_reason
from cases.services.opening import require_not_future
from cases.services.papers import file_papers
from formats.dates import local_day
from office import audit, clock, jobs, store
from office.changes import change, lock
from office.errors import Refused
from office.models import User
from office.notices import notify
from office.rights import TRANSFER
from office.selectors import holders_of
from office.store import Upload
from transfer import events
from transfer.models import UNDER_WAY, UNSENT, PaperKind, Transfer, TransferState
from transfer.papers import LANGUAGE
from transfer.papers.letters import subject_of
from transfer.selectors.lists import cases_of, overdue, papers_in_order
from transfer.services import keeping
from transfer.services.building import require_no_obstacles

# Poz. 1518 § 21; § 8 of the 2015 regulation.
MONTHS_TO_CONFIRM = {Medium.ELECTRONIC.value: 12, Medium.PAPER.value: 3}
REMIND_EVERY = timedelta(days=30)
BATCH = 200


def _require_day(day: date, after: date | None, field: str) -> None:
    require_not_future(day, field)
    if after and day < after:
        raise Refused(
            _("This cannot be before the previous step, on %(day)s.") % {"day": f"{after:%d.%m.%Y}"},
            field=field,
        )


@contextmanager
def _step(actor: User, transfer: Transfer, kind: PaperKind, letter: Upload | None) -> Iterator[None]:
    """A change to the locked transfer, which also keeps the recipient's letter."""
    TRANSFER.require(actor)
    with store.receiving([letter.content] if letter else []) as received, change():
        lock(transfer)
        yield
        transfer.save()
        if letter:
            keeping.keep(actor, transfer, kind, received[0], letter.name)


def _set_frozen(transfer: Transfer, is_frozen: bool) -> None:
    # One statement, so that no case can change between the check and the freezing. Nothing derives from it.
    Case.objects.filter(pk__in=transfer.items.values("case")).update(is_frozen=is_frozen)


def check_send(actor: User, transfer: Transfer) -> None:
    keeping.require_state(actor, transfer, TransferState.READY)
    keeping.require_fresh(transfer)
    if not transfer.recipient:
        raise Refused(_("The papers name no recipient. Edit the transfer's details, and prepare it again."))
    require_no_obstacles(transfer)


@change()
def record_sending(actor: User, transfer: Transfer, *, sent_on: date) -> None:
    check_send(actor, lock(transfer))
    _require_day(sent_on, transfer.prepared_at and local_day(transfer.prepared_at), "sent_on")
    transfer.state, transfer.sent_on = TransferState.SENT, sent_on
    transfer.answered_on, transfer.answer_remarks = None, ""
    transfer.save()
    _set_frozen(transfer, True)
    audit.record(
        actor, events.SENT, transfer, sent_on=sent_on, case_count=transfer.case_count, sha256=transfer.sha256
    )


def check_accept(actor: User, transfer: Transfer) -> None:
    keeping.require_state(actor, transfer, TransferState.SENT)


def record_acceptance(
    actor: User, transfer: Transfer, *, answered_on: date, remarks: str = "", letter: Upload | None = None
) -> None:
    with _step(actor, transfer, PaperKind.ACCEPTANCE, letter):
        check_accept(actor, transfer)
        _require_day(answered_on, transfer.sent_on, "answered_on")
        transfer.state, transfer.answered_on, transfer.answer_remarks = (
            TransferState.ACCEPTED,
            answered_on,
            remarks,
        )
        audit.record(actor, events.ACCEPTED, transfer, answered_on=answered_on, remarks=remarks)


def check_reject(actor: User, transfer: Transfer) -> None:
    """The recipient may also refuse the records themselves, after accepting the wniosek."""
    keeping.require_state(actor, transfer, *UNDER_WAY)


def record_rejection(
    actor: User,
    transfer: Transfer,
    *,
    answered_on: date,
    remarks: str,
    ade_number: int | None = None,
    letter: Upload | None = None,
) -> None:
    with _step(actor, transfer, PaperKind.REJECTION, letter):
        check_reject(actor, transfer)
        _require_day(
            answered_on, transfer.handed_over_on or transfer.answered_on or transfer.sent_on, "answered_on"
        )
        if not remarks.strip():
            raise Refused(_("Say what the recipient objects to."), field="remarks")
        transfer.state, transfer.answered_on, transfer.answer_remarks = (
            TransferState.REJECTED,
            answered_on,
            remarks,
        )
        transfer.ade_number = ade_number
        transfer.handed_over_on = transfer.confirmation_due_on = transfer.reminded_on = None
        _set_frozen(transfer, False)
        audit.record(actor, events.REJECTED, transfer, answered_on=answered_on, remarks=remarks)


def latest_confirmation(transfer: Transfer, handed_over_on: date) -> date:
    years, month = divmod(handed_over_on.month - 1 + MONTHS_TO_CONFIRM[transfer.medium], 12)
    year = handed_over_on.year + years
    return date(year, month + 1, min(handed_over_on.day, calendar.monthrange(year, month + 1)[1]))


def check_hand_over(actor: User, transfer: Transfer) -> None:
    keeping.require_state(actor, transfer, TransferState.ACCEPTED)


def record_hand_over(
    actor: User,
    transfer: Transfer,
    *,
    handed_over_on: date,
    confirmation_due_on: date | None = None,
    letter: Upload | None = None,
) -> None:
    with _step(actor, transfer, PaperKind.RECEIPT, letter):
        check_hand_over(actor, transfer)
        _require_day(handed_over_on, transfer.answered_on, "handed_over_on")
        latest = latest_confirmation(transfer, handed_over_on)
        if not handed_over_on <= (due_on := confirmation_due_on or latest) <= latest:
            raise Refused(
                _("The confirmation is due between the hand-over and %(day)s.")
                % {"day": f"{latest:%d.%m.%Y}"},
                field="confirmation_due_on",
            )
        transfer.state = TransferState.HANDED_OVER
        transfer.handed_over_on, transfer.confirmation_due_on = handed_over_on, due_on
        audit.record(
            actor, events.HANDED_OVER, transfer, handed_over_on=handed_over_on, confirmation_due_on=due_on
        )


def check_confirm(actor: User, transfer: Transfer) -> None:
    keeping.require_state(actor, transfer, TransferState.HANDED_OVER)


def record_confirmation(
    actor: User,
    transfer: Transfer,
    *,
    confirmed_on: date,
    confirmation_reference: str = "",
    letter: Upload | None = None,
) -> None:
    with _step(actor, transfer, PaperKind.CONFIRMATION, letter):
        check_confirm(actor, transfer)
        _require_day(confirmed_on, transfer.handed_over_on, "confirmed_on")
        if not (confirmation_reference or letter):
            raise Refused(
                _("The confirmation must be in writing. Give its sign, or attach it."),
                field="confirmation_reference",
            )
        transfer.state, transfer.confirmed_on = TransferState.CONFIRMED, confirmed_on
        transfer.confirmation_reference = confirmation_reference
        audit.record(
            actor,
            events.CONFIRMED,
            transfer,
            confirmed_on=confirmed_on,
            confirmation_reference=confirmation_reference,
        )
        jobs.start(actor, mark_transferred, subject=transfer, transfer_id=transfer.pk)


@jobs.job("transfer.mark", gettext_lazy("Marking the records as transferred"))
def mark_transferred(run: jobs.Run, transfer_id: int) -> dict[str, int]:
    """Poz. 1518 § 6 pkt 13 d. Until it reaches them, the cases stay frozen."""
    transfer = Transfer.objects.get(pk=transfer_id, state=TransferState.CONFIRMED)
    left = cases_of(transfer).exclude(state=CaseState.TRANSFERRED)
    ids = list(left.values_list("pk", flat=True))
    for start in range(0, len(ids), BATCH):
        with change():
            cases = list(left.filter(pk__in=ids[start : start + BATCH]))
            for case in cases:
                case.state = CaseState.TRANSFERRED
                case.transferred_on, case.transferred_to = transfer.handed_over_on, transfer.recipient
                case.is_with_successor = not transfer.is_for_archive
            save_cases(
                run.actor,
                events.CASE_TRANSFERRED,
                cases,
                transfer=transfer.number,
                transferred_to=transfer.recipient,
            )
        run.progress(transfer.case_count - len(ids) + start + len(cases), transfer.case_count)
    return {"cases": transfer.case_count}


@jobs.job("transfer.remind", gettext_lazy("Reminding of overdue confirmations"), every=timedelta(days=1))
def remind(run: jobs.Run) -> None:
    with change():
        for transfer in overdue().filter(
            Q(reminded_on=None) | Q(reminded_on__lte=clock.today() - REMIND_EVERY)
        ):
            message = gettext_noop("The written confirmation of transfer %(number)s is overdue.")
            url = reverse("transfers:detail", args=[transfer.pk])
            notify(holders_of(TRANSFER), message, url, number=transfer.number)
            transfer.reminded_on = clock.today()
            transfer.save()
            audit.record(run.actor, events.REMINDED, transfer)


def check_withdraw(actor: User, transfer: Transfer) -> None:
    """Records that have left the body come back only by a rejection."""
    keeping.require_state(actor, transfer, *UNSENT, TransferState.SENT, TransferState.ACCEPTED)


@change()
def withdraw_transfer(actor: User, transfer: Transfer, *, reason: str) -> None:
    check_withdraw(actor, lock(transfer))
    require_reason(reason)
    keeping.call_off_jobs(transfer)
    _set_frozen(transfer, False)
    transfer.items.all().delete()
    # Of a transfer that was sent, the papers that quote no record stay to be filed.
    prepared = [PaperKind.SPIS] if transfer.sent_on else keeping.PREPARED_KINDS
    keeping.discard(transfer, [*keeping.PACKAGE_KINDS, *prepared])
    transfer.state = TransferState.WITHDRAWN
    transfer.save()
    audit.record(actor, events.WITHDRAWN, transfer, reason=reason)
    transaction.on_commit(partial(keeping.clear_work_folder, transfer))


def check_file_papers(actor: User, transfer: Transfer) -> None:
    keeping.require_state(actor, transfer, TransferState.CONFIRMED, TransferState.WITHDRAWN)
    if transfer.papers_case_id or not transfer.papers.exists():
        raise Refused(_("There are no papers left to file."))


def file_transfer_papers(actor: User, transfer: Transfer, *, jrwa_class: JrwaClass) -> Case:
    transfer.refresh_from_db()
    check_file_papers(actor, transfer)

    def note(case: Case) -> None:
        check_file_papers(actor, lock(transfer))
        transfer.papers_case = case
        transfer.save()
        audit.record(actor, events.PAPERS_FILED, transfer, case=str(case))

    with translation.override(LANGUAGE):
        title = subject_of(transfer)
        papers = [
            (f"{paper.get_kind_display()} ({paper.name})", paper)
            for paper in papers_in_order(transfer)
            if paper.kind != PaperKind.PACKAGE
        ]
    # The spis gives every title.
    is_restricted = cases_of(transfer).filter(is_restricted=True).exists()
    return file_papers(
        actor, jrwa_class=jrwa_class, title=title, papers=papers, then=note, is_restricted=is_restricted
    )
