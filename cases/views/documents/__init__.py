"""Documents: a first, short form of their pages."""

from typing import Any

import django_filters
from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from cases.models import Case, Direction, Document, DocumentFile
from cases.selectors.timeline import events_of_document
from cases.selectors.visibility import visible_documents, visible_files
from cases.services import documents, lifecycle
from cases.views.case_pages import CASES
from formats.metadata.model import EventDate, Metadata, Title
from formats.metadata.values import MAX_LINE
from office.models import User
from office.rights import READ_RECORDS, WORK_ON_RECORDS
from office.web.access import actor_of
from office.web.display import size
from office.web.filters import IdFilter, TextFilter
from office.web.forms import ActionForm, IdempotencyKeyField, LineField, UploadsField, VagueDateField
from office.web.fragments import table
from office.web.history import timeline
from office.web.navigation import in_menu
from office.web.resources import Action, Download, Panel, Resource, register
from office.web.responses import send_file
from office.web.tables import Column


class RegisterForm(ActionForm):
    files = UploadsField(label=_("Files"), required=False)
    title = LineField(label=_("Title"), required=False, max_length=MAX_LINE)
    direction = forms.ChoiceField(label=_("Direction"), choices=Direction.choices, initial=Direction.INTERNAL)
    dated = VagueDateField(label=_("Date of the document"), required=False)
    idempotency_key = IdempotencyKeyField()

    def arguments(self) -> dict[str, Any]:
        values = super().arguments()
        title, dated = values.pop("title"), values.pop("dated")
        dates = [EventDate(type="stworzony", on=dated)] if dated else []
        return values | {"metadata": Metadata(title=Title(text=title) if title else None, dates=dates)}


class DocumentSerializer(serializers.ModelSerializer[Document]):
    class Meta:
        model = Document
        fields = ["id", "identifier", "state", "direction", "title", "dated", "metadata", "size", "revision"]


class FileSerializer(serializers.ModelSerializer[DocumentFile]):
    class Meta:
        model = DocumentFile
        fields = [
            "id",
            "document",
            "name",
            "size",
            "sha256",
            "media_type",
            "pronom_id",
            "is_encrypted",
            "is_signed",
        ]


class DocumentFilters(django_filters.FilterSet):
    q = TextFilter("title", "correspondent")
    case = IdFilter("filings__case")


def send_content(request: HttpRequest, file: DocumentFile) -> HttpResponseBase:
    content = documents.read_file(actor_of(request), file)
    return send_file(request, content, file.name, media_type="application/octet-stream", sha256=file.sha256)


class Files(Resource[DocumentFile]):
    name = "files"
    model = DocumentFile
    title = _("Files")
    right = READ_RECORDS
    serializer = FileSerializer
    ordering = ("pk",)
    columns = [Column(_("File"), "name"), Column(_("Size"), lambda file: size(file.size), style="number")]
    downloads = [
        Download(
            name="content",
            label=_("Download"),
            right=READ_RECORDS,
            check=documents.require_readable,
            respond=send_content,
        )
    ]

    def visible(self, user: User) -> QuerySet[DocumentFile]:
        return visible_files(user)

    def parent(self, record: DocumentFile) -> Document:
        return record.document


class Documents(Resource[Document]):
    name = "documents"
    model = Document
    title = _("Documents")
    right = READ_RECORDS
    serializer = DocumentSerializer
    filters = DocumentFilters
    columns = [
        Column(_("Title"), str, style="wide"),
        Column(_("Direction"), "direction"),
        Column(_("Registered on"), "registered_at"),
    ]
    panels = [
        Panel(_("Files"), lambda request, document: table(request, FILES, document.files.all()), 10),
        Panel(
            _("History"),
            lambda request, document: timeline(request, events_of_document(actor_of(request), document)),
            90,
        ),
    ]

    def visible(self, user: User) -> QuerySet[Document]:
        return visible_documents(user)


DOCUMENTS = register(Documents())
FILES = register(Files())
in_menu(DOCUMENTS, "work", 30)


def documents_panel(request: HttpRequest, case: Case) -> str | None:
    return table(request, DOCUMENTS, case.documents.order_by("pk"))


CASES.add(
    Panel(_("Documents"), documents_panel, 10),
    Action(
        name="documents",
        label=_("Add a document"),
        right=WORK_ON_RECORDS,
        check=lifecycle.check_work,
        service=documents.register_document,
        form=RegisterForm,
        creates=Document,
        style="primary",
    ),
)
