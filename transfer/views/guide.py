"""Where a transfer or a winding up stands, and what comes next."""

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from cases.jrwa.selectors import current_jrwa
from office.web.display import Badge, StepBar, Tone, step_bar
from transfer.models import Transfer, TransferState, WindingUp

TONES: dict[str, Tone] = {
    TransferState.READY: "info",
    TransferState.SENT: "info",
    TransferState.ACCEPTED: "info",
    TransferState.HANDED_OVER: "info",
    TransferState.REJECTED: "danger",
    TransferState.CONFIRMED: "good",
}
STEP_OF: dict[str, int] = {
    TransferState.READY: 2,
    TransferState.SENT: 3,
    TransferState.ACCEPTED: 4,
    TransferState.HANDED_OVER: 5,
    TransferState.CONFIRMED: 6,
}


def transfer_badges(transfer: Transfer) -> list[Badge]:
    badges = [Badge(transfer.get_state_display(), TONES.get(transfer.state, "neutral"))]
    marks = [
        (transfer.is_overdue, Badge(_("Confirmation overdue"), "danger")),
        (not transfer.is_electronic, Badge(_("On paper"))),
        (not transfer.is_for_archive, Badge(_("To the successor"))),
    ]
    return badges + [badge for applies, badge in marks if applies]


def steps(transfer: Transfer, *, is_blocked: bool, is_stale: bool) -> StepBar:
    if transfer.state == TransferState.WITHDRAWN:
        return []
    labels = [
        pgettext("step", "List and check"),
        pgettext("step", "Package and papers") if transfer.is_electronic else pgettext("step", "Papers"),
        pgettext("step", "Sending"),
        pgettext("step", "Answer"),
        pgettext("step", "Hand-over"),
        pgettext("step", "Confirmation"),
        pgettext("step", "Filing the papers"),
    ]
    current = 0 if is_blocked else 1 if is_stale else STEP_OF.get(transfer.state, 1)
    current += bool(transfer.papers_case_id)
    return step_bar(labels, current)


def what_next(transfer: Transfer, *, is_blocked: bool, is_stale: bool) -> tuple[str, str]:
    """The tone of the note, and its text."""
    state = transfer.state
    if is_blocked:
        return "warning", _("Mend what the check has found, or take those records off the list.")
    if state == TransferState.REJECTED:
        return "warning", _(
            "The records are no longer frozen. Meet the recipient's remarks, then prepare the transfer again."
        )
    if is_stale:
        return "warning", _(
            "Records on the list have changed since the transfer was prepared. Prepare it again."
        )
    if state == TransferState.READY and not transfer.recipient:
        return "warning", _(
            "The papers name no recipient. Edit the transfer's details, and prepare it again."
        )
    if state == TransferState.DRAFT and not transfer.recipient:
        return "warning", _(
            "Name the recipient before you prepare the papers: choose “More”, then “Edit the details”."
        )
    if state == TransferState.DRAFT and transfer.is_for_archive and current_jrwa() is None:
        return "warning", _(
            "No JRWA is in force, so the papers would lack the wykaz akt. Have it adopted before you prepare them."
        )
    if transfer.is_overdue:
        return "error", _(
            "The term of the written confirmation has passed. Remind the recipient; until it comes, everything is kept here."
        )
    if state == TransferState.CONFIRMED and transfer.papers_case_id:
        return "success", _("The transfer is finished, and its papers are filed.")
    if state == TransferState.ACCEPTED and transfer.is_electronic:
        return "info", _(
            "Sign the package if that is agreed, describe its carrier, deliver it, and record the hand-over."
        )
    return "info", {
        TransferState.DRAFT.value: _(
            "The check has found nothing in the way. Review the list below, then prepare the transfer."
        ),
        TransferState.READY.value: _(
            "Download the papers, have them signed and send them to the recipient. Then record the sending."
        ),
        TransferState.SENT.value: _(
            "The records are frozen. When the recipient answers, record acceptance or rejection."
        ),
        TransferState.ACCEPTED.value: _("Deliver the folders with the spis, and record the hand-over."),
        TransferState.HANDED_OVER.value: _(
            "Record the written confirmation when it comes. Until then everything is kept here."
        ),
        TransferState.CONFIRMED.value: _(
            "The recipient has confirmed the transfer. File its papers as a case."
        ),
        TransferState.WITHDRAWN.value: _("The transfer was withdrawn. Its records can go in another."),
    }[state]


def next_in_winding_up(winding_up: WindingUp) -> str:
    states = set(winding_up.transfers.values_list("state", flat=True)) - {TransferState.WITHDRAWN.value}
    if not states:
        return _("Divide the records. That only draws up lists, which you can then change.")
    if states == {TransferState.CONFIRMED}:
        return _("Every transfer is confirmed. See below whether anything is left.")
    return _("Open each transfer below, and take it through to its confirmation.")
