from collections.abc import Sequence
from typing import Any

import django_filters
from django.db.models import QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.translation import gettext_lazy as _

from cases.models import Document, DocumentFile
from cases.selectors.visibility import visible_files
from cases.serializers import FileSerializer
from cases.services import documents
from office.models import User
from office.rights import READ_RECORDS
from office.web.access import actor_of
from office.web.display import Badge, Link, facts, size
from office.web.filters import IdFilter, LineFilter, TextFilter
from office.web.resources import Download, Resource, register
from office.web.responses import send_file
from office.web.tables import Column


def file_badges(files: Sequence[DocumentFile]) -> list[Badge]:
    marks = [
        (any(file.is_signed for file in files), Badge(_("Signed"), "good")),
        (any(file.is_encrypted for file in files), Badge(_("Encrypted"), "warning")),
        (any(file.stored_id is None for file in files), Badge(_("Removed after transfer"))),
    ]
    return [badge for applies, badge in marks if applies]


def send_content(request: HttpRequest, file: DocumentFile) -> HttpResponseBase:
    content = documents.read_file(actor_of(request), file)
    return send_file(request, content, file.name, media_type="application/octet-stream", sha256=file.sha256)


def _content_link(file: DocumentFile) -> Link | None:
    return Link(_("Download"), FILES.url("content", file)) if file.stored_id else None


class FileFilters(django_filters.FilterSet):
    q = TextFilter("name")
    sha256 = LineFilter(label="SHA-256")
    document = IdFilter()


class Files(Resource[DocumentFile]):
    name = "files"
    model = DocumentFile
    title = _("Files")
    right = READ_RECORDS
    serializer = FileSerializer
    filters = FileFilters
    ordering = ("pk",)
    columns = [
        Column(_("File"), "name", style="wide"),
        Column(_("Size"), lambda file: size(file.size), style="number"),
        Column(_("Remarks"), lambda file: file_badges([file])),
        Column(_("Content"), _content_link),
    ]
    downloads = [
        Download(
            name="content",
            label=_("Original file"),
            right=READ_RECORDS,
            check=documents.require_readable,
            respond=send_content,
        )
    ]

    def visible(self, user: User) -> QuerySet[DocumentFile]:
        return visible_files(user)

    def parent(self, record: DocumentFile) -> Document:
        return record.document

    def badges(self, record: DocumentFile) -> list[Badge]:
        return file_badges([record])

    def facts(self, record: DocumentFile) -> list[tuple[Any, object]]:
        return [(_("Size"), size(record.size)), *facts(record, "media_type", "pronom_id", "sha256")]


FILES = register(Files())
