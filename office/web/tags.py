"""Filters and tags that every template has."""

from dataclasses import replace
from typing import Any

from django import template
from django.utils.safestring import SafeString

from office import rights
from office.web import display, resources

register = template.Library()

register.filter("show", display.as_html)
register.filter("size", display.size)
register.filter("url_of", resources.url_of)


@register.filter
def may(user: Any, right: str) -> bool:
    """`user|may:"KEEP_ARCHIVE"`, with a name from `office.rights`."""
    return bool(getattr(rights, right).held_by(user))


@register.filter
def styled(buttons: list[dict[str, Any]], styles: str) -> list[dict[str, Any]]:
    return [button for style in styles.split() for button in buttons or [] if button["action"].style == style]


@register.filter
def restyled(buttons: list[dict[str, Any]], styles: dict[str, str]) -> list[dict[str, Any]]:
    """For a page whose next step depends on its record: `styles` maps actions' names to their styles."""
    return [
        button | {"action": replace(action, style=styles.get(action.name, action.style))}
        for button in buttons
        for action in [button["action"]]
    ]


@register.simple_tag(takes_context=True)
def query_with(context: Any, name: str, value: object, without: str = "") -> str:
    """This page's query with one parameter changed, so that filters survive sorting and paging."""
    query = context["request"].GET.copy()
    query[name] = str(value)
    query.pop(without, None)
    return f"?{query.urlencode()}"


@register.filter
def number(count: int) -> SafeString:
    return display.as_html(f"{count:,}".replace(",", "\u00a0") if count > 9_999 else count)
