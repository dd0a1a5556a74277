"""What can be handed over to the body's archive, and who sees a hand-over."""

from itertools import count, filterfalse

from django.db.models import Max, QuerySet

from archive.models import Intake, IntakeItem, RegisterImport
from cases.models import Case, CaseState, Medium
from cases.selectors.visibility import visible_cases
from office.models import User
from office.rights import OVERSEE_ARCHIVE
from office.selectors import units_led_by, units_of


def visible_intakes(user: User) -> QuerySet[Intake]:
    if OVERSEE_ARCHIVE.held_by(user):
        return Intake.objects.all()
    return Intake.objects.filter(unit__in=units_of(user) | units_led_by(user))


def fitting(intake: Intake, cases: QuerySet[Case]) -> QuerySet[Case]:
    """Those of the cases that this hand-over can hold."""
    closed = cases.filter(state=CaseState.CLOSED, is_frozen=False, medium=intake.medium, unit=intake.unit)
    if not intake.is_paper:
        return closed
    return closed.filter(category="A") if intake.is_archival else closed.exclude(category="A")


def candidates(user: User, intake: Intake) -> QuerySet[Case]:
    pending = IntakeItem.objects.filter(is_pending=True).values("case")
    return fitting(intake, visible_cases(user)).filter(archived_on=None).exclude(pk__in=pending)


def is_on_shelves(number: int) -> bool:
    return Case.objects.filter(medium=Medium.PAPER, shelf_mark__startswith=f"{number}/").exists()


def next_spis_number() -> int:
    """The wykaz goes on from the highest number that it, or any imported shelf mark, has."""
    own = Intake.objects.aggregate(last=Max("number", default=0))["last"]
    imported = RegisterImport.objects.aggregate(last=Max("highest_spis_number", default=0))["last"]
    # A shelf mark that was typed in by hand may have taken the next one.
    return next(filterfalse(is_on_shelves, count(max(own, imported) + 1)))
