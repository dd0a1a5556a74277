from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from cases.mail.models import PaperStore
from cases.models import Case, Medium
from office.models import Unit, User


class IntakeState(models.TextChoices):
    DRAFT = "draft", pgettext_lazy("intake", "In preparation")
    SUBMITTED = "submitted", pgettext_lazy("intake", "With the archivist")
    RETURNED = "returned", pgettext_lazy("intake", "Returned with remarks")
    ACCEPTED = "accepted", pgettext_lazy("intake", "Taken in")
    CANCELLED = "cancelled", pgettext_lazy("intake", "Called off")


class Intake(models.Model):
    """A unit's hand-over to the body's archive: a spis of paper, or electronic cases before their time."""

    EDITABLE = (IntakeState.DRAFT, IntakeState.RETURNED)

    medium = models.CharField(_("Medium"), max_length=10, choices=Medium, default=Medium.PAPER)
    # Paper of category A has a spis of its own (instrukcja archiwalna § 14).
    is_archival = models.BooleanField(_("Category A"), default=False)
    state = models.CharField(_("State"), max_length=10, choices=IntakeState, default=IntakeState.DRAFT)
    # None for a spis from before the system.
    unit = models.ForeignKey(Unit, models.PROTECT, null=True, blank=True, verbose_name=_("Unit"))
    unit_name = models.CharField(_("Handed over by"), max_length=300)
    creator_name = models.CharField(_("Creator, if another"), max_length=300, blank=True)
    prepared_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    prepared_by_name = models.CharField(_("Drawn up by"), max_length=201)
    head_name = models.CharField(_("Head of unit"), max_length=201, blank=True)
    submitted_on = models.DateField(_("Sent to the archivist on"), null=True, blank=True)
    remarks = models.TextField(_("The archivist's remarks"), blank=True)

    # The row of the wykaz spisów (§ 17).
    number = models.PositiveIntegerField(_("Number of the spis"), null=True, blank=True, unique=True)
    accepted_on = models.DateField(_("Taken into the archive on"), null=True, blank=True)
    accepted_by_name = models.CharField(_("Taken in by"), max_length=201, blank=True)
    item_count = models.PositiveIntegerField(_("Items on the spis"), default=0)
    volume_count = models.PositiveIntegerField(_("Volumes"), default=0)

    def __str__(self) -> str:
        if self.number:
            return _("Spis no. %(number)s") % {"number": self.number}
        return str(_("Spis of paper records") if self.is_paper else _("Early hand-over of electronic cases"))

    @property
    def is_paper(self) -> bool:
        return self.medium == Medium.PAPER


class IntakeItem(models.Model):
    intake = models.ForeignKey(Intake, models.PROTECT, related_name="items")
    case = models.ForeignKey(Case, models.PROTECT, related_name="intake_items")
    position = models.PositiveIntegerField(_("Item number"))
    is_pending = models.BooleanField(default=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["case"], condition=models.Q(is_pending=True), name="one_pending_intake_per_case"
            )
        ]

    def __str__(self) -> str:
        return str(self.case)


class StoreIntake(models.Model):
    """A year's skład chronologiczny in the body's archive (instrukcja kancelaryjna § 38)."""

    # Its line in the wykaz spisów.
    intake = models.OneToOneField(Intake, models.PROTECT, related_name="of_store")
    store = models.ForeignKey(
        PaperStore, models.PROTECT, related_name="intakes", verbose_name=_("Chronological store")
    )
    year = models.PositiveSmallIntegerField(_("Year"))
    location = models.CharField(_("Location"), max_length=300, blank=True)
    # The rows of its spis; see `archive.selectors.stores.parts_of`.
    parts = models.JSONField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["store", "year"], name="one_intake_per_store_and_year")
        ]

    def __str__(self) -> str:
        return f"{self.store}, {self.year}"

    @property
    def count(self) -> int:
        return sum(part["count"] for part in self.parts)
