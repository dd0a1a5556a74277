"""On SQLite, clearing the last traces of erased records out of the database's file."""

from datetime import datetime, time, timedelta

from django.db import connection

from cases import events
from cases.search.indexing import ERASED
from cases.services.erasure import compact_database
from formats.dates import WARSAW
from office import audit, clock, jobs
from office.jobs.kinds import KINDS
from office.models import AuditEvent, Job, JobState
from office.selectors import system_user

JOB_CODE = "disposal.compact"
NIGHT = time(1, 30)


def _has_traces() -> bool:
    last = Job.objects.filter(kind=JOB_CODE, state=JobState.DONE).order_by("finished_at", "pk").last()
    since = AuditEvent.objects.filter(pk__gt=last.result["up_to_event"] if last else 0)
    erasures = (events.CASE_DESTROYED.code, events.DOCUMENT_ERASED.code, events.CASE_FILES_REMOVED.code)
    return connection.vendor == "sqlite" and since.filter(action__in=erasures).exists()


def order_compaction(run_after: datetime | None = None) -> None:
    if _has_traces():
        jobs.start(system_user(), KINDS[JOB_CODE], run_after=run_after)


def order_nightly_compaction() -> None:
    """For what was erased outside a disposal, such as a removed document."""
    order_compaction(datetime.combine(clock.today() + timedelta(days=1), NIGHT, WARSAW))


def compact() -> dict[str, int]:
    covered, _hash = audit.head()
    if _has_traces():
        # The search index drops erased words in a job of its own, which must come first.
        for purge in Job.objects.filter(kind=ERASED.job_code, state__in=Job.UNFINISHED):
            jobs.run(purge.pk, wait=True)
        compact_database()
    return {"up_to_event": covered}
