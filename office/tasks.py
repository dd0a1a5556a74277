"""Celery's two tasks, and the office's own scheduled work."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from celery import shared_task
from django.db import close_old_connections
from django.utils.translation import gettext_lazy as _

from office import clock, jobs, list_orders, notices, store
from office.backup import upgrades
from office.integrity import anchor, verification
from office.models import Job, JobState

__all__ = ["notices", "verification"]

ROUTINE_JOBS_KEPT = timedelta(days=400)


@contextmanager
def _fresh_connection() -> Iterator[None]:
    close_old_connections()
    try:
        yield
    finally:
        close_old_connections()


@shared_task(name="office.run_job")
def run_job(job_id: int) -> None:
    with _fresh_connection():
        jobs.run(job_id)


@shared_task(name="office.tick")
def tick() -> None:
    with _fresh_connection():
        jobs.sweep()
        # A kill may have come between a commit and the deletion that it ordered.
        store.purge()


@jobs.job("office.tidy", _("Clearing unfinished uploads"), every=timedelta(days=1))
def tidy(run: jobs.Run) -> None:
    store.purge()
    store.clear_abandoned()
    anchor.clear_drafts()
    upgrades.clear_old()
    list_orders.discard_old()
    routine = Job.objects.filter(started_by__is_system=True, subject_type="", state=JobState.DONE)
    routine.filter(created_at__lt=clock.now() - ROUTINE_JOBS_KEPT).delete()


@jobs.job(list_orders.DOWNLOAD, _("Preparing a list for download"))
def download_list(run: jobs.Run, order: int, record: int | None = None) -> dict[str, int]:
    from office.web import list_jobs  # The pages are slow to import, and no command needs them.

    return list_jobs.make_download(run)


@jobs.job(list_orders.CHANGE, _("Changing many records"))
def change_list(run: jobs.Run, order: int, record: int | None = None) -> dict[str, int]:
    from office.web import list_jobs

    return list_jobs.make_change(run)
