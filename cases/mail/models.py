"""The two registers, the skład chronologiczny and the address book."""

from typing import ClassVar

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from cases.mail.parties import PARTY_FIELDS, party_from
from cases.models import Document
from formats.metadata.parties import Party
from office import clock
from office.models import Unit, User


class Method(models.TextChoices):
    POST = "post", pgettext_lazy("delivery", "Ordinary letter")
    REGISTERED = "registered", pgettext_lazy("delivery", "Registered letter")
    ADVICE_OF_RECEIPT = "advice_of_receipt", pgettext_lazy("delivery", "Registered, with advice of receipt")
    COURIER = "courier", pgettext_lazy("delivery", "Courier")
    BY_HAND = "by_hand", pgettext_lazy("delivery", "By hand")
    EMAIL = "email", pgettext_lazy("delivery", "E-mail")
    E_DELIVERY = "e_delivery", pgettext_lazy("delivery", "e-Doręczenia")
    EPUAP = "epuap", pgettext_lazy("delivery", "ePUAP")
    OTHER = "other", pgettext_lazy("delivery", "Another way")


ON_PAPER = (Method.POST, Method.REGISTERED, Method.ADVICE_OF_RECEIPT, Method.COURIER, Method.BY_HAND)


class Numbered(models.Model):
    """A document's number in a yearly series. The number and its date outlive the document."""

    document_id: int

    year = models.PositiveSmallIntegerField(_("Year"))
    number = models.PositiveIntegerField(_("Number"))
    # The unit that made the entry keeps seeing it after the document has gone to another.
    unit = models.ForeignKey(Unit, models.PROTECT, null=True, related_name="+")
    registered_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("Registered by"))
    registered_at = models.DateTimeField(_("Registered on"), default=clock.now)

    class Meta:
        abstract = True

    def audit_scope(self) -> tuple[int | None, int | None]:
        return None, self.document_id


class Item(Numbered):
    """Instrukcja kancelaryjna § 13: one register of each direction for the whole body."""

    prefix: ClassVar[str]

    correspondent = models.TextField(blank=True)
    method = models.CharField(_("Delivery"), max_length=20, choices=Method, blank=True)
    tracking_number = models.CharField(_("Tracking number"), max_length=100, blank=True)
    attachment_count = models.PositiveIntegerField(_("Attachments"), null=True, blank=True)
    remarks = models.TextField(_("Remarks"), blank=True)
    revision = models.PositiveIntegerField(default=1)

    class Meta:
        abstract = True
        constraints = [models.UniqueConstraint(fields=["year", "number"], name="%(class)s_numbered_once")]

    def __str__(self) -> str:
        return self.sign

    @property
    def sign(self) -> str:
        return f"{self.prefix}/{self.number}/{self.year}"


class IncomingItem(Item):
    prefix = "RPW"

    document = models.OneToOneField(Document, models.PROTECT, related_name="incoming_item")
    received_on = models.DateField(_("Received on"), db_index=True)
    reference = models.TextField(_("Sender's reference"), blank=True)


class OutgoingItem(Item):
    """One dispatch to one addressee."""

    prefix = "RKW"

    document = models.ForeignKey(Document, models.PROTECT, related_name="outgoing_items")
    sent_on = models.DateField(pgettext_lazy("mail", "Sent on"), db_index=True)
    idempotency_key = models.CharField(max_length=200, blank=True)

    class Meta(Item.Meta):
        # Every unit sends letters, and its register is gathered without reading a row.
        indexes = [models.Index(fields=["unit", "document", "id"], name="sent_by_unit")]


class PaperStore(models.Model):
    """A skład chronologiczny. A body may have several (instrukcja kancelaryjna § 20)."""

    name = models.CharField(_("Name"), max_length=200, unique=True)

    def __str__(self) -> str:
        return self.name


class Section(models.TextChoices):
    """What is kept apart (instrukcja kancelaryjna § 20-22 and § 34 ust. 6)."""

    SCANNED = "scanned", _("Fully scanned")
    NOT_SCANNED = "not_scanned", _("Not fully scanned")
    OUTGOING = "outgoing", _("Copies of outgoing letters")
    MEDIA_COPIED = "media_copied", _("Media copied to the system")
    MEDIA_NOT_COPIED = "media_not_copied", _("Media not copied to the system")


class Fate(models.TextChoices):
    DESTROYED = "destroyed", pgettext_lazy("paper", "Destroyed")
    TRANSFERRED = "transferred", pgettext_lazy("paper", "Transferred with its case")
    WITHDRAWN = "withdrawn", pgettext_lazy("paper", "Withdrawn")


class Original(Numbered):
    """A document's paper or data carrier, in the order of registration and not by case."""

    document = models.OneToOneField(Document, models.PROTECT, related_name="original")
    store = models.ForeignKey(PaperStore, models.PROTECT, verbose_name=_("Chronological store"))
    section = models.CharField(_("Part of the store"), max_length=20, choices=Section)
    borrower = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Lent to")
    )
    return_by = models.DateField(_("Return by"), null=True, blank=True)
    # With its year's store (instrukcja kancelaryjna § 38).
    archived_on = models.DateField(_("Taken into the archive on"), null=True, blank=True)
    # The record is erased, and the paper must follow it.
    awaits_destruction = models.BooleanField(default=False, db_index=True)
    fate = models.CharField(_("What became of it"), max_length=12, choices=Fate, blank=True)
    left_on = models.DateField(_("Left the store on"), null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["store", "section", "year", "number"], name="one_paper_per_place")
        ]
        indexes = [
            models.Index(
                fields=["year", "store"],
                condition=models.Q(archived_on=None, left_on=None),
                name="originals_still_in_use",
            )
        ]

    def __str__(self) -> str:
        return f"{self.number}/{self.year}"

    @property
    def place(self) -> str:
        return f"{self.store}, {self.get_section_display().lower()}, {self}"


class Contact(models.Model):
    """An entry of the address book. A document copies it, so it knows nothing of any document."""

    name = models.CharField(_("Name or surname"), max_length=500)
    first_name = models.CharField(_("First name, if it is a person"), max_length=200, blank=True)
    street = models.CharField(_("Street"), max_length=200, blank=True)
    building = models.CharField(_("Building number"), max_length=20, blank=True)
    flat = models.CharField(_("Flat number"), max_length=20, blank=True)
    postcode = models.CharField(_("Postcode"), max_length=20, blank=True)
    town = models.CharField(_("Town"), max_length=200, blank=True)
    country = models.CharField(_("Country"), max_length=200, blank=True)
    email = models.EmailField(_("E-mail"), blank=True, db_index=True)
    phone = models.CharField(_("Telephone"), max_length=40, blank=True)
    pesel = models.CharField("PESEL", max_length=11, blank=True)
    nip = models.CharField("NIP", max_length=10, blank=True)
    regon = models.CharField("REGON", max_length=14, blank=True)
    # The fields above, folded, to search in.
    words = models.TextField()
    revision = models.PositiveIntegerField(default=1)

    def __str__(self) -> str:
        return f"{self.first_name} {self.name}".strip()

    @property
    def details(self) -> dict[str, str]:
        return {name: getattr(self, name) for name in PARTY_FIELDS}

    @property
    def party(self) -> Party:
        return party_from(self.details)
