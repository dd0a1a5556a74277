"""For monitoring, and for the administrator: health, the integrity check, and what needs attention."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from django.http import HttpRequest, JsonResponse
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from office import clock, health
from office.events import BODY_FOUNDED
from office.integrity import events
from office.integrity.verification import VERIFY, start_verification, verification
from office.models import AuditEvent, Job, JobState, User
from office.rights import ADMINISTER, PUBLIC
from office.selectors import the_body
from office.views.jobs import JOBS
from office.web.access import allow
from office.web.display import Link, size
from office.web.fragments import fact_list, fragment
from office.web.navigation import HOME_PANELS, Duty, duties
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


def _last_check() -> Job | None:
    return Job.objects.filter(kind=verification.code, state=JobState.DONE).order_by("pk").last()


def _last_backup() -> datetime | None:
    made = AuditEvent.objects.filter(action=events.BACKUP_MADE.code)
    return made.order_by("pk").values_list("at", flat=True).last()


@duties(VERIFY)
def integrity(user: User) -> Iterator[Duty]:
    if last := _last_check():
        text = _("Faults that the last integrity check found")
        yield Duty(text, JOBS.url_of(last), last.result["fault_count"], "danger")


@duties(ADMINISTER)
def upkeep(user: User) -> Iterator[Duty]:
    now, guide = clock.now(), reverse("guide", args=["administrator"])
    queued, queue = Job.objects.filter(state=JobState.QUEUED), f"{JOBS.url()}?state=queued"
    stalled = queued.filter(run_after__lt=now - LONGEST_WAIT)
    yield Duty(_("Jobs that wait too long: is a worker running?"), queue, stalled.count(), "danger")
    # These are put off anew at each try, so they never seem to wait long.
    held_up = queued.exclude(error="")
    yield Duty(
        _("Jobs held up by the disk, the file store or the mail server"), queue, held_up.count(), "danger"
    )
    if health.free_bytes() < health.LOW_DISK_BYTES:
        yield Duty(_("Less than 1 GB is free on the server's disk"), guide, tone="danger")
    backed_up = _last_backup()
    # On its first day an installation has its set-up to finish, and nothing to lose.
    is_new = AuditEvent.objects.filter(action=BODY_FOUNDED.code, at__gt=now - timedelta(days=1)).exists()
    if not (is_new or the_body().is_demo or (backed_up and backed_up > now - BACKUP_INTERVAL)):
        yield Duty(_("No backup in the last week: run “ndap-rm backup”"), guide, tone="warning")


def state_panel(request: HttpRequest) -> str | None:
    if not ADMINISTER.held_by(request.user):
        return None
    check = _last_check()
    facts = [
        (_("Last backup"), _last_backup() or _("never")),
        (_("Last integrity check"), Link(check.finished_at, JOBS.url_of(check)) if check else _("never")),
        (_("Free room on the disk"), size(health.free_bytes())),
    ]
    return fact_list(request, facts)


HOME_PANELS.append(Panel(_("State of the installation"), state_panel, 90))

urlpatterns = [path("health", alive, name="health"), path("ready", ready, name="ready")]
