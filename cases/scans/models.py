from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from cases.models import Case, DocumentFile
from formats.scans.checking import Finding, duplicate, image_number
from formats.scans.delivery import Result, checked, unreadable
from formats.scans.elements import Format
from formats.scans.files import Scan
from office import clock
from office.models import Attachment, User

# A `Scan`, or why the file gave none.
Outcome = Scan | str


class Reading(models.Model):
    """What was read from a file. Its findings are worked out when shown, in the reader's language."""

    is_read = models.BooleanField(default=False)
    format = models.CharField(
        _("Format"), max_length=4, blank=True, choices=[(f.value, f.label) for f in Format]
    )
    pages = models.PositiveIntegerField(_("Pages"), null=True)
    record = models.JSONField(default=dict)
    image_number = models.PositiveBigIntegerField("ImageNumber", null=True, db_index=True)
    problem = models.TextField(blank=True)

    class Meta:
        abstract = True

    def take(self, outcome: Outcome) -> None:
        """Set the fields, unsaved."""
        self.is_read = True
        if isinstance(outcome, str):
            self.problem = outcome
        else:
            self.format, self.pages, self.record = outcome.format.value, outcome.pages, outcome.record
            self.image_number, self.problem = image_number(outcome.record), ""

    def result(self) -> Result:
        if self.format:
            return checked(str(self), Scan(Format(self.format), self.pages or 0, self.record))
        return unreadable(str(self), self.problem) if self.is_read else Result(str(self), None)

    def findings(self) -> list[Finding]:
        return self.result().findings


class ScanRecord(Reading):
    """Every registered TIFF, JPEG, PDF and DjVu file has one."""

    file = models.OneToOneField(DocumentFile, models.CASCADE, primary_key=True, related_name="scan_record")
    # False where the file holds only what any program writes, such as its own name.
    is_described = models.BooleanField(default=False)

    class Meta:
        indexes = [models.Index(fields=["file"], condition=models.Q(is_read=False), name="scans_to_read")]

    def __str__(self) -> str:
        return self.file.name


class OrderedCopy(models.Model):
    """The values for a copy that a job is about to make. A job's own parameters may hold no content."""

    file = models.ForeignKey(DocumentFile, models.CASCADE, related_name="+")
    case = models.ForeignKey(Case, models.CASCADE, null=True, related_name="+")
    changes = models.JSONField()


class ScanBatch(models.Model):
    """Scans that wait to be checked, mended and registered. It has no title, and so no content of its own."""

    created_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("Added by"))
    created_at = models.DateTimeField(_("Added on"), default=clock.now)
    expires_on = models.DateField(_("Deleted automatically on"), db_index=True)
    case = models.ForeignKey(Case, models.SET_NULL, null=True, related_name="+", verbose_name=_("Case"))
    registered_files = models.PositiveIntegerField(_("Scans registered"), default=0)

    def __str__(self) -> str:
        return str(_("Batch of scans no. %(number)s") % {"number": self.pk})


class Verdict(models.TextChoices):
    WAITING = "waiting", pgettext_lazy("scan", "Not checked yet")
    FAULTS = "faults", _("Has faults")
    WARNINGS = "warnings", _("Has warnings")
    SOUND = "sound", _("No faults")


class BatchScan(Attachment, Reading):
    """It goes when its file is registered: from then on the document alone holds the content."""

    batch = models.ForeignKey(ScanBatch, models.PROTECT, related_name="scans", db_index=False)
    verdict = models.CharField(_("Result"), max_length=10, choices=Verdict, default=Verdict.WAITING)
    # Another file of the batch with the same ImageNumber.
    twin = models.CharField(max_length=255, blank=True)
    is_number_registered = models.BooleanField(default=False)
    # Values that are still to be written, and what the last writing had to say.
    changes = models.JSONField(default=dict)
    refusal = models.TextField(blank=True)
    remarks = models.TextField(blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["batch", "name"], name="scan_named_once")]

    def result(self) -> Result:
        result = super().result()
        if self.image_number and self.twin:
            result.findings.insert(0, duplicate(self.image_number, self.twin))
        if self.is_number_registered:
            message = str(_("A file that is already registered has this number."))
            result.findings.insert(0, Finding("duplicate_number", "ImageNumber", message))
        if self.refusal:
            message = _("The values were not written. %(reason)s") % {"reason": self.refusal}
            result.findings.insert(0, Finding("not_written", "", message))
        if self.remarks:
            result.findings.append(Finding("written", "", self.remarks))
        return result
