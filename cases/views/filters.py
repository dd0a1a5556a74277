"""Filters that several lists of this app share."""

from collections.abc import Callable
from typing import Any

import django_filters
from django import forms
from django.db.models import Q, QuerySet
from django_stubs_ext import StrOrPromise

from office.models import User
from office.web.access import actor_of


class TickFilter(django_filters.BooleanFilter):
    """A box that, when ticked, keeps the rows that meet `condition(user)`."""

    def __init__(self, label: StrOrPromise, condition: Callable[[User], Q]) -> None:
        super().__init__(label=label, widget=forms.CheckboxInput)
        self.condition = condition

    def filter(self, qs: QuerySet[Any], value: bool) -> QuerySet[Any]:
        return qs.filter(self.condition(actor_of(self.parent.request))) if value else qs
