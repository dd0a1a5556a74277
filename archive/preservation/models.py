from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from cases.models import Document, DocumentFile
from office import clock
from office.models import Attachment, StoredFile, User

USUAL_SAMPLE_SIZE = 50
USUAL_DAYS_BETWEEN_CHECKS = 30


class Procedure(Attachment):
    """One version of the body's storage procedure (§ 4 ust. 2 pkt 1). The latest is in force.

    The attachment, if any, is the signed order that adopted it.
    """

    text = models.TextField(_("Text of the procedure"))
    adopted_on = models.DateField(_("Adopted on"))
    review_on = models.DateField(_("To be reviewed by"))
    sample_size = models.PositiveIntegerField(_("Documents in the yearly sample"))
    days_between_checks = models.PositiveSmallIntegerField(_("Days between checksum checks"))

    def __str__(self) -> str:
        return _("Storage procedure of %(day)s") % {"day": f"{self.adopted_on:%d.%m.%Y}"}


class ChecksumCheck(models.Model):
    """One reading of every stored file. Its counts are the sums of its parts', as they go."""

    started_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("Started by"))
    started_at = models.DateTimeField(pgettext_lazy("preservation", "Started on"), default=clock.now)
    finished_at = models.DateTimeField(_("Finished on"), null=True)
    # For the progress bar: files come and go meanwhile.
    expected_count = models.PositiveBigIntegerField(default=0)
    file_count = models.PositiveBigIntegerField(_("Files read"), default=0)
    size = models.PositiveBigIntegerField(_("Size"), default=0)
    fault_count = models.PositiveBigIntegerField(_("Faulty files"), default=0)

    def __str__(self) -> str:
        return _("Checksum check no. %(number)s") % {"number": self.pk}


class CheckPart(models.Model):
    """The files whose id begins with one hexadecimal digit. One worker at a time reads a part."""

    checksum_check = models.ForeignKey(ChecksumCheck, models.PROTECT, related_name="parts")
    digit = models.PositiveSmallIntegerField()
    last_read = models.UUIDField(null=True)
    is_done = models.BooleanField(default=False)


class FileFault(models.Model):
    """A stored file that was found missing or changed. It stands until the file reads true again."""

    # Emptied when the file is destroyed with its record.
    stored = models.ForeignKey(StoredFile, models.SET_NULL, null=True, related_name="faults")
    file_id = models.UUIDField(_("Identifier of the file"))
    problem = models.CharField(pgettext_lazy("preservation", "Fault"), max_length=300)
    found_at = models.DateTimeField(_("Found on"), default=clock.now)
    mended_at = models.DateTimeField(_("Found sound again on"), null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["file_id"], condition=models.Q(mended_at=None), name="one_standing_fault_per_file"
            )
        ]

    def __str__(self) -> str:
        return self.file_id.hex

    @property
    def is_open(self) -> bool:
        return self.mended_at is None and self.stored_id is not None


class ReviewState(models.TextChoices):
    TESTING = "testing", pgettext_lazy("review", "The sample is being tested")
    TESTED = "tested", pgettext_lazy("review", "Waiting for conclusions")
    CONCLUDED = "concluded", pgettext_lazy("review", "Concluded")


class Review(models.Model):
    """The yearly review of a sample (§ 4 ust. 2 pkt 2)."""

    year = models.PositiveSmallIntegerField(_("Year"))
    state = models.CharField(_("State"), max_length=10, choices=ReviewState, default=ReviewState.TESTING)
    procedure = models.ForeignKey(Procedure, models.PROTECT, null=True, verbose_name=_("Storage procedure"))
    started_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("Started by"))
    started_at = models.DateTimeField(pgettext_lazy("preservation", "Started on"), default=clock.now)
    # With it the draw can be repeated; see `services.reviews.lot_of`.
    seed = models.CharField(_("Seed of the draw"), max_length=32)
    sample_size = models.PositiveIntegerField(_("Documents in the sample"))
    # Empty until the sample is drawn.
    population = models.PositiveBigIntegerField(_("Documents drawn from"), null=True)
    # [media type, PRONOM id, files, bytes] of all that was held on the day.
    formats = models.JSONField(default=list)
    conclusions = models.TextField(_("Conclusions"), blank=True)
    needs_move = models.BooleanField(_("A move to new storage is needed"), default=False)
    concluded_at = models.DateTimeField(_("Concluded on"), null=True)
    concluded_by_name = models.CharField(_("Concluded by"), max_length=201, blank=True)
    concluded_by_post = models.CharField(_("Post"), max_length=200, blank=True)

    def __str__(self) -> str:
        return _("Review no. %(number)s, %(year)s") % {"number": self.pk, "year": self.year}


class Outcome(models.TextChoices):
    UNTESTED = "untested", pgettext_lazy("sample", "Not yet tested")
    SOUND = "sound", pgettext_lazy("sample", "Sound and readable")
    INTACT = "intact", pgettext_lazy("sample", "Intact; only a person can open it")
    ENCRYPTED = "encrypted", pgettext_lazy("sample", "Intact, but encrypted")
    UNREADABLE = "unreadable", pgettext_lazy("sample", "Intact, but it does not open")
    BAD_METADATA = "bad_metadata", pgettext_lazy("sample", "Intact, but its metadata is incomplete")
    DAMAGED = "damaged", pgettext_lazy("sample", "Missing or changed")
    GONE = "gone", pgettext_lazy("sample", "Erased before its test")


TROUBLE = (Outcome.ENCRYPTED, Outcome.UNREADABLE, Outcome.BAD_METADATA, Outcome.DAMAGED)


class SampleItem(models.Model):
    """One file of a drawn document. It holds nothing of the content, and so outlives the document."""

    review = models.ForeignKey(Review, models.PROTECT, related_name="items")
    document = models.ForeignKey(Document, models.PROTECT, related_name="+")
    file = models.ForeignKey(DocumentFile, models.SET_NULL, null=True, related_name="+")
    # Among its document's files, from 1.
    position = models.PositiveIntegerField(_("File no."))
    media_type = models.CharField(_("Format"), max_length=200)
    outcome = models.CharField(
        _("Result of the test"), max_length=12, choices=Outcome, default=Outcome.UNTESTED
    )
    # Empty unless a person has opened it.
    is_legible = models.BooleanField(_("Legible to a person"), null=True)

    def __str__(self) -> str:
        return f"{self.document.identifier}/{self.position}"


class FormatHeld(models.Model):
    """How much is held in one format, as last counted."""

    media_type = models.CharField(_("Format"), max_length=200)
    pronom_id = models.CharField("PRONOM", max_length=40, blank=True)
    file_count = models.PositiveBigIntegerField(_("Files"))
    size = models.PositiveBigIntegerField(_("Size"))
    encrypted_count = models.PositiveBigIntegerField(pgettext_lazy("files", "Encrypted"))
    counted_at = models.DateTimeField(_("Counted on"), default=clock.now)

    def __str__(self) -> str:
        return f"{self.media_type} {self.pronom_id}".strip()


class MoveState(models.TextChoices):
    PLANNED = "planned", pgettext_lazy("move", "Planned")
    COPYING = "copying", pgettext_lazy("move", "Copying begun")
    COPIED = "copied", pgettext_lazy("move", "Copied and verified")
    COMPLETED = "completed", pgettext_lazy("move", "New storage in use")
    CANCELLED = "cancelled", pgettext_lazy("move", "Called off")


class StorageMove(models.Model):
    """The plan, and then the record, of a move to new storage (§ 4 ust. 2 pkt 3)."""

    UNFINISHED = (MoveState.PLANNED, MoveState.COPYING, MoveState.COPIED)

    state = models.CharField(_("State"), max_length=10, choices=MoveState, default=MoveState.PLANNED)
    medium = models.CharField(_("New storage"), max_length=300)
    reason = models.TextField(_("Reason"), blank=True)
    review = models.ForeignKey(Review, models.PROTECT, null=True, verbose_name=_("Follows from the review"))
    due_on = models.DateField(_("To be done by"))
    planned_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("Planned by"))
    planned_at = models.DateTimeField(_("Planned on"), default=clock.now)

    folder = models.TextField(_("Folder"), blank=True)
    # Each run that is not a resumption reads all copies again, under the next number.
    reading = models.PositiveIntegerField(default=0)
    started_at = models.DateTimeField(_("Copying began on"), null=True)
    verified_at = models.DateTimeField(_("Last verified on"), null=True)
    file_count = models.PositiveBigIntegerField(_("Files copied and verified"), default=0)
    size = models.PositiveBigIntegerField(_("Size"), default=0)
    fault_count = models.PositiveBigIntegerField(_("Files that could not be copied"), default=0)

    ended_at = models.DateTimeField(_("Ended on"), null=True)
    ended_by_name = models.CharField(_("Ended by"), max_length=201, blank=True)
    remarks = models.TextField(_("Remarks"), blank=True)
    checksum_check = models.ForeignKey(
        ChecksumCheck, models.PROTECT, null=True, verbose_name=_("Check of the new storage")
    )

    def __str__(self) -> str:
        return _("Move to new storage no. %(number)s") % {"number": self.pk}


class Copy(models.Model):
    """A file that the move may have put in its folder. The row is saved first, so that none is forgotten."""

    move = models.ForeignKey(StorageMove, models.PROTECT, related_name="copies", db_index=False)
    # Not a foreign key: once the file is destroyed, this row says which copy must go too.
    file_id = models.UUIDField()
    # The move's `reading` in which it was last found true; 0 if it was not.
    verified_in = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["move", "file_id"], name="copied_once")]
