"""What transfers need from each person today."""

from collections.abc import Iterator

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from cases.models import Medium
from cases.selectors.visibility import visible_cases
from office.models import User, Verdict
from office.rights import KEEP_ARCHIVE, TRANSFER
from office.web.display import Tone
from office.web.navigation import Duty, duties
from transfer.models import FileRemoval, Transfer, TransferState, WindingUp
from transfer.selectors.lists import overdue, unlisted, waiting_for_transfer
from transfer.views.removals import FILE_REMOVALS
from transfer.views.transfers import TRANSFERS
from transfer.views.winding_up import WINDING_UP


def _waiting(text: str, transfers: QuerySet[Transfer], tone: Tone = "info") -> Duty:
    found = list(transfers.only("state"))
    if len(found) == 1:
        return Duty(text, TRANSFERS.url_of(found[0]), 1, tone)
    return Duty(text, TRANSFERS.url() + (f"?state={found[0].state}" if found else ""), len(found), tone)


@duties(TRANSFER)
def transfers_waiting(user: User) -> Iterator[Duty]:
    due = waiting_for_transfer(user)
    for medium, text in (
        (Medium.ELECTRONIC, _("Cases due for the state archive: start a transfer")),
        (Medium.PAPER, _("Paper folders due for the state archive: start a transfer")),
    ):
        yield Duty(
            text, f"{TRANSFERS.url('new')}?medium={medium}", due.filter(medium=medium).count(), "warning"
        )
    in_state = Transfer.objects.filter
    yield _waiting(_("Transfers whose confirmation is overdue"), overdue(), "danger")
    yield _waiting(_("Rejected transfers to correct"), in_state(state=TransferState.REJECTED), "danger")
    yield _waiting(_("Transfers to prepare"), in_state(state=TransferState.DRAFT))
    yield _waiting(_("Transfers to send"), in_state(state=TransferState.READY))
    yield _waiting(_("Transfers that await an answer"), in_state(state=TransferState.SENT), "neutral")
    yield _waiting(_("Transfers to hand over"), in_state(state=TransferState.ACCEPTED))
    yield _waiting(
        _("Transfers whose papers are to be filed"), in_state(state=TransferState.CONFIRMED, papers_case=None)
    )


@duties(TRANSFER)
def records_to_divide(user: User) -> Iterator[Duty]:
    if winding_up := WindingUp.objects.first():
        left = unlisted(visible_cases(user)).count()
        yield Duty(
            _("Winding up: records still to be divided"), WINDING_UP.url_of(winding_up), left, "warning"
        )


@duties(KEEP_ARCHIVE)
def removals_waiting(user: User) -> Iterator[Duty]:
    waiting = FileRemoval.objects.filter(verdict=Verdict.PENDING).exclude(requested_by=user).count()
    yield Duty(
        _("Requests to remove transferred files"),
        f"{FILE_REMOVALS.url()}?verdict=pending",
        waiting,
        "warning",
    )
