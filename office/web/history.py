"""Audit events as people read them."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from django.apps import apps
from django.core.exceptions import FieldDoesNotExist
from django.db import models
from django.http import HttpRequest
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from formats.dates import display_date
from formats.metadata import labels
from office import audit
from office.models import AuditEvent
from office.web.display import as_text
from office.web.fragments import fragment
from office.web.resources import Panel
from office.web.tables import page_of

PARTY_KINDS = ("person", "institution")
CODED = {
    "role": (labels.creator_roles, labels.recipient_roles),
    "type": (labels.date_types, labels.relation_types, labels.contact_types),
    "relation": (labels.relation_types,),
    "level": (labels.access_levels,),
    "category": (labels.dcmi_types,),
}


def action_label(event: AuditEvent) -> str:
    return str(audit.LABELS.get(event.action, event.action))


def _field(event: AuditEvent, name: str) -> Any:
    with suppress(LookupError, FieldDoesNotExist):
        return apps.get_model(event.subject_type)._meta.get_field(name)
    return None


def _shown(value: Any, field: Any) -> str:
    if isinstance(value, dict) and value.keys() == {"from", "to"}:
        before, after = _shown(value["from"], field), _shown(value["to"], field)
        return f"{before} → {after or '—'}" if before else after
    if isinstance(value, dict | list):
        parts = value.values() if isinstance(value, dict) else value
        return ", ".join(filter(None, (_shown(part, field) for part in parts)))
    if value and isinstance(field, models.DateField):
        with suppress(ValueError):
            return display_date(value)
    return as_text(dict(getattr(field, "flatchoices", ())).get(value, value))


def _in_words(value: Any, key: str = "") -> Any:
    """Metadata with the standard's codes replaced by their labels."""
    if isinstance(value, dict):
        # A party's `kind` is the model's own tag; a document's is what the clerk typed.
        named = {name: part for name, part in value.items() if name != "kind" or part not in PARTY_KINDS}
        return {name: _in_words(part, name) for name, part in named.items()}
    if isinstance(value, list):
        return [_in_words(part, key) for part in value]
    for codes in CODED.get(key, ()):
        if isinstance(value, str) and value in codes():
            return codes()[value]
    return value


def detail_lines(event: AuditEvent) -> Iterator[tuple[str, str]]:
    """The event's details, each with its label."""
    details = audit.details_of(event)
    for name, value in details.pop("metadata", {}).items():
        yield labels.element_names().get(name, name), _shown(_in_words(value), None)
    for name, value in details.items():
        field = audit.DETAIL_FIELDS.get(name) or _field(event, name)
        if shown := _shown(_in_words(value, name) if name == "relation" else value, field):
            yield str(audit.DETAIL_LABELS.get(name) or getattr(field, "verbose_name", name)), shown


def details_text(event: AuditEvent) -> str:
    if event.is_erased:
        return _("(erased with the record)")
    return "; ".join(f"{label}: {shown}" for label, shown in detail_lines(event))


def timeline(
    request: HttpRequest,
    events: models.QuerySet[AuditEvent],
    wording_for: Callable[[list[AuditEvent]], Callable[[AuditEvent], str]] = lambda shown: details_text,
) -> str | None:
    """`wording_for` is given the page's events, so that it can fetch at once what their details name."""
    page = page_of(request, events.order_by("-pk"), "history-page")
    wording = wording_for(page.rows)
    lines = [(event, action_label(event), wording(event)) for event in page.rows]
    return (
        fragment(request, "web/history.html", {"page": page, "lines": lines, "sort": None}) if lines else None
    )


# For any record that is the subject of its own events.
HISTORY = Panel(
    gettext_lazy("History"), lambda request, record: timeline(request, audit.events_of(record)), 90
)
