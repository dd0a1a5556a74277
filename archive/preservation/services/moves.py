"""Planning a move to new storage, and recording its end (poz. 1518 § 4 ust. 2 pkt 3)."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date

from django.utils.translation import gettext as _

from archive.preservation import events
from archive.preservation.models import MoveState, Review, StorageMove
from archive.preservation.selectors import PRESERVE, running_check, unfinished_move
from archive.preservation.services.checks import start_check
from cases.services.lifecycle import require_reason
from office import audit, clock
from office.changes import assign, change, lock
from office.errors import Refused
from office.locks import exclusive
from office.models import User


@contextmanager
def while_nobody_copies() -> Iterator[None]:
    with exclusive("storage-move") as held:
        if not held:
            raise Refused(_("The files are being copied right now."))
        yield


def check_plan(actor: User) -> None:
    PRESERVE.require(actor)
    if unfinished_move():
        raise Refused(_("Complete or call off the move that is already planned."))


@change()
def plan_move(
    actor: User, *, medium: str, due_on: date, reason: str = "", review: Review | None = None
) -> StorageMove:
    check_plan(actor)
    move = StorageMove.objects.create(
        medium=medium, due_on=due_on, reason=reason, review=review, planned_by=actor
    )
    audit.record(actor, events.MOVE_PLANNED, move, medium=medium, due_on=due_on, reason=reason, review=review)
    return move


def check_unfinished(actor: User, move: StorageMove) -> None:
    PRESERVE.require(actor)
    if move.state not in StorageMove.UNFINISHED:
        raise Refused(_("This move has already ended."))


@change()
def replan_move(
    actor: User,
    move: StorageMove,
    *,
    medium: str,
    due_on: date,
    reason: str = "",
    review: Review | None = None,
) -> None:
    check_unfinished(actor, lock(move))
    if changed := assign(move, medium=medium, due_on=due_on, reason=reason, review=review):
        move.save()
        audit.record(actor, events.MOVE_REPLANNED, move, **changed)


def _end(actor: User, move: StorageMove, state: str, event: audit.Event, remarks: str) -> None:
    move.state, move.remarks, move.ended_at, move.ended_by_name = state, remarks, clock.now(), str(actor)
    move.save()
    move.copies.all().delete()
    audit.record(actor, event, move, remarks=remarks)


def check_complete(actor: User, move: StorageMove) -> None:
    check_unfinished(actor, move)
    if move.state != MoveState.COPIED:
        raise Refused(_("The files have not all been copied and verified yet."))


def complete_move(actor: User, move: StorageMove, *, remarks: str = "") -> None:
    """The installation now runs on the new storage, and a check of all files proves it."""
    with while_nobody_copies(), change():
        check_complete(actor, lock(move))
        if move.fault_count and not remarks.strip():
            raise Refused(_("Some files could not be copied. Say what was done about them."), field="remarks")
        if running_check():
            raise Refused(_("A checksum check begun on the old storage is under way. Wait for its end."))
        move.checksum_check = start_check(actor)
        _end(actor, move, MoveState.COMPLETED, events.MOVE_COMPLETED, remarks)


def cancel_move(actor: User, move: StorageMove, *, reason: str) -> None:
    with while_nobody_copies(), change():
        check_unfinished(actor, lock(move))
        require_reason(reason)
        _end(actor, move, MoveState.CANCELLED, events.MOVE_CANCELLED, reason)
