"""The menu and the home page, which every app adds to."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

from django.contrib.auth.models import AnonymousUser
from django.http import HttpRequest
from django.urls import reverse
from django.utils.functional import SimpleLazyObject
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from office.models import Body, User
from office.rights import ADMINISTER, AUDIT, DISPOSE, KEEP_ARCHIVE, RUN_CASES, SIGNED_IN, TRANSFER, Right
from office.web.display import Tone
from office.web.resources import Panel, Resource

# A section with more entries than this is no longer read at a glance.
LONGEST_SECTION = 7


@dataclass(frozen=True)
class Section:
    label: StrOrPromise
    # Those who work in it daily find it unfolded.
    daily_for: Right
    # The section that takes its entries in, for a user who sees few of both.
    joins: str = ""


SECTIONS = {
    # Stands at the top of the menu, without its label, and is never folded.
    "work": Section(_("My work"), SIGNED_IN),
    "registry": Section(pgettext_lazy("menu", "Registry"), RUN_CASES),
    "archive": Section(_("The body's archive"), KEEP_ARCHIVE),
    "access": Section(pgettext_lazy("menu", "Access to records"), Right.of(), joins="archive"),
    "disposal": Section(pgettext_lazy("menu", "Disposal"), DISPOSE),
    "transfer": Section(_("State archive"), TRANSFER),
    "administration": Section(_("Administration"), ADMINISTER | AUDIT),
    "tools": Section(pgettext_lazy("menu", "Settings and tools"), ADMINISTER),
}


@dataclass(frozen=True)
class MenuEntry:
    # A key of SECTIONS, or "account" for the menu under the user's name.
    section: str
    order: int
    label: StrOrPromise
    route: str
    right: Right
    # Other routes under whose addresses this entry is marked as the current one.
    covers: tuple[str, ...] = ()


@dataclass(frozen=True)
class Duty:
    """A line of the home page.

    Its tone is "danger" for what is late, "warning" where somebody waits for the user or a term is near,
    "info" for work that can wait, and "neutral" for what waits for others.
    """

    text: StrOrPromise
    url: str
    count: int | None = None
    tone: Tone = "info"


Duties = Callable[[User], Iterable[Duty]]

MENU: list[MenuEntry] = []
DUTIES: list[tuple[Right, Duties]] = []
# Rendered with the request alone.
HOME_PANELS: list[Panel] = []
# Lists whose "new" button stands on the home page too, and for whom.
HOME_BUTTONS: list[tuple[Resource[Any], Right]] = []


def in_menu(
    resource: Resource[Any], section: str, order: int, right: Right | None = None, covers: Iterable[str] = ()
) -> None:
    """`covers` names the resources that are reached through this one, and have no entry of their own."""
    route, *covered = (f"{name}:list" for name in (resource.name, *covers))
    MENU.append(MenuEntry(section, order, resource.title, route, right or resource.right, tuple(covered)))


def duties(right: Right) -> Callable[[Duties], Duties]:
    """Declare a source of lines for the home page of those who hold the right. A count of 0 is left out."""

    def declare(source: Duties) -> Duties:
        DUTIES.append((right, source))
        return source

    return declare


def _entries_by_section(user: User | AnonymousUser) -> dict[str, list[MenuEntry]]:
    """A page that is listed in several sections stays in the first that the user sees it in."""
    held = sorted((entry for entry in MENU if entry.right.held_by(user)), key=lambda entry: entry.order)
    found = {"account": [entry for entry in held if entry.section == "account"]}
    listed: set[str] = set()
    for key, section in SECTIONS.items():
        entries = [entry for entry in held if entry.section == key and entry.route not in listed]
        listed.update(entry.route for entry in entries)
        if section.joins and len(found[section.joins]) + len(entries) <= LONGEST_SECTION:
            found[section.joins] += entries
        else:
            found[key] = entries
    return found


def _locator(entries: dict[str, list[MenuEntry]]) -> Callable[[str], tuple[str, str]]:
    """Gives the section and the entry's route under which an address lies; the top, if under none."""
    owners = {
        reverse(route): (key, entry.route)
        for key, group in entries.items()
        for entry in group
        for route in (*entry.covers, entry.route)
    }
    return lambda url: owners.get(max(filter(url.startswith, owners), key=len, default=""), ("work", ""))


def by_section(user: User, found: Iterable[Duty]) -> list[tuple[Section, list[Duty]]]:
    """Duties under the sections of the menu that they lead to. The user's own trade comes first."""
    locate, groups = _locator(_entries_by_section(user)), defaultdict(list)
    for duty in found:
        key, _route = locate(duty.url)
        groups[SECTIONS.get(key, SECTIONS["work"])].append(duty)
    return sorted(
        groups.items(),
        key=lambda group: (not group[0].daily_for.held_by(user), len(group[0].daily_for.roles)),
    )


def _menu(request: HttpRequest) -> dict[str, Any]:
    entries = _entries_by_section(request.user)
    _section, current = _locator(entries)(request.path)
    links = {
        key: [{"label": e.label, "url": reverse(e.route), "is_current": e.route == current} for e in group]
        for key, group in entries.items()
    }
    sections = [
        {
            "key": key,
            "label": section.label,
            "links": links[key],
            "is_daily": section.daily_for.held_by(request.user),
            "is_current": any(link["is_current"] for link in links[key]),
        }
        for key, section in SECTIONS.items()
        if links.get(key) and key != "work"
    ]
    return {"work": links["work"], "sections": sections, "account": links["account"]}


def frame(request: HttpRequest) -> dict[str, Any]:
    """What the frame of every page needs; read only if a template asks."""
    return {
        "menu": SimpleLazyObject(partial(_menu, request)),
        "the_body": SimpleLazyObject(Body.objects.first),
    }
