from django.db import models
from django.utils.translation import gettext_lazy as _

from cases.models.cases import Case
from cases.models.documents import Document
from office import clock
from office.models import Unit, User


class Grant(models.Model):
    """Lets a person, or everyone in a unit, see one case or one document."""

    case = models.ForeignKey(Case, models.PROTECT, null=True, blank=True, related_name="grants")
    document = models.ForeignKey(Document, models.PROTECT, null=True, blank=True, related_name="grants")
    user = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="grants", verbose_name=_("Person")
    )
    unit = models.ForeignKey(Unit, models.PROTECT, null=True, blank=True, verbose_name=_("Unit"))
    can_edit = models.BooleanField(_("May work on it"), default=False)
    expires_on = models.DateField(_("Last day of access"), null=True, blank=True)
    granted_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("Granted by"))
    granted_at = models.DateTimeField(_("Granted on"), default=clock.now)

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=models.Q(case=None) ^ models.Q(document=None), name="grant_of_one_record"
            ),
            models.CheckConstraint(
                condition=models.Q(user=None) ^ models.Q(unit=None), name="grant_to_one_holder"
            ),
        ]

    def __str__(self) -> str:
        return str(self.user or self.unit)

    def audit_scope(self) -> tuple[int | None, int | None]:
        return self.case_id, self.document_id
