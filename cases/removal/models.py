from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from cases.models import Document
from office.models import Approval, Verdict


class Ground(models.TextChoices):
    """Poz. 1518 § 6 pkt 3. Letter a is disposal, which has its own procedure."""

    MISTAKE = "mistake", _("Recorded by mistake (§ 6 pkt 3 lit. b)")
    THREAT = "threat", _("A threat to the working of the system (§ 6 pkt 3 lit. c)")
    LAW = "law", _("Required by law, a final judgment or a final decision (§ 6 pkt 3 lit. d)")


class Removal(Approval):
    """A request to erase one document, and afterwards the record of why its stub is all that remains."""

    document = models.ForeignKey(Document, models.PROTECT, related_name="removals")
    ground = models.CharField(pgettext_lazy("removal", "Ground"), max_length=8, choices=Ground)
    legal_basis = models.CharField(_("Provision, judgment or decision"), max_length=500, blank=True)
    # As they were on the day.
    requested_by_name = models.CharField(_("Requested by"), max_length=201)
    requested_by_post = models.CharField(_("Post"), max_length=200, blank=True)
    # What was erased, with the document's notes.
    file_count = models.PositiveIntegerField(_("Files erased"), null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["document"], condition=models.Q(verdict=Verdict.PENDING), name="one_removal_at_a_time"
            )
        ]

    def __str__(self) -> str:
        return _("Request for removal no. %(number)s") % {"number": self.pk}

    def audit_scope(self) -> tuple[int | None, int | None]:
        return None, self.document_id
