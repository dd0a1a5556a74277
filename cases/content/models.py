from django.db import models
from django.utils.translation import gettext_lazy as _

from cases.models import DocumentFile
from office import clock
from office.models import User


class Waiting(models.Model):
    """A record that a job has yet to work on; see `cases.content.backlog`."""

    backlog = models.CharField(max_length=20)
    record_id = models.BigIntegerField()

    class Meta:
        indexes = [
            models.Index(fields=["backlog", "id"], name="waiting_in_turn"),
            models.Index(fields=["backlog", "record_id"], name="waiting_record"),
        ]


class FileContent(models.Model):
    """What inspection found inside a file. It goes with the file's bytes."""

    file = models.OneToOneField(DocumentFile, models.CASCADE, primary_key=True, related_name="content")
    format_name = models.TextField(_("Name of the format"), blank=True)
    signature = models.CharField(_("Kind of signature"), max_length=40, blank=True)
    page_count = models.PositiveIntegerField(_("Number of pages"), null=True)
    problem = models.TextField(_("Could not be read"), blank=True)
    text = models.TextField(blank=True)


class LetterTemplate(models.Model):
    """A wzór dokumentu elektronicznego in the local repository, with the description that § 18 asks for."""

    title = models.TextField(_("Title"))
    creator = models.TextField(_("Creator of the template"), blank=True)
    legal_basis = models.TextField(_("Legal basis"), blank=True)
    scope = models.TextField(_("Scope of use"), blank=True)
    namespace = models.TextField(_("Namespace"), blank=True)
    schema_address = models.TextField(_("Schema (XSD)"))
    stylesheet_address = models.TextField(_("Stylesheet (XSL)"))
    added_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("Added by"))
    added_at = models.DateTimeField(_("Added on"), default=clock.now)
    revision = models.PositiveIntegerField(default=1)

    def __str__(self) -> str:
        return self.title


class TemplateFile(models.Model):
    template = models.ForeignKey(LetterTemplate, models.CASCADE, related_name="files")
    address = models.TextField(db_index=True)
    content = models.BinaryField()
