"""A package's metadata as unsaved cases and documents. What is in doubt leaves a case undecided."""

from contextlib import suppress
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from cases.description import as_json
from cases.models import Case, CaseKind, CaseState, Direction, Medium
from cases.services.documents import metadata_columns
from cases.services.imported import Provenance
from formats.categories import MAX_YEARS, parse_category
from formats.dates import first_day, last_day
from formats.errors import FormatError
from formats.metadata.model import Format, Metadata
from formats.metadata.parties import Institution
from formats.signs import parse_folder_sign
from formats.text import fold
from office import clock
from transfer.exchange import supplement
from transfer.exchange.importing.plan import CaseDraft

# Databases write 0001, 1753, 1899 or 1900 where they mean "no date".
LAST_EMPTY_YEAR = 1900
MAX_SIGN = 200
DIRECTIONS = frozenset(Direction.values)


def category_of(metadata: Metadata) -> str:
    """Blank where there is none, or it cannot be read."""
    with suppress(FormatError):
        return str(parse_category(metadata.qualification.category) or "") if metadata.qualification else ""
    return ""


def leave_undecided(draft: CaseDraft, reason: str) -> None:
    """The given kwalifikacja stays in the metadata; the case waits for an archivist's."""
    draft.case.category = ""
    draft.warnings.append(f"{reason} {_('It will not fall due until an archivist gives it a category.')}")


def _columns(facts: dict[str, str], warnings: list[str]) -> dict[str, Any]:
    columns = {}
    for name in supplement.CASE_COLUMNS:
        if name in facts:
            field: Any = Case._meta.get_field(name)
            try:
                value = field.clean(facts[name], None)
                limit = MAX_YEARS if name == "transfer_term" else 9999 if name == "year" else 2**31 - 1
                if (isinstance(value, int) and value > limit) or (
                    isinstance(value, date) and value.year > 2999
                ):
                    raise ValidationError("")
            except ValidationError:
                message = _("“%(value)s” is not a valid value of “%(name)s”.")
                warnings.append(message % {"value": facts[name][:80], "name": supplement.PREFIX + name})
            else:
                columns[name] = value
    return columns


def _from_sign(sign: str, metadata: Metadata) -> dict[str, Any]:
    """The columns of another system's case."""
    kind = fold(metadata.type.kind) if metadata.type else ""
    columns: dict[str, Any] = {
        "kind": CaseKind.GROUP if "nietworz" in kind.replace(" ", "") else CaseKind.CASE,
        "is_restricted": bool(metadata.access and metadata.access.level == "niedostepne"),
    }
    if parts := parse_folder_sign(sign):
        columns |= {"unit_symbol": parts.unit[:40], "class_symbol": parts.class_symbol}
        columns["number"] = int(parts.number) if parts.number.isdecimal() else None
        if parts.full_year:
            columns["year"] = parts.full_year
    creator = metadata.creators[0].party if metadata.creators else None
    if isinstance(creator, Institution) and creator.units:
        columns["unit_name"] = creator.units[-1].name[:300]
        if clerk := creator.units[-1].employee:
            columns["clerk_name"] = f"{clerk.first_name} {clerk.surname}".strip()[:201]
    return columns


def _span(metadata: Metadata) -> tuple[date | None, date | None]:
    """The first and the last day, where they can be believed."""
    today = clock.today()
    spans = [event for event in metadata.dates if event.type == "daty skrajne"]
    spans = spans or [event for event in metadata.dates if event.type == "stworzony"]
    start = min((first_day(span.on) for span in spans), default=None)
    ends = [span.until for span in spans if span.until]
    end = None
    if ends and max(map(first_day, ends)) <= today:
        end = min(max(map(last_day, ends)), today)
    if end and (end.year <= LAST_EMPTY_YEAR or (start and end < start)):
        end = None
    return start if start and date(1000, 1, 1) <= start <= today else None, end


def draft_case(sign: str, given: Metadata) -> CaseDraft | None:
    """None for the stand-in that holds an export's documents of no case."""
    metadata, facts = supplement.detach(given, supplement.CASE_FACTS)
    if "is_stand_in" in facts:
        return None
    if own_sign := facts.get("sign"):
        identifiers = [entry for entry in metadata.identifiers if entry.value != sign]
        metadata = metadata.model_copy(update={"identifiers": identifiers})
        sign = "" if own_sign == supplement.NO_SIGN else own_sign
    warnings: list[str] = []
    columns = _columns(facts, warnings) if "kind" in facts else _from_sign(sign, metadata)
    is_misread = bool(warnings)
    start, end = _span(metadata)
    closed_on = columns.setdefault("closed_on", end or clock.today())
    opened_on = columns.setdefault("opened_on", start or closed_on)
    columns.setdefault("year", opened_on.year)
    case = Case(
        sign=sign,
        title=metadata.title.text if metadata.title else sign,
        description=metadata.description,
        metadata=as_json(metadata),
        state=CaseState.TRANSFERRED if "transferred_on" in columns else CaseState.CLOSED,
        category=category_of(metadata),
        **columns,
    )
    draft = CaseDraft(
        case,
        warnings=warnings,
        given_category=case.category,
        was_open="is_open" in facts,
        is_held="is_held" in facts,
        awaited_event=supplement.detach(metadata, [supplement.AWAITED_EVENT])[1].get(
            supplement.AWAITED_EVENT, ""
        ),
    )
    if qualification := metadata.qualification:
        case.qualified_on = qualification.on
        case.qualified_by = qualification.party.model_dump(mode="json") if qualification.party else None
    if not case.category:
        reason = _("“%(text)s” is not an archival category.") if qualification else _("It has no category.")
        leave_undecided(draft, reason % {"text": qualification.category[:40]} if qualification else reason)
    elif "is_undecided" in facts or is_misread:
        message = _("Its category, %(category)s, was not final in the system that it came from.")
        leave_undecided(draft, message % {"category": case.category})
    elif end is None and "closed_on" not in facts:
        message = _(
            "Its category is %(category)s, but it has no usable end date, so it is closed on the day of the import."
        )
        leave_undecided(draft, message % {"category": case.category})
    return draft


def attribute(draft: CaseDraft, provenance: Provenance) -> None:
    """Find its unit and class, inside a change."""
    case = draft.case
    case.unit = provenance.unit(case.unit_symbol, case.unit_name)
    case.jrwa_class = provenance.jrwa_class(
        case.class_symbol, heading=case.class_heading, category=draft.given_category
    )


def weigh_retention(draft: CaseDraft, *, counts_from_event: bool, higher_category: str) -> None:
    """Once its class and its documents are known."""
    case = draft.case
    values = {"category": case.category, "higher": higher_category, "event": draft.awaited_event}
    if case.category and higher_category:
        message = _("Its category is %(category)s, but one of its documents has %(higher)s.")
        leave_undecided(draft, message % values)
    elif case.category and draft.awaited_event and not (counts_from_event or case.trigger_on):
        message = _("Its category, %(category)s, counts from an event that has not been recorded: %(event)s.")
        leave_undecided(draft, message % values)
    if draft.was_open:
        draft.warnings.append(_("It was still open. It is closed, and its retention counts from the import."))
        if case.trigger_on or not (counts_from_event or draft.awaited_event):
            case.trigger_on = clock.today()


def is_old_paper(case: Case) -> bool:
    return case.medium == Medium.PAPER and case.kind == CaseKind.FOLDER


def draft_document(given: Metadata, *, has_no_file: bool) -> tuple[Metadata, dict[str, Any], str]:
    """Its metadata without an export's stand-ins, the columns of its row, and its parent's identifier."""
    metadata, facts = supplement.detach(given, supplement.DOCUMENT_FACTS)
    stand_ins = facts.get("stand_ins", "").split()
    changes: dict[str, Any] = {name: None for name in ("access", "type") if name in stand_ins}
    if "creators" in stand_ins:
        changes["creators"] = []
    if "dates" in stand_ins:
        changes["dates"] = [event for event in metadata.dates if event.type != "stworzony"]
    if has_no_file:
        changes["format"] = None
        with suppress(ValueError):
            changes["format"] = Format.model_validate_json(facts.get("format", ""))
    if any(group.code == supplement.NO_CASE for group in metadata.groupings):
        changes["groupings"] = [group for group in metadata.groupings if group.code != supplement.NO_CASE]
    metadata = metadata.model_copy(update=changes) if changes else metadata

    direction = facts.get("direction")
    if direction not in DIRECTIONS:
        was_sent = Direction.OUTGOING if metadata.date_of("wyslany") else Direction.INTERNAL
        direction = Direction.INCOMING if metadata.date_of("otrzymany") else was_sent
    columns = {"direction": str(direction), **metadata_columns(metadata, str(direction))}
    return metadata, columns, facts.get("parent", "")
