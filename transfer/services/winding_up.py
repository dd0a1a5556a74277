"""Winding up: dividing all records between the state archive and a successor (poz. 1518 § 16)."""

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cases.models import Case, Medium
from cases.services.lifecycle import require_reason
from office import audit, jobs
from office.changes import assign, change, lock, require_revision
from office.errors import Refused
from office.models import Job, User
from office.rights import TRANSFER
from transfer import events
from transfer.models import UNSENT, Destination, Transfer, TransferItem, TransferState, WindingUp
from transfer.selectors.lists import belonging_in, unlisted
from transfer.selectors.obstacles import Obstacle, why_not
from transfer.services import drafting, keeping


def check_begin(actor: User) -> None:
    TRANSFER.require(actor)
    if WindingUp.objects.exists():
        raise Refused(_("The winding up has already begun."))


@change()
def begin_winding_up(actor: User, **details: object) -> WindingUp:
    check_begin(actor)
    winding_up = WindingUp.objects.create(**details)
    audit.record(actor, events.WINDING_UP_BEGUN, winding_up, **details)
    return winding_up


def check_edit(actor: User, winding_up: WindingUp) -> None:
    TRANSFER.require(actor)
    if jobs.jobs_of(winding_up).filter(state__in=Job.UNFINISHED).exists():
        raise Refused(_("The records are being divided. Wait until that ends."))


@change()
def edit_winding_up(
    actor: User, winding_up: WindingUp, *, revision: int | None = None, **details: object
) -> None:
    check_edit(actor, lock(winding_up))
    require_revision(winding_up, revision)
    if not (changed := assign(winding_up, **details)):
        return
    winding_up.revision += 1
    winding_up.save()
    for transfer in winding_up.transfers.filter(state__in=UNSENT):
        if not transfer.is_for_archive and changed.keys() & {"successor", "successor_address"}:
            transfer.recipient, transfer.recipient_address = (
                winding_up.successor,
                winding_up.successor_address,
            )
        keeping.outdate_papers(transfer)
    audit.record(actor, events.WINDING_UP_EDITED, winding_up, **changed)


def _to_the_successor(winding_up: WindingUp, medium: str) -> Transfer:
    return Transfer(
        winding_up=winding_up,
        medium=medium,
        destination=Destination.SUCCESSOR,
        recipient=winding_up.successor,
        recipient_address=winding_up.successor_address,
    )


def _shares(winding_up: WindingUp) -> list[Transfer]:
    """The archive's are taken first, so the successor gets what is left: category B, and open cases."""
    return [
        *(drafting.to_the_archive(winding_up=winding_up, medium=medium) for medium in Medium.values),
        *(_to_the_successor(winding_up, medium) for medium in Medium.values),
    ]


def check_divide(actor: User, winding_up: WindingUp) -> None:
    check_edit(actor, winding_up)
    if not unlisted(Case.objects.all()).exists():
        raise Refused(_("Every record is already in a transfer."))
    if not any(drafting.candidates(actor, share).exists() for share in _shares(winding_up)):
        raise Refused(_("What is left cannot be divided until it has a category, or is closed."))


@change()
def order_division(actor: User, winding_up: WindingUp, *, max_size_mb: int | None = None) -> Job:
    check_divide(actor, lock(winding_up))
    audit.record(actor, events.DIVISION_ORDERED, winding_up)
    return jobs.start(actor, divide, subject=winding_up, winding_up_id=winding_up.pk, max_size_mb=max_size_mb)


@jobs.job("transfer.divide", gettext_lazy("Dividing the records"))
def divide(run: jobs.Run, winding_up_id: int, max_size_mb: int | None) -> None:
    patterns = _shares(WindingUp.objects.get(pk=winding_up_id))
    for done, pattern in enumerate(patterns):
        run.progress(done, len(patterns))
        for part in drafting.parts_of(drafting.candidates(run.actor, pattern), max_size_mb):
            with change():
                drafting.create_transfer(run.actor, pattern, part)


def check_pass_to_successor(actor: User) -> None:
    TRANSFER.require(actor)
    if not WindingUp.objects.exists():
        raise Refused(_("The body is not being wound up."))


@change()
def pass_to_successor(actor: User, items: QuerySet[TransferItem], *, reason: str) -> int:
    """Archival records whose term has not passed, and which the successor needs (§ 16 ust. 1 pkt 1)."""
    check_pass_to_successor(actor)
    winding_up = WindingUp.objects.get()
    items = items.filter(transfer__destination=Destination.STATE_ARCHIVE)
    if not items.exists():
        raise Refused(_("Choose records that are listed for the state archive."))
    moves = []
    for medium in Medium.values:
        pattern = _to_the_successor(winding_up, medium)
        cases = Case.objects.filter(pk__in=items.values("case"), medium=medium)
        if refused := cases.exclude(belonging_in(pattern)).first():
            raise Refused(str(Obstacle(why_not(pattern, refused), refused)))
        moves.append((pattern, drafting.parts_of(cases, None)))
    count = drafting.take_out(actor, items, reason=reason)
    for pattern, parts in moves:
        for part in parts:
            drafts = winding_up.transfers.filter(
                destination=Destination.SUCCESSOR,
                medium=pattern.medium,
                state__in=UNSENT,
                case_count__lte=drafting.MAX_CASES - len(part),
            )
            if draft := drafts.order_by("pk").last():
                keeping.check_change(actor, lock(draft))
                drafting.add_cases(actor, draft, part)
            else:
                drafting.create_transfer(actor, pattern, part)
    return count


def check_cancel(actor: User, winding_up: WindingUp) -> None:
    check_edit(actor, winding_up)
    if winding_up.transfers.exclude(state=TransferState.WITHDRAWN).exists():
        raise Refused(_("Withdraw its transfers first."))


@change()
def cancel_winding_up(actor: User, winding_up: WindingUp, *, reason: str) -> None:
    check_cancel(actor, lock(winding_up))
    require_reason(reason)
    for job in jobs.jobs_of(winding_up):
        jobs.call_off(job)
    audit.record(actor, events.WINDING_UP_CANCELLED, winding_up, reason=reason)
    winding_up.delete()
