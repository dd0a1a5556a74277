from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from office import clock
from office.models.storage import Attachment
from office.models.users import User

JOB_LABELS: dict[str, StrOrPromise] = {}


class JobState(models.TextChoices):
    QUEUED = "queued", pgettext_lazy("job", "Waiting")
    RUNNING = "running", pgettext_lazy("job", "Running")
    DONE = "done", pgettext_lazy("job", "Done")
    FAILED = "failed", pgettext_lazy("job", "Failed")
    CANCELLED = "cancelled", pgettext_lazy("job", "Called off")


class Job(models.Model):
    """The truth about a piece of background work; Celery only runs it."""

    UNFINISHED = (JobState.QUEUED, JobState.RUNNING)

    kind = models.CharField(_("Job"), max_length=80)
    parameters = models.JSONField(default=dict)
    subject_type = models.CharField(max_length=80, blank=True)
    subject_id = models.CharField(max_length=40, blank=True)
    started_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("Started by"))
    language = models.CharField(max_length=10, default="pl")
    state = models.CharField(
        _("State"), max_length=10, choices=JobState, default=JobState.QUEUED, db_index=True
    )
    created_at = models.DateTimeField(_("Ordered on"), default=clock.now)
    run_after = models.DateTimeField(_("Not before"), default=clock.now)
    sent_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(_("Finished on"), null=True)
    # Starts since it last got further than ever before.
    attempts = models.PositiveSmallIntegerField(default=0)
    done = models.PositiveBigIntegerField(default=0)
    total = models.PositiveBigIntegerField(default=0)
    result = models.JSONField(default=dict)
    error = models.TextField(_("Error"), blank=True)

    class Meta:
        indexes = [
            models.Index(fields=["subject_type", "subject_id"], name="jobs_of_subject"),
            models.Index(fields=["kind", "created_at"], name="jobs_of_kind"),
        ]

    def __str__(self) -> str:
        return str(JOB_LABELS.get(self.kind, self.kind))

    @property
    def is_finished(self) -> bool:
        return self.state not in self.UNFINISHED

    @property
    def is_deferred(self) -> bool:
        return self.state == JobState.QUEUED and self.run_after > clock.now()

    @property
    def percent(self) -> int:
        return 100 if self.state == JobState.DONE else min(99, 100 * self.done // max(self.total, 1))


class ListOrder(Attachment):
    """A download of a list, or a change of its rows, that is too long for a request; see `office.web.list_jobs`."""

    resource = models.CharField(max_length=80)
    offer = models.CharField(max_length=80)
    # The filters and the form, as they were typed. They may quote a record, so no job's parameters hold them.
    query = models.TextField(blank=True)
    form = models.TextField(blank=True)
    row_count = models.PositiveIntegerField()
