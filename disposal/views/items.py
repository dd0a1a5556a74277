"""A list's items: the review, and what is done to ticked or filtered rows."""

from typing import Any

import django_filters
from django.db.models import Model, Q, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from cases.explanation import why_due
from cases.models import Case
from cases.selectors.visibility import visible_cases
from cases.views.case_lists import CATEGORY, DUE_FROM, SIGN, STATE, TITLE, CategoryFilter, all_units
from cases.views.case_pages import CASES
from disposal.models import Disposal, DisposalItem, Extension, ItemState, Section
from disposal.selectors import selection
from disposal.selectors.visibility import described_items, visible_disposals
from disposal.serializers import DisposalItemSerializer
from disposal.services import lists, outcomes, review
from disposal.views import forms
from disposal.views.lists import DISPOSALS
from office.models import User
from office.rights import DISPOSE, LEAD_UNIT, READ_RECORDS
from office.web import fragments
from office.web.access import actor_of
from office.web.display import Badge, Link, facts
from office.web.exports import list_exports
from office.web.filters import IdFilter, LineFilter, NumberFilter, TextFilter
from office.web.resources import Action, Offer, Panel, Resource, register
from office.web.tables import Column

SHOWN = {
    "related": (_("Related to cases that are kept longer"), selection.has_relative_kept_longer),
    "appraisal": (_("Waiting for an expert appraisal"), lambda: selection.AWAITING_APPRAISAL),
    "consent": (_("Waiting for a consent"), selection.awaiting_consent),
    "held": (_("Under a hold"), lambda: Q(selection.is_held())),
    "on_loan": (pgettext_lazy("several items", "On loan"), lambda: Q(case__is_on_loan=True)),
    "blocked": (_("May not be destroyed"), lambda: selection.any_of(selection.obstacles())),
}


class ItemFilters(django_filters.FilterSet):
    q = TextFilter("case__sign", "case__shelf_mark", "title", label=_("Sign or title"))
    state = django_filters.ChoiceFilter(label=_("State"), choices=ItemState.choices)
    unit = django_filters.ModelChoiceFilter("case__unit", label=_("Unit"), queryset=all_units)
    class_symbol = LineFilter("case__class_symbol", label=_("JRWA class"), lookup_expr="startswith")
    year = NumberFilter("case__year", label=_("Year"))
    category = CategoryFilter(label=_("Cat."), help_text="")
    section = django_filters.ChoiceFilter(label=_("Spis"), choices=Section.choices)
    position = NumberFilter(label=_("Position"))
    show = django_filters.ChoiceFilter(
        label=_("Show only"),
        choices=[(key, label) for key, (label, _q) in SHOWN.items()],
        method="filter_shown",
    )
    disposal = IdFilter()
    case = IdFilter()
    extension = IdFilter("extensions")

    def filter_shown(self, items: QuerySet[DisposalItem], name: str, value: str) -> QuerySet[DisposalItem]:
        return items.filter(SHOWN[value][1](), state=ItemState.LISTED)


def item_badges(item: Any) -> list[Badge]:
    if item.state == ItemState.DESTROYED:
        return [Badge(item.get_state_display(), "danger")]
    if item.state == ItemState.DROPPED:
        # The reason itself names category A.
        period = [] if item.new_category in ("", "A") else [Badge(item.new_category)]
        return [Badge(item.get_drop_reason_display()), *period]
    marks: list[tuple[object, Badge]] = [
        (item.is_held, Badge(_("Under a hold"), "danger")),
        (item.has_lapsed, Badge(_("Changed since it was listed"), "danger")),
        (item.case.is_on_loan, Badge(_("On loan"), "warning")),
        (item.has_relative_kept_longer, Badge(_("A related case is kept longer"), "warning")),
        (item.was_denied, Badge(_("The state archive once said no"), "warning")),
        (item.is_below_class, Badge(_("Its class has a higher category"), "warning")),
        (item.class_needs_review, Badge(_("Unread notes on its class"), "warning")),
        (item.awaits_appraisal, Badge(_("Needs an expert appraisal"), "info")),
        (item.consent, Badge(_("Has consent"), "good")),
    ]
    return [badge for applies, badge in marks if applies] or [Badge(item.get_state_display(), "info")]


def place_of(item: DisposalItem) -> str:
    return f"{item.section}/{item.position}" if item.position else ""


ITEM_SIGN = Column(_("Case sign"), str, ["pk"], key="sign", style="nowrap")
ITEM_TITLE = Column(_("Title"), "title", style="wide")
WHY = Column(_("Why"), lambda item: why_due(item.case) or item.category, style="wide")
POSITION = Column(_("Position"), place_of, ["section", "position"], key="position", style="nowrap")
ITEM_STATE = Column(_("State"), item_badges, ["state"])
ON_LIST = Column(_("Disposal list"), "disposal.number")
SHELF = [Column(_("Shelf mark"), "case.shelf_mark"), Column(_("Location"), "case.location")]
# Paper is pulled off the shelves by this printout, so each row says which list it is of, and how many volumes.
EXPORTED = [
    POSITION,
    ITEM_SIGN,
    ITEM_TITLE,
    WHY,
    *SHELF,
    Column(_("Volumes"), lambda item: item.case.volumes or None, style="number"),
    ITEM_STATE,
    ON_LIST,
]

# An action on rows is offered when this guard lets the user act on their list.
ROW_GUARDS = {
    "exclude": lists.check_exclude,
    "put-back": lists.check_draft,
    "request-extension": review.check_request_extension,
    "record-appraisal": outcomes.check_record_appraisal,
    "exclude-for-archive": outcomes.check_archive_decision,
    "reclassify": outcomes.check_archive_decision,
}


def related_panel(request: HttpRequest, item: DisposalItem) -> str | None:
    related = selection.kept_longer().filter(selection.related_to(item.case))
    seen = visible_cases(actor_of(request)).filter(pk__in=related.values("pk"))
    hidden = _("They are cases that you may not see.") if related.exists() else ""
    return fragments.table(
        request, CASES, seen, columns=[SIGN, TITLE, CATEGORY, DUE_FROM, STATE], empty=hidden
    )


class Items(Resource[DisposalItem]):
    name = "disposal-items"
    model = DisposalItem
    title = _("Items of disposal lists")
    right = READ_RECORDS
    serializer = DisposalItemSerializer
    filters = ItemFilters
    ordering = ("pk",)
    columns = [ITEM_SIGN, ITEM_TITLE, WHY, POSITION, ITEM_STATE]
    list_downloads = list_exports(title, EXPORTED, right)
    list_actions = [
        Action(
            name="exclude",
            label=_("Exclude from the list"),
            right=DISPOSE,
            service=lists.exclude_items,
            form=forms.OptionalReasonForm,
            explanation=_(
                "They are not destroyed, and can go on a later list. Once a list has left its draft, give a reason."
            ),
            done=_("Records excluded from the list"),
            on_rows=True,
        ),
        Action(
            name="put-back",
            label=_("Put back on the list"),
            right=DISPOSE,
            service=lists.put_back,
            done=_("Records put on the list"),
            on_rows=True,
        ),
        Action(
            name="request-extension",
            label=_("Ask for a longer period"),
            right=LEAD_UNIT,
            service=review.request_extension,
            form=forms.ExtensionForm,
            creates=Extension,
            explanation=_("If the request is approved, the records get the new category and leave the list."),
            done=_("Longer period requested"),
            on_rows=True,
        ),
        Action(
            name="record-appraisal",
            label=_("Record the appraisal's result"),
            right=DISPOSE,
            service=outcomes.record_appraisal,
            form=forms.AppraisalForm,
            explanation=_("Of the chosen items, it applies to those that wait for an expert appraisal."),
            done=_("Result of the expert appraisal recorded"),
            on_rows=True,
        ),
        Action(
            name="exclude-for-archive",
            label=_("Excluded by the state archive"),
            submit=_("Exclude from the list"),
            right=DISPOSE,
            service=outcomes.exclude_for_archive,
            form=forms.BasisForm,
            explanation=_("They leave the list and keep their category."),
            done=_("Records excluded from the list"),
            on_rows=True,
        ),
        Action(
            name="reclassify",
            label=_("Reclassify to A"),
            right=DISPOSE,
            service=outcomes.reclassify,
            form=forms.BasisForm,
            explanation=_(
                "They leave the list, become category A, and will fall due for transfer to the state archive."
            ),
            done=_("Reclassified to A"),
            on_rows=True,
        ),
    ]
    panels = [Panel(_("Related cases that are kept longer"), related_panel)]

    def visible(self, user: User) -> QuerySet[DisposalItem]:
        return described_items(user)

    def parent(self, record: DisposalItem) -> Model:
        return record.disposal

    def subheading(self, record: Any) -> str:
        return str(record.title)

    def badges(self, record: DisposalItem) -> list[Badge]:
        return item_badges(record)

    def facts(self, record: Any) -> list[tuple[Any, object]]:
        case = record.case
        return [
            (_("Case"), Link(case, CASES.url_of(case)) if record.is_case_seen else None),
            (_("JRWA class"), f"{case.class_symbol} {case.class_heading}".strip()),
            (_("Unit"), case.unit_name or case.unit_symbol),
            (WHY.label, WHY.cell(record)),
            (POSITION.label, place_of(record)),
            *facts(case, "shelf_mark", "location"),
            *facts(record, "appraisal_result", "appraised_on", "new_category", "consent", "remarks"),
        ]

    def list_context(self, request: HttpRequest, rows: QuerySet[DisposalItem]) -> dict[str, Any]:
        actor, typed = actor_of(request), request.GET.get("disposal", "")
        disposal = (
            visible_disposals(actor).filter(pk=typed if typed.isdecimal() and len(typed) < 10 else 0).first()
        )
        offered = [
            button
            for button in fragments.buttons(request, self)
            if disposal and _is_open(button["action"], actor, disposal, rows)
        ]
        columns = [ITEM_SIGN, ITEM_TITLE, WHY, ITEM_STATE]
        if not disposal:
            columns.append(ON_LIST)
        if disposal and disposal.is_paper:
            columns[2:2] = SHELF[:1]
        if disposal and disposal.approved_on:
            columns.insert(1, POSITION)
        empty = _("Nothing matches these filters.")
        context: dict[str, Any] = {
            "on_rows": offered,
            "table": fragments.table(
                request, self, rows, columns=columns, empty=empty, is_main=True, can_tick=bool(offered)
            ),
        }
        if disposal:
            trail = [Link(DISPOSALS.title, DISPOSALS.url()), Link(disposal, DISPOSALS.url_of(disposal))]
            context |= {"trail": trail, "heading": _("Items"), "subheading": disposal}
        return context


def _is_open(action: Action, actor: User, disposal: Disposal, rows: QuerySet[DisposalItem]) -> bool:
    guarded = Offer(name=action.name, label=action.label, right=action.right, check=ROW_GUARDS[action.name])
    state = ItemState.DROPPED if action.name == "put-back" else ItemState.LISTED
    return guarded.is_open_to(actor, disposal) and rows.filter(state=state).exists()


ITEMS = register(Items())


def disposals_panel(request: HttpRequest, case: Case) -> str | None:
    if not case.disposal_items.exists():
        return None
    columns = [Column(_("Disposal list"), "disposal"), POSITION, ITEM_STATE, Column(_("Remarks"), "remarks")]
    return fragments.table(
        request, ITEMS, ITEMS.visible(actor_of(request)).filter(case=case), columns=columns
    )


CASES.add(Panel(_("Disposal lists"), disposals_panel, 32))
