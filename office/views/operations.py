"""For monitoring, and for the administrator: health, the integrity check, and what needs attention."""

from collections.abc import Iterator
from datetime import timedelta

from django.http import HttpRequest, JsonResponse
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from office import audit, clock, health
from office.integrity import events
from office.integrity.verification import VERIFY, start_verification, verification
from office.models import Job, JobState, User
from office.rights import ADMINISTER, PUBLIC
from office.selectors import the_body
from office.views.jobs import JOBS
from office.web.access import allow
from office.web.fragments import fragment
from office.web.navigation import Duty, duties
from office.web.resources import Action, Panel

LONGEST_WAIT = timedelta(minutes=15)
BACKUP_INTERVAL = timedelta(days=7)


@allow(PUBLIC)
@require_safe
def alive(request: HttpRequest) -> JsonResponse:
    return JsonResponse({"alive": True})


@allow(PUBLIC)
@require_safe
def ready(request: HttpRequest) -> JsonResponse:
    """People can work without Redis, so its absence is told and does not take the process out of service."""
    state = {
        "database": not health.database_fault(),
        "files": not health.storage_fault(),
        "broker": not health.broker_fault(),
    }
    return JsonResponse(state, status=200 if state["database"] and state["files"] else 503)


def faults_panel(request: HttpRequest, job: Job) -> str | None:
    is_finished_check = job.kind == verification.code and job.state == JobState.DONE
    context = {**job.result, "read_files": job.parameters.get("read_files")}
    return fragment(request, "web/integrity.html", context) if is_finished_check else None


JOBS.add(Panel("", faults_panel))
JOBS.add_to_list(
    Action(
        name="verify",
        label=_("Check integrity"),
        right=VERIFY,
        service=start_verification,
        creates=Job,
        explanation=_(
            "Every file is read and compared with its checksum, and every record with the audit trail. People can work meanwhile."
        ),
        done=_("The check has started."),
    )
)


@duties(VERIFY)
def integrity(user: User) -> Iterator[Duty]:
    if last := Job.objects.filter(kind=verification.code, state=JobState.DONE).order_by("pk").last():
        yield Duty(
            _("Faults that the last integrity check found"),
            JOBS.url_of(last),
            last.result["fault_count"],
            "danger",
        )


@duties(ADMINISTER)
def upkeep(user: User) -> Iterator[Duty]:
    now, body = clock.now(), the_body()
    stalled = Job.objects.filter(state=JobState.QUEUED, run_after__lt=now - LONGEST_WAIT).count()
    yield Duty(
        _("Jobs that wait too long: is a worker running?"), f"{JOBS.url()}?state=queued", stalled, "danger"
    )
    recent = audit.events_of(body).filter(action=events.BACKUP_MADE.code, at__gt=now - BACKUP_INTERVAL)
    if not body.is_demo and not recent.exists():
        yield Duty(
            _("No backup in the last week: run “ndap-rm backup”"),
            reverse("guide", args=["administrator"]),
            tone="warning",
        )


urlpatterns = [path("health", alive, name="health"), path("ready", ready, name="ready")]
