from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from cases.models import Case, Grant, Hold
from office import clock
from office.models import Approval, Unit, User


class AccessForm(models.TextChoices):
    ELECTRONIC = "electronic", pgettext_lazy("access", "Reading in the system")
    LOAN = "loan", pgettext_lazy("access", "Loan of paper")
    ON_SITE = "on_site", pgettext_lazy("access", "Reading in the archive")
    COPY = "copy", pgettext_lazy("access", "A copy")


class AccessRequest(Approval):
    """Wniosek o udostępnienie (instrukcja archiwalna § 28-31). The verdict is the consent."""

    # None for somebody from outside the body.
    applicant = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    applicant_name = models.CharField(_("Who asks"), max_length=300)
    unit = models.ForeignKey(
        Unit, models.PROTECT, null=True, blank=True, verbose_name=_("Unit that made the records")
    )
    # Set where the applicant could point to the very record.
    case = models.ForeignKey(
        Case, models.PROTECT, null=True, blank=True, related_name="access_requests", verbose_name=_("Case")
    )
    records = models.TextField(_("Records sought"), blank=True)
    dates = models.CharField(_("Covering dates"), max_length=200, blank=True)
    form = models.CharField(_("Form of access"), max_length=10, choices=AccessForm)
    finished_on = models.DateField(_("Request dealt with on"), null=True, blank=True)
    outcome = models.TextField(_("The archivist's remarks"), blank=True)

    def __str__(self) -> str:
        return _("Request for access no. %(number)s") % {"number": self.pk}

    def audit_scope(self) -> tuple[int | None, int | None]:
        return self.case_id, None


class Access(models.Model):
    """One record made available: a line of the register that § 32 demands."""

    request = models.ForeignKey(AccessRequest, models.PROTECT, related_name="accesses")
    case = models.ForeignKey(Case, models.PROTECT, related_name="accesses", verbose_name=_("Case"))
    form = models.CharField(_("Form of access"), max_length=10, choices=AccessForm)
    given_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("Made available by"))
    given_on = models.DateField(_("Made available on"), default=clock.today)
    # The last day of electronic access, or of a loan.
    due_on = models.DateField(_("Last day"), null=True, blank=True)
    grant = models.ForeignKey(Grant, models.SET_NULL, null=True, blank=True, related_name="+")
    ended_on = models.DateField(_("Returned or ended on"), null=True, blank=True)
    is_damaged = models.BooleanField(_("Returned damaged or incomplete"), default=False)
    lost_on = models.DateField(_("Reported lost on"), null=True, blank=True)
    remarks = models.TextField(_("Remarks"), blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["case"], condition=models.Q(form="loan", ended_on=None), name="one_loan_per_folder"
            )
        ]

    def __str__(self) -> str:
        name = _("Loan no. %(number)s") if self.is_loan else _("Access no. %(number)s")
        return name % {"number": self.pk}

    @property
    def is_loan(self) -> bool:
        return self.form == AccessForm.LOAN

    def audit_scope(self) -> tuple[int | None, int | None]:
        return self.case_id, None


class Withdrawal(Approval):
    """Wycofanie: the unit takes a case back from the archive to resume it (§ 35-37)."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="withdrawals", verbose_name=_("Case"))
    # Keeps the case from destruction while the request waits.
    hold = models.ForeignKey(Hold, models.PROTECT, related_name="+")
    unit_name = models.CharField(_("Unit"), max_length=300)
    # Of the protocol, which only paper has.
    number = models.CharField(_("Number of the protocol"), max_length=20, blank=True)
    shelf_mark = models.CharField(_("Shelf mark"), max_length=40, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["case"], condition=models.Q(verdict="pending"), name="one_pending_withdrawal_per_case"
            )
        ]

    def __str__(self) -> str:
        return _("Withdrawal of %(sign)s") % {"sign": self.case}

    def audit_scope(self) -> tuple[int | None, int | None]:
        return self.case_id, None
