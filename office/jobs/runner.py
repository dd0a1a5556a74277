"""Running a job once, however often it is delivered."""

import logging
from datetime import timedelta

from django.core.exceptions import PermissionDenied
from django.db import InterfaceError, OperationalError
from django.utils import translation
from django.utils.translation import gettext as _

from office import clock
from office.changes import change
from office.errors import REFUSALS, Refused, is_disk_full
from office.jobs.kinds import KINDS, Progress, Run
from office.locks import exclusive
from office.models import Job, JobState

logger = logging.getLogger(__name__)

MAX_ATTEMPTS = 20
PAUSE = timedelta(seconds=30)


def run(job_id: int, *, wait: bool = False, watcher: Progress | None = None) -> None:
    """Do the job, unless it is finished, not due yet, or in the hands of a living process."""
    with exclusive("job", job_id, wait=wait) as held:
        if held and (job := _claim(job_id)):
            with translation.override(job.language):
                _work(job, watcher)


def run_here(job: Job, watcher: Progress | None = None) -> Job:
    """For commands: do the job in this process, or wait for the worker that took it."""
    run(job.pk, wait=True, watcher=watcher)
    job.refresh_from_db()
    if job.state != JobState.DONE:
        raise Refused(job.error or _("The job is not due yet."))
    return job


@change()
def _claim(job_id: int) -> Job | None:
    job = Job.objects.filter(pk=job_id, state__in=Job.UNFINISHED, run_after__lte=clock.now()).first()
    if job:
        job.state, job.attempts, job.error = JobState.RUNNING, job.attempts + 1, ""
        job.save()
    return job


def _work(job: Job, watcher: Progress | None) -> None:
    try:
        if job.attempts > MAX_ATTEMPTS:
            raise Refused(_("The job was interrupted many times without getting any further."))
        job.result = KINDS[job.kind].work(Run(job, watcher), **job.parameters) or {}
        job.state = JobState.DONE
    except (*REFUSALS, PermissionDenied) as refusal:
        job.state, job.error = JobState.FAILED, str(refusal)
    except (OperationalError, InterfaceError):
        raise  # The database is away. The job stays unfinished, and the next sweep sends it again.
    except Exception as error:
        logger.exception("Job %s (%s) failed", job.pk, job.kind)
        if reason := _passing_fault(error):
            job.state, job.attempts, job.run_after = JobState.QUEUED, 0, clock.now() + PAUSE
            job.error = reason
        else:
            job.state = JobState.FAILED
            job.error = _("An unexpected error (%(kind)s); the server's log has the details.") % {
                "kind": type(error).__name__
            }
    job.finished_at = clock.now() if job.is_finished else None
    job.save()
    logger.info("job", extra={"facts": {"job": job.pk, "kind": job.kind, "state": job.state}})


def _passing_fault(error: Exception) -> str:
    if is_disk_full(error):
        return _("The disk is full. The job will go on when there is room.")
    if isinstance(error, ConnectionError):
        return _("The file store or the mail server does not answer. The job will go on when it does.")
    return ""
