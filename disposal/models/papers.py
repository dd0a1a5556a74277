from django.db import models
from django.utils.translation import gettext_lazy as _

from disposal.models.consents import Consent
from disposal.models.lists import Disposal
from office.models import Attachment


class PaperKind(models.TextChoices):
    APPLICATION = "application", _("Application for consent")
    APPRAISAL_REQUEST = "appraisal_request", _("Request for an expert appraisal")
    ASSESSMENT = "assessment", _("Protocol of assessment")
    SPIS = "spis", _("List of non-archival records")
    DESTRUCTION = "destruction", _("Protocol of destruction")
    CONSENT = "consent", _("Consent")
    OTHER = "other", _("Other paper")


class Paper(Attachment):
    """One of the procedure's own papers: written by the system, or received."""

    disposal = models.ForeignKey(Disposal, models.PROTECT, null=True, related_name="papers")
    consent = models.OneToOneField(Consent, models.PROTECT, null=True, related_name="paper")
    kind = models.CharField(_("Kind"), max_length=20, choices=PaperKind)
    title = models.CharField(_("Title"), max_length=400)
    # Which set of application papers it belongs to, from 1; otherwise 0.
    application = models.PositiveSmallIntegerField(default=0)
