from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from office import clock
from office.models.users import User


class Verdict(models.TextChoices):
    PENDING = "pending", pgettext_lazy("verdict", "Awaiting a decision")
    APPROVED = "approved", pgettext_lazy("verdict", "Approved")
    REJECTED = "rejected", pgettext_lazy("verdict", "Rejected")
    WITHDRAWN = "withdrawn", pgettext_lazy("verdict", "Withdrawn")


class Approval(models.Model):
    """Something that one person asks for and another decides; see `office.approvals`."""

    requested_by_id: int
    requested_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("Requested by"))
    requested_at = models.DateTimeField(_("Requested on"), default=clock.now)
    reason = models.TextField(_("Reason"), blank=True)
    verdict = models.CharField(_("Decision"), max_length=10, choices=Verdict, default=Verdict.PENDING)
    decided_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    # As they were on the day, for the papers.
    decided_by_name = models.CharField(_("Decided by"), max_length=201, blank=True)
    decided_by_post = models.CharField(_("Post"), max_length=200, blank=True)
    decided_at = models.DateTimeField(_("Decided on"), null=True)
    remarks = models.TextField(_("Remarks"), blank=True)

    class Meta:
        abstract = True
