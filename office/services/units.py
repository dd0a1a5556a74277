"""Creating and renaming units. Closing one moves its cases, so that is done in `cases`."""

import re
from typing import Any

from django.utils.translation import gettext as _

from formats.text import fold, single_line
from office import audit, events
from office.changes import change, lock, require_revision
from office.errors import Refused
from office.models import Unit, User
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
    for other in working_units().exclude(pk=unit.pk):
        if fold(other.symbol) == fold(symbol):
            raise Refused(_("The unit %(unit)s already has this symbol.") % {"unit": other}, field="symbol")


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
