from datetime import date

from django.db import models
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from disposal.models.lists import Disposal


class ConsentKind(models.TextChoices):
    ONE_TIME = "one_time", pgettext_lazy("consent", "One-time")
    GENERAL = "general", pgettext_lazy("consent", "General")


class Consent(models.Model):
    """Poz. 1518 § 9. A general one that has only been applied for has no number and no date yet."""

    kind = models.CharField(_("Kind"), max_length=8, choices=ConsentKind)
    disposal = models.ForeignKey(Disposal, models.PROTECT, null=True, related_name="consents")
    number = models.CharField(_("Consent number"), max_length=200, blank=True)
    issued_on = models.DateField(_("Date of the consent"), null=True)
    issuer = models.CharField(pgettext_lazy("consent", "Given by"), max_length=400, blank=True)
    withdrawn_on = models.DateField(pgettext_lazy("consent", "Withdrawn on"), null=True)

    # General only (§ 9 ust. 7, § 12).
    applied_on = models.DateField(_("Applied for on"), null=True)
    justification = models.TextField(_("Justification"), blank=True)
    scope = models.TextField(_("Kind of records"), blank=True)
    # Each covers the classes below it too.
    class_symbols = models.JSONField(_("JRWA classes"), default=list)
    valid_until = models.DateField(_("Valid until"), null=True)

    def __str__(self) -> str:
        return self.number or gettext("Application for a general consent")

    def is_valid_on(self, day: date) -> bool:
        has_begun = self.issued_on is not None and self.issued_on <= day
        return has_begun and not self.withdrawn_on and day <= (self.valid_until or day)
