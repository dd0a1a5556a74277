from datetime import date, timedelta

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from cases.models import Case, Document
from office import clock
from office.models import Attachment, StoredFile

KEPT_DAYS = 14


def last_day_kept() -> date:
    return clock.today() + timedelta(days=KEPT_DAYS)


class State(models.TextChoices):
    WORKING = "working", pgettext_lazy("exchange", "In progress")
    PREVIEW = "preview", pgettext_lazy("exchange", "Waiting to be imported")
    LOADING = "loading", pgettext_lazy("exchange", "Being imported")
    DONE = "done", pgettext_lazy("exchange", "Finished")
    FAILED = "failed", pgettext_lazy("exchange", "Failed")
    # Its files went before the work was finished.
    ABANDONED = "abandoned", pgettext_lazy("exchange", "Abandoned")


UNFINISHED = (State.WORKING, State.PREVIEW, State.LOADING)


class Copy(Attachment):
    """Holds a copy of records, or quotes them, until it is discarded. Its counts stay."""

    state = models.CharField(_("State"), max_length=10, choices=State, default=State.WORKING)
    problem = models.TextField(_("Error"), blank=True)
    case_count = models.PositiveIntegerField(_("Cases"), default=0)
    document_count = models.PositiveIntegerField(_("Documents"), default=0)
    kept_until = models.DateField(_("Kept until"), default=last_day_kept)
    discarded_on = models.DateField(_("Copy deleted on"), null=True, blank=True, db_index=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {self.pk}"


class PackageCheck(Copy):
    """`stored` is the package until it has been checked, and then the report as JSON."""

    checksum = models.CharField("SHA-256", max_length=500, blank=True)
    is_valid = models.BooleanField(null=True)
    fault_count = models.PositiveIntegerField(_("Faults"), default=0)
    warning_count = models.PositiveIntegerField(_("Warnings"), default=0)
    # How many XML files meet each set of schema versions, such as {"1.6, 1.7": 4, "": 1}.
    versions = models.JSONField(default=dict)
    # The roles of what came with the package.
    compared_with = models.JSONField(default=list)

    class Meta:
        verbose_name = _("Package check no.")


class CompanionRole(models.TextChoices):
    SPIS = "spis", _("Spis zdawczo-odbiorczy (XML)")
    CHECKSUM = "checksum", _("Checksum")
    SCHEMA = "schema", _("The archive's own schemas (XSD)")


class Companion(Attachment):
    """A file that came with a package to be checked."""

    package_check = models.ForeignKey(PackageCheck, models.CASCADE, related_name="companions")
    role = models.CharField(max_length=10, choices=CompanionRole)


class PackageImport(Copy):
    """The counts are of the package as it was last read. A command's import has no stored file."""

    new_case_count = models.PositiveIntegerField(_("New cases"), default=0)
    new_document_count = models.PositiveIntegerField(_("New documents"), default=0)
    undecided_count = models.PositiveIntegerField(_("Cases that need a decision"), default=0)
    mend_count = models.PositiveIntegerField(_("Mends"), default=0)
    unreadable_count = models.PositiveIntegerField(_("Unreadable records"), default=0)
    # The first cases, and the units and classes that are unknown here.
    preview = models.JSONField(default=dict)

    class Meta:
        verbose_name = _("Package import no.")


class Level(models.TextChoices):
    FAULT = "fault", _("Fault")
    WARNING = "warning", _("Warning")
    MEND = "mend", pgettext_lazy("finding", "Mended")


class Finding(models.Model):
    package_check = models.ForeignKey(PackageCheck, models.CASCADE, null=True, related_name="findings")
    package_import = models.ForeignKey(PackageImport, models.CASCADE, null=True, related_name="findings")
    level = models.CharField(max_length=10, choices=Level)
    path = models.TextField()
    line = models.PositiveIntegerField(null=True)
    rule = models.CharField(max_length=40, blank=True)
    message = models.TextField()
    mend = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"{self.path}: {self.message}" if self.path else self.message


class HeldSign(models.Model):
    """A case in an uploaded package. By sign, since the case may come here only later."""

    package_check = models.ForeignKey(PackageCheck, models.CASCADE, null=True, related_name="signs")
    package_import = models.ForeignKey(PackageImport, models.CASCADE, null=True, related_name="signs")
    sign = models.CharField(max_length=200, db_index=True)


class Origin(models.Model):
    """Where an imported case or document came from. Erasure leaves `key` and `sign`, so it never comes back."""

    package_import = models.ForeignKey(PackageImport, models.PROTECT, related_name="origins")
    case = models.OneToOneField(Case, models.CASCADE, null=True, related_name="origin")
    document = models.OneToOneField(Document, models.CASCADE, null=True, related_name="origin")
    # A digest by which the same record is known in any package.
    key = models.CharField(max_length=64, db_index=True)
    # A case's sign in the package.
    sign = models.CharField(max_length=200, blank=True)
    path = models.TextField(blank=True)
    xml = models.BinaryField()
    mends = models.JSONField(default=list)
    warnings = models.JSONField(default=list)


class Export(Copy):
    """`stored` is the package. A command's export has no stored files."""

    is_whole_office = models.BooleanField(_("The whole office"), default=False)
    history = models.OneToOneField(StoredFile, models.PROTECT, null=True, related_name="+")
    sha256 = models.CharField("SHA-256", max_length=64, blank=True)
    size = models.PositiveBigIntegerField(_("Size"), default=0)
    hidden_count = models.PositiveIntegerField(_("Restricted cases left out"), default=0)

    class Meta:
        verbose_name = _("Export no.")


class ExportedCase(models.Model):
    export = models.ForeignKey(Export, models.CASCADE, related_name="items")
    case = models.ForeignKey(Case, models.CASCADE, related_name="export_items")
    is_audited = models.BooleanField(default=False)

    def audit_scope(self) -> tuple[int | None, int | None]:
        return self.case_id, None
