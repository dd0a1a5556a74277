import uuid

from django.db import models
from django.utils.translation import gettext_lazy as _

from office import clock
from office.models.users import User


class StoredFile(models.Model):
    """Bytes that never change. What they are called is the business of the row that points here."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    sha256 = models.CharField(max_length=64)
    size = models.PositiveBigIntegerField()
    deletion_ordered = models.BooleanField(default=False)

    class Meta:
        indexes = [
            models.Index(fields=["id"], condition=models.Q(deletion_ordered=True), name="files_to_delete")
        ]


class Attachment(models.Model):
    """A stored file that is not a registered document: a procedure's paper, or a file to be imported."""

    stored_id: uuid.UUID | None
    stored = models.OneToOneField(StoredFile, models.PROTECT, null=True, related_name="+")
    name = models.CharField(_("File"), max_length=255)
    added_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("Added by"))
    added_at = models.DateTimeField(_("Added on"), default=clock.now)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name
