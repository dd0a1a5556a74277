from typing import Any

import django_filters
from django.db.models import Count, F, Q, QuerySet
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from office.models import Unit, User
from office.queries import alphabetical
from office.rights import ADMINISTER, OVERSEE_ACCOUNTS, SIGNED_IN
from office.selectors import heads_of, working_units
from office.services import units
from office.web.display import Badge, Link, facts
from office.web.filters import TextFilter
from office.web.forms import ActionForm, LineField, RecordField, RevisionField, SearchableSelect
from office.web.history import HISTORY
from office.web.navigation import in_menu
from office.web.resources import Action, Resource, register
from office.web.tables import Column


class UnitSerializer(serializers.ModelSerializer[Unit]):
    class Meta:
        model = Unit
        fields = ["id", "symbol", "name", "parent", "closed_on", "successor", "is_historical", "revision"]


class UnitFilters(django_filters.FilterSet):
    q = TextFilter("symbol", "name")
    state = django_filters.ChoiceFilter(
        label=_("State"),
        choices=[("working", _("Working")), ("former", _("No longer working"))],
        method="in_state",
    )

    def in_state(self, rows: QuerySet[Unit], name: str, state: str) -> QuerySet[Unit]:
        working = Q(closed_on=None, is_historical=False)
        return rows.filter(working if state == "working" else ~working)


class NewUnitForm(ActionForm):
    symbol = LineField(
        label=_("Symbol"), max_length=40, help_text=_("It begins the signs of the unit's cases.")
    )
    name = LineField(label=_("Name"), max_length=300)
    parent = RecordField(label=_("Parent unit"), required=False, widget=SearchableSelect())

    def prepare(self) -> None:
        self.offer("parent", working_units())


class EditUnitForm(NewUnitForm):
    prefill = True
    revision = RevisionField()

    def prepare(self) -> None:
        unit = self.subject
        self.offer("parent", (working_units() | Unit.objects.filter(pk=unit.parent_id)).exclude(pk=unit.pk))


def state_badges(unit: Unit) -> list[Badge]:
    return [] if unit.is_working else [Badge(_("No longer working"))]


def unit_link(unit: Unit | None) -> Link | None:
    return Link(unit, UNITS.url_of(unit)) if unit else None


class Units(Resource[Unit]):
    name = "units"
    model = Unit
    title = _("Units")
    right = SIGNED_IN
    serializer = UnitSerializer
    filters = UnitFilters
    ordering = ("is_historical", F("closed_on").desc(nulls_first=True), alphabetical("symbol"), "-pk")
    empty = _("There are no units yet. Every case belongs to one, so add them before the users.")
    columns = [
        Column(_("Symbol"), "symbol", [alphabetical("symbol")], style="nowrap"),
        Column(_("Name"), "name", [alphabetical("name")], style="wide"),
        Column(_("Parent unit"), "parent.symbol"),
        Column(_("People"), "headcount", style="number"),
        Column(_("Remarks"), state_badges),
    ]
    list_actions = [
        Action(
            name="new",
            label=_("New unit"),
            right=ADMINISTER,
            form=NewUnitForm,
            service=units.create_unit,
            creates=Unit,
            submit=_("Save"),
            style="primary",
        )
    ]
    actions = [
        Action(
            name="edit",
            label=_("Edit"),
            right=ADMINISTER,
            check=units.check_edit_unit,
            form=EditUnitForm,
            service=units.edit_unit,
            explanation=_("Signs already given and registered documents keep the old symbol and name."),
            submit=_("Save"),
        )
    ]
    panels = [HISTORY]

    def visible(self, user: User) -> QuerySet[Unit]:
        headcount = Count("members", filter=Q(members__is_active=True))
        return Unit.objects.select_related("parent").annotate(headcount=headcount)

    def badges(self, record: Unit) -> list[Badge]:
        return state_badges(record)

    def facts(self, record: Unit) -> list[tuple[Any, object]]:
        return [
            *facts(record, "symbol", "closed_on"),
            (_("Parent unit"), unit_link(record.parent)),
            (_("Head of unit"), heads_of(record) if record.is_working else None),
            (_("Subunits"), [unit_link(unit) for unit in working_units().filter(parent=record)]),
            (_("Successor"), unit_link(record.successor)),
        ]


UNITS = register(Units())
in_menu(UNITS, "administration", 20, OVERSEE_ACCOUNTS)
