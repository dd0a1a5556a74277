"""A new version beside the previous one."""

from typing import Any

import django_filters
from django.db.models import Count, Model, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from cases.jrwa.models import ClassMapping, Difference, Jrwa, JrwaClass
from cases.jrwa.services import MAINTAIN_JRWA, mapping
from cases.jrwa.views.forms import MapForm
from cases.jrwa.views.versions import VERSIONS
from formats.text import fold
from office.models import User
from office.rights import SIGNED_IN
from office.web.display import Badge, Link
from office.web.exports import list_exports
from office.web.filters import IdFilter, TextFilter
from office.web.fragments import fact_list
from office.web.resources import Action, Panel, Resource, register
from office.web.tables import Column


class JrwaMappingSerializer(serializers.ModelSerializer[ClassMapping]):
    class Meta:
        model = ClassMapping
        fields = ["id", "jrwa", "old", "new", "difference", "is_manual"]


class MappingFilters(django_filters.FilterSet):
    q = TextFilter("old__symbol", "old__heading", "new__symbol", "new__heading", label=_("Symbol or words"))
    difference = django_filters.ChoiceFilter(label=_("Difference"), choices=Difference.choices)
    jrwa = IdFilter()


def _described(item: JrwaClass | None) -> str:
    return f"{item} ({item.category or '?'})" if item else "—"


def _doubt(row: ClassMapping) -> Badge | None:
    """Two lists often use one symbol for unrelated matters."""
    if row.is_manual:
        return Badge(_("Set by an archivist"), "good")
    is_guess = row.old and row.new and fold(row.old.heading) != fold(row.new.heading)
    return Badge(_("Matched by symbol alone"), "warning") if is_guess else None


class Mappings(Resource[ClassMapping]):
    name = "jrwa-mappings"
    model = ClassMapping
    title = _("Comparison with the previous JRWA")
    right = SIGNED_IN
    serializer = JrwaMappingSerializer
    filters = MappingFilters
    ordering = ("-jrwa", "symbol", "pk")
    has_page = False
    introduction = _(
        "Where a counterpart has a higher category, it is proposed for the earlier cases, and an archivist confirms it."
    )
    columns = [
        Column(_("Previous class"), lambda row: _described(row.old), style="wide"),
        Column(_("Counterpart"), lambda row: _described(row.new), style="wide"),
        Column(_("Difference"), "difference", ["difference"]),
        Column(_("Remarks"), _doubt),
    ]
    actions = [
        Action(
            name="edit",
            label=_("Choose the counterpart"),
            submit=_("Save"),
            right=MAINTAIN_JRWA,
            check=mapping.check_map,
            service=mapping.map_class,
            form=MapForm,
        )
    ]
    list_template = "jrwa/comparison.html"
    list_downloads = list_exports(title, columns, right)

    def visible(self, user: User) -> QuerySet[ClassMapping]:
        return ClassMapping.objects.select_related("old", "new", "jrwa")

    def list_context(self, request: HttpRequest, rows: QuerySet[ClassMapping]) -> dict[str, Any]:
        first = rows.first()
        return {"jrwa": first and first.jrwa}

    def parent(self, record: ClassMapping) -> Model | None:
        return record.jrwa


MAPPINGS = register(Mappings())


def comparison_panel(request: HttpRequest, jrwa: Jrwa) -> str | None:
    counts = dict(jrwa.mappings.values_list("difference").annotate(Count("pk")))
    url = f"{MAPPINGS.url()}?jrwa={jrwa.pk}&difference="
    return fact_list(
        request, [(label, Link(counts[key], url + key)) for key, label in Difference.choices if key in counts]
    )


VERSIONS.add(Panel(MAPPINGS.title, comparison_panel, 20))
