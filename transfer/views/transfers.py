"""Transfers and their papers."""

from typing import Any

import django_filters
from django.db.models import Model, QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from cases.models import Medium
from office import attachments
from office.models import User
from office.rights import OVERSEE_ARCHIVE
from office.web.access import actor_of
from office.web.display import Badge, Link, facts, size
from office.web.filters import IdFilter
from office.web.fragments import fragment
from office.web.history import HISTORY
from office.web.navigation import in_menu
from office.web.resources import Download, Panel, Resource, register, url_of
from office.web.responses import send_file
from office.web.tables import Column
from transfer.models import UNSENT, Container, PaperKind, Transfer, TransferPaper, TransferState
from transfer.selectors.lists import is_stale, papers_in_order
from transfer.serializers import TransferPaperSerializer, TransferSerializer
from transfer.services import keeping, package
from transfer.views import actions, check, guide


def send_paper(request: HttpRequest, paper: TransferPaper) -> HttpResponseBase:
    content = package.read_paper(actor_of(request), paper)
    return send_file(request, content, paper.name, sha256=attachments.stored_file(paper).sha256)


class PaperFilters(django_filters.FilterSet):
    transfer = IdFilter()
    kind = django_filters.ChoiceFilter(label=_("Kind"), choices=PaperKind.choices)


class Papers(Resource[TransferPaper]):
    name = "transfer-papers"
    model = TransferPaper
    title = _("Files of the transfer")
    right = OVERSEE_ARCHIVE
    serializer = TransferPaperSerializer
    filters = PaperFilters
    has_page = False
    columns = [
        Column(
            _("File"), lambda paper: Link(paper.name, reverse("transfer-papers:content", args=[paper.pk]))
        ),
        Column(_("Kind"), "kind"),
    ]
    downloads = [
        Download(
            name="content", label=_("Download"), right=right, check=package.check_read, respond=send_paper
        )
    ]

    def visible(self, user: User) -> QuerySet[TransferPaper]:
        return TransferPaper.objects.select_related("stored", "transfer")

    def parent(self, record: TransferPaper) -> Model:
        return record.transfer


def papers_panel(request: HttpRequest, transfer: Transfer) -> str | None:
    papers = papers_in_order(transfer)
    if papers and is_stale(transfer):
        papers = [
            paper for paper in papers if paper.kind not in (*keeping.PACKAGE_KINDS, *keeping.PREPARED_KINDS)
        ]
    has_package = any(paper.kind == PaperKind.PACKAGE for paper in papers)
    context = {
        "papers": papers,
        "transfer": transfer,
        "is_folder": has_package and transfer.container == Container.FOLDER,
    }
    return fragment(request, "transfer/papers.html", context) if papers else None


def check_package_download(actor: User, transfer: Transfer) -> None:
    package.check_read(actor, package.package_of(transfer))


def extent(transfer: Transfer) -> str:
    if not transfer.is_electronic:
        return _("volumes: %(count)s") % {"count": transfer.volumes}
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
        Download(
            name="package",
            label=PaperKind.PACKAGE.label,
            right=right,
            check=check_package_download,
            respond=lambda request, transfer: send_paper(request, package.package_of(transfer)),
            in_menu=False,
        ),
        Download(
            name="check.xlsx",
            label=_("The whole check (XLSX)"),
            right=right,
            check=check.check_has_findings,
            respond=check.send_findings,
            in_menu=False,
        ),
    ]
    panels = [Panel(Papers.title, papers_panel, 10), HISTORY]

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
PAPERS = register(Papers())
in_menu(TRANSFERS, "transfer", 10)
