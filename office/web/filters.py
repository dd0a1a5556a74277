"""Filters, shared by a list's page and its API route."""

from typing import Any

import django_filters
from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from office.queries import matching
from office.web.forms import DateField, LineField, NumberField


class TextFilter(django_filters.CharFilter):
    """Words in any of the fields, whatever their case and diacritics."""

    field_class = LineField

    def __init__(self, *fields: str, **kwargs: Any) -> None:
        super().__init__(**{"label": _("Search"), **kwargs})
        self.searched = fields

    def filter(self, qs: QuerySet[Any], value: str) -> QuerySet[Any]:
        return qs.filter(matching(value, *self.searched)) if value else qs


class LineFilter(django_filters.CharFilter):
    field_class = LineField


class DateFilter(django_filters.DateFilter):
    field_class = DateField


class NumberFilter(django_filters.Filter):
    field_class = NumberField


class YesNoFilter(django_filters.BooleanFilter):
    """Django's own list calls the empty choice "Unknown"."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        widget = forms.NullBooleanSelect()
        widget.choices = [("unknown", "—"), ("true", _("Yes")), ("false", _("No"))]
        super().__init__(*args, widget=widget, **kwargs)


class IdFilter(NumberFilter):
    """The id of a related record: set by links and programs, not typed."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"widget": NumberField.hidden_widget, **kwargs})
