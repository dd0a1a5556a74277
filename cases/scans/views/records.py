"""The records of registered files."""

from typing import Any

import django_filters
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from cases.models import Document
from cases.scans.models import ScanRecord
from cases.scans.selectors import visible_records
from cases.scans.services import copies
from cases.scans.views.display import READING_FIELDS, ReadingSerializer, record_panel, title_of
from cases.scans.views.forms import CopyForm
from cases.views.documents import DOCUMENTS, FILES
from office.models import Job, User
from office.rights import READ_RECORDS, WORK_ON_RECORDS
from office.web.access import actor_of
from office.web.filters import IdFilter
from office.web.fragments import table
from office.web.resources import Action, Panel, Resource, register
from office.web.tables import Column

COPY = Action(
    name="scan-copy",
    label=_("Change the scan's record in a copy"),
    right=WORK_ON_RECORDS,
    check=copies.check_copy,
    service=copies.order_copy,
    form=CopyForm,
    explanation=_(
        "A registered file never changes. The values are written into a copy with the same picture, "
        "which is registered as a version of this document."
    ),
    submit=_("Make the copy"),
    done=_("The copy is being made. It will appear among the related documents."),
    creates=Job,
    style="more",
)


class ScanRecordSerializer(ReadingSerializer):
    document = serializers.IntegerField(source="file.document_id")
    name = serializers.CharField(source="file.name")

    class Meta:
        model = ScanRecord
        fields = ["file", "document", "name", *READING_FIELDS]


class RecordFilters(django_filters.FilterSet):
    document = IdFilter("file__document")
    image_number = django_filters.NumberFilter(
        label="ImageNumber", min_value=1, max_value=2**32, decimal_places=0
    )


def _panel(request: HttpRequest, row: ScanRecord, *, is_brief: bool = False) -> str:
    url = ""
    if COPY.is_open_to(actor_of(request), row.file):
        # The job's progress, and then the copy, are on the document's page.
        url = f"{FILES.url(COPY.name, row.file)}?next={DOCUMENTS.url_of(row.file.document)}"
    return record_panel(request, row, is_brief=is_brief, copy_url=url)


class ScanRecords(Resource[ScanRecord]):
    name = "scan-records"
    model = ScanRecord
    title = _("Records embedded in scans")
    right = READ_RECORDS
    serializer = ScanRecordSerializer
    filters = RecordFilters
    columns = [
        Column(_("File"), str),
        Column(_("Title"), title_of, style="wide"),
        Column(_("Name of the page"), lambda row: row.record.get("PageName")),
        Column("ImageNumber", "image_number", style="number"),
    ]
    panels = [Panel(_("Record embedded in the scan"), _panel)]

    def visible(self, user: User) -> QuerySet[ScanRecord]:
        return visible_records(user)

    def facts(self, record: ScanRecord) -> list[tuple[Any, object]]:
        return []

    def parent(self, record: ScanRecord) -> Document:
        return record.file.document


SCAN_RECORDS = register(ScanRecords())


def document_panel(request: HttpRequest, document: Document) -> str | None:
    rows = visible_records(actor_of(request)).filter(file__document=document).order_by("pk")
    first = list(rows[:2])
    if len(first) > 1:
        return table(request, SCAN_RECORDS, rows)
    return _panel(request, first[0], is_brief=True) if first else None


DOCUMENTS.add(Panel(_("Record embedded in the scan"), document_panel, 45))
FILES.add(COPY)
