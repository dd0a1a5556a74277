"""The list of transfers, and a transfer's page."""

from typing import Any

import django_filters
from django.db.models import Model, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext, pgettext_lazy

from cases.models import Medium
from office.models import User
from office.rights import OVERSEE_ARCHIVE
from office.web.access import actor_of
from office.web.display import Badge, Link, facts, size
from office.web.filters import IdFilter
from office.web.history import HISTORY
from office.web.navigation import in_menu
from office.web.resources import Download, Resource, register, url_of
from office.web.tables import Column
from transfer.models import UNSENT, Transfer, TransferState
from transfer.selectors.lists import is_stale
from transfer.serializers import TransferSerializer
from transfer.services import keeping
from transfer.views import actions, check, guide, papers


def extent(transfer: Transfer) -> str:
    if not transfer.is_electronic:
        return ngettext("%(count)s folder", "%(count)s folders", transfer.volumes) % {
            "count": transfer.volumes
        }
    return size(transfer.size) if transfer.sha256 else f"≈ {size(transfer.size)}"


class TransferFilters(django_filters.FilterSet):
    state = django_filters.ChoiceFilter(label=_("State"), choices=TransferState.choices)
    medium = django_filters.ChoiceFilter(label=_("Medium"), choices=Medium.choices)
    winding_up = IdFilter()


class Transfers(Resource[Transfer]):
    name = "transfers"
    model = Transfer
    title = _("Transfers")
    right = OVERSEE_ARCHIVE
    serializer = TransferSerializer
    filters = TransferFilters
    introduction = _(
        "Category A goes to the state archive after 10 years, or 25 on paper. Another term or an exemption "
        "is set on the page of a class or a case."
    )
    empty = _("There has been no transfer yet. The archive liaison starts one when records fall due.")
    detail_template = "transfer/transfer.html"
    columns = [
        Column(_("Number"), str, ["pk"], key="number", style="nowrap"),
        Column(pgettext_lazy("transfer", "Recipient"), "recipient"),
        Column(_("Covering dates"), "years", style="nowrap"),
        Column(_("Items of the spis"), "case_count", style="number"),
        Column(_("Size"), extent, style="number"),
        Column(_("State"), guide.transfer_badges, ["state"]),
    ]
    list_actions = [actions.START]
    actions = [*actions.PREPARING, *actions.COURSE]
    downloads = [
        papers.PACKAGE,
        papers.ZIP,
        Download(
            name="check.xlsx",
            label=_("The whole check (XLSX)"),
            right=right,
            check=check.check_has_findings,
            respond=check.send_findings,
            in_menu=False,
        ),
    ]
    panels = [papers.PANEL, HISTORY]

    def visible(self, user: User) -> QuerySet[Transfer]:
        return Transfer.objects.prefetch_related("papers__stored")

    def subheading(self, record: Transfer) -> str:
        return record.recipient

    def badges(self, record: Transfer) -> list[Badge]:
        return guide.transfer_badges(record)

    def parent(self, record: Transfer) -> Model | None:
        return record.winding_up

    def facts(self, record: Transfer) -> list[tuple[Any, object]]:
        filed_in = record.papers_case
        # A large year was split into these.
        others = Transfer.objects.filter(state__in=UNSENT).exclude(pk=record.pk).order_by("pk")
        return [
            (_("Covering dates"), record.years),
            *facts(record, "case_count"),
            *(facts(record, "document_count", "container") if record.is_electronic else []),
            (_("Size"), extent(record)),
            *facts(record, "reference", "due_by", "agreement", "prepared_at", "sent_on", "answered_on"),
            *facts(record, "answer_remarks", "handed_over_on"),
            *([] if record.confirmed_on else facts(record, "confirmation_due_on")),
            *facts(record, "confirmed_on", "confirmation_reference"),
            (_("Papers filed in"), Link(filed_in, url_of(filed_in)) if filed_in else None),
            (
                _("Other unsent transfers"),
                [Link(other.number, self.url_of(other)) for other in others if record.state in UNSENT],
            ),
        ]

    def page_context(self, request: HttpRequest, record: Transfer) -> dict[str, Any]:
        found = list(check.findings_for(actor_of(request), record, check.MOST_ON_PAGE + 1))
        standing = {"is_blocked": bool(found), "is_stale": is_stale(record)}
        is_building = record.state in UNSENT and keeping.jobs_at_work(record).exists()
        take_out = next(action for action in self.actions if action.name == "remove-blocked")
        return {
            "steps": guide.steps(record, **standing),
            "next": None if is_building else guide.what_next(record, **standing),
            "findings": found[: check.MOST_ON_PAGE],
            "has_more_findings": len(found) > check.MOST_ON_PAGE,
            "may_take_out": bool(found) and take_out.is_open_to(actor_of(request), record),
        }


TRANSFERS = register(Transfers())
in_menu(TRANSFERS, "transfer", 10)
