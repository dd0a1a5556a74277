"""Opening cases, and giving them their signs (instrukcja kancelaryjna § 5)."""

from collections.abc import Callable
from datetime import date

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from cases import events, signals
from cases.description import as_json
from cases.jrwa.models import JrwaClass
from cases.jrwa.selectors import filing_classes
from cases.models import Case, CaseKind, Medium, Subseries
from cases.services.custody import save_case
from formats.metadata.model import Creator, Metadata
from formats.metadata.values import MAX_LINE
from formats.signs import sign_key
from formats.text import multi_line, single_line
from office import audit, clock
from office.changes import change, lock, next_number
from office.errors import Refused
from office.models import Unit, User
from office.rights import WORK_ON_RECORDS
from office.selectors import units_led_by, units_of, user_as_party


def require_not_future(day: date, field: str) -> None:
    if day > clock.today():
        raise Refused(_("The date cannot be in the future."), field=field)


def clean_title(title: str) -> str:
    if not 0 < len(cleaned := single_line(title)) <= MAX_LINE:
        raise Refused(_("Give a title of at most %(limit)s characters.") % {"limit": MAX_LINE}, field="title")
    return cleaned


def require_own_unit(actor: User, unit_id: int) -> None:
    if not actor.is_system and unit_id not in units_of(actor) | units_led_by(actor):
        raise PermissionDenied(_("You can open cases only in your own unit."))


def _working_unit(actor: User, unit: Unit | None) -> Unit:
    WORK_ON_RECORDS.require(actor)
    if (unit := unit or actor.unit) is None:
        raise Refused(_("You belong to no unit. Ask the administrator to give you one."), field="unit")
    if not lock(unit).is_working:
        raise Refused(_("The unit %(unit)s no longer opens cases.") % {"unit": unit.symbol}, field="unit")
    require_own_unit(actor, unit.pk)
    return unit


def _require_filing_class(jrwa_class: JrwaClass) -> None:
    if not filing_classes().filter(pk=lock(jrwa_class).pk).exists():
        raise Refused(_("Choose a final class of the JRWA in force."), field="jrwa_class")


def _take_number(series: str, sign_for: Callable[[int], str]) -> int:
    # Series go by symbols, so a new JRWA or a new unit with an old symbol never restarts a year's numbers.
    number = next_number(f"case:{series}")
    while Case.objects.filter(sign_key=sign_key(sign_for(number)), sign=sign_for(number)).exists():
        number = next_number(f"case:{series}")  # An imported case has this one.
    return number


def unsaved_case(actor: User, unit: Unit, jrwa_class: JrwaClass, title: str, opened_on: date) -> Case:
    party = user_as_party(actor)
    return Case(
        title=clean_title(title),
        medium=Medium.PAPER if jrwa_class.kept_on_paper else Medium.ELECTRONIC,
        volumes=1 if jrwa_class.kept_on_paper else 0,
        unit=unit,
        unit_symbol=unit.symbol,
        unit_name=unit.name,
        jrwa_class=jrwa_class,
        class_symbol=jrwa_class.symbol,
        class_heading=jrwa_class.heading,
        clerk=None if actor.is_system else actor,
        clerk_name="" if actor.is_system else str(actor),
        metadata=as_json(Metadata(creators=[Creator(party=party)])),
        year=opened_on.year,
        opened_on=opened_on,
        category=jrwa_class.category,
        qualified_on=clock.today(),
        qualified_by=party.model_dump(mode="json"),
    )


def give_sign(case: Case) -> None:
    """Take the next number of the case's unit, class and year, or of its group of cases."""
    stem = f"{case.unit_symbol}.{case.class_symbol}"
    if case.subseries:
        stem = f"{stem}.{case.subseries.number}"
    case.number = _take_number(f"{stem}.{case.year}", lambda number: f"{stem}.{number}.{case.year}")
    case.sign = f"{stem}.{case.number}.{case.year}"


def save_new_case(actor: User, case: Case) -> Case:
    save_case(actor, events.CASE_OPENED, case, sign=case.sign, title=case.title, category=case.category)
    signals.cases_described.send(Case, actor=actor, cases=[case])
    return case


@change()
def open_case(
    actor: User,
    *,
    jrwa_class: JrwaClass,
    title: str,
    unit: Unit | None = None,
    subseries: Subseries | None = None,
    opened_on: date | None = None,
    description: str = "",
    is_restricted: bool = False,
) -> Case:
    unit = _working_unit(actor, unit or (subseries.unit if subseries else None))
    _require_filing_class(jrwa_class)
    opened_on = opened_on or clock.today()
    require_not_future(opened_on, "opened_on")
    if subseries and (subseries.unit, subseries.jrwa_class, subseries.year) != (
        unit,
        jrwa_class,
        opened_on.year,
    ):
        raise Refused(_("This group of cases belongs to another unit, class or year."), field="subseries")
    case = unsaved_case(actor, unit, jrwa_class, title, opened_on)
    case.subseries, case.description, case.is_restricted = subseries, multi_line(description), is_restricted
    if subseries:
        case.unit_symbol = subseries.unit_symbol
    give_sign(case)
    return save_new_case(actor, case)


@change()
def open_subseries(
    actor: User, *, jrwa_class: JrwaClass, title: str, unit: Unit | None = None, year: int | None = None
) -> Subseries:
    """The group takes a number in its class's own list of cases (§ 5 ust. 6)."""
    unit = _working_unit(actor, unit)
    _require_filing_class(jrwa_class)
    year = year or clock.today().year
    require_not_future(date(year, 1, 1), "year")
    stem = f"{unit.symbol}.{jrwa_class.symbol}"
    subseries = Subseries.objects.create(
        unit=unit,
        unit_symbol=unit.symbol,
        jrwa_class=jrwa_class,
        year=year,
        number=_take_number(f"{stem}.{year}", lambda number: f"{stem}.{number}.{year}"),
        title=clean_title(title),
    )
    audit.record(actor, events.SUBSERIES_OPENED, subseries, number=subseries.sign)
    return subseries


@change()
def group_for(
    actor: User, jrwa_class: JrwaClass, *, unit: Unit | None = None, year: int | None = None
) -> Case:
    """The open group of a unit's records that have this class and no case (§ 6); opened if need be."""
    unit = _working_unit(actor, unit)
    _require_filing_class(jrwa_class)
    year = year or clock.today().year
    require_not_future(date(year, 1, 1), "year")
    groups = Case.objects.filter(kind=CaseKind.GROUP, unit=unit, jrwa_class=jrwa_class, year=year)
    if group := groups.filter(state="open").first():
        return group
    opened_on = clock.today() if year == clock.today().year else date(year, 1, 1)
    group = unsaved_case(
        actor, unit, jrwa_class, f"{jrwa_class.heading[: MAX_LINE - 10]} ({year})", opened_on
    )
    stem = f"{unit.symbol}.{jrwa_class.symbol}.{year}"

    def sign_for(number: int) -> str:
        # A late record for a year whose group is closed starts a second one.
        return stem if number == 1 else f"{stem}-{number}"

    group.kind, group.sign = CaseKind.GROUP, sign_for(_take_number(f"group:{stem}", sign_for))
    return save_new_case(actor, group)
