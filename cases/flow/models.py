from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from cases.models import Document, Grant
from office import clock
from office.models import Approval, Unit, User, Verdict


class Purpose(models.TextChoices):
    LEAD = "lead", pgettext_lazy("assignment", "To settle")
    COOPERATION = "cooperation", pgettext_lazy("assignment", "To co-operate")
    INFORMATION = "information", pgettext_lazy("assignment", "For information")


class AssignmentState(models.TextChoices):
    OPEN = "open", pgettext_lazy("assignment", "To do")
    PASSED_ON = "passed_on", pgettext_lazy("assignment", "Passed on")
    DONE = "done", pgettext_lazy("assignment", "Done")
    RETURNED = "returned", pgettext_lazy("assignment", "Returned")
    WITHDRAWN = "withdrawn", pgettext_lazy("assignment", "Withdrawn")


LIVE = (AssignmentState.OPEN, AssignmentState.PASSED_ON)


class Assignment(models.Model):
    """Dekretacja (instrukcja kancelaryjna § 24 and § 25)."""

    document = models.ForeignKey(Document, models.PROTECT, related_name="assignments")
    # The same as a small document of its own, which goes to the state archive with the letter.
    note = models.OneToOneField(Document, models.PROTECT, related_name="+")
    withdrawal_note = models.ForeignKey(Document, models.PROTECT, null=True, related_name="+")
    # The superior's assignment that this one passes on.
    parent = models.ForeignKey("self", models.PROTECT, null=True, related_name="further")
    depth = models.PositiveSmallIntegerField(default=0)
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("Person"))
    unit = models.ForeignKey(Unit, models.PROTECT, null=True, related_name="+", verbose_name=_("Unit"))
    purpose = models.CharField(pgettext_lazy("assignment", "Purpose"), max_length=12, choices=Purpose)
    instructions = models.TextField(_("Instructions"), blank=True)
    deadline = models.DateField(_("Deadline"), null=True)
    assigned_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    assigned_at = models.DateTimeField(_("Assigned on"), default=clock.now)
    # As they were on the day.
    assignee_name = models.CharField(_("Assigned to"), max_length=400)
    assigned_by_name = models.CharField(_("Assigned by"), max_length=201)
    assigned_by_post = models.CharField(_("Post"), max_length=200, blank=True)

    state = models.CharField(_("State"), max_length=10, choices=AssignmentState, default=AssignmentState.OPEN)
    seen_at = models.DateTimeField(_("First opened on"), null=True)
    ended_by_name = models.CharField(_("Ended by"), max_length=201, blank=True)
    ended_at = models.DateTimeField(_("Ended on"), null=True)
    remarks = models.TextField(_("Remarks"), blank=True)
    grant = models.OneToOneField(Grant, models.SET_NULL, null=True, related_name="+")

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=models.Q(user=None) ^ models.Q(unit=None), name="assignment_to_one_holder"
            )
        ]
        indexes = [
            # None begins with the state, or SQLite would look for one case's among all that are open.
            models.Index(fields=["user", "state"], name="assignments_to_person"),
            models.Index(fields=["assigned_by", "state"], name="assignments_from_person"),
            models.Index(fields=["deadline", "state"], name="assignments_by_deadline"),
        ]

    def __str__(self) -> str:
        return f"{pgettext_lazy('flow', 'Assignment')}: {self.assignee_name}"

    @property
    def is_live(self) -> bool:
        return self.state in LIVE

    @property
    def is_new(self) -> bool:
        return self.state == AssignmentState.OPEN and self.seen_at is None

    @property
    def is_overdue(self) -> bool:
        return self.is_live and self.deadline is not None and self.deadline < clock.today()

    def audit_scope(self) -> tuple[int | None, int | None]:
        return None, self.document_id


class WaitingLetter(models.Model):
    """An incoming letter that is in no case and nobody's to settle. Kept apart, to be found at once."""

    document = models.OneToOneField(Document, models.PROTECT, primary_key=True, related_name="waiting")


class Acceptance(models.Model):
    """Akceptacja of one document's files, by one person after another (instrukcja kancelaryjna § 31-34)."""

    document = models.ForeignKey(Document, models.PROTECT, related_name="acceptances")
    # Of the names and checksums of its files; see `cases.flow.selectors.content_digest`.
    content_digest = models.CharField(_("Digest of the content (SHA-256)"), max_length=64, blank=True)
    # What the document's metadata said when acceptance was asked for.
    title = models.TextField(_("Title"), blank=True)
    correspondent = models.TextField(_("Sender or addressee"), blank=True)
    requested_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("Requested by"))
    requested_at = models.DateTimeField(_("Requested on"), default=clock.now)
    comment = models.TextField(_("Comment"), blank=True)
    deadline = models.DateField(_("Deadline"), null=True)
    verdict = models.CharField(
        _("Decision"), max_length=10, choices=Verdict, default=Verdict.PENDING, db_index=True
    )
    # Whose turn it is, and their access to the document for as long as it is.
    awaits = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("Waits for"))
    grant = models.OneToOneField(Grant, models.SET_NULL, null=True, related_name="+")

    def __str__(self) -> str:
        return str(pgettext_lazy("flow", "Acceptance"))

    @property
    def is_pending(self) -> bool:
        return self.verdict == Verdict.PENDING

    @property
    def is_overdue(self) -> bool:
        return self.is_pending and self.deadline is not None and self.deadline < clock.today()

    @property
    def is_outdated(self) -> bool:
        """The files cannot change, but the title and the addressee can. One first named later replaces nobody."""
        readdressed = self.correspondent not in ("", self.document.correspondent)
        matters = self.verdict in (Verdict.PENDING, Verdict.APPROVED)
        return matters and (self.title != self.document.title or readdressed)

    def audit_scope(self) -> tuple[int | None, int | None]:
        return None, self.document_id


class AcceptanceStep(Approval):
    acceptance = models.ForeignKey(Acceptance, models.PROTECT, related_name="steps")
    position = models.PositiveSmallIntegerField(pgettext_lazy("acceptance", "Step"))
    # A deputy may decide in their place.
    approver = models.ForeignKey(User, models.PROTECT, related_name="+")
    approver_name = models.CharField(_("Person"), max_length=201)
    note = models.OneToOneField(Document, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["position"]
        constraints = [models.UniqueConstraint(fields=["acceptance", "position"], name="one_step_per_place")]
