"""Celery's two tasks, and the office's own scheduled work."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from celery import shared_task
from django.db import close_old_connections
from django.utils.translation import gettext_lazy as _

from office import jobs, store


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


@jobs.job("office.tidy", _("Clearing unfinished uploads"), every=timedelta(days=1))
def tidy(run: jobs.Run) -> None:
    store.purge()
    store.clear_abandoned()
