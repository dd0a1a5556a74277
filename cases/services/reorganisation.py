"""Closing a unit down, and passing its open cases on (instrukcja kancelaryjna § 28 ust. 2-3 and § 64)."""

from contextlib import suppress

from django.core.exceptions import PermissionDenied
from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cases import events, signals
from cases.jrwa.selectors import counterpart_in_force
from cases.models import Case, CaseKind, CaseLink, CaseState, DocumentState, LinkKind, Medium
from cases.selectors.documents import awaits_sending
from cases.services.custody import require_open
from cases.services.filing import place, take_out
from cases.services.holds import carry_holds
from cases.services.lifecycle import annul, close
from cases.services.opening import give_sign, save_new_case, unsaved_case
from cases.services.succession import copy_grants, link_cases
from formats.categories import is_higher
from office import audit, clock, jobs
from office.changes import assign, change, lock
from office.errors import Refused
from office.events import UNIT_EDITED, USER_EDITED
from office.models import Job, Unit, User
from office.queries import in_batches
from office.rights import ADMINISTER, KEEP_ARCHIVE
from office.selectors import units_led_by, working_units
from office.services.units import require_working

REORGANISE = ADMINISTER | KEEP_ARCHIVE


def _awaiting(unit: Unit) -> QuerySet[Case]:
    passed = CaseLink.objects.filter(earlier=OuterRef("pk"), kind=LinkKind.REORGANISATION)
    return Case.objects.filter(~Exists(passed), unit=unit, state=CaseState.OPEN, is_frozen=False)


def check_close_unit(actor: User, unit: Unit) -> None:
    REORGANISE.require(actor)
    if not unit.is_working:
        raise Refused(_("This unit no longer works."))


@change()
def close_unit(actor: User, unit: Unit, *, successor: Unit | None = None) -> Job:
    """Its people and subunits move to the successor at once, and a job passes its cases on."""
    check_close_unit(actor, lock(unit))
    require_working(successor, "successor")
    if successor == unit:
        raise Refused(_("Choose another unit."), field="successor")
    members, subunits = unit.members.filter(is_active=True), working_units().filter(parent=unit)
    if successor is None and (members or subunits or _awaiting(unit).exists()):
        raise Refused(_("Say which unit takes over its people and open cases."), field="successor")
    for member in members:
        _move(actor, USER_EDITED, member, unit=successor)
    for subunit in subunits:
        # A subunit that takes over, or lies above the one that does, takes the closed unit's place.
        rises = successor is not None and _lies_within(successor, subunit)
        _move(actor, UNIT_EDITED, subunit, parent=unit.parent if rises else successor)
    _move(actor, events.UNIT_CLOSED, unit, closed_on=clock.today(), successor=successor)
    return jobs.start(actor, pass_on_cases, subject=unit, unit_id=unit.pk)


def _lies_within(unit: Unit | None, other: Unit) -> bool:
    return unit is not None and (unit == other or _lies_within(unit.parent, other))


def _move(actor: User, event: audit.Event, record: User | Unit, **values: object) -> None:
    changed = assign(record, **values)
    record.revision += 1
    record.save()
    audit.record(actor, event, record, **changed)


@jobs.job("cases.pass_on", gettext_lazy("Passing on the cases of a closed unit"))
def pass_on_cases(run: jobs.Run, unit_id: int) -> None:
    unit = Unit.objects.get(pk=unit_id)
    done, total = 0, _awaiting(unit).count()
    for batch in in_batches(_awaiting(unit).only("pk"), 20):
        with change():
            # The successor may itself have been closed since.
            heir = lock(unit).successor
            while heir and not heir.is_working:
                heir = heir.successor
            for case in _awaiting(unit).filter(pk__in=[case.pk for case in batch]).order_by("pk"):
                if heir and case.kind == CaseKind.CASE:
                    if case.jrwa_class_id is None:
                        continue  # No sign can be given to it. It stays open, for the successor's people.
                    _continue_in(run.actor, case, heir)
                _finish(run.actor, case)
        done += len(batch)
        run.progress(done, total)
    signals.unit_closed.send(Unit, actor=run.actor, unit=unit)


def check_pass_on(actor: User, case: Case) -> None:
    if case.unit_id not in units_led_by(actor):
        raise PermissionDenied(_("Only the head of the case's unit can do this."))
    require_open(case)
    if case.kind != CaseKind.CASE or case.later_links.filter(kind=LinkKind.REORGANISATION).exists():
        raise Refused(_("Only a case that has not passed on yet can pass to another unit."))
    if case.jrwa_class_id is None:
        raise Refused(_("The case has no class. Correct its class first."))


@change()
def pass_on(actor: User, case: Case, *, unit: Unit) -> None:
    """For a reorganisation that moves only some of a unit's tasks."""
    check_pass_on(actor, lock(case))
    require_working(unit, "unit")
    if unit == case.unit:
        raise Refused(_("Choose another unit."), field="unit")
    _continue_in(actor, case, unit)
    _finish(actor, case)


def _continue_in(actor: User, case: Case, unit: Unit) -> None:
    """The old case keeps its sign and its documents; the new one holds the same, and the unsent drafts."""
    assert case.jrwa_class
    jrwa_class = counterpart_in_force(case.jrwa_class) or case.jrwa_class
    clerk = case.clerk if case.clerk and case.clerk.unit_id == unit.pk else None
    new = unsaved_case(clerk or actor, unit, jrwa_class, case.title, clock.today())
    new.clerk, new.clerk_name = clerk, str(clerk or "")
    for field in ("description", "remarks", "is_restricted", "medium", "volumes", "trigger_on"):
        setattr(new, field, getattr(case, field))
    if is_higher(case.category, new.category):
        new.category, new.qualified_on, new.qualified_by = case.category, case.qualified_on, case.qualified_by
    give_sign(new)
    save_new_case(actor, new)
    carry_holds(actor, case, new)
    for document in case.documents.filter(state=DocumentState.KEPT, parent=None).order_by("pk"):
        place(actor, document, new)
        # Left in a closed case, a draft could never be mended or sent.
        if awaits_sending(document):
            take_out(actor, document, case, _("Reorganisation"))
    copy_grants(actor, case, new)
    link_cases(actor, case, new, LinkKind.REORGANISATION)


def _finish(actor: User, case: Case) -> None:
    """A case that cannot be closed yet stays open, for the successor's people to complete."""
    with suppress(Refused), change():
        if case.document_count or case.medium == Medium.PAPER:
            close(actor, case, clock.today())
        else:
            annul(actor, case, _("Reorganisation"))
