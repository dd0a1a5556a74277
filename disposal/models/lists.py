from django.db import models
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from cases.models import Case, Medium
from formats.categories import is_higher
from office import clock
from office.models import Job, User


class Stage(models.TextChoices):
    DRAFT = "draft", pgettext_lazy("disposal", "Draft")
    OPINIONS = "opinions", pgettext_lazy("disposal", "With the heads of units")
    COMMISSION = "commission", pgettext_lazy("disposal", "With the commission")
    APPROVED = "approved", pgettext_lazy("disposal", "Approved")
    SCHEDULED = "scheduled", pgettext_lazy("disposal", "Destruction ordered")
    # Paper only: checked after the waiting period, and now a person's to destroy.
    RELEASED = "released", pgettext_lazy("disposal", "Released for destruction")
    DESTROYING = "destroying", pgettext_lazy("disposal", "Being destroyed")
    DONE = "done", pgettext_lazy("disposal", "Finished")
    REFUSED = "refused", pgettext_lazy("disposal", "Consent refused")
    CANCELLED = "cancelled", pgettext_lazy("disposal", "Abandoned")


class Disposal(models.Model):
    """One brakowanie: a list of records on its way from selection to destruction."""

    FROZEN = (Stage.APPROVED, Stage.SCHEDULED, Stage.RELEASED, Stage.DESTROYING)
    UNDER_WAY = (Stage.DRAFT, Stage.OPINIONS, Stage.COMMISSION, *FROZEN)
    ENDED = (Stage.DONE, Stage.REFUSED, Stage.CANCELLED)

    number = models.CharField(_("Number"), max_length=20, unique=True)
    title = models.CharField(_("Name"), max_length=200, blank=True)
    medium = models.CharField(_("Medium"), max_length=10, choices=Medium)
    state = models.CharField(_("State"), max_length=12, choices=Stage, default=Stage.DRAFT)
    author = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("Drawn up by"))
    # As they were on the day, for the papers.
    author_name = models.CharField(_("Drawn up by"), max_length=201)
    author_post = models.CharField(_("Post"), max_length=200)
    created_at = models.DateTimeField(_("Drawn up on"), default=clock.now)

    # For a list that repeats a destruction after a restore: how many records the earlier protocol names.
    repeated_count = models.PositiveIntegerField(_("Records in the protocol that is repeated"), null=True)

    # The sekretarz of instrukcja archiwalna § 38. Without one, a records manager decides.
    extension_approver = models.ForeignKey(
        User, models.PROTECT, null=True, related_name="+", verbose_name=_("Longer periods are approved by")
    )
    commission_basis = models.CharField(_("Act appointing the commission"), max_length=300, blank=True)
    approved_on = models.DateField(pgettext_lazy("disposal", "Approved on"), null=True)
    # How many sets of application papers have been ordered.
    applications = models.PositiveSmallIntegerField(default=0)

    destroy_after = models.DateTimeField(_("Destruction not before"), null=True)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    # Who ordered the destruction; for paper, who confirmed it.
    destroyer_name = models.CharField(_("Responsible for the destruction"), max_length=201, blank=True)
    destroyer_post = models.CharField(_("Post"), max_length=200, blank=True)
    method = models.CharField(_("How and by whom it was destroyed"), max_length=500, blank=True)
    destroyed_on = models.DateField(_("Destroyed on"), null=True)
    ended_on = models.DateField(pgettext_lazy("disposal", "Ended on"), null=True)

    # The audit chain's head as "number:hash", for each protocol.
    chain_at_approval = models.CharField(max_length=90, blank=True)
    chain_at_end = models.CharField(max_length=90, blank=True)
    case = models.ForeignKey(
        Case, models.PROTECT, null=True, related_name="+", verbose_name=_("Papers filed in")
    )

    def __str__(self) -> str:
        return gettext("Disposal %(number)s") % {"number": self.number}

    @property
    def is_paper(self) -> bool:
        return self.medium == Medium.PAPER

    @property
    def listed(self) -> "models.QuerySet[DisposalItem]":
        return self.items.filter(state=ItemState.LISTED)


class ItemState(models.TextChoices):
    LISTED = "listed", pgettext_lazy("disposal item", "On the list")
    DROPPED = "dropped", pgettext_lazy("disposal item", "Taken off")
    DESTROYED = "destroyed", pgettext_lazy("disposal item", "Destroyed")


class Section(models.TextChoices):
    """Each has a spis of its own (the 2015 regulation, § 9 ust. 3)."""

    B = "B", "B"
    BE = "BE", "BE"
    BC = "Bc", "Bc"


class DropReason(models.TextChoices):
    EXCLUDED = "excluded", _("Taken off by the records manager")
    EXTENDED = "extended", _("Given a longer period")
    EXCLUDED_BY_ARCHIVE = "excluded_by_archive", _("Excluded by the state archive")
    RECLASSIFIED = "reclassified", _("Reclassified to A")
    REFUSED = "refused", pgettext_lazy("disposal", "Consent refused")
    CANCELLED = "cancelled", _("The disposal was abandoned")
    CHANGED = "changed", _("Changed since it was listed")
    NOT_DUE = "not_due", _("No longer due")
    HELD = "held", _("Under a hold")
    ON_LOAN = "on_loan", _("On loan")
    NO_CONSENT = "no_consent", _("No valid consent")
    ALTERED = "altered", _("Differs from the audit trail")
    ONLY_PAPER = "only_paper", _("The paper is destroyed; only its description is kept")


class AppraisalResult(models.TextChoices):
    DESTROY = "destroy", _("May be destroyed")
    EXTEND = "extend", _("A new period")
    ARCHIVAL = "archival", _("Category A")


class DisposalItem(models.Model):
    """A record's place on a list. It holds no content but `remarks`, which goes with the record."""

    disposal = models.ForeignKey(Disposal, models.PROTECT, related_name="items", db_index=False)
    case = models.ForeignKey(Case, models.PROTECT, related_name="disposal_items")
    state = models.CharField(_("State"), max_length=10, choices=ItemState, default=ItemState.LISTED)
    # The record as it was listed. Opinions, approval and consent are for that record, and no other.
    category = models.CharField(_("Archival category"), max_length=8)
    closed_on = models.DateField(_("Closed on"))
    needs_appraisal = models.BooleanField(default=False)
    section = models.CharField(_("Spis"), max_length=2, choices=Section)
    # Its number in its spis, given at approval and never changed.
    position = models.PositiveIntegerField(_("Position"), null=True)

    appraisal_result = models.CharField(
        _("Result of the appraisal"), max_length=8, choices=AppraisalResult, blank=True
    )
    appraised_on = models.DateField(_("Appraised on"), null=True)
    new_category = models.CharField(_("New category"), max_length=8, blank=True)
    # Who recorded a result or a new category that has yet to be written into the case.
    unsettled_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    consent = models.ForeignKey(
        "disposal.Consent", models.PROTECT, null=True, related_name="items", verbose_name=_("Consent")
    )
    drop_reason = models.CharField(_("Why it was taken off"), max_length=20, choices=DropReason, blank=True)
    remarks = models.TextField(_("Remarks"), blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["disposal", "case"], name="once_on_a_disposal_list"),
            models.UniqueConstraint(
                fields=["case"], condition=models.Q(state="listed"), name="on_one_disposal_list_at_a_time"
            ),
        ]
        indexes = [models.Index(fields=["disposal", "state", "id"], name="disposal_items_by_state")]

    def __str__(self) -> str:
        return str(self.case)

    @property
    def awaits_appraisal(self) -> bool:
        return self.needs_appraisal and not self.appraisal_result

    @property
    def is_below_class(self) -> bool:
        """Its own category frees it sooner, or with fewer checks, than its class's would."""
        return bool(self.case.jrwa_class and is_higher(self.case.jrwa_class.category, self.category))

    @property
    def class_needs_review(self) -> bool:
        """The notes on its class may count the period otherwise, and no archivist has read them."""
        return bool(self.case.jrwa_class and self.case.jrwa_class.needs_review)
