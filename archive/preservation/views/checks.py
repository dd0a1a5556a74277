"""Checksum checks, the faults that they find, and the formats held."""

from typing import Any

import django_filters
from django import forms
from django.db.models import OuterRef, QuerySet, Subquery
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from rest_framework import serializers

from archive.preservation.models import ChecksumCheck, FileFault, FormatHeld
from archive.preservation.selectors import OVERSEE_PRESERVATION, PRESERVE, standing_faults
from archive.preservation.services import checks, faults, formats_held
from cases.models import Document
from cases.selectors.visibility import visible_files
from cases.views.documents import DOCUMENTS
from formats.content.identify import usual_extension
from office import jobs, store
from office.models import Job, User
from office.web.access import actor_of
from office.web.display import Badge, Link, Tone, facts, size
from office.web.exports import list_exports
from office.web.fragments import table
from office.web.resources import Action, Panel, Resource, register
from office.web.tables import Column

OUTLOOK_TONES: dict[str, Tone] = {formats_held.Outlook.OPEN: "good", formats_held.Outlook.WATCH: "warning"}
SIZE = Column(_("Size"), lambda row: size(row.size), ["size"], style="number")


def check_badge(check: ChecksumCheck) -> Badge:
    if check.fault_count:
        return Badge(_("Faults found"), "danger")
    return Badge(_("All files sound"), "good") if check.finished_at else Badge(_("Under way"), "info")


class ChecksumCheckSerializer(serializers.ModelSerializer[ChecksumCheck]):
    class Meta:
        model = ChecksumCheck
        fields = [
            "id", "started_by", "started_at", "finished_at", "expected_count", "file_count", "size", "fault_count",
        ]  # fmt: skip


def faults_panel(request: HttpRequest, *check: ChecksumCheck) -> str | None:
    return table(request, FAULTS, FAULTS.visible(actor_of(request)).filter(pk__in=standing_faults()))


class Checks(Resource[ChecksumCheck]):
    name = "checksum-checks"
    model = ChecksumCheck
    title = _("Checksum checks")
    right = OVERSEE_PRESERVATION
    serializer = ChecksumCheckSerializer
    introduction = _(
        "Every stored file is read and compared with the SHA-256 that it had when it arrived. Checks start "
        "by themselves, as often as the procedure says."
    )
    empty = _("No check has been made yet. The first starts within a day of the first stored file.")
    columns = [
        Column(_("Checksum check"), str),
        Column(pgettext_lazy("preservation", "Started on"), "started_at"),
        Column(_("Finished on"), "finished_at"),
        Column(_("Files read"), "file_count", style="number"),
        SIZE,
        Column(_("Faulty files"), "fault_count", style="number"),
        Column(_("State"), check_badge),
    ]
    list_actions = [
        Action(
            name="new",
            label=_("Check all files now"),
            right=PRESERVE,
            check=checks.check_start,
            service=checks.start_check,
            creates=ChecksumCheck,
            done=_("Checksum check started"),
            style="primary",
        )
    ]
    panels = [Panel(_("Faults that still stand"), faults_panel)]

    def visible(self, user: User) -> QuerySet[ChecksumCheck]:
        return ChecksumCheck.objects.all()

    def badges(self, record: ChecksumCheck) -> list[Badge]:
        return [check_badge(record)]

    def facts(self, record: ChecksumCheck) -> list[tuple[Any, object]]:
        return [
            *facts(record, "started_by", "started_at", "finished_at", "file_count", "fault_count"),
            (_("Size"), size(record.size)),
        ]

    def page_context(self, request: HttpRequest, record: ChecksumCheck) -> dict[str, Any]:
        # Of the readers' jobs, the latest need not be the last to end.
        reading = jobs.jobs_of(record).filter(state__in=Job.UNFINISHED).order_by("pk").first()
        return {"job": reading} if reading or record.finished_at else {}


def fault_badge(fault: FileFault) -> Badge:
    if fault.is_open:
        return Badge(_("To be restored"), "danger")
    return (
        Badge(_("Sound again"), "good") if fault.mended_at else Badge(pgettext_lazy("file", "No longer held"))
    )


def document_of(fault: Any) -> Link | None:
    return fault.document_id and Link(fault.file_name, DOCUMENTS.url_of(Document(pk=fault.document_id)))


class FileFaultSerializer(serializers.ModelSerializer[FileFault]):
    document = serializers.IntegerField(source="document_id", allow_null=True)
    is_open = serializers.BooleanField()

    class Meta:
        model = FileFault
        fields = ["id", "file_id", "document", "problem", "found_at", "mended_at", "is_open"]


class FaultFilters(django_filters.FilterSet):
    is_open = django_filters.BooleanFilter(
        label=_("To be restored"), method="filter_standing", widget=forms.CheckboxInput
    )

    def filter_standing(self, rows: QuerySet[FileFault], name: str, value: bool) -> QuerySet[FileFault]:
        return rows.filter(pk__in=standing_faults()) if value else rows


class Faults(Resource[FileFault]):
    name = "file-faults"
    model = FileFault
    title = _("Faulty files")
    right = OVERSEE_PRESERVATION
    serializer = FileFaultSerializer
    filters = FaultFilters
    has_page = False
    introduction = _(
        "Put a sound copy from a backup in the file's place in the store, then choose “Read it again”."
    )
    empty = _("No fault has ever been found.")
    columns = [
        Column(_("Place in the store"), lambda fault: store.place_of(fault.file_id)),
        Column(_("File"), document_of),
        Column(pgettext_lazy("preservation", "Fault"), "problem"),
        Column(_("Found on"), "found_at", ["found_at"]),
        Column(_("State"), fault_badge),
    ]
    list_downloads = list_exports(title, columns, right)
    actions = [
        Action(
            name="recheck",
            label=_("Read it again"),
            right=PRESERVE,
            check=faults.check_recheck,
            service=faults.recheck,
            done=_("File found sound again"),
        )
    ]

    def visible(self, user: User) -> QuerySet[FileFault]:
        # Whose file it is shows only to those who may see the document.
        file = visible_files(user).filter(stored=OuterRef("stored"))
        return FileFault.objects.annotate(
            document_id=Subquery(file.values("document")[:1]), file_name=Subquery(file.values("name")[:1])
        )


def outlook_badge(held: FormatHeld) -> Badge:
    outlook = formats_held.outlook_of(held.media_type)
    return Badge(outlook.label, OUTLOOK_TONES.get(outlook, "neutral"))


class FormatHeldSerializer(serializers.ModelSerializer[FormatHeld]):
    outlook = serializers.SerializerMethodField()

    class Meta:
        model = FormatHeld
        fields = [
            "id",
            "media_type",
            "pronom_id",
            "file_count",
            "size",
            "encrypted_count",
            "outlook",
            "counted_at",
        ]

    def get_outlook(self, held: FormatHeld) -> str:
        return formats_held.outlook_of(held.media_type).value


class FormatsHeld(Resource[FormatHeld]):
    name = "formats-held"
    model = FormatHeld
    title = _("Formats held")
    right = OVERSEE_PRESERVATION
    serializer = FormatHeldSerializer
    has_page = False
    ordering = ("pk",)
    list_template = "preservation/formats.html"
    introduction = _(
        "The files of all documents, by format. The outlook is a rough guide, not a rule of law."
    )
    empty = _("No document has a file yet.")
    columns = [
        Column(_("Extension"), lambda held: usual_extension(held.media_type)),
        Column(_("Format"), "media_type", ["media_type"], style="wide"),
        Column("PRONOM", "pronom_id", style="nowrap"),
        Column(_("Files"), "file_count", ["file_count"], style="number"),
        SIZE,
        Column(pgettext_lazy("files", "Encrypted"), "encrypted_count", style="number"),
        Column(_("Outlook"), outlook_badge),
    ]
    list_downloads = list_exports(title, columns, right)

    def visible(self, user: User) -> QuerySet[FormatHeld]:
        return FormatHeld.objects.all()

    def list_context(self, request: HttpRequest, rows: QuerySet[FormatHeld]) -> dict[str, Any]:
        return {"job": formats_held.count_if_stale(actor_of(request)), "counted": rows.first()}


CHECKS = register(Checks())
FAULTS = register(Faults())
FORMATS = register(FormatsHeld())
