"""Counting the formats held, and what each means for the long term."""

from datetime import timedelta

from django.db.models import Count, Max, Q, Sum, TextChoices
from django.utils.translation import pgettext_lazy

from archive.preservation.models import FormatHeld
from cases.models import DocumentFile
from formats.content import identify
from office import clock, jobs
from office.changes import change
from office.jobs.kinds import KINDS
from office.models import Job, JobState, User

JOB = "preservation.count_formats"
STALE_AFTER = timedelta(hours=1)


class Outlook(TextChoices):
    """The product's own rough sorting, by media type. No regulation stands behind it."""

    OPEN = "open", pgettext_lazy("format", "Openly specified")
    WATCH = "watch", pgettext_lazy("format", "Closed or ageing: consider a copy in an open format")
    CONTAINER = "container", pgettext_lazy("format", "A container: what is inside is not counted")
    UNKNOWN = "unknown", pgettext_lazy("format", "Not assessed")


_OUTLOOKS = {
    Outlook.OPEN: (
        "text/", identify.PDF, identify.ODF, identify.OOXML, identify.EMAIL, identify.SVG, "application/xml",
        "application/json", "application/pkcs7", "image/png", "image/jpeg", "image/tiff", "image/gif", "image/jp2",
        "audio/wav", "audio/flac", "audio/mpeg", "audio/ogg", "audio/mp4", "video/mp4", "video/mpeg", "video/ogg",
        "video/webm",
    ),
    Outlook.WATCH: (
        "application/msword", "application/vnd.ms-", identify.OLE, identify.RTF, identify.DJVU, "image/vnd.dwg",
        "image/heic", "audio/x-ms-", "video/x-ms",
    ),
    Outlook.CONTAINER: (
        identify.ZIP, "application/x-7z", "application/vnd.rar", "application/gzip", "application/x-bzip2",
        "application/x-xz", "application/x-tar", "application/vnd.etsi.asic",
    ),
}  # fmt: skip


def outlook_of(media_type: str) -> Outlook:
    return next((key for key, starts in _OUTLOOKS.items() if media_type.startswith(starts)), Outlook.UNKNOWN)


def last_file_id() -> int:
    return DocumentFile.objects.aggregate(last=Max("pk"))["last"] or 0


def count_formats() -> list[FormatHeld]:
    """It reads every file's row, which for millions takes seconds: call it in a job."""
    groups = DocumentFile.objects.exclude(stored=None).order_by().values("media_type", "pronom_id")
    totals = groups.annotate(
        files=Count("pk"), total=Sum("size"), encrypted=Count("pk", filter=Q(is_encrypted=True))
    )
    counted = [
        FormatHeld(
            media_type=row["media_type"],
            pronom_id=row["pronom_id"],
            file_count=row["files"],
            size=row["total"],
            encrypted_count=row["encrypted"],
        )
        for row in totals.order_by("-files", "media_type", "pronom_id")
    ]
    with change():
        FormatHeld.objects.all().delete()
        return FormatHeld.objects.bulk_create(counted)


def count_if_stale(actor: User) -> Job | None:
    """The job that is counting now, if the last count is old or files have come since."""
    last = Job.objects.filter(kind=JOB).order_by("created_at", "pk").last()
    if last and not last.is_finished:
        return last
    is_recent = last is not None and last.created_at > clock.now() - STALE_AFTER
    if last and is_recent and (last.state != JobState.DONE or last.result["last_file"] == last_file_id()):
        return None
    return jobs.start(actor, KINDS[JOB])
