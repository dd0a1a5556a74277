"""Taking in closed records that were made elsewhere, or before the system."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from cases import events, signals
from cases.description import as_json
from cases.jrwa.models import NOT_YET_IN_FORCE, Jrwa, JrwaClass, JrwaState
from cases.models import Case, CaseState
from cases.services.custody import derive
from formats.metadata.model import Creator, Metadata
from formats.text import fold
from office import audit
from office.models import Unit, User
from office.selectors import body_as_party

HISTORICAL_JRWA = "Klasy historyczne"


class Provenance:
    """Finds the units and classes that imported records name, and keeps unknown ones as historical.

    Use one inside each change: it remembers rows, which a rollback would take back.
    """

    def __init__(self, actor: User) -> None:
        self.actor = actor
        # A working unit goes before a closed or historical one of the same symbol.
        by_preference = sorted(Unit.objects.order_by("pk"), key=lambda unit: unit.is_working)
        self._units = {unit.symbol.casefold(): unit for unit in by_preference}
        self._classes: dict[str, list[JrwaClass]] = {}

    def unit(self, symbol: str, name: str = "") -> Unit | None:
        symbol = symbol[:40]
        if symbol and symbol.casefold() not in self._units:
            unit = Unit.objects.create(symbol=symbol, name=(name or symbol)[:300], is_historical=True)
            audit.record(self.actor, events.HISTORICAL_UNIT_NOTED, unit, symbol=symbol)
            self._units[symbol.casefold()] = unit
        return self._units.get(symbol.casefold())

    def jrwa_class(self, symbol: str, *, heading: str = "", category: str = "") -> JrwaClass | None:
        """A symbol means other things in other lists, so a known class must also agree in heading or category.

        The record then follows that class's trigger event and agreed term; its own category still counts.
        """
        if not (symbol := symbol[:20]):
            return None
        if symbol not in self._classes:
            known = JrwaClass.objects.filter(symbol=symbol, is_leaf=True).exclude(
                jrwa__state__in=NOT_YET_IN_FORCE
            )
            by_preference = known.select_related("jrwa").order_by("-jrwa")
            self._classes[symbol] = sorted(
                by_preference, key=lambda item: item.jrwa.state == JrwaState.HISTORICAL
            )
        for known_class in self._classes[symbol]:
            same_heading = heading and fold(known_class.heading) == fold(heading)
            same_category = category and known_class.category == category
            if same_heading or same_category or known_class.jrwa.state == JrwaState.HISTORICAL:
                return known_class
        jrwa, _created = Jrwa.objects.get_or_create(
            state=JrwaState.HISTORICAL, defaults={"name": HISTORICAL_JRWA}
        )
        historical = JrwaClass.objects.create(jrwa=jrwa, symbol=symbol, heading=heading or symbol)
        audit.record(self.actor, events.HISTORICAL_CLASS_NOTED, historical, symbol=symbol)
        self._classes[symbol].append(historical)
        return historical

    @cached_property
    def _made_by_the_body(self) -> dict[str, Any]:
        return as_json(Metadata(creators=[Creator(party=body_as_party())]))

    def attribute(self, case: Case, unit_symbol: str, class_symbol: str) -> None:
        """Give paper, of which only the symbols are known, its creator, unit and class. Set its category first."""
        case.metadata = case.metadata or self._made_by_the_body
        unit = case.unit = self.unit(unit_symbol)
        case.unit_symbol = unit_symbol[:40]
        case.unit_name = unit.name if unit and unit.name != unit.symbol else ""
        known = case.jrwa_class = self.jrwa_class(class_symbol, category=case.category)
        case.class_symbol = class_symbol[:20]
        case.class_heading = known.heading if known and known.heading != known.symbol else ""


def save_imported_cases(actor: User, cases: Sequence[Case], /, **details: object) -> None:
    """Save new, closed cases in bulk, inside a change whose service has checked who may."""
    for case in cases:
        case.is_imported = True
        case.state = CaseState.CLOSED if case.is_open else case.state
        derive(case)
    Case.objects.bulk_create(cases, batch_size=500)
    audit.record_many(actor, events.CASE_IMPORTED, ((case, details) for case in cases))
    signals.cases_described.send(Case, actor=actor, cases=list(cases))
