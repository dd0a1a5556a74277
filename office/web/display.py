"""How values are shown on pages and in printouts."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, Literal

from django.db import models
from django.template.defaultfilters import filesizeformat
from django.utils.html import conditional_escape, format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from formats.dates import display_date

Tone = Literal["neutral", "info", "good", "warning", "danger"]
StepBar = list[tuple[StrOrPromise, str]]


@dataclass(frozen=True)
class Badge:
    text: StrOrPromise
    tone: Tone = "neutral"

    def __str__(self) -> str:
        return str(self.text)


@dataclass(frozen=True)
class Link:
    text: object
    url: str

    def __str__(self) -> str:
        return as_text(self.text)


def size(count: int) -> str:
    return str(filesizeformat(count)).replace("KB", "kB")


def as_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, datetime | date):
        return display_date(value.isoformat())
    if isinstance(value, list | tuple):
        return ", ".join(filter(None, map(as_text, value)))
    return str(value)


def as_html(value: object) -> SafeString:
    if isinstance(value, Badge):
        return format_html('<span class="badge {}">{}</span>', value.tone, value.text)
    if isinstance(value, Link):
        return format_html('<a href="{}">{}</a>', value.url, as_html(value.text))
    if isinstance(value, list | tuple):
        shown = [item for item in value if item not in (None, "")]
        separator = " " if any(isinstance(item, Badge) for item in shown) else ", "
        return mark_safe(separator.join(map(as_html, shown)))
    if isinstance(value, date):
        return format_html('<time datetime="{}">{}</time>', value.isoformat(), as_text(value))
    return conditional_escape(as_text(value))


def field_value(record: Any, name: str) -> object:
    """An attribute, with a choice as its label; `unit.name` follows relations."""
    *path, last = name.split(".")
    for step in path:
        if (record := getattr(record, step)) is None:
            return None
    label = getattr(record, f"get_{last}_display", None)
    return label() if label else getattr(record, last)


def facts(record: models.Model, *names: str) -> list[tuple[StrOrPromise, object]]:
    """The named fields, each with its label."""
    return [(record._meta.get_field(name).verbose_name, field_value(record, name)) for name in names]  # type: ignore[union-attr]


def step_bar(labels: Sequence[StrOrPromise], current: int) -> StepBar:
    """For `web/steps.html`; `current` counts from 0."""
    return [
        (label, "done" if index < current else "current" if index == current else "coming")
        for index, label in enumerate(labels)
    ]
