from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from cases.models import Case, Medium
from office import clock
from office.models import Approval, Attachment, User


class TransferState(models.TextChoices):
    DRAFT = "draft", pgettext_lazy("transfer", "In preparation")
    READY = "ready", pgettext_lazy("transfer", "Ready to send")
    SENT = "sent", pgettext_lazy("transfer", "Sent")
    ACCEPTED = "accepted", pgettext_lazy("transfer", "Accepted")
    REJECTED = "rejected", pgettext_lazy("transfer", "Rejected")
    HANDED_OVER = "handed_over", pgettext_lazy("transfer", "Handed over")
    CONFIRMED = "confirmed", pgettext_lazy("transfer", "Confirmed")
    WITHDRAWN = "withdrawn", pgettext_lazy("transfer", "Withdrawn")


UNSENT = (TransferState.DRAFT, TransferState.READY, TransferState.REJECTED)
UNDER_WAY = (TransferState.SENT, TransferState.ACCEPTED, TransferState.HANDED_OVER)


class Destination(models.TextChoices):
    STATE_ARCHIVE = "state_archive", pgettext_lazy("destination", "State archive")
    SUCCESSOR = "successor", pgettext_lazy("destination", "Successor")


class Container(models.TextChoices):
    TAR = "tar", _("tar file")
    ZIP = "zip", _("Uncompressed zip file")
    FOLDER = "folder", _("Folder on the carrier")


class WindingUp(models.Model):
    """The end of the body's activity (poz. 1518 § 16)."""

    ends_on = models.DateField(_("Last day of activity"))
    legal_basis = models.CharField(_("Act that winds the body up"), max_length=500)
    successor = models.CharField(_("Successor or keeper of the records"), max_length=300)
    successor_address = models.CharField(_("The successor's address"), max_length=300, blank=True)
    history = models.TextField(_("History of the body"))
    revision = models.PositiveIntegerField(default=1)

    def __str__(self) -> str:
        return str(_("Winding up of the body"))


class Transfer(models.Model):
    """One wniosek with its spis and, for electronic records, its one package."""

    number = models.CharField(_("Number"), max_length=20, unique=True)
    state = models.CharField(_("State"), max_length=12, choices=TransferState, default=TransferState.DRAFT)
    medium = models.CharField(_("Medium"), max_length=10, choices=Medium, default=Medium.ELECTRONIC)
    destination = models.CharField(max_length=14, choices=Destination, default=Destination.STATE_ARCHIVE)
    winding_up = models.ForeignKey(WindingUp, models.SET_NULL, null=True, related_name="transfers")
    recipient = models.CharField(pgettext_lazy("transfer", "Recipient"), max_length=300, blank=True)
    recipient_address = models.CharField(_("The recipient's address"), max_length=300, blank=True)
    reference = models.CharField(_("Our case sign"), max_length=200, blank=True)
    container = models.CharField(
        _("Form of the package"), max_length=6, choices=Container, default=Container.TAR
    )
    # Poz. 1518 § 15 ust. 2: records that fall due by this day go early, by agreement.
    due_by = models.DateField(_("Also takes what falls due by"), null=True, blank=True)
    agreement = models.CharField(_("Agreement on the earlier term"), max_length=500, blank=True)
    organisational_changes = models.TextField(_("Organisational changes"), blank=True)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=clock.now)

    # Of the list; once there is a package, `document_count` and `size` are the package's.
    case_count = models.PositiveIntegerField(_("Items of the spis"), default=0)
    document_count = models.PositiveIntegerField(_("Documents"), default=0)
    volumes = models.PositiveIntegerField(_("Volumes"), default=0)
    size = models.PositiveBigIntegerField(_("Size"), default=0)
    first_day = models.DateField(null=True)
    last_day = models.DateField(null=True)

    prepared_at = models.DateTimeField(_("Papers prepared on"), null=True)
    # The package's, and it outlives the package. For a folder, that of its list of checksums.
    sha256 = models.CharField("SHA-256", max_length=64, blank=True)
    # The ids of the files that the last build could not read, or found changed.
    damaged_files = models.JSONField(default=list)
    signer = models.CharField(_("Package signed by"), max_length=300, blank=True)
    certificate_issuer = models.CharField(_("Issuer of the certificate"), max_length=300, blank=True)

    # Poz. 1519 § 5.
    carrier_label = models.CharField(_("Marking of the carrier"), max_length=200, blank=True)
    carrier_written_on = models.DateField(_("Written to the carrier on"), null=True, blank=True)
    carrier_protection = models.CharField(_("Information protected by law"), max_length=500, blank=True)
    carrier_devices = models.CharField(_("Devices and other programs used"), max_length=500, blank=True)

    sent_on = models.DateField(pgettext_lazy("transfer", "Sent on"), null=True)
    answered_on = models.DateField(pgettext_lazy("transfer", "Answered on"), null=True)
    answer_remarks = models.TextField(_("The recipient's remarks"), blank=True)
    # ADE's number of a rejected wniosek, which the next one names as its parent.
    ade_number = models.PositiveBigIntegerField(_("Number of the rejected wniosek in ADE"), null=True)
    handed_over_on = models.DateField(pgettext_lazy("transfer", "Handed over on"), null=True)
    confirmation_due_on = models.DateField(_("Confirmation due by"), null=True)
    reminded_on = models.DateField(null=True)
    confirmed_on = models.DateField(pgettext_lazy("transfer", "Confirmed on"), null=True)
    confirmation_reference = models.CharField(_("Sign of the confirmation"), max_length=200, blank=True)
    papers_case = models.ForeignKey(
        Case, models.PROTECT, null=True, related_name="+", verbose_name=_("Papers filed in")
    )
    # Grows whenever what the papers say changes, so that a build can tell that it was overtaken.
    revision = models.PositiveIntegerField(default=1)

    def __str__(self) -> str:
        return _("Transfer %(number)s") % {"number": self.number}

    @property
    def is_electronic(self) -> bool:
        return self.medium == Medium.ELECTRONIC

    @property
    def is_for_archive(self) -> bool:
        return self.destination == Destination.STATE_ARCHIVE

    @property
    def is_overdue(self) -> bool:
        due_on = self.confirmation_due_on
        return self.state == TransferState.HANDED_OVER and due_on is not None and due_on < clock.today()

    @property
    def years(self) -> str:
        return "–".join(dict.fromkeys(str(day.year) for day in (self.first_day, self.last_day) if day))


class TransferItem(models.Model):
    """A record's place on a list. It has at most one, so it is never transferred twice."""

    transfer = models.ForeignKey(Transfer, models.PROTECT, related_name="items")
    case = models.OneToOneField(Case, models.PROTECT, related_name="transfer_item")
    # The case's revision and number of documents when the last build began.
    revision = models.PositiveIntegerField(default=0)
    documents = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return str(self.case)


class PaperKind(models.TextChoices):
    """In the order in which they are shown."""

    PACKAGE = "package", _("Archival package")
    CHECKSUM = "checksum", _("The package's checksum")
    SIGNATURE = "signature", _("The package's signature")
    APPLICATION = "application", _("Application for the transfer")
    PROTOCOL = "protocol", _("Hand-over protocol")
    SPIS = "spis", pgettext_lazy("transfer", "Spis zdawczo-odbiorczy")
    JRWA = "jrwa", pgettext_lazy("transfer", "JRWA")
    CHANGES = "changes", _("Note on organisational changes")
    HISTORY = "history", _("History of the body")
    CARRIER = "carrier", _("Description of the carrier")
    ACCEPTANCE = "acceptance", _("Letter of acceptance")
    REJECTION = "rejection", _("Letter of rejection")
    RECEIPT = "receipt", _("Proof of hand-over")
    CONFIRMATION = "confirmation", _("Written confirmation")


class TransferPaper(Attachment):
    transfer = models.ForeignKey(Transfer, models.PROTECT, related_name="papers")
    kind = models.CharField(_("Kind"), max_length=12, choices=PaperKind)


class FileRemoval(Approval):
    """The request to remove the files of a confirmed transfer (poz. 1518 § 21)."""

    transfer = models.ForeignKey(Transfer, models.PROTECT, related_name="removals")
    finished_at = models.DateTimeField(_("Finished on"), null=True)
    cases_held = models.PositiveIntegerField(_("Cases left because of a hold"), default=0)

    def __str__(self) -> str:
        return _("Removal of the files of transfer %(number)s") % {"number": self.transfer.number}
