"""Pieces of pages, for panels and templates."""

import re
from collections.abc import Iterable, Sequence
from itertools import compress
from typing import Any
from urllib.parse import urlencode

from django.db import models
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django_stubs_ext import StrOrPromise

from office.web.access import actor_of
from office.web.display import Link, as_html, as_text
from office.web.resources import Action, Panel, Resource
from office.web.tables import Column, page_of

# Characters past which a value gets a row of its own.
LONG_FACT = 130
CHECKSUM_OR_UUID = re.compile(r"[0-9a-f-]{32,64}")


def buttons(
    request: HttpRequest,
    resource: Resource[Any],
    record: models.Model | None = None,
    *,
    come_back: bool = False,
) -> list[dict[str, Any]]:
    """The actions open to this user now, on the record or else on the list."""
    actions: Sequence[Action] = resource.actions if record else resource.list_actions
    subject = [record] if record else []
    query = f"?{urlencode({'next': request.get_full_path()})}" if come_back else ""
    return [
        {"action": action, "url": resource.url(action.name, record) + query}
        for action in actions
        if action.style != "hidden" and action.is_open_to(actor_of(request), *subject)
    ]


def table(
    request: HttpRequest,
    resource: Resource[Any],
    rows: models.QuerySet[Any],
    *,
    columns: Sequence[Column] | None = None,
    empty: StrOrPromise = "",
    caption: StrOrPromise = "",
    is_main: bool = False,
    is_filtered: bool = False,
    can_tick: bool = False,
) -> SafeString | None:
    """One page of rows. Without rows it gives the `empty` text, or nothing."""
    columns = columns or resource.columns
    if not rows.ordered:
        rows = rows.order_by(*resource.ordering)
    source = resource.source_of_page(actor_of(request)) if is_main else None
    page = page_of(
        request, rows, "page" if is_main else f"{resource.name}-page", source=source, is_filtered=is_filtered
    )
    if not page.rows and not empty:
        return None
    lines: list[dict[str, Any]] = []
    for row in page.rows:
        values = [column.cell(row) for column in columns]
        if resource.has_page:
            values[0] = Link(values[0] or "—", resource.url_of(row))
        lines.append(
            {
                "id": row.pk,
                "name": as_text(values[0]),
                "cells": [(column, as_html(value)) for column, value in zip(columns, values, strict=True)],
                "buttons": [] if resource.has_page else buttons(request, resource, row, come_back=True),
            }
        )
    if not is_main and lines:
        # A list keeps its columns from page to page; a panel has no use for an empty one.
        filled = [any(line["cells"][at][1] for line in lines) for at in range(len(columns))]
        columns = list(compress(columns, filled))
        for line in lines:
            line["cells"] = list(compress(line["cells"], filled))
    context = {
        "columns": columns,
        "lines": lines,
        "can_tick": can_tick,
        "has_buttons": any(line["buttons"] for line in lines),
        "page": page,
        "empty": empty,
        "caption": caption or resource.title,
        "sort": request.GET.get("sort", "") if is_main else None,
    }
    return fragment(request, "web/table.html", context)


def _fact_style(text: str) -> str:
    if CHECKSUM_OR_UUID.fullmatch(text):
        return "code"
    return "long" if len(text) > LONG_FACT else ""


def fact_list(request: HttpRequest, facts: Iterable[tuple[StrOrPromise, object]]) -> SafeString | None:
    shown = [(label, html, _fact_style(as_text(value))) for label, value in facts if (html := as_html(value))]
    return fragment(request, "web/facts.html", {"facts": shown}) if shown else None


def fragment(request: HttpRequest, template: str, context: dict[str, Any]) -> SafeString:
    return render_to_string(template, context, request)


def rendered(
    panels: Iterable[Panel], request: HttpRequest, *subject: models.Model
) -> list[tuple[Panel, str]]:
    ordered = sorted(panels, key=lambda panel: panel.order)
    return [(panel, html) for panel in ordered if (html := panel.render(request, *subject))]
