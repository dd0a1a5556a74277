"""The records on a transfer's list."""

from typing import Any

import django_filters
from django.db.models import Model, QuerySet
from django.http import HttpRequest
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_filters.fields import ModelChoiceField

from cases.models import Case
from cases.selectors.visibility import is_visible_case
from cases.views.case_lists import case_badges
from cases.views.case_pages import CASES
from office.models import User
from office.rights import OVERSEE_ARCHIVE, TRANSFER
from office.web.access import actor_of
from office.web.display import Link, size
from office.web.filters import LineFilter, NumberFilter, TextFilter
from office.web.forms import ReasonForm
from office.web.fragments import buttons, fact_list, fragment, table
from office.web.resources import Action, Panel, Resource, register
from office.web.tables import Column
from transfer.models import UNSENT, Transfer, TransferItem
from transfer.papers.spis import covering_dates
from transfer.selectors.lists import SPIS_ORDER
from transfer.serializers import TransferItemSerializer
from transfer.services import drafting, winding_up
from transfer.views import forms
from transfer.views.actions import PREPARE_AGAIN
from transfer.views.guide import transfer_badges
from transfer.views.transfers import TRANSFERS

ORDER = [f"case__{field}" for field in SPIS_ORDER]
SIGN = Column(_("Case sign"), lambda item: Link(item.case, CASES.url_of(item.case)), ORDER, "sign", "nowrap")
TITLE = Column(_("Title"), "case.title", style="wide")
CATEGORY = Column(_("Cat."), "case.category")
# True of every row of a list, and said once at the top of its transfer's page.
COMMON_BADGES = (_("On paper"), _("In a sent transfer"))
STATE = Column(
    _("State"), lambda item: [mark for mark in case_badges(item.case) if mark.text not in COMMON_BADGES]
)
TRANSFER_NUMBER = Column(
    _("Number of the transfer"), lambda item: Link(item.transfer.number, TRANSFERS.url_of(item.transfer))
)
ELECTRONIC_COLUMNS = [
    SIGN,
    TITLE,
    CATEGORY,
    Column(_("Closed on"), "case.closed_on", ["case__closed_on"], "closed_on"),
    Column(_("Documents"), "case.document_count", style="number"),
    Column(_("Size"), lambda item: size(item.case.size), ["case__size"], "size", "number"),
    STATE,
]
PAPER_COLUMNS = [
    SIGN,
    TITLE,
    CATEGORY,
    Column(_("Covering dates"), lambda item: covering_dates(item.case), style="nowrap"),
    Column(_("Volumes"), "case.volumes", style="number"),
    Column(_("Shelf mark"), "case.shelf_mark"),
    Column(_("Location"), "case.location"),
    STATE,
]


def _columns(transfer: Transfer) -> list[Column]:
    return ELECTRONIC_COLUMNS if transfer.is_electronic else PAPER_COLUMNS


def _may_change(request: HttpRequest, transfer: Transfer) -> bool:
    return transfer.state in UNSENT and TRANSFER.held_by(request.user)


class TransferNumberField(ModelChoiceField):
    def label_from_instance(self, transfer: Transfer) -> str:
        return transfer.number


class TransferFilter(django_filters.ModelChoiceFilter):
    field_class = TransferNumberField


class ItemFilters(django_filters.FilterSet):
    transfer = TransferFilter(label=_("Number of the transfer"), queryset=Transfer.objects.order_by("-pk"))
    q = TextFilter("case__sign", "case__title", label=_("Sign or title"))
    class_symbol = LineFilter("case__class_symbol", "startswith", label=_("JRWA class"))
    year = NumberFilter("case__year", label=_("Year"))


class Items(Resource[TransferItem]):
    name = "transfer-items"
    model = TransferItem
    title = _("Records on the lists of transfers")
    right = OVERSEE_ARCHIVE
    serializer = TransferItemSerializer
    filters = ItemFilters
    has_page = False
    empty = _("Records come here when a transfer is started.")
    ordering = ORDER
    columns = [*ELECTRONIC_COLUMNS, TRANSFER_NUMBER]
    list_actions = [
        Action(
            name="remove",
            label=_("Take off the list"),
            right=TRANSFER,
            service=drafting.take_out,
            form=ReasonForm,
            on_rows=True,
            explanation=format_lazy(
                "{} {}",
                _(
                    "They stay due, and wait for another transfer. A later term or an exemption is set on the case's page."
                ),
                PREPARE_AGAIN,
            ),
            done=_("Records taken off the list"),
        ),
        Action(
            name="pass-to-successor",
            label=_("Pass to the successor"),
            right=TRANSFER,
            check=winding_up.check_pass_to_successor,
            service=winding_up.pass_to_successor,
            form=ReasonForm,
            on_rows=True,
            explanation=_(
                "Only for archival records whose term has not passed, and which the successor needs for its work."
            ),
            done=_("The records are on the successor's list."),
        ),
    ]

    def visible(self, user: User) -> QuerySet[TransferItem]:
        seen = is_visible_case(user)
        return TransferItem.objects.filter(seen).select_related("case", "transfer")

    def parent(self, record: TransferItem) -> Model:
        return record.transfer

    def list_context(self, request: HttpRequest, rows: QuerySet[TransferItem]) -> dict[str, Any]:
        chosen = ItemFilters(request.GET, rows).form
        trail = [Link(TRANSFERS.title, TRANSFERS.url())]
        if not (transfer := chosen.is_valid() and chosen.cleaned_data["transfer"]):
            return {"trail": trail}
        may_change = _may_change(request, transfer)
        shown = table(
            request, self, rows, columns=_columns(transfer), empty=_("Nothing matches these filters."), is_main=True,
            can_tick=may_change,
        )  # fmt: skip
        context = {"trail": [*trail, Link(transfer, TRANSFERS.url_of(transfer))], "table": shown}
        if may_change and transfer.is_for_archive:
            return context
        # A successor's records have nobody to be passed to.
        offered = buttons(request, self) if may_change and rows.exists() else []
        return context | {"on_rows": [button for button in offered if button["action"].name == "remove"]}


ITEMS = register(Items())


def items_panel(request: HttpRequest, transfer: Transfer) -> str | None:
    items = ITEMS.visible(actor_of(request)).filter(transfer=transfer)
    shown = table(request, ITEMS, items, columns=_columns(transfer))
    context = {
        "table": shown,
        "url": f"{ITEMS.url()}?transfer={transfer.pk}",
        "may_change": _may_change(request, transfer),
    }
    return fragment(request, "transfer/list_panel.html", context) if shown else None


def transfer_panel(request: HttpRequest, case: Case) -> str | None:
    if not TRANSFERS.right.held_by(request.user) or not (
        transfer := Transfer.objects.filter(items__case=case).first()
    ):
        return None
    return fact_list(
        request,
        [
            (
                _("Number of the transfer"),
                [Link(transfer.number, TRANSFERS.url_of(transfer)), *transfer_badges(transfer)],
            )
        ],
    )


TRANSFERS.add(Panel(_("Records on the list"), items_panel, 20))
CASES.add(
    Panel(pgettext_lazy("panel", "Transfer"), transfer_panel, 32),
    Action(
        name="add-to-transfer",
        label=_("Add to a transfer"),
        right=TRANSFER,
        check=drafting.check_add_case,
        service=drafting.add_case,
        form=forms.AddCaseForm,
        creates=Transfer,
        done=_("Records added to the list"),
        style="more",
    ),
)
