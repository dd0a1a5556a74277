"""Holds, which stop destruction for as long as any one of them stands."""

from django.utils.translation import gettext as _

from cases import events, signals
from cases.jrwa.models import NOT_YET_IN_FORCE, JrwaClass
from cases.models import Case, CaseState, Hold
from cases.selectors.due import holds_on
from cases.services.custody import require_in_custody
from cases.services.lifecycle import require_reason
from office import audit, clock
from office.changes import change, lock
from office.errors import Refused
from office.models import User
from office.rights import KEEP_ARCHIVE, LEAD_UNIT
from office.selectors import units_led_by

PLACE_HOLDS = KEEP_ARCHIVE | LEAD_UNIT


def require_unheld(case: Case) -> None:
    if holds_on(case).exists():
        raise Refused(_("%(sign)s is under a hold.") % {"sign": case})


def check_hold_case(actor: User, case: Case) -> None:
    if case.unit_id not in units_led_by(actor):
        KEEP_ARCHIVE.require(actor)
    if case.state in (CaseState.DESTROYED, CaseState.ANNULLED):
        require_in_custody(case)


def _place(actor: User, hold: Hold) -> Hold:
    require_reason(hold.reason)
    hold.save()
    audit.record(
        actor, events.HOLD_PLACED, hold, kind=hold.kind, reason=hold.reason, jrwa_class=hold.jrwa_class
    )
    signals.hold_placed.send(Hold, actor=actor, hold=hold)
    return hold


def carry_holds(actor: User, case: Case, new: Case) -> None:
    """Inside a change in which `new` takes the place of `case`."""
    for hold in holds_on(case).exclude(pk__in=holds_on(new).values("pk")).order_by("pk"):
        _place(actor, Hold(case=new, kind=hold.kind, reason=hold.reason, placed_by=hold.placed_by))


@change()
def hold_case(actor: User, case: Case, *, kind: str, reason: str) -> Hold:
    check_hold_case(actor, lock(case))
    return _place(actor, Hold(case=case, kind=kind, reason=reason, placed_by=actor))


@change()
def hold_class(actor: User, *, jrwa_class: JrwaClass, kind: str, reason: str) -> Hold:
    KEEP_ARCHIVE.require(actor)
    if lock(jrwa_class).jrwa.state in NOT_YET_IN_FORCE:
        raise Refused(_("A draft of the JRWA has no cases to hold."), field="jrwa_class")
    return _place(actor, Hold(jrwa_class=jrwa_class, kind=kind, reason=reason, placed_by=actor))


def check_release(actor: User, hold: Hold) -> None:
    (PLACE_HOLDS if actor.pk == hold.placed_by_id else KEEP_ARCHIVE).require(actor)
    if hold.released_at:
        raise Refused(_("The hold has already been released."))


@change()
def release_hold(actor: User, hold: Hold, *, reason: str) -> None:
    check_release(actor, lock(hold))
    require_reason(reason)
    hold.released_by, hold.released_at = actor, clock.now()
    hold.save()
    audit.record(actor, events.HOLD_RELEASED, hold, reason=reason)
