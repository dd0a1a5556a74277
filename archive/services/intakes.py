"""Intake into the body's archive (instrukcja archiwalna § 11-17)."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import Count, F, Max, Sum
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from archive import events
from archive.models import Intake, IntakeItem, IntakeState
from archive.selectors.intakes import candidates, fitting, is_on_shelves, next_spis_number
from archive.services.folders import new_folder
from cases.models import Case, Medium
from cases.selectors.due import INTAKE, due
from cases.services.custody import save_cases
from cases.services.opening import require_not_future
from office import audit, clock
from office.changes import assign, change, lock
from office.errors import Refused
from office.jobs.kinds import Progress
from office.models import Unit, User
from office.notices import notify
from office.queries import in_batches
from office.rights import KEEP_ARCHIVE, WORK_ON_RECORDS
from office.selectors import heads_of, holders_of, units_led_by, units_of

MAX_ITEMS = 1_000
MAX_RECORDS_NAMED = 10
SPIS_ORDER = ("class_symbol", "year", "number", "pk")


def take_in_due(actor: User, progress: Progress, closed_unit_id: int | None = None) -> int:
    """Electronic cases pass by themselves after two full years (§ 11), and a closed unit's at once.

    Paper waits for its spis.
    """
    KEEP_ARCHIVE.require(actor)
    electronic = Case.objects.filter(medium=Medium.ELECTRONIC, is_frozen=False)
    waiting = (
        electronic.filter(unit=closed_unit_id).exclude(intake_from=None)
        if closed_unit_id
        else due(electronic, INTAKE)
    )
    total, count = waiting.count(), 0
    for batch in in_batches(waiting.only("pk"), 200):
        with change():
            cases = list(waiting.filter(pk__in=[case.pk for case in batch]).select_related("jrwa_class"))
            for case in cases:
                case.archived_on = clock.today()
            save_cases(actor, events.CASE_ARCHIVED, cases)
        count += len(cases)
        progress(count, max(total, count))
    return count


def _require_unit(actor: User, unit_id: int | None) -> None:
    WORK_ON_RECORDS.require(actor)
    if not KEEP_ARCHIVE.held_by(actor) and unit_id not in units_of(actor) | units_led_by(actor):
        raise PermissionDenied(_("Only the unit itself or an archivist can do this."))


def _recount(intake: Intake) -> None:
    totals = intake.items.aggregate(items=Count("pk"), volumes=Sum("case__volumes", default=0))
    intake.item_count, intake.volume_count = totals["items"], totals["volumes"]
    intake.save()


def _tell(users: Iterable[User], message: str, intake: Intake) -> None:
    notify(users, message, reverse("intakes:detail", args=[intake.pk]), unit=intake.unit_name)


@change()
def prepare_intake(
    actor: User,
    *,
    unit: Unit,
    medium: str = Medium.PAPER,
    is_archival: bool = False,
    closed_until: int | None = None,
    creator_name: str = "",
) -> Intake:
    """It starts with the unit's records that were closed in the year `closed_until` or earlier."""
    _require_unit(actor, unit.pk)
    intake = Intake.objects.create(
        medium=medium,
        is_archival=is_archival and medium == Medium.PAPER,
        unit=unit,
        unit_name=unit.name,
        creator_name=creator_name,
        prepared_by=actor,
        prepared_by_name=str(actor),
    )
    if closed_until:
        found = candidates(actor, intake).filter(closed_on__year__lte=closed_until).order_by(*SPIS_ORDER)
        IntakeItem.objects.bulk_create(
            IntakeItem(intake=intake, case_id=case_id, position=position)
            for position, case_id in enumerate(found.values_list("pk", flat=True)[:MAX_ITEMS], 1)
        )
    _recount(intake)
    audit.record(actor, events.INTAKE_PREPARED, intake, item_count=intake.item_count)
    return intake


def require_editable(intake: Intake) -> None:
    if intake.state not in Intake.EDITABLE:
        raise Refused(_("This hand-over can no longer be changed."))


def check_edit(actor: User, intake: Intake) -> None:
    _require_unit(actor, intake.unit_id)
    require_editable(intake)


def _append(actor: User, intake: Intake, case: Case) -> None:
    if intake.item_count >= MAX_ITEMS:
        raise Refused(_("One hand-over holds at most %(limit)s items. Start another.") % {"limit": MAX_ITEMS})
    last = intake.items.aggregate(last=Max("position", default=0))["last"]
    IntakeItem.objects.create(intake=intake, case=case, position=last + 1)
    _recount(intake)
    audit.record(actor, events.INTAKE_ITEM_ADDED, intake, case=str(case))


@change()
def add_case(actor: User, intake: Intake, *, case: Case) -> None:
    check_edit(actor, lock(intake))
    if not candidates(actor, intake).filter(pk=case.pk).exists():
        raise Refused(
            _("Choose a closed record of this unit, medium and category that is not being handed over yet."),
            field="case",
        )
    _append(actor, intake, case)


def check_add_folder(actor: User, intake: Intake) -> None:
    check_edit(actor, intake)
    if not intake.is_paper:
        raise Refused(_("Folders go on a spis of paper records."))


@change()
def add_folder(actor: User, intake: Intake, *, category: str, **description: Any) -> None:
    """A folder that the system does not know yet, with the description that `new_folder` takes."""
    check_add_folder(actor, lock(intake))
    if (category == "A") != intake.is_archival:
        raise Refused(_("Category A and the other categories go on separate spisy."), field="category")
    _append(
        actor, intake, new_folder(actor, category=category, unit=intake.unit, in_archive=False, **description)
    )


@change()
def remove_item(actor: User, item: IntakeItem) -> None:
    intake = lock(lock(item).intake)
    check_edit(actor, intake)
    audit.record(actor, events.INTAKE_ITEM_REMOVED, intake, case=str(item.case))
    item.delete()
    intake.items.filter(position__gt=item.position).update(position=F("position") - 1)
    _recount(intake)


def _require_fitting_items(intake: Intake) -> None:
    listed = Case.objects.filter(intake_items__intake=intake)
    if stale := listed.exclude(pk__in=fitting(intake, listed).values("pk")).order_by("pk")[
        :MAX_RECORDS_NAMED
    ]:
        raise Refused(
            _("These were reopened, given another category or disposed of, and must be taken off: %(signs)s.")
            % {"signs": ", ".join(map(str, stale))}
        )


def check_submit(actor: User, intake: Intake) -> None:
    check_edit(actor, intake)
    # The head signs a spis on paper; an electronic hand-over has no other signature.
    if not (intake.is_paper or KEEP_ARCHIVE.held_by(actor) or intake.unit_id in units_led_by(actor)):
        raise PermissionDenied(_("The head of the unit asks for an early hand-over."))
    if not intake.item_count:
        raise Refused(_("The hand-over has no items yet."))


@change()
def submit(actor: User, intake: Intake) -> None:
    check_submit(actor, lock(intake))
    _require_fitting_items(intake)
    heads = [actor] if intake.unit_id in units_led_by(actor) else heads_of(intake.unit) if intake.unit else []
    intake.state, intake.submitted_on = IntakeState.SUBMITTED, clock.today()
    intake.head_name = str(heads[0]) if heads else ""
    _recount(intake)
    audit.record(actor, events.INTAKE_SUBMITTED, intake, item_count=intake.item_count)
    archivists = holders_of(KEEP_ARCHIVE).exclude(pk=actor.pk)
    _tell(archivists, gettext_noop("%(unit)s is handing records over to the archive."), intake)


def check_decide(actor: User, intake: Intake) -> None:
    KEEP_ARCHIVE.require(actor)
    if intake.state != IntakeState.SUBMITTED:
        raise Refused(_("This hand-over is not waiting for the archivist."))


@change()
def send_back(actor: User, intake: Intake, *, remarks: str) -> None:
    """§ 16: the archivist may refuse records that are not in order."""
    check_decide(actor, lock(intake))
    if not remarks.strip():
        raise Refused(_("Say what the unit must mend."), field="remarks")
    intake.state, intake.remarks = IntakeState.RETURNED, remarks
    intake.save()
    # The remarks may quote titles, and this event would outlive their destruction.
    audit.record(actor, events.INTAKE_RETURNED, intake)
    _tell([intake.prepared_by], gettext_noop("The archivist returned a hand-over of %(unit)s."), intake)


def _require_free_number(number: int, but: Intake | None = None) -> None:
    if Intake.objects.filter(number=number).exclude(pk=but.pk if but else 0).exists():
        raise Refused(_("The wykaz already has a spis with this number."), field="number")


@change()
def accept(actor: User, intake: Intake, *, number: int | None = None, location: str = "") -> None:
    """Paper gets its number in the wykaz spisów, and each item the sygnatura NUMBER/POSITION (§ 17)."""
    check_decide(actor, lock(intake))
    _require_fitting_items(intake)
    if intake.is_paper:
        number = number or next_spis_number()
        _require_free_number(number)
        if is_on_shelves(number):
            raise Refused(
                _("Folders in the archive already have shelf marks with this number."), field="number"
            )
        intake.number = number
    intake.state, intake.accepted_on, intake.accepted_by_name = (
        IntakeState.ACCEPTED,
        clock.today(),
        str(actor),
    )
    intake.remarks = ""
    _recount(intake)
    cases = []
    for item in intake.items.select_related("case__jrwa_class"):
        item.case.archived_on = item.case.archived_on or clock.today()
        if intake.is_paper:
            item.case.shelf_mark, item.case.location = f"{number}/{item.position}", location
        cases.append(item.case)
    save_cases(actor, events.CASE_ARCHIVED, cases, intake=str(intake), location=location)
    intake.items.update(is_pending=False)
    audit.record(actor, events.INTAKE_ACCEPTED, intake, number=intake.number, item_count=intake.item_count)
    if intake.prepared_by != actor:
        _tell([intake.prepared_by], gettext_noop("The archive has taken in the records of %(unit)s."), intake)


@change()
def cancel(actor: User, intake: Intake) -> None:
    check_edit(actor, lock(intake))
    intake.items.all().delete()
    intake.state, intake.remarks = IntakeState.CANCELLED, ""
    _recount(intake)
    audit.record(actor, events.INTAKE_CANCELLED, intake)


@change()
def note_earlier_spis(actor: User, *, number: int, accepted_on: date, **entry: Any) -> Intake:
    """A line of the wykaz from before the system: `unit_name`, `creator_name`, `item_count`, `volume_count`."""
    KEEP_ARCHIVE.require(actor)
    _require_free_number(number)
    require_not_future(accepted_on, "accepted_on")
    intake = Intake.objects.create(
        state=IntakeState.ACCEPTED, number=number, accepted_on=accepted_on, prepared_by=actor, **entry
    )
    audit.record(actor, events.INTAKE_NOTED, intake, number=number, accepted_on=accepted_on, **entry)
    return intake


def check_correct(actor: User, intake: Intake) -> None:
    KEEP_ARCHIVE.require(actor)
    if intake.unit_id or hasattr(intake, "of_store"):
        raise Refused(_("Only a spis from before the system is corrected by hand."))


@change()
def correct_earlier_spis(
    actor: User, intake: Intake, *, number: int, accepted_on: date, **entry: Any
) -> None:
    check_correct(actor, lock(intake))
    _require_free_number(number, but=intake)
    require_not_future(accepted_on, "accepted_on")
    if changed := assign(intake, number=number, accepted_on=accepted_on, **entry):
        intake.save()
        audit.record(actor, events.INTAKE_CORRECTED, intake, **changed)
