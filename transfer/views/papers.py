"""A transfer's files: one by one, or all but the package together."""

import shutil
import zipfile
from typing import BinaryIO

import django_filters
from django.db.models import Model, QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from formats.package.names import Names, extension, safe_stem
from office import attachments
from office.errors import Refused
from office.models import User
from office.rights import OVERSEE_ARCHIVE
from office.web.access import actor_of
from office.web.display import Link
from office.web.filters import IdFilter
from office.web.fragments import fragment
from office.web.resources import Download, Panel, Resource, register, url_of
from office.web.responses import send_file, send_written
from office.web.tables import Column
from transfer.models import Container, PaperKind, Transfer, TransferPaper
from transfer.serializers import TransferPaperSerializer
from transfer.services import keeping, package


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
    empty = _("A transfer gets its files when it is prepared.")
    columns = [
        Column(
            _("File"), lambda paper: Link(paper.name, reverse("transfer-papers:content", args=[paper.pk]))
        ),
        Column(_("Kind"), "kind"),
        Column(
            _("Number of the transfer"), lambda paper: Link(paper.transfer.number, url_of(paper.transfer))
        ),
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


PAPERS = register(Papers())


def _zipped_papers(transfer: Transfer) -> list[TransferPaper]:
    """The package may have many gigabytes, and its own download can be resumed."""
    return [paper for paper in keeping.current_papers(transfer) if paper.kind != PaperKind.PACKAGE]


def check_has_papers(actor: User, transfer: Transfer) -> None:
    keeping.require_fresh(transfer)
    if not _zipped_papers(transfer):
        raise Refused(_("The transfer has not been prepared yet."))


def send_papers(request: HttpRequest, transfer: Transfer) -> HttpResponseBase:
    def write(out: BinaryIO) -> None:
        # The recipient's letters keep the names that they came with, which may repeat.
        names = Names()
        with zipfile.ZipFile(out, "w") as archive:
            for paper in _zipped_papers(transfer):
                added_at = timezone.localtime(paper.added_at).timetuple()[:6]
                member = zipfile.ZipInfo(names.new(paper.name, extension(paper.name)), added_at)
                member.file_size = attachments.stored_file(paper).size
                with (
                    package.read_paper(actor_of(request), paper) as content,
                    archive.open(member, "w") as copy,
                ):
                    shutil.copyfileobj(content, copy)

    return send_written(request, f"przekazanie-{safe_stem(transfer.number)}.zip", write)


def check_package_download(actor: User, transfer: Transfer) -> None:
    package.check_read(actor, package.package_of(transfer))


def papers_panel(request: HttpRequest, transfer: Transfer) -> str | None:
    if not (papers := keeping.current_papers(transfer)):
        return None
    has_package = any(paper.kind == PaperKind.PACKAGE for paper in papers)
    context = {
        "papers": papers,
        "transfer": transfer,
        "has_package": has_package,
        "is_folder": has_package and transfer.container == Container.FOLDER,
        "offers_zip": len(papers) > 1 and ZIP.is_open_to(actor_of(request), transfer),
    }
    return fragment(request, "transfer/papers.html", context)


ZIP = Download(
    name="papers.zip",
    label=_("Download all the papers (ZIP)"),
    right=OVERSEE_ARCHIVE,
    check=check_has_papers,
    respond=send_papers,
    in_menu=False,
)
PACKAGE = Download(
    name="package",
    label=PaperKind.PACKAGE.label,
    right=OVERSEE_ARCHIVE,
    check=check_package_download,
    respond=lambda request, transfer: send_paper(request, package.package_of(transfer)),
    in_menu=False,
)
PANEL = Panel(Papers.title, papers_panel, 10)
