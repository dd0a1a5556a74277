from django.db import models

from cases.models import Document


class Entry(models.Model):
    """A record's tokens, with spaces between. The database keeps its full-text index in step with them."""

    # The record's own id.
    id = models.BigIntegerField(primary_key=True)
    tokens = models.TextField()

    class Meta:
        abstract = True


class CaseEntry(Entry):
    pass


class DocumentEntry(Entry):
    pass


class AddedText(models.Model):
    """Searchable text that another app has drawn from a document's files."""

    document = models.ForeignKey(Document, models.CASCADE, related_name="+", db_index=False)
    source = models.CharField(max_length=40)
    text = models.TextField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["document", "source"], name="one_text_per_source")]
