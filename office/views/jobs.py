from collections.abc import Iterator
from typing import Any

import django_filters
from django import forms
from django.apps import apps
from django.db.models import Model, Q, QuerySet
from django.http import HttpRequest, JsonResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from formats.text import fold
from office import jobs
from office.jobs.queue import acknowledge, check_acknowledge, check_retry, open_failures
from office.models import Job, JobState, User
from office.models.jobs import JOB_LABELS
from office.rights import ADMINISTER, OVERSEE_ARCHIVE, SIGNED_IN
from office.web.access import allow
from office.web.display import Badge, Tone, facts
from office.web.forms import SearchableSelect
from office.web.navigation import Duty, duties, in_menu
from office.web.resources import Action, Resource, register
from office.web.tables import Column

TONES: dict[str, Tone] = {JobState.RUNNING: "info", JobState.DONE: "good", JobState.FAILED: "danger"}
SEE_ALL_JOBS = ADMINISTER | OVERSEE_ARCHIVE


class JobSerializer(serializers.ModelSerializer[Job]):
    percent = serializers.IntegerField()

    class Meta:
        model = Job
        fields = [
            "id", "kind", "state", "done", "total", "percent", "result", "error", "started_by", "created_at",
            "run_after", "finished_at",
        ]  # fmt: skip


def _kinds() -> list[tuple[str, str]]:
    return sorted(((kind, str(label)) for kind, label in JOB_LABELS.items()), key=lambda pair: fold(pair[1]))


class JobFilters(django_filters.FilterSet):
    kind = django_filters.ChoiceFilter(label=_("Job"), choices=_kinds, widget=SearchableSelect())
    state = django_filters.ChoiceFilter(label=_("State"), choices=JobState.choices)
    needs_attention = django_filters.BooleanFilter(
        label=_("Only failures that need attention"), method="if_open", widget=forms.CheckboxInput
    )

    def if_open(self, rows: QuerySet[Job], name: str, wanted: bool) -> QuerySet[Job]:
        return open_failures(rows) if wanted else rows


def state_badge(job: Job) -> Badge:
    return Badge(job.get_state_display(), TONES.get(job.state, "neutral"))


class Jobs(Resource[Job]):
    name = "jobs"
    model = Job
    title = _("Background jobs")
    right = SIGNED_IN
    serializer = JobSerializer
    filters = JobFilters
    introduction = _("Long work runs here. After a restart it goes on by itself.")
    columns = [
        Column(_("Job"), str),
        Column(_("State"), state_badge, ["state"]),
        Column(_("Started by"), "started_by"),
        Column(_("Ordered on"), "created_at", ["created_at"]),
        Column(_("Error"), "error", style="wide"),
    ]
    actions = [
        Action(
            name="retry",
            label=_("Try again"),
            right=SIGNED_IN,
            check=check_retry,
            service=jobs.retry,
            done=_("The job will run again."),
        ),
        Action(
            name="acknowledge",
            label=_("Acknowledge the failure"),
            right=SIGNED_IN,
            check=check_acknowledge,
            service=acknowledge,
            explanation=_(
                "The home page will stop recalling it. The work stays undone, and can still be tried again."
            ),
        ),
    ]

    def visible(self, user: User) -> QuerySet[Job]:
        return Job.objects.filter(Q() if SEE_ALL_JOBS.held_by(user) else Q(started_by=user)).select_related(
            "started_by"
        )

    def badges(self, record: Job) -> list[Badge]:
        return [state_badge(record)]

    def facts(self, record: Job) -> list[tuple[Any, object]]:
        return facts(record, "started_by", "created_at", "finished_at")

    def parent(self, record: Job) -> Model | None:
        if not record.subject_type:
            return None
        subject: Model | None = (
            apps.get_model(record.subject_type)._default_manager.filter(pk=record.subject_id).first()
        )
        return subject


JOBS = register(Jobs())
in_menu(JOBS, "tools", 80, SEE_ALL_JOBS)


@duties(SIGNED_IN)
def failed_jobs(user: User) -> Iterator[Duty]:
    failed = open_failures(Job.objects.filter(Q() if ADMINISTER.held_by(user) else Q(started_by=user)))
    yield Duty(_("Jobs that failed"), f"{JOBS.url()}?needs_attention=true", failed.count(), "danger")


@allow(SIGNED_IN)
def progress(request: HttpRequest, pk: int) -> JsonResponse:
    """Bare numbers, for whoever watches the page of the job's subject."""
    job = get_object_or_404(Job, pk=pk)
    return JsonResponse(
        {"is_finished": job.is_finished or job.is_deferred, "total": bool(job.total), "percent": job.percent}
    )


urlpatterns = [path("jobs/<int:pk>/progress", progress, name="job-progress")]
