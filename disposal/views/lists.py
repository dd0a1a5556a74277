"""Disposal lists: all of them, and the page of one."""

from typing import Any

import django_filters
from django.db.models import Count, F, Min, OuterRef, Q, QuerySet, Subquery, Sum
from django.db.models.functions import Coalesce
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from cases.models import CaseKind, Medium
from cases.selectors.visibility import visible_cases
from cases.views.case_pages import CASES
from disposal.models import Disposal, DisposalItem, ItemState, Stage
from disposal.models.review import Voice
from disposal.selectors.selection import (
    any_of,
    has_relative_kept_longer,
    is_held,
    obstacles,
    selectable,
)
from disposal.selectors.visibility import visible_disposals, visible_items
from disposal.serializers import DisposalSerializer
from disposal.services import lists
from disposal.views import progress
from disposal.views.forms import DraftForm
from disposal.views.steps import STEPS
from office.models import User
from office.rights import DISPOSE, LEAD_UNIT, OVERSEE_ARCHIVE, READ_RECORDS
from office.web.access import actor_of
from office.web.display import Badge, Link, facts
from office.web.fragments import fragment
from office.web.history import HISTORY
from office.web.navigation import in_menu
from office.web.resources import Action, Panel, Resource, register
from office.web.tables import Column

MOST_CLASSES_SHOWN = 15


def items_url(disposal: Disposal, query: str = "") -> str:
    return f"{reverse('disposal-items:list')}?disposal={disposal.pk}{'&' if query else ''}{query}"


def _notices(disposal: Disposal, items: QuerySet[DisposalItem]) -> list[tuple[Any, int, str]]:
    """What deserves a look: a label, a count, and the address of those items."""
    listed = items.filter(state=ItemState.LISTED)
    found = [(_("Taken off the list"), items.filter(state=ItemState.DROPPED).count(), "state=dropped")]
    if disposal.state in Disposal.UNDER_WAY:
        waiting = progress.waiting_counts(disposal, listed)
        blocked = obstacles() if disposal.state in (Stage.SCHEDULED, Stage.RELEASED) else None
        found += [
            (_("Waiting for an expert appraisal"), waiting["appraisal"], "show=appraisal"),
            (_("Waiting for a consent"), waiting["consent"], "show=consent"),
            (
                _("Related to cases that are kept longer"),
                listed.filter(has_relative_kept_longer()).count(),
                "show=related",
            ),
            (_("Under a hold"), listed.filter(is_held()).count(), "show=held"),
            (
                pgettext_lazy("several items", "On loan"),
                listed.filter(case__is_on_loan=True).count(),
                "show=on_loan",
            ),
            (
                _("May not be destroyed"),
                listed.filter(any_of(blocked)).count() if blocked else 0,
                "show=blocked",
            ),
        ]
    return [(label, count, items_url(disposal, query)) for label, count, query in found if count]


def items_panel(request: HttpRequest, disposal: Disposal) -> str:
    items = visible_items(actor_of(request)).filter(disposal=disposal)
    state = ItemState.DESTROYED if disposal.state == Stage.DONE else ItemState.LISTED
    classes = list(
        items.filter(state=state)
        .values("category", symbol=F("case__class_symbol"), heading=F("case__class_heading"))
        .annotate(
            count=Count("pk"),
            units=Sum("case__volumes" if disposal.is_paper else "case__document_count"),
            # For a class whose heading is unknown. The spis prints these titles too.
            example=Min("case__title", filter=Q(case__kind=CaseKind.FOLDER, case__is_restricted=False)),
        )
        .order_by("symbol", "category")
    )
    context = {
        "disposal": disposal,
        "url": items_url(disposal, f"state={state}"),
        "count": sum(row["count"] for row in classes),
        "classes": classes[:MOST_CLASSES_SHOWN],
        "more_classes": len(classes[MOST_CLASSES_SHOWN:]),
        "notices": _notices(disposal, items),
    }
    return fragment(request, "disposal/items_panel.html", context)


def _shortcut(request: HttpRequest, disposal: Disposal, waiting: dict[str, int]) -> Link | None:
    """Where the next step is taken, if that is not on this page."""
    if not DISPOSE.held_by(request.user):
        return None
    if waiting["appraisal"]:
        return Link(_("Go to the items for appraisal"), items_url(disposal, "state=listed&show=appraisal"))
    if disposal.state == Stage.RELEASED and disposal.listed.exists():
        printout = f"{reverse('disposal-items:list.pdf')}?disposal={disposal.pk}&state=listed"
        return Link(_("Print them with their locations"), printout)
    return None


def _verdict(voice: Voice) -> Badge:
    if voice.agrees is None:
        return Badge(pgettext_lazy("opinion", "Not given yet"), "warning")
    return Badge(_("No objections"), "good") if voice.agrees else Badge(_("Objections"), "danger")


def _voices(request: HttpRequest, first_label: Any, rows: list[tuple[object, Voice]]) -> str | None:
    lines = [(who, voice, _verdict(voice)) for who, voice in rows]
    return fragment(request, "disposal/voices.html", {"label": first_label, "lines": lines}) if rows else None


def opinions_panel(request: HttpRequest, disposal: Disposal) -> str | None:
    return _voices(
        request, _("Unit"), [(opinion.unit, opinion) for opinion in disposal.opinions.select_related("unit")]
    )


def commission_panel(request: HttpRequest, disposal: Disposal) -> str | None:
    seats = [(_("Chair") if member.is_chair else _("Member"), member) for member in disposal.members.all()]
    return _voices(request, pgettext_lazy("commission", "Role"), list(seats))


class DisposalFilters(django_filters.FilterSet):
    state = django_filters.ChoiceFilter(label=_("State"), choices=Stage.choices)
    medium = django_filters.ChoiceFilter(label=_("Medium"), choices=Medium.choices)


class Disposals(Resource[Disposal]):
    name = "disposals"
    model = Disposal
    title = _("Disposal lists")
    right = READ_RECORDS
    serializer = DisposalSerializer
    filters = DisposalFilters
    empty = _("There is no disposal list yet. A records manager draws one up from what is due.")
    list_template = "disposal/lists.html"
    detail_template = "disposal/disposal.html"
    columns = [
        Column(_("Number"), str, ["pk"], key="number", style="nowrap"),
        Column(_("Name"), "title", style="wide"),
        Column(_("Medium"), "medium"),
        Column(_("Items"), "item_count", style="number"),
        Column(_("Drawn up on"), "created_at", ["created_at"]),
        Column(_("State"), progress.stage_badge, ["state"]),
    ]
    list_actions = [
        Action(
            name="new",
            label=_("New disposal list"),
            submit=_("Draw up the disposal list"),
            right=DISPOSE,
            service=lists.draft_list,
            form=DraftForm,
            creates=Disposal,
            explanation=_(
                "The list starts with all that is due and matches; leave the fields empty to take"
                " everything. Held records are left out. You can take any item off afterwards."
            ),
            done=_("Disposal list drawn up"),
            style="primary",
        )
    ]
    actions = STEPS
    panels = [
        Panel(_("Items"), items_panel, 20),
        Panel(_("Opinions of heads of units"), opinions_panel, 30),
        Panel(_("Commission"), commission_panel, 40),
        HISTORY,
    ]

    def visible(self, user: User) -> QuerySet[Disposal]:
        items = DisposalItem.objects.filter(~Q(state=ItemState.DROPPED), disposal=OuterRef("pk"))
        count = Subquery(items.order_by().values("disposal").annotate(count=Count("pk")).values("count"))
        return (
            visible_disposals(user)
            .annotate(item_count=Coalesce(count, 0))
            .prefetch_related("opinions", "members")
        )

    def subheading(self, record: Disposal) -> str:
        return record.title

    def badges(self, record: Disposal) -> list[Badge]:
        return [progress.stage_badge(record), *([Badge(_("On paper"))] if record.is_paper else [])]

    def facts(self, record: Disposal) -> list[tuple[Any, object]]:
        return [
            *facts(
                record, "author_name", "created_at", "extension_approver", "commission_basis", "approved_on"
            ),
            *facts(record, *(() if record.destroyed_on else ("destroy_after",))),
            *facts(record, "repeated_count", "destroyed_on", "destroyer_name", "method"),
        ]

    def page_context(self, request: HttpRequest, record: Disposal) -> dict[str, Any]:
        waiting = progress.waiting_counts(record, record.listed)
        is_blocked = progress.is_blocked(record)
        filed = visible_cases(actor_of(request)).filter(pk=record.case_id or 0).first()
        return {
            "steps": progress.steps(record, waiting),
            "next_step": progress.next_step(record, waiting),
            "is_blocked": is_blocked,
            "shortcut": None if is_blocked else _shortcut(request, record, waiting),
            "button_styles": progress.button_styles(record),
            "filed_in": Link(filed, CASES.url_of(filed)) if filed else record.case,
        }

    def list_context(self, request: HttpRequest, rows: QuerySet[Disposal]) -> dict[str, Any]:
        if not DISPOSE.held_by(request.user):
            return {}
        due = (
            selectable(visible_cases(actor_of(request)))
            .order_by()
            .values_list("medium")
            .annotate(Count("pk"))
        )
        return {"due": sorted(due)}


DISPOSALS = register(Disposals())
in_menu(DISPOSALS, "disposal", 10, OVERSEE_ARCHIVE | LEAD_UNIT, ("disposal-items", "disposal-extensions"))
