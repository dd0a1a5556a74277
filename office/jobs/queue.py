"""Ordering jobs, and sending them to Celery."""

import logging
from datetime import datetime, timedelta

from celery import current_app
from django.db import models, transaction
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from kombu.exceptions import OperationalError

from office import audit, clock, events
from office.changes import change, lock
from office.errors import Refused
from office.jobs.kinds import KINDS, JobKind
from office.models import Job, JobState, User
from office.rights import ADMINISTER
from office.selectors import system_user

logger = logging.getLogger(__name__)

RESEND_AFTER = timedelta(seconds=20)
# In the result of a failed job.
ACKNOWLEDGED = "is_acknowledged"


def _naming(subject: models.Model | None) -> dict[str, str]:
    if subject is None:
        return {"subject_type": "", "subject_id": ""}
    return {"subject_type": subject._meta.label_lower, "subject_id": str(subject.pk)}


def jobs_of(subject: models.Model) -> models.QuerySet[Job]:
    return Job.objects.filter(**_naming(subject))


@change()
def start(
    actor: User,
    kind: JobKind,
    /,
    *,
    subject: models.Model | None = None,
    run_after: datetime | None = None,
    **parameters: object,
) -> Job:
    """Order a job, or return the same one if it still waits. The subject's page shows its progress."""
    waiting = Job.objects.filter(kind=kind.code, state=JobState.QUEUED, **_naming(subject))
    for job in waiting:
        if job.parameters == parameters and run_after is None and job.run_after <= clock.now():
            return job
    job = Job.objects.create(
        kind=kind.code,
        parameters=parameters,
        started_by=actor,
        language=get_language() or "pl",
        run_after=run_after or clock.now(),
        **_naming(subject),
    )
    if job.run_after <= clock.now():
        _send_on_commit(job)
    return job


def _send_on_commit(job: Job) -> None:
    # The change is saved by then, so nothing that goes wrong may pass for its failure.
    transaction.on_commit(lambda: _send(job.pk), robust=True)


def _send(job_id: int) -> None:
    try:
        current_app.send_task("office.run_job", [job_id], retry=False, ignore_result=True)
    except (OperationalError, OSError):
        logger.warning("The broker cannot be reached; job %s will be sent later", job_id)
    else:
        Job.objects.filter(pk=job_id).update(sent_at=clock.now())


@change()
def call_off(job: Job) -> None:
    """For the service that calls off the job's subject, and audits that."""
    if lock(job).state == JobState.RUNNING:
        raise Refused(_("The job has already started."))
    if job.state != JobState.DONE:
        job.state, job.finished_at = JobState.CANCELLED, clock.now()
        job.save()


def check_retry(actor: User, job: Job) -> None:
    if actor.pk != job.started_by_id:
        ADMINISTER.require(actor)
    if job.state != JobState.FAILED:
        raise Refused(_("Only a failed job can be tried again."))


@change()
def retry(actor: User, job: Job) -> None:
    check_retry(actor, lock(job))
    job.state, job.attempts, job.error, job.finished_at = JobState.QUEUED, 0, "", None
    job.result = {}
    job.save()
    audit.record(actor, events.JOB_RETRIED, job)
    _send_on_commit(job)


def open_failures(jobs: models.QuerySet[Job]) -> models.QuerySet[Job]:
    """The failed jobs that nobody has acknowledged, and whose work has not been ordered again."""
    same = {name: models.OuterRef(name) for name in ("kind", "subject_type", "subject_id", "parameters")}
    again = Job.objects.filter(pk__gt=models.OuterRef("pk"), **same)
    return jobs.filter(~models.Exists(again), state=JobState.FAILED).exclude(result__has_key=ACKNOWLEDGED)


def check_acknowledge(actor: User, job: Job) -> None:
    check_retry(actor, job)
    if ACKNOWLEDGED in job.result:
        raise Refused(_("This failure has been acknowledged."))


@change()
def acknowledge(actor: User, job: Job) -> None:
    """It stays failed, on its subject's page too, and can still be tried again."""
    check_acknowledge(actor, lock(job))
    job.result = {ACKNOWLEDGED: True}
    job.save()
    audit.record(actor, events.JOB_ACKNOWLEDGED, job)


def sweep() -> None:
    """Start what the schedule calls for, and send again what a crash or the broker may have lost."""
    now = clock.now()
    for kind in KINDS.values():
        if kind.every:
            recent = models.Q(created_at__gt=now - kind.every) | models.Q(state__in=Job.UNFINISHED)
            if not Job.objects.filter(recent, kind=kind.code, subject_type="").exists():
                start(system_user(), kind)
    _send_due(models.Q(sent_at=None) | models.Q(sent_at__lt=now - RESEND_AFTER))


def resume() -> None:
    """For a worker that starts: a killed one may have taken messages with it a moment ago."""
    _send_due(models.Q())


def _send_due(condition: models.Q) -> None:
    due = Job.objects.filter(condition, state__in=Job.UNFINISHED, run_after__lte=clock.now()).order_by("pk")
    for job_id in list(due.values_list("pk", flat=True)[:100]):
        _send(job_id)
