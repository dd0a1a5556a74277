"""The rows of a list that an address asks for."""

from typing import Any

from django.db import models
from django.http import HttpRequest
from django.utils.translation import gettext as _
from django_filters import FilterSet

from office.errors import Refused
from office.web.access import actor_of
from office.web.display import as_text
from office.web.forms import MAX_ID_DIGITS
from office.web.resources import Resource
from office.web.tables import EVERY_ROW, depth_of, sorted_by


def listed(
    request: HttpRequest, resource: Resource[Any], is_whole: bool = False
) -> tuple[models.QuerySet[Any], FilterSet | None]:
    """The rows that the address asks for, filtered and sorted. A filter that is not valid gives none."""
    rows = resource.listed(actor_of(request), EVERY_ROW if is_whole else depth_of(request)).order_by(
        *resource.ordering
    )
    filters = resource.filters(request.GET, rows, request=request) if resource.filters else None
    if filters:
        rows = filters.qs if filters.is_valid() else rows.none()
    return sorted_by(rows, resource.columns, request.GET.get("sort", "")), filters


def chosen_rows(request: HttpRequest, resource: Resource[Any]) -> models.QuerySet[Any]:
    """For an action or a download on a list: what the filters match, narrowed to the ticked ids if any."""
    rows, filters = listed(request, resource, is_whole="id" not in request.GET)
    if filters and filters.errors:
        raise Refused(*(f"{name}: {' '.join(errors)}" for name, errors in filters.errors.items()))
    # A mistyped filter must not widen a change to every row.
    known = {"id", "sort", "page", "next", *(filters.form.fields if filters else ())}
    ids = request.GET.getlist("id")
    if request.GET.keys() - known or not all(pk.isdecimal() and len(pk) < MAX_ID_DIGITS for pk in ids):
        raise Refused(_("The address holds a filter that this list does not have."))
    return rows.filter(pk__in=ids) if ids else rows


def filters_in_words(request: HttpRequest, resource: Resource[Any]) -> list[str]:
    """For a printout, which must not pass for the whole list."""
    if not (filters := listed(request, resource)[1]):
        return []
    chosen = []
    for field in filters.form.visible_fields():
        if value := filters.form.cleaned_data.get(field.name):
            labels = dict(getattr(field.field, "choices", ())) if isinstance(value, str) else {}
            chosen.append(f"{field.label}: {as_text(labels[value] if labels else value)}")
    return chosen
