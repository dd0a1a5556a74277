import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django_stubs_ext import StrOrPromise

from office.models import Job, User
from office.models.jobs import JOB_LABELS

PROGRESS_SECONDS = 0.5

Work = Callable[..., dict[str, Any] | None]
Progress = Callable[[int, int], None]


@dataclass(frozen=True)
class JobKind:
    code: str
    work: Work
    every: timedelta | None
    destroys: bool = False


KINDS: dict[str, JobKind] = {}


def job(
    code: str, label: StrOrPromise, *, every: timedelta | None = None, destroys: bool = False
) -> Callable[[Work], JobKind]:
    """Declare `work(run, **parameters)` as a kind of job; with `every`, the scheduler starts it.

    The work is called again after a crash, so it must resume and do nothing twice. Its parameters and the
    dict that it returns outlive destruction: they hold ids and counts, never a record's content. A job that
    `destroys` does not go on by itself after a restore, which may have lost a hold.
    """

    def declare(work: Work) -> JobKind:
        JOB_LABELS[code] = label
        KINDS[code] = JobKind(code, work, every, destroys)
        return KINDS[code]

    return declare


class Run:
    """What a job's work knows of its job."""

    def __init__(self, job: Job, watcher: Progress | None = None) -> None:
        self.job = job
        self._watcher = watcher
        self._furthest = job.done
        self._reported_at = 0.0

    @property
    def actor(self) -> User:
        return self.job.started_by

    def progress(self, done: int, total: int) -> None:
        """Cheap enough to call for every item."""
        if done < total and time.monotonic() - self._reported_at < PROGRESS_SECONDS:
            return
        self._reported_at = time.monotonic()
        self.job.done, self.job.total = done, total
        if done > self._furthest:
            self._furthest, self.job.attempts = done, 1
        self.job.save(update_fields=["done", "total", "attempts"])
        if self._watcher:
            self._watcher(done, total)
