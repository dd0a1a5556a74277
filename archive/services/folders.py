"""Describing paper folders by hand, and shelving them."""

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from archive import events
from archive.models import Intake, IntakeItem
from archive.selectors.registers import referred_to
from cases import events as case_events
from cases import signals
from cases.models import Case, CaseKind, CaseState, Medium
from cases.selectors.due import holds_on
from cases.selectors.visibility import visible_cases
from cases.services.custody import save_case, save_cases
from cases.services.imported import Provenance, save_imported_cases
from cases.services.lifecycle import require_closed, require_reason, require_worker
from cases.services.opening import clean_title
from cases.services.qualification import check_keep
from formats.categories import parse_category
from formats.errors import FormatError
from formats.holdings import parse_date_span
from formats.holdings.values import EARLIEST_YEAR
from formats.signs import Sign, parse_folder_sign
from office import clock
from office.changes import assign, change, lock, require_revision
from office.errors import Refused
from office.models import Unit, User
from office.queries import in_batches
from office.rights import KEEP_ARCHIVE
from office.selectors import user_as_party

MAX_CHANGED_AT_ONCE = 2_000


def _dated(dates: str, sign: str) -> dict[str, object]:
    try:
        first, last = parse_date_span(dates)
    except FormatError as error:
        raise Refused(str(error), field="dates") from None
    today = clock.today()
    if first.year < EARLIEST_YEAR or last.year > today.year:
        raise Refused(_("The dates lie in the future or before 1700."), field="dates")
    parsed = parse_folder_sign(sign)
    if parsed and len(parsed.year) == 4 and last.year < int(parsed.year) <= today.year:
        raise Refused(_("The dates end before the year in the sign."), field="dates")
    return {
        "dates_as_typed": dates,
        "year": first.year,
        "opened_on": min(first, today),
        "closed_on": min(last, today),
    }


def _unit_in(sign: str) -> str:
    parsed = parse_folder_sign(sign)
    return parsed.unit if parsed else ""


def _names_another_unit(case: Case, sign: str) -> bool:
    """A unit that was taken from the old sign follows the new one; a unit that was chosen stays."""
    old, new = _unit_in(case.sign).casefold(), _unit_in(sign).casefold()
    return bool(case.unit and case.unit.symbol.casefold() == old and new not in ("", old))


def _attribute(actor: User, case: Case, unit: Unit | None) -> None:
    """The class comes from the sign; so does the unit, unless one is chosen."""
    parsed = parse_folder_sign(case.sign) or Sign("", "")
    Provenance(actor).attribute(case, "" if unit else parsed.unit, parsed.class_symbol)
    if unit:
        case.unit, case.unit_symbol, case.unit_name = unit, parsed.unit[:40] or unit.symbol, unit.name


def new_folder(
    actor: User,
    *,
    title: str,
    dates: str,
    sign: str = "",
    category: str = "",
    volumes: int = 1,
    unit: Unit | None = None,
    shelf_mark: str = "",
    location: str = "",
    remarks: str = "",
    in_archive: bool = True,
) -> Case:
    """Inside a change whose service has checked who may."""
    case = Case(
        kind=CaseKind.FOLDER,
        medium=Medium.PAPER,
        sign=sign,
        title=clean_title(title),
        category=str(parse_category(category) or ""),
        qualified_on=clock.today(),
        qualified_by=user_as_party(actor).model_dump(mode="json"),
        volumes=volumes,
        shelf_mark=shelf_mark,
        location=location,
        remarks=remarks,
        archived_on=clock.today() if in_archive else None,
        **_dated(dates, sign),
    )
    _attribute(actor, case, unit)
    save_imported_cases(actor, [case], sign=sign, title=case.title, category=case.category)
    return case


@change()
def add_folder(actor: User, **description: object) -> Case:
    """A folder that already stands in the archive. Takes the arguments of `new_folder`."""
    KEEP_ARCHIVE.require(actor)
    return new_folder(actor, **description)  # type: ignore[arg-type]


def check_edit_folder(actor: User, case: Case) -> None:
    """A unit corrects only a folder that it has just described itself, while the spis is in its hands."""
    if case.medium != Medium.PAPER or not case.is_imported or case.document_count:
        raise Refused(_("Only paper that was described from a list or by hand is corrected here."))
    require_closed(case)
    on_spis = IntakeItem.objects.filter(
        case=case,
        case__archived_on=None,
        case__imported_row=None,
        case__reopened_on=None,
        is_pending=True,
        intake__state__in=Intake.EDITABLE,
    )
    if KEEP_ARCHIVE.held_by(actor) or not on_spis.exists():
        check_keep(actor, case)
    else:
        require_worker(actor, case)


@change()
def edit_folder(
    actor: User,
    case: Case,
    *,
    title: str,
    dates: str,
    reason: str,
    sign: str = "",
    category: str = "",
    volumes: int = 1,
    unit: Unit | None = None,
    shelf_mark: str = "",
    location: str = "",
    remarks: str = "",
    revision: int | None = None,
) -> None:
    check_edit_folder(actor, lock(case))
    require_revision(case, revision)
    require_reason(reason)
    category, dated = str(parse_category(category) or ""), _dated(dates, sign)
    if not KEEP_ARCHIVE.held_by(actor):
        unit, shelf_mark, location = case.unit, case.shelf_mark, case.location
    elif unit == case.unit and _names_another_unit(case, sign):
        unit = Provenance(actor).unit(_unit_in(sign))
    if sign != case.sign and holds_on(case).exists():
        # Another class would take it out from under the hold.
        raise Refused(_("The sign cannot be changed while a hold is on the folder."), field="sign")
    if dates == case.dates_as_typed:
        dated = {}
    changed = assign(
        case,
        sign=sign,
        title=clean_title(title),
        category=category,
        volumes=volumes,
        unit=unit,
        shelf_mark=shelf_mark,
        location=location,
        remarks=remarks,
        **dated,
    )
    if "sign" in changed:
        _attribute(actor, case, unit)
    elif "unit" in changed:
        case.unit_symbol, case.unit_name = (unit.symbol, unit.name) if unit else ("", "")
    if "category" in changed:
        case.qualified_on, case.qualified_by = clock.today(), user_as_party(actor).model_dump(mode="json")
    if changed.keys() & {"category", "closed_on"}:
        # An ekspertyza judged the folder as it was then described.
        case.appraised_on = None
    if changed:
        save_case(actor, case_events.CASE_EDITED, case, reason=reason, **changed)
        signals.cases_described.send(Case, actor=actor, cases=[case])


def check_strike_out(actor: User, case: Case) -> None:
    KEEP_ARCHIVE.require(actor)
    check_edit_folder(actor, case)
    if holds_on(case).exists() or Case.objects.filter(referred_to(), pk=case.pk).exists():
        raise Refused(_("A folder that has been held, lent or put on any list cannot be struck out."))


@change()
def strike_out(actor: User, case: Case, *, reason: str) -> None:
    """For an entry made by mistake, such as the same folder twice. It stays, annulled."""
    check_strike_out(actor, lock(case))
    require_reason(reason)
    case.state = CaseState.ANNULLED
    save_case(actor, case_events.CASE_ANNULLED, case, reason=reason)


def check_shelve(actor: User, case: Case) -> None:
    check_keep(actor, case)
    if case.medium != Medium.PAPER:
        raise Refused(_("Only paper has a place on a shelf."))


@change()
def shelve(actor: User, case: Case, *, location: str, volumes: int, shelf_mark: str = "") -> None:
    check_shelve(actor, lock(case))
    if changed := assign(case, location=location, shelf_mark=shelf_mark, volumes=volumes):
        save_case(actor, events.CASE_SHELVED, case, **changed)


def move_folders(actor: User, cases: QuerySet[Case], *, location: str) -> int:
    KEEP_ARCHIVE.require(actor)
    held = visible_cases(actor).filter(medium=Medium.PAPER, state=CaseState.CLOSED, is_frozen=False)
    chosen = held.filter(pk__in=cases.order_by().values("pk"))
    if chosen[MAX_CHANGED_AT_ONCE:].exists():
        raise Refused(
            _("At most %(limit)s folders can be changed at once. Narrow the filters.")
            % {"limit": MAX_CHANGED_AT_ONCE}
        )
    count = 0
    for batch in in_batches(chosen.only("pk"), 200):
        with change():
            fresh = held.filter(pk__in=[case.pk for case in batch]).select_related("jrwa_class")
            moved = [case for case in fresh if assign(case, location=location)]
            save_cases(actor, events.CASE_SHELVED, moved, location=location)
        count += len(moved)
    return count
