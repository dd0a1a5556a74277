import uuid

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from cases.models.cases import Case
from formats.metadata.model import Metadata
from office import clock
from office.models import StoredFile, Unit, User


class Direction(models.TextChoices):
    INCOMING = "incoming", pgettext_lazy("document", "Incoming")
    OUTGOING = "outgoing", pgettext_lazy("document", "Outgoing")
    INTERNAL = "internal", pgettext_lazy("document", "Internal")


class DocumentState(models.TextChoices):
    KEPT = "kept", pgettext_lazy("document", "Kept")
    REMOVED = "removed", pgettext_lazy("document", "Removed")
    DESTROYED = "destroyed", pgettext_lazy("document", "Destroyed")


class DocumentKind(models.Model):
    """The body's list of the kinds of document that it registers (poz. 1518 § 2 ust. 1)."""

    name = models.CharField(_("Name"), max_length=200, unique=True)
    is_active = models.BooleanField(_("In use"), default=True)

    def __str__(self) -> str:
        return self.name


def new_identifier() -> str:
    return str(uuid.uuid4())


class Document(models.Model):
    identifier = models.CharField(_("Identifier"), max_length=36, unique=True, default=new_identifier)
    state = models.CharField(_("State"), max_length=10, choices=DocumentState, default=DocumentState.KEPT)
    direction = models.CharField(_("Direction"), max_length=10, choices=Direction, default=Direction.INTERNAL)
    # A `Metadata` with what was entered; `cases.description` adds what follows from files and cases.
    metadata = models.JSONField(default=dict)
    # Copied out of it for lists, by `set_metadata` alone.
    title = models.TextField(_("Title"))
    kind = models.TextField(_("Kind of document"), blank=True)
    correspondent = models.TextField(_("Sender or addressee"), blank=True)
    dated = models.CharField(_("Date of the document"), max_length=40, blank=True)
    earliest_on = models.DateField(null=True, blank=True)
    latest_on = models.DateField(null=True, blank=True)

    size = models.PositiveBigIntegerField(_("Size"), default=0)
    # A note on another document, such as a dekretacja: it is filed, moved and erased with that one.
    parent = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="annotations", db_index=False
    )
    cases = models.ManyToManyField(Case, through="Filing", related_name="documents")
    # Set at its first filing, after which it never leaves its last case. It only spares looking for filings.
    is_filed = models.BooleanField(default=False)
    # Who sees it while it is in no case.
    unit = models.ForeignKey(Unit, models.PROTECT, null=True, blank=True, verbose_name=_("Unit"))
    registered_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("Registered by"))
    registered_at = models.DateTimeField(_("Registered on"), default=clock.now)
    erased_on = models.DateField(_("Erased on"), null=True, blank=True)
    idempotency_key = models.CharField(max_length=200, blank=True)
    revision = models.PositiveIntegerField(default=1)

    # Name, size and SHA-256, from an import that has just saved them and need not read them back.
    files_in_hand: list[tuple[str, int, str]] | None = None

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["registered_by", "idempotency_key"],
                condition=~models.Q(idempotency_key=""),
                name="one_document_per_key",
            )
        ]
        indexes = [
            # Without the condition SQLite would look up `parent=None` here, which nearly every row has.
            models.Index(
                fields=["parent"], condition=models.Q(parent__isnull=False), name="notes_of_document"
            ),
            models.Index(fields=["unit"], condition=models.Q(is_filed=False), name="unfiled_of_unit"),
            models.Index(
                fields=["registered_by"], condition=models.Q(is_filed=False), name="unfiled_of_person"
            ),
        ]

    def __str__(self) -> str:
        # Nothing but the identifier is left of an erased one.
        return self.title or _("Document %(start)s…") % {"start": self.identifier[:8]}

    @property
    def is_kept(self) -> bool:
        return self.state == DocumentState.KEPT

    def entered(self) -> Metadata:
        return Metadata.model_validate(self.metadata)

    def audit_scope(self) -> tuple[int | None, int | None]:
        return None, self.pk

    def sealed_state(self) -> list[object]:
        # A stub has no files, and a destruction seals thousands of them.
        files = self.files_in_hand if self.is_kept else []
        if files is None:
            files = [(file.name, file.size, file.sha256) for file in self.files.all()]
        return [self.identifier, self.state, self.direction, self.title, self.metadata, files]


class DocumentFile(models.Model):
    document = models.ForeignKey(Document, models.PROTECT, related_name="files")
    # Empty once the bytes are removed after a confirmed transfer; the rest of the row says what they were.
    stored = models.OneToOneField(StoredFile, models.PROTECT, null=True, related_name="document_file")
    name = models.TextField(_("File"))
    size = models.PositiveBigIntegerField(_("Size"))
    sha256 = models.CharField("SHA-256", max_length=64, db_index=True)
    media_type = models.CharField(_("Format"), max_length=200)
    pronom_id = models.CharField("PRONOM", max_length=40, blank=True)
    is_encrypted = models.BooleanField(_("Encrypted"), default=False)
    is_signed = models.BooleanField(_("Signed"), default=False)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    def audit_scope(self) -> tuple[int | None, int | None]:
        return None, self.document_id


class Filing(models.Model):
    """A document's place in a case. It may have several."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="filings", db_index=False)
    document = models.ForeignKey(Document, models.PROTECT, related_name="filings", db_index=False)
    filed_at = models.DateTimeField(_("Filed on"), default=clock.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["case", "document"], name="filed_once_per_case")]
        indexes = [models.Index(fields=["document", "case"], name="cases_of_document")]


class DocumentRelation(models.Model):
    """`source` stands in relation `type` to `target`. The inverse is derived, never stored."""

    source = models.ForeignKey(Document, models.PROTECT, related_name="relations_from", db_index=False)
    target = models.ForeignKey(Document, models.PROTECT, related_name="relations_to")
    type = models.CharField(_("Relation"), max_length=40)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["source", "target", "type"], name="related_once")]

    def audit_scope(self) -> tuple[int | None, int | None]:
        return None, self.source_id
