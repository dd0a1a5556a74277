from django.db import models
from django.utils.translation import gettext_lazy as _


class Body(models.Model):
    """The public body that this installation serves. There is one."""

    name = models.CharField(_("Name"), max_length=300)
    city = models.CharField(_("Town"), max_length=100)
    street = models.CharField(_("Street"), max_length=200, blank=True)
    building = models.CharField(_("Building number"), max_length=20, blank=True)
    postcode = models.CharField(_("Postcode"), max_length=10, blank=True)
    regon = models.CharField("REGON", max_length=14, blank=True)
    email = models.EmailField(_("E-mail"), blank=True)
    head_name = models.CharField(_("Head of the body"), max_length=200, blank=True)
    head_post = models.CharField(_("The head's post"), max_length=200, blank=True)
    state_archive = models.CharField(_("Competent state archive"), max_length=300, blank=True)
    state_archive_address = models.CharField(_("Address of the state archive"), max_length=300, blank=True)
    has_separate_archive = models.BooleanField(_("The body has an archiwum wyodrębnione"), default=False)
    supervising_organ = models.CharField(_("Supervising organ"), max_length=300, blank=True)
    destruction_waiting_days = models.PositiveSmallIntegerField(
        _("Days of waiting before destruction"), default=7
    )
    is_demo = models.BooleanField(default=False)
    setup_token_digest = models.CharField(max_length=64, blank=True)
    revision = models.PositiveIntegerField(default=1)

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_body")]

    def __str__(self) -> str:
        return self.name

    @property
    def address(self) -> str:
        lines = (f"{self.street} {self.building}".strip(), f"{self.postcode} {self.city}".strip())
        return ", ".join(filter(None, lines))


class Unit(models.Model):
    """Komórka organizacyjna."""

    symbol = models.CharField(_("Symbol"), max_length=40)
    name = models.CharField(_("Name"), max_length=300)
    parent = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="children", verbose_name=_("Parent unit")
    )
    closed_on = models.DateField(_("Closed down on"), null=True, blank=True)
    successor = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="predecessors",
        verbose_name=_("Successor"),
    )
    # Known only from imported records.
    is_historical = models.BooleanField(_("Historical"), default=False)
    revision = models.PositiveIntegerField(default=1)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["symbol"],
                condition=models.Q(closed_on=None, is_historical=False),
                name="one_working_unit_per_symbol",
            )
        ]

    def __str__(self) -> str:
        return f"{self.symbol} – {self.name}"

    @property
    def is_working(self) -> bool:
        return self.closed_on is None and not self.is_historical
