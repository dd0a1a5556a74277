"""Records that wait for a job. One job serves all of them, however many were added."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import timedelta

from django.db import connection
from django.db.models import QuerySet

from cases.content.models import Waiting
from office import clock, jobs
from office.jobs.kinds import KINDS
from office.locks import exclusive
from office.models import Job, JobState
from office.selectors import system_user

# The ids of waiting rows, and of the records that they name.
Batch = dict[int, int]

KEPT_WHEN_DONE = timedelta(minutes=1)
_TABLE = Waiting._meta.db_table


@dataclass(frozen=True)
class Backlog:
    name: str
    job_code: str

    def add(self, record_ids: Iterable[int]) -> None:
        """Inside a change. An import calls it for each document, and a queryset would cost ten times as much."""
        now = connection.ops.adapt_datetimefield_value(clock.now())
        with connection.cursor() as cursor:
            cursor.executemany(
                f"INSERT INTO {_TABLE} (backlog, record_id) VALUES (%s, %s)",
                [(self.name, pk) for pk in record_ids],
            )
            cursor.execute(
                f"SELECT 1 FROM {Job._meta.db_table} WHERE state = %s AND kind = %s AND run_after <= %s",
                [JobState.QUEUED.value, self.job_code, now],
            )
            is_ordered = cursor.fetchone()
        if not is_ordered:
            jobs.start(system_user(), KINDS[self.job_code])

    def drop(self, record_ids: Collection[int]) -> set[int]:
        """Also from a batch that a job is working on; see `settle`. Returns those that were waiting."""
        return _remove(Waiting.objects.filter(backlog=self.name, record_id__in=record_ids))

    def take(self, size: int) -> Batch:
        """The newest first, so that today's letter does not wait behind a large import."""
        rows = Waiting.objects.filter(backlog=self.name).order_by("-pk")
        return dict(rows.values_list("pk", "record_id")[:size])

    def settle(self, batch: Batch) -> set[int]:
        """In the change that saves the work. Returns the records that were not dropped meanwhile."""
        return _remove(Waiting.objects.filter(pk__in=list(batch)))


def _remove(rows: QuerySet[Waiting]) -> set[int]:
    if record_ids := set(rows.values_list("record_id", flat=True)):
        rows.delete()
    return record_ids


def work_off(
    run: jobs.Run, backlogs: Sequence[Backlog], step: Callable[[], int], *, wait: bool = False
) -> dict[str, int]:
    """Call `step`, which says how many rows it settled, until none wait. One worker at a time does so."""
    code = backlogs[0].job_code
    waiting = Waiting.objects.filter(backlog__in=[backlog.name for backlog in backlogs])
    # There is a job for nearly every registration; the list of jobs keeps only the latest.
    Job.objects.filter(kind=code, state=JobState.DONE, finished_at__lt=clock.now() - KEPT_WHEN_DONE).delete()
    done = 0
    # A job that finds the lock taken may leave, since its holder looks again after letting it go.
    while waiting.exists():
        with exclusive(code, wait=wait) as held:
            if not held:
                break
            total = done + waiting.count()
            while settled := step():
                done += settled
                run.progress(done, max(total, done))
    return {"records": done}
