"""The menu and the home page, which every app adds to."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.functional import SimpleLazyObject
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from office.models import Body, User
from office.rights import Right
from office.web.display import Tone
from office.web.resources import Panel, Resource

SECTIONS = {
    "work": _("Current work"),
    "disposal": pgettext_lazy("menu", "Disposal"),
    "transfer": _("State archive"),
    "archive": _("The body's archive"),
    "tools": _("Lists and tools"),
    "administration": _("Administration"),
}


@dataclass(frozen=True)
class MenuEntry:
    # A key of SECTIONS, or "account" for the menu under the user's name.
    section: str
    order: int
    label: StrOrPromise
    route: str
    right: Right


@dataclass(frozen=True)
class Duty:
    """Something that needs the user today."""

    text: StrOrPromise
    url: str
    count: int | None = None
    tone: Tone = "info"


Duties = Callable[[User], Iterable[Duty]]

MENU: list[MenuEntry] = []
DUTIES: list[tuple[Right, Duties]] = []
# Rendered with the request alone.
HOME_PANELS: list[Panel] = []


def in_menu(resource: Resource[Any], section: str, order: int, right: Right | None = None) -> None:
    MENU.append(MenuEntry(section, order, resource.title, f"{resource.name}:list", right or resource.right))


def duties(right: Right) -> Callable[[Duties], Duties]:
    """Declare a source of lines for the home page of those who hold the right. A count of 0 is left out."""

    def declare(source: Duties) -> Duties:
        DUTIES.append((right, source))
        return source

    return declare


def _menu(request: HttpRequest) -> dict[str, Any]:
    entries = sorted((entry for entry in MENU if entry.right.held_by(request.user)), key=lambda e: e.order)
    urls = {entry.route: reverse(entry.route) for entry in entries}
    current = max((url for url in urls.values() if request.path.startswith(url)), key=len, default="")
    links: dict[str, list[dict[str, Any]]] = {}
    for entry in entries:
        url = urls[entry.route]
        links.setdefault(entry.section, []).append(
            {"label": entry.label, "url": url, "is_current": url == current}
        )
    return {
        "sections": [
            {"label": label, "links": links[key]} for key, label in SECTIONS.items() if key in links
        ],
        "account": links.get("account", []),
    }


def frame(request: HttpRequest) -> dict[str, Any]:
    """What the frame of every page needs; read only if a template asks."""
    return {
        "menu": SimpleLazyObject(partial(_menu, request)),
        "the_body": SimpleLazyObject(Body.objects.first),
    }
