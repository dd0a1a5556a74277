from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from disposal.models.lists import Disposal, DisposalItem
from office.models import Approval, Unit, User


class Voice(models.Model):
    """What one person says of a list. `agrees` is empty until they do."""

    agrees = models.BooleanField(null=True)
    remarks = models.TextField(_("Remarks"), blank=True)
    # As they were on the day, for the protocol.
    name = models.CharField(_("Person"), max_length=201, blank=True)
    post = models.CharField(_("Post"), max_length=200, blank=True)
    given_at = models.DateTimeField(null=True)

    class Meta:
        abstract = True


class Opinion(Voice):
    """Of the head of a unit whose records are listed (instrukcja archiwalna § 38)."""

    disposal = models.ForeignKey(Disposal, models.PROTECT, related_name="opinions")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+", verbose_name=_("Unit"))

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["disposal", "unit"], name="one_opinion_per_unit")]


class Member(Voice):
    """Of the komisja (poz. 1518 § 11 ust. 2-3)."""

    disposal = models.ForeignKey(Disposal, models.PROTECT, related_name="members")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    is_chair = models.BooleanField(default=False)

    class Meta:
        ordering = ["-is_chair", "pk"]
        constraints = [models.UniqueConstraint(fields=["disposal", "user"], name="one_seat_per_person")]


class Extension(Approval):
    """A head of unit's request to keep some of the listed records longer."""

    disposal = models.ForeignKey(Disposal, models.PROTECT, related_name="extensions")
    items = models.ManyToManyField(DisposalItem, related_name="extensions")
    category = models.CharField(_("New category"), max_length=8)

    def __str__(self) -> str:
        return gettext("Request for a longer period: %(category)s") % {"category": self.category}
