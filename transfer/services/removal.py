"""Removing the files of a confirmed transfer, once a second person agrees (poz. 1518 § 21)."""

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop

from cases.models import Case, CaseState
from cases.selectors.due import under_hold
from cases.services.erasure import remove_transferred_files
from cases.services.lifecycle import require_reason
from office import approvals, audit, clock, jobs
from office.changes import change, lock
from office.errors import Refused
from office.models import User, Verdict
from office.notices import notify
from office.rights import KEEP_ARCHIVE
from office.selectors import holders_of
from transfer import events
from transfer.models import FileRemoval, PaperKind, Transfer, TransferState
from transfer.selectors.lists import cases_of
from transfer.services import keeping

BATCH = 10


def cases_with_files(transfer: Transfer) -> QuerySet[Case]:
    return cases_of(transfer).filter(files_removed_on=None)


def check_request(actor: User, transfer: Transfer) -> None:
    keeping.require_state(actor, transfer, TransferState.CONFIRMED)
    if not transfer.is_electronic:
        raise Refused(_("The recipient got paper, and none of the files. They stay here."))
    if transfer.removals.filter(verdict__in=(Verdict.PENDING, Verdict.APPROVED), finished_at=None).exists():
        raise Refused(_("The removal of these files is already under way."))
    if cases_of(transfer).exclude(state=CaseState.TRANSFERRED).exists():
        raise Refused(_("The records are still being marked as transferred."))
    if not cases_with_files(transfer).exclude(under_hold()).exists():
        raise Refused(_("No files are left, apart from those under a hold."))


def _url(removal: FileRemoval) -> str:
    return reverse("file-removals:detail", args=[removal.pk])


@change()
def request_removal(actor: User, transfer: Transfer, *, reason: str) -> FileRemoval:
    check_request(actor, lock(transfer))
    require_reason(reason)
    removal = FileRemoval.objects.create(transfer=transfer, requested_by=actor, reason=reason)
    audit.record(actor, events.REMOVAL_REQUESTED, removal, transfer=transfer.number, reason=reason)
    message = gettext_noop("The removal of the files of transfer %(number)s awaits your decision.")
    notify(holders_of(KEEP_ARCHIVE).exclude(pk=actor.pk), message, _url(removal), number=transfer.number)
    return removal


def check_decide(actor: User, removal: FileRemoval) -> None:
    KEEP_ARCHIVE.require(actor)
    approvals.require_second_person(actor, removal)


def _decide(actor: User, removal: FileRemoval, verdict: str, remarks: str) -> None:
    approvals.decide(actor, removal, verdict, remarks)
    audit.record(actor, events.REMOVAL_DECIDED, removal, verdict=verdict, remarks=remarks)
    if actor != removal.requested_by:
        message = gettext_noop("Your request to remove the files of transfer %(number)s has been decided.")
        notify([removal.requested_by], message, _url(removal), number=removal.transfer.number)


@change()
def approve_removal(actor: User, removal: FileRemoval, *, remarks: str = "") -> None:
    check_decide(actor, lock(removal))
    _decide(actor, removal, Verdict.APPROVED, remarks)
    jobs.start(actor, remove_files, subject=removal, removal_id=removal.pk)


@change()
def reject_removal(actor: User, removal: FileRemoval, *, remarks: str) -> None:
    check_decide(actor, lock(removal))
    _decide(actor, removal, Verdict.REJECTED, remarks)


@change()
def withdraw_removal(actor: User, removal: FileRemoval) -> None:
    approvals.require_requester(actor, lock(removal))
    _decide(actor, removal, Verdict.WITHDRAWN, "")


@jobs.job("transfer.remove_files", gettext_lazy("Removing the files of transferred records"), destroys=True)
def remove_files(run: jobs.Run, removal_id: int) -> dict[str, int]:
    removal = FileRemoval.objects.get(pk=removal_id, verdict=Verdict.APPROVED)
    transfer = removal.transfer
    left = cases_with_files(transfer)
    # Delivered again, it must not take files that a hold had kept the first time.
    ids = [] if removal.finished_at else list(left.values_list("pk", flat=True))
    for start in range(0, len(ids), BATCH):
        with change():
            # A hold may be placed at any moment, so each batch looks again.
            for case in left.filter(pk__in=ids[start : start + BATCH]).exclude(under_hold()):
                keeping.discard(transfer, [PaperKind.PACKAGE])
                remove_transferred_files(run.actor, case)
        run.progress(transfer.case_count - len(ids) + start, transfer.case_count)
    with change():
        if not lock(removal).finished_at:
            removal.finished_at, removal.cases_held = clock.now(), left.count()
            removal.save()
            audit.record(run.actor, events.REMOVAL_FINISHED, removal, cases_held=removal.cases_held)
    return {"held_count": removal.cases_held}
