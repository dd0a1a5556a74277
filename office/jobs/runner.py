"""Running a job once, however often it is delivered."""

import logging
from datetime import timedelta

from django.core.exceptions import PermissionDenied
from django.utils import translation
from django.utils.translation import gettext as _

from office import clock
from office.changes import change
from office.errors import REFUSALS, Refused, is_database_away, is_disk_full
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
    # It may be pausing after a fault that the person has just mended.
    Job.objects.filter(pk=job.pk, state=JobState.QUEUED).exclude(error="").update(run_after=clock.now())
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
    except Exception as error:
        if is_database_away(error) and not is_disk_full(error):
            raise  # The job stays unfinished, and the next sweep sends it again.
        _note_fault(job, error)
    job.finished_at = clock.now() if job.is_finished else None
    job.save()
    logger.info("job", extra={"facts": {"job": job.pk, "kind": job.kind, "state": job.state}})


def _note_fault(job: Job, error: Exception) -> None:
    if reason := _passing_fault(error):
        logger.warning("Job %s (%s) waits", job.pk, job.kind, exc_info=error)
        job.state, job.attempts, job.run_after, job.error = JobState.QUEUED, 0, clock.now() + PAUSE, reason
    elif isinstance(error, (*REFUSALS, PermissionDenied)):
        job.state, job.error = JobState.FAILED, str(error)
    else:
        logger.error("Job %s (%s) failed", job.pk, job.kind, exc_info=error)
        message = _("An unexpected error (%(kind)s); the server's log has the details.")
        job.state, job.error = JobState.FAILED, message % {"kind": type(error).__name__}


def _passing_fault(error: Exception) -> str:
    if is_disk_full(error):
        return _("The disk is full. The job will go on when there is room.")
    if isinstance(error, ConnectionError):
        return _("The file store or the mail server does not answer. The job will go on when it does.")
    return ""
