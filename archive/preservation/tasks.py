from datetime import timedelta

from django.utils.translation import gettext_lazy as _

from archive.preservation.models import ChecksumCheck, Review
from archive.preservation.services import checks, formats_held, reviews
from office import jobs


@jobs.job("preservation.schedule", _("Seeing whether a checksum check is due"), every=timedelta(days=1))
def keep_schedule(run: jobs.Run) -> None:
    checks.keep_schedule(run.actor)


@jobs.job(checks.JOB, _("Checking the files' checksums"))
def check_files(run: jobs.Run, check_id: int, reader: int) -> dict[str, int]:
    return {"parts": checks.read_parts(run, ChecksumCheck.objects.get(pk=check_id), reader)}


@jobs.job(reviews.JOB, _("Drawing and testing the sample"))
def review_sample(run: jobs.Run, review_id: int) -> None:
    reviews.test_sample(run, Review.objects.get(pk=review_id))


@jobs.job(formats_held.JOB, _("Counting the formats held"), every=timedelta(days=1))
def count_formats(run: jobs.Run) -> dict[str, int]:
    last_file = formats_held.last_file_id()
    return {"last_file": last_file, "formats": len(formats_held.count_formats())}
