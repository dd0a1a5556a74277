from datetime import date

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from cases.jrwa.models import JrwaClass
from formats.categories import is_higher
from office import clock
from office.models import Unit, User


class CaseKind(models.TextChoices):
    CASE = "case", _("Case")
    # Instrukcja kancelaryjna § 6: one group for each unit, class and year.
    GROUP = "group", _("Records without a case")
    FOLDER = "folder", _("Paper folder")


class Medium(models.TextChoices):
    ELECTRONIC = "electronic", pgettext_lazy("medium", "Electronic")
    PAPER = "paper", pgettext_lazy("medium", "Paper")


class CaseState(models.TextChoices):
    OPEN = "open", pgettext_lazy("case", "Open")
    CLOSED = "closed", pgettext_lazy("case", "Closed")
    TRANSFERRED = "transferred", pgettext_lazy("case", "Transferred")
    DESTROYED = "destroyed", pgettext_lazy("case", "Destroyed")
    # Opened by mistake and left empty. Its number stays taken.
    ANNULLED = "annulled", pgettext_lazy("case", "Annulled")


class DueAction(models.TextChoices):
    NONE = "none", pgettext_lazy("due", "Nothing")
    TRANSFER = "transfer", pgettext_lazy("due", "Transfer to the state archive")
    DISPOSAL = "disposal", pgettext_lazy("due", "Disposal")
    APPRAISAL = "appraisal", pgettext_lazy("due", "Expert appraisal")
    UNDECIDED = "undecided", pgettext_lazy("due", "Waiting for a decision")


class Subseries(models.Model):
    """A group of cases with a list of its own, and five-part signs (instrukcja kancelaryjna § 5 ust. 6)."""

    unit = models.ForeignKey(Unit, models.PROTECT, verbose_name=_("Unit"))
    unit_symbol = models.CharField(max_length=40)
    jrwa_class = models.ForeignKey(JrwaClass, models.PROTECT, verbose_name=_("JRWA class"))
    year = models.PositiveSmallIntegerField(_("Year"))
    number = models.PositiveIntegerField(_("Number"))
    title = models.CharField(_("Title"), max_length=500)

    def __str__(self) -> str:
        return f"{self.sign} {self.title}"

    @property
    def sign(self) -> str:
        return f"{self.unit_symbol}.{self.jrwa_class.symbol}.{self.number}.{self.year}"


SEEN_BY = ("is_restricted", "state", "clerk", "unit")
COUNTED_WHEN_DUE = ("id", "is_frozen", "medium", "intake_from", *SEEN_BY, "class_symbol", "jrwa_class")


class Case(models.Model):
    """The unit of custody: a case, a year's group of records without a case, or a paper folder."""

    kind = models.CharField(_("Kind"), max_length=8, choices=CaseKind, default=CaseKind.CASE)
    medium = models.CharField(_("Medium"), max_length=10, choices=Medium, default=Medium.ELECTRONIC)
    state = models.CharField(_("State"), max_length=12, choices=CaseState, default=CaseState.OPEN)
    sign = models.CharField(_("Case sign"), max_length=200, blank=True)
    # `formats.signs.sign_key` of the sign: what a sign is looked up by, however it is typed.
    sign_key = models.CharField(max_length=400, blank=True, db_index=True)
    title = models.TextField(_("Title"))
    description = models.TextField(_("Description"), blank=True)
    remarks = models.TextField(_("Remarks"), blank=True)

    # Each of these is kept as it was on the day, beside the row it came from (poz. 1518 § 4 ust. 1).
    unit = models.ForeignKey(Unit, models.PROTECT, null=True, blank=True, verbose_name=_("Unit"))
    unit_symbol = models.CharField(_("Unit"), max_length=40, blank=True)
    unit_name = models.CharField(_("Unit"), max_length=300, blank=True)
    jrwa_class = models.ForeignKey(
        JrwaClass, models.PROTECT, null=True, blank=True, verbose_name=_("JRWA class")
    )
    class_symbol = models.CharField(_("JRWA class"), max_length=20, blank=True)
    class_heading = models.TextField(_("Class heading"), blank=True)
    clerk = models.ForeignKey(User, models.PROTECT, null=True, blank=True, verbose_name=_("Handled by"))
    clerk_name = models.CharField(_("Handled by"), max_length=201, blank=True)
    # A `Metadata` with what the columns do not hold; `cases.description` joins the two.
    metadata = models.JSONField(default=dict)

    subseries = models.ForeignKey(
        Subseries,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="cases",
        verbose_name=_("Group of cases"),
    )
    year = models.PositiveSmallIntegerField(_("Year"))
    number = models.PositiveIntegerField(_("Number"), null=True, blank=True)
    opened_on = models.DateField(_("Opened on"))
    closed_on = models.DateField(_("Closed on"), null=True, blank=True)
    reopened_on = models.DateField(_("Reopened on"), null=True, blank=True)
    is_restricted = models.BooleanField(_("Restricted access"), default=False)
    is_imported = models.BooleanField(default=False)

    category = models.CharField(_("Archival category"), max_length=8, blank=True)
    qualified_on = models.DateField(_("Qualified on"), null=True, blank=True)
    qualified_by = models.JSONField(_("Qualified by"), null=True, blank=True)
    # The class's `superseding_category` that an archivist has already weighed for this case.
    weighed_category = models.CharField(max_length=8, blank=True)
    trigger_on = models.DateField(_("Date of the event"), null=True, blank=True)
    transfer_term = models.PositiveSmallIntegerField(_("Agreed years before transfer"), null=True, blank=True)
    transfer_exempt = models.BooleanField(_("Exempt from transfer"), default=False)
    # The day an ekspertyza allowed the destruction of this BE record.
    appraised_on = models.DateField(_("Appraised on"), null=True, blank=True)

    # Derived, by `cases.services.custody` alone.
    document_count = models.PositiveIntegerField(_("Documents"), default=0)
    size = models.PositiveBigIntegerField(_("Size"), default=0)
    earliest_document_on = models.DateField(null=True, blank=True)
    latest_document_on = models.DateField(_("Latest document"), null=True, blank=True)
    due_action = models.CharField(
        _("What comes next"), max_length=10, choices=DueAction, default=DueAction.NONE
    )
    due_from = models.DateField(_("Due from"), null=True, blank=True)
    intake_from = models.DateField(null=True, blank=True)

    archived_on = models.DateField(_("Taken into the archive on"), null=True, blank=True)
    # Paper only.
    dates_as_typed = models.CharField(_("Covering dates"), max_length=200, blank=True)
    volumes = models.PositiveIntegerField(_("Volumes"), default=0)
    shelf_mark = models.CharField(_("Shelf mark"), max_length=40, blank=True)
    location = models.CharField(_("Location"), max_length=300, blank=True)
    is_on_loan = models.BooleanField(_("On loan"), default=False)

    # While it is in a transfer that has been sent, nothing about it may change.
    is_frozen = models.BooleanField(default=False)
    transferred_on = models.DateField(_("Transferred on"), null=True, blank=True)
    transferred_to = models.CharField(_("Transferred to"), max_length=300, blank=True)
    # Transferred to the successor of a body that was wound up, and not to the state archive.
    is_with_successor = models.BooleanField(default=False)
    files_removed_on = models.DateField(_("Files removed on"), null=True, blank=True)
    destroyed_on = models.DateField(_("Destroyed on"), null=True, blank=True)
    consent_number = models.CharField(_("Consent number"), max_length=200, blank=True)

    # Grows with every change of the case or of a document in it.
    revision = models.PositiveIntegerField(default=1)
    created_at = models.DateTimeField(default=clock.now)

    class Meta:
        constraints = [
            # Signs of old paper are kept as typed, and repeat.
            models.UniqueConstraint(
                fields=["sign"],
                condition=models.Q(is_imported=False) | models.Q(medium="electronic"),
                name="one_case_per_sign",
            ),
            models.CheckConstraint(
                condition=models.Q(state="closed") | models.Q(due_action="none"),
                name="only_closed_cases_fall_due",
            ),
        ]
        indexes = [
            # With all that counting what is due asks of a case: who sees it, and whether it is held.
            models.Index(fields=["due_action", "due_from", *COUNTED_WHEN_DUE], name="cases_falling_due"),
            models.Index(fields=["id"], condition=models.Q(medium="paper"), name="cases_on_paper"),
            models.Index(fields=["intake_from", "id", *SEEN_BY], name="cases_awaiting_intake"),
            models.Index(fields=["year", "id"], name="cases_of_year"),
            models.Index(fields=["unit_symbol", "class_symbol", "year", "number"], name="cases_by_sign"),
            # What a clerk may see is found without reading a row.
            models.Index(fields=["clerk", "state", "id", "unit"], name="cases_of_clerk"),
            models.Index(
                fields=["unit", "id"], condition=models.Q(is_restricted=False), name="cases_open_to_unit"
            ),
            models.Index(fields=["id"], condition=models.Q(is_restricted=True), name="cases_restricted"),
        ]

    def __str__(self) -> str:
        return self.sign or f"{self.get_kind_display()} {self.shelf_mark or f'#{self.pk}'}"

    @property
    def is_open(self) -> bool:
        return self.state == CaseState.OPEN

    @property
    def proposed_category(self) -> str:
        """The higher category that a later JRWA gives it, until an archivist decides."""
        later = self.jrwa_class.superseding_category if self.jrwa_class else ""
        return later if later != self.weighed_category and is_higher(later, self.category) else ""

    @property
    def first_day(self) -> date:
        """The start of the daty skrajne."""
        return min(filter(None, (self.opened_on, self.earliest_document_on)))

    @property
    def last_day(self) -> date:
        return max(filter(None, (self.opened_on, self.closed_on, self.latest_document_on)))

    def audit_scope(self) -> tuple[int | None, int | None]:
        return self.pk, None

    def sealed_state(self) -> list[object]:
        return [self.serializable_value(name) for name in SEALED_FIELDS]


SEALED_FIELDS = (
    "kind", "medium", "state", "sign", "title", "description", "remarks", "unit_symbol", "unit_name", "jrwa_class",
    "class_symbol", "class_heading", "metadata", "opened_on", "closed_on", "is_restricted", "category",
    "qualified_on", "qualified_by", "trigger_on", "transfer_term", "transfer_exempt", "appraised_on",
    "transferred_on", "destroyed_on", "consent_number",
)  # fmt: skip


class LinkKind(models.TextChoices):
    RESTART = "restart", _("Started anew")
    WRONG_CLASS = "wrong_class", _("Wrong class")
    REORGANISATION = "reorganisation", _("Reorganisation")
    RELATED = "related", _("Related case")


class CaseLink(models.Model):
    """Instrukcja kancelaryjna § 28 ust. 3: the old case and the new one point to each other."""

    earlier = models.ForeignKey(Case, models.PROTECT, related_name="later_links")
    later = models.ForeignKey(Case, models.PROTECT, related_name="earlier_links")
    kind = models.CharField(_("Link"), max_length=16, choices=LinkKind)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["earlier", "later"], name="one_link_per_pair")]
