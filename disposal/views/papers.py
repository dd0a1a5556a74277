"""A disposal's papers."""

import django_filters
from django.db.models import Model, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from disposal.models import Disposal, Paper, PaperKind
from disposal.selectors.visibility import visible_papers
from disposal.serializers import DisposalPaperSerializer
from disposal.views.lists import DISPOSALS
from office.models import User
from office.rights import READ_RECORDS
from office.web.access import actor_of
from office.web.display import Link, size
from office.web.filters import IdFilter
from office.web.fragments import table
from office.web.resources import Download, Panel, Resource, register
from office.web.responses import send_attachment
from office.web.tables import Column


def paper_link(paper: Paper) -> Link:
    return Link(paper.title, PAPERS.url("content", paper))


class PaperFilters(django_filters.FilterSet):
    kind = django_filters.ChoiceFilter(label=_("Kind"), choices=PaperKind.choices)
    disposal = IdFilter()
    consent = IdFilter()


class Papers(Resource[Paper]):
    name = "disposal-papers"
    model = Paper
    title = _("Papers of the disposal")
    right = READ_RECORDS
    serializer = DisposalPaperSerializer
    filters = PaperFilters
    ordering = ("pk",)
    has_page = False
    columns = [
        Column(_("Title"), paper_link, style="wide"),
        Column(_("File"), "name"),
        Column(_("Size"), lambda paper: size(paper.stored.size), style="number"),
        Column(_("Added on"), "added_at"),
    ]
    downloads = [Download(name="content", label=_("File"), right=READ_RECORDS, respond=send_attachment)]

    def visible(self, user: User) -> QuerySet[Paper]:
        return visible_papers(user).select_related("stored")

    def parent(self, record: Paper) -> Model | None:
        return record.disposal or record.consent


PAPERS: Papers = register(Papers())


def papers_panel(request: HttpRequest, disposal: Disposal) -> str | None:
    return table(request, PAPERS, PAPERS.visible(actor_of(request)).filter(disposal=disposal))


DISPOSALS.add(Panel(PAPERS.title, papers_panel, 10))
