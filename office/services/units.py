"""Creating and renaming units. Closing one moves its cases, so that is done in `cases`."""

import re
from collections.abc import Iterator
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext as _

from formats.text import fold, single_line
from office import audit, clock, events
from office.changes import change, lock, require_revision
from office.errors import Refused
from office.models import AuditEvent, Unit, User
from office.rights import ADMINISTER
from office.selectors import working_units
from office.services.fields import assign_checked

DETAILS = ("symbol", "name", "parent")
# Dots part a znak sprawy, so a symbol has none.
_SYMBOL = re.compile(r"[0-9]*[^\W\d_][^\W_]*(-[^\W_]+)*")


def require_working(unit: Unit | None, field: str) -> None:
    if unit and not working_units().filter(pk=unit.pk).exists():
        raise Refused(_("This unit no longer works."), field=field)


def _require_free_symbol(unit: Unit, symbol: str) -> None:
    if not _SYMBOL.fullmatch(symbol):
        raise Refused(
            _("A symbol begins every sign of the unit. Use letters, digits and hyphens, as in GK or OR-II."),
            field="symbol",
        )
    for pk, held in _symbols_of_this_year():
        if pk != unit.pk and _as_searched(held) == _as_searched(symbol):
            other = Unit.objects.get(pk=pk)
            problem = _("This year the symbol belongs to %(unit)s. Two units cannot share one within a year.")
            raise Refused(problem % {"unit": other.name}, field="symbol")


def _as_searched(symbol: str) -> str:
    return fold(symbol).replace("-", "")


def _symbols_of_this_year() -> Iterator[tuple[int, str]]:
    """Also of units closed or renamed since January (instrukcja kancelaryjna § 5 ust. 5)."""
    year = clock.today().year
    units = Unit.objects.filter(Q(closed_on=None) | Q(closed_on__year__gte=year), is_historical=False)
    yield from units.values_list("pk", "symbol")
    edits = AuditEvent.objects.filter(subject_type=Unit._meta.label_lower, action=events.UNIT_EDITED.code)
    for edit in edits.filter(at__year=year):
        if renaming := audit.details_of(edit).get("symbol"):
            yield int(edit.subject_id), renaming["from"]


def _describe(unit: Unit, details: dict[str, Any]) -> dict[str, dict[str, object]]:
    if "symbol" in details and (symbol := single_line(details["symbol"])) != unit.symbol:
        _require_free_symbol(unit, symbol)
    if (parent := details.get("parent")) and parent != unit.parent:
        require_working(parent, "parent")
        parents = dict(Unit.objects.values_list("pk", "parent"))
        step = parent.pk
        while step:
            if step == unit.pk:
                raise Refused(_("A unit cannot lie inside itself or its own subunit."), field="parent")
            step = parents.pop(step, None)
    return assign_checked(unit, details, DETAILS)


@change()
def create_unit(actor: User, *, symbol: str, name: str, parent: Unit | None = None) -> Unit:
    ADMINISTER.require(actor)
    unit = Unit()
    _describe(unit, {"symbol": symbol, "name": name, "parent": parent})
    unit.save()
    audit.record(actor, events.UNIT_CREATED, unit, symbol=unit.symbol, name=unit.name, parent=parent)
    return unit


def check_edit_unit(actor: User, unit: Unit) -> None:
    ADMINISTER.require(actor)
    if not unit.is_working:
        raise Refused(_("This unit no longer works."))


@change()
def edit_unit(actor: User, unit: Unit, *, revision: int | None = None, **details: Any) -> Unit:
    """Change any of `DETAILS`. Signs already given, and records, keep the old symbol and name."""
    check_edit_unit(actor, lock(unit))
    require_revision(unit, revision)
    if differences := _describe(unit, details):
        unit.revision += 1
        unit.save()
        audit.record(actor, events.UNIT_EDITED, unit, **differences)
    return unit
