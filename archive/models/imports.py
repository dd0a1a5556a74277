from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from cases.models import Case
from formats.tables.rows import place
from office.models import Attachment


class ImportState(models.TextChoices):
    READING = "reading", pgettext_lazy("register import", "Being read")
    UNREADABLE = "unreadable", pgettext_lazy("register import", "Cannot be read")
    PREVIEW = "preview", pgettext_lazy("register import", "To be checked")
    LOADING = "loading", pgettext_lazy("register import", "Being loaded")
    LOADED = "loaded", pgettext_lazy("register import", "Loaded")
    ABANDONED = "abandoned", pgettext_lazy("register import", "Abandoned")
    TAKING_BACK = "taking_back", pgettext_lazy("register import", "Being taken back")
    TAKEN_BACK = "taken_back", pgettext_lazy("register import", "Taken back")


class RegisterImport(Attachment):
    """One uploaded list of paper folders or cases. The file goes as soon as it is loaded."""

    state = models.CharField(_("State"), max_length=12, choices=ImportState, default=ImportState.READING)
    checksum = models.CharField(max_length=64)
    encoding = models.CharField(max_length=40, blank=True)
    # "folders" or "cases".
    kind = models.CharField(max_length=8, default="folders")
    problem = models.TextField(blank=True)
    # A column's number, from 1, for each field.
    mapping = models.JSONField(default=dict)
    is_mapping_chosen = models.BooleanField(default=False)
    # Samples of the file's content; emptied together with the file.
    preview = models.JSONField(default=dict)

    new_count = models.PositiveIntegerField(_("New rows"), default=0)
    repeated_count = models.PositiveIntegerField(_("Loaded before from this same file"), default=0)
    identical_count = models.PositiveIntegerField(_("Identical with rows of another file"), default=0)
    doubtful_count = models.PositiveIntegerField(_("Doubtful rows"), default=0)
    skipped_count = models.PositiveIntegerField(_("Titles, totals and signatures"), default=0)
    loaded_count = models.PositiveIntegerField(_("Items loaded"), default=0)

    location = models.CharField(_("Location"), max_length=300, blank=True)
    spis_number = models.PositiveIntegerField(_("Number of the spis"), null=True, blank=True)
    in_archive = models.BooleanField(_("The archive already holds these records"), default=True)
    add_identical = models.BooleanField(_("Identical rows are other folders"), default=False)
    # Among the shelf marks that it brought, so that a new spis does not take a number in use.
    highest_spis_number = models.PositiveIntegerField(default=0)
    loaded_on = models.DateField(_("Loaded on"), null=True, blank=True)
    revision = models.PositiveIntegerField(default=1)

    @property
    def is_mapped(self) -> bool:
        return "title" in self.mapping and not self.mapping.keys().isdisjoint(["dates", "end"])


class ImportedRow(models.Model):
    """It outlives destruction, so that loading an old file does not bring a destroyed folder back."""

    register_import = models.ForeignKey(RegisterImport, models.PROTECT, related_name="rows")
    case = models.OneToOneField(Case, models.CASCADE, related_name="imported_row")
    fingerprint = models.CharField(max_length=64, db_index=True)
    line = models.PositiveIntegerField()


class DoubtfulRow(models.Model):
    """A row that was left out, kept only until it is mended, dismissed or stale."""

    register_import = models.ForeignKey(RegisterImport, models.PROTECT, related_name="doubtful_rows")
    line = models.PositiveIntegerField()
    sheet = models.TextField(blank=True)
    values = models.JSONField()
    message = models.TextField(_("What to mend"))
    key = models.TextField(blank=True)

    def __str__(self) -> str:
        return place(self.line, self.sheet)
