from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from cases.jrwa.models import JrwaClass
from cases.models.cases import Case
from office import clock
from office.models import User


class HoldKind(models.TextChoices):
    LITIGATION = "litigation", _("Litigation")
    INSPECTION = "inspection", _("Inspection")
    OTHER = "other", pgettext_lazy("hold", "Other")


class Hold(models.Model):
    """Stops destruction of one case, or of every case whose class is or lies under this symbol."""

    case = models.ForeignKey(
        Case, models.PROTECT, null=True, blank=True, related_name="holds", verbose_name=_("Case")
    )
    jrwa_class = models.ForeignKey(
        JrwaClass, models.PROTECT, null=True, blank=True, related_name="holds", verbose_name=_("JRWA class")
    )
    kind = models.CharField(_("Kind"), max_length=12, choices=HoldKind)
    reason = models.TextField(_("Reason"))
    placed_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("Placed by"))
    placed_at = models.DateTimeField(_("Placed on"), default=clock.now)
    released_by = models.ForeignKey(
        User, models.PROTECT, null=True, related_name="+", verbose_name=_("Released by")
    )
    released_at = models.DateTimeField(_("Released on"), null=True)

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=models.Q(case=None) ^ models.Q(jrwa_class=None), name="hold_on_one_thing"
            )
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}: {self.case or self.jrwa_class}"

    def audit_scope(self) -> tuple[int | None, int | None]:
        return self.case_id, None
