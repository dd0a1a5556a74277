"""Batches of scans, and the scans in them."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any

import django_filters
from django.db.models import Case, QuerySet, When
from django.http import HttpRequest
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from rest_framework import serializers

from cases.scans.models import BatchScan, ScanBatch, Verdict
from cases.scans.selectors import visible_batch_scans, visible_batches, with_counts
from cases.scans.services import batches
from cases.scans.views import downloads
from cases.scans.views.display import READING_FIELDS, ReadingSerializer, record_panel, title_of
from cases.scans.views.forms import RecordForm, RegisterForm, ScansForm, SheetForm
from cases.selectors.visibility import visible_cases
from formats.scans.checking import summary
from office import clock
from office.models import Job, User
from office.rights import WORK_ON_RECORDS
from office.web.access import actor_of
from office.web.display import Badge, Tone, facts
from office.web.filters import IdFilter
from office.web.fragments import fragment, table
from office.web.history import HISTORY
from office.web.navigation import Duty, duties, in_menu
from office.web.resources import Action, Download, Panel, Resource, register, url_of
from office.web.responses import send_attachment
from office.web.tables import Column

WARNED_BEFORE = timedelta(days=7)
TONES: dict[str, Tone] = {Verdict.FAULTS: "danger", Verdict.WARNINGS: "warning", Verdict.SOUND: "good"}


class ScanBatchSerializer(serializers.ModelSerializer[ScanBatch]):
    scan_count = serializers.IntegerField()
    waiting_count = serializers.IntegerField()
    faulty_count = serializers.IntegerField()
    registered_count = serializers.IntegerField(source="registered_files")
    added_by = serializers.IntegerField(source="created_by_id")
    added_at = serializers.DateTimeField(source="created_at")

    class Meta:
        model = ScanBatch
        fields = [
            "id", "added_by", "added_at", "expires_on", "scan_count", "waiting_count", "faulty_count", "case",
            "registered_count",
        ]  # fmt: skip


class BatchScanSerializer(ReadingSerializer):
    class Meta:
        model = BatchScan
        fields = ["id", "batch", "name", "verdict", *READING_FIELDS]


class ScanFilters(django_filters.FilterSet):
    batch = IdFilter("batch")
    verdict = django_filters.ChoiceFilter(label=_("Result"), choices=Verdict.choices)


def _badge(verdict: str) -> Badge:
    return Badge(Verdict(verdict).label, TONES.get(verdict, "neutral"))


def _state(batch: Any) -> Badge:
    if not batch.scan_count:
        if batch.registered_files:
            return Badge(pgettext_lazy("scan batch", "Registered"), "good")
        return Badge(pgettext_lazy("scan batch", "Empty"))
    if batch.waiting_count or batch.faulty_count:
        return _badge(Verdict.WAITING if batch.waiting_count else Verdict.FAULTS)
    return Badge(pgettext_lazy("scan batch", "Ready to register"), "info")


def _remarks(scan: BatchScan) -> str:
    result = scan.result()
    return Truncator(" ".join(summary(result.faults or result.warnings))).chars(220)


def scans_panel(request: HttpRequest, batch: ScanBatch) -> str | None:
    rank = Case(*(When(verdict=verdict, then=place) for place, verdict in enumerate(Verdict.values)))
    if rows := table(request, BATCH_SCANS, batch.scans.order_by(rank, "name")):
        return rows
    case = visible_cases(actor_of(request)).filter(pk=batch.case_id or 0).first()
    context = {"batch": batch, "case": case, "case_url": url_of(case) if case else ""}
    return fragment(request, "scans/emptied.html", context)


class ScanBatches(Resource[ScanBatch]):
    name = "scan-batches"
    model = ScanBatch
    title = _("Batches of scans")
    right = WORK_ON_RECORDS
    serializer = ScanBatchSerializer
    introduction = _(
        "Check the metadata embedded in a delivery of scans, mend it, and register the scans in a case."
    )
    empty = _("You have no batch. Upload scans to check them.")
    columns = [
        Column(pgettext_lazy("scans", "Batch"), str),
        Column(_("State"), _state),
        Column(_("Scans"), lambda batch: batch.scan_count + batch.registered_files, style="number"),
        Column(_("Scans with faults"), "faulty_count", style="number"),
        Column(_("Added on"), "created_at", ["created_at"]),
        Column(_("Deleted automatically on"), lambda batch: batch.expires_on if batch.scan_count else None),
    ]
    list_actions = [
        Action(
            name="new",
            label=_("Upload scans"),
            right=WORK_ON_RECORDS,
            service=batches.add_scans,
            form=ScansForm,
            explanation=_(
                "The scans will be checked, and nothing is registered yet. A batch is deleted 30 days after "
                "its last change."
            ),
            submit=_("Upload and check"),
            done=_("The scans are uploaded."),
            creates=ScanBatch,
            style="primary",
        )
    ]
    actions = [
        Action(
            name="register",
            label=_("Register in a case"),
            right=WORK_ON_RECORDS,
            check=batches.check_register,
            service=batches.order_registration,
            form=RegisterForm,
            explanation=_(
                "Each scan becomes a document, described by its record, and leaves the batch. From then on its "
                "file never changes. Download the report first if you want to keep it."
            ),
            done=_("The scans are being registered."),
            creates=Job,
            style="primary",
        ),
        Action(
            name="values",
            label=_("Write values from a spreadsheet"),
            right=WORK_ON_RECORDS,
            check=batches.check_change,
            service=batches.write_from_sheet,
            form=SheetForm,
            explanation=_(
                "The easiest way is to download the report, correct it and send it here. A row names its file in "
                "the column “File”, or has * there for every file. An empty cell changes nothing, [remove] "
                "removes the element, and | parts the items of a list. The pictures stay as they are."
            ),
            submit=_("Write the values"),
            done=_("The values are being written."),
            creates=Job,
        ),
        Action(
            name="scans",
            label=_("Add scans"),
            right=WORK_ON_RECORDS,
            check=batches.check_add,
            service=batches.add_scans,
            form=ScansForm,
            done=_("The scans are uploaded."),
            style="more",
        ),
        Action(
            name="discard",
            label=_("Delete the batch"),
            right=WORK_ON_RECORDS,
            check=batches.check_delete,
            service=batches.delete_batch,
            explanation=_(
                "The scans that are still in the batch will be deleted for good. Registered ones stay."
            ),
            done=_("The batch is deleted."),
            style="danger",
        ),
    ]
    downloads = [
        Download(name=name, label=label, right=WORK_ON_RECORDS, check=batches.check_register, respond=respond)
        for name, label, respond in (
            ("report.xlsx", _("Report (XLSX)"), downloads.send_report),
            ("scans.zip", _("All the scans (ZIP)"), downloads.send_files),
        )
    ]
    panels = [Panel(_("Scans"), scans_panel, 10), HISTORY]

    def visible(self, user: User) -> QuerySet[ScanBatch]:
        return with_counts(visible_batches(user))

    def badges(self, record: ScanBatch) -> list[Badge]:
        return [_state(record)]

    def facts(self, record: ScanBatch) -> list[tuple[Any, object]]:
        return [*super().facts(record)[2:], *facts(record, "created_by")]


class BatchScans(Resource[BatchScan]):
    name = "batch-scans"
    model = BatchScan
    title = _("Scans in batches")
    right = WORK_ON_RECORDS
    serializer = BatchScanSerializer
    filters = ScanFilters
    ordering = ("pk",)
    columns = [
        Column(_("File"), "name", style="wide"),
        Column(_("Result"), lambda scan: _badge(scan.verdict)),
        Column(_("Title"), title_of),
        Column("ImageNumber", "image_number", style="number"),
        Column(_("Remarks"), _remarks, style="wide"),
    ]
    actions = [
        Action(
            name="record",
            label=_("Change the record"),
            right=WORK_ON_RECORDS,
            check=batches.check_edit,
            service=batches.edit_record,
            form=RecordForm,
            submit=_("Write the values"),
            done=_("The values are being written."),
            creates=Job,
            style="primary",
        ),
        Action(
            name="remove",
            label=_("Remove from the batch"),
            right=WORK_ON_RECORDS,
            check=batches.check_remove,
            service=batches.remove_scan,
            explanation=_("The uploaded file will be deleted for good."),
            done=_("The scan is removed from the batch."),
            style="danger",
        ),
    ]
    downloads = [
        Download(name="content", label=_("Download"), right=WORK_ON_RECORDS, respond=send_attachment)
    ]
    panels = [Panel(_("Record embedded in the scan"), record_panel)]

    def visible(self, user: User) -> QuerySet[BatchScan]:
        return visible_batch_scans(user)

    def badges(self, record: BatchScan) -> list[Badge]:
        return [_badge(record.verdict)]

    def facts(self, record: BatchScan) -> list[tuple[Any, object]]:
        return facts(record, "format", "pages", "added_at")

    def parent(self, record: BatchScan) -> ScanBatch:
        return record.batch

    def page_context(self, request: HttpRequest, record: BatchScan) -> dict[str, Any]:
        return {"job": batches.running_job(record.batch)}


SCAN_BATCHES = register(ScanBatches())
BATCH_SCANS = register(BatchScans())
in_menu(SCAN_BATCHES, "registry", 28)


@duties(WORK_ON_RECORDS)
def waiting_batches(user: User) -> Iterator[Duty]:
    days = list(visible_batches(user).filter(scans__isnull=False).distinct().values_list("pk", "expires_on"))
    expiring = sum(day <= clock.today() + WARNED_BEFORE for _batch, day in days)
    yield Duty(_("Batches of scans to register"), SCAN_BATCHES.url(), len(days) - expiring)
    yield Duty(
        _("Unregistered batches of scans that expire within a week"), SCAN_BATCHES.url(), expiring, "warning"
    )
