from django.db import models
from django.utils.translation import gettext_lazy as _

from office.models.users import User


class AuditEvent(models.Model):
    """One link of the chain; `office.audit` is its only writer."""

    id = models.BigIntegerField(_("Number"), primary_key=True)
    at = models.DateTimeField(_("Time"), db_index=True)
    actor = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("Person"))
    actor_name = models.CharField(_("Person"), max_length=201)
    actor_post = models.CharField(_("Post"), max_length=200)
    action = models.CharField(_("Action"), max_length=80)
    subject_type = models.CharField(max_length=80)
    subject_id = models.CharField(max_length=40)
    # Plain numbers, not foreign keys: this app knows no records, and events outlive them.
    case_id = models.BigIntegerField(null=True, db_index=True)
    document_id = models.BigIntegerField(null=True, db_index=True)
    # Canonical JSON as text, byte for byte what was digested. Erasure empties it and its salt.
    details_json = models.TextField(blank=True)
    salt = models.CharField(max_length=32, blank=True)
    details_digest = models.CharField(max_length=64)
    hash = models.CharField(max_length=64)

    class Meta:
        indexes = [
            models.Index(fields=["subject_type", "subject_id"], name="events_of_subject"),
            models.Index(fields=["action", "id"], name="events_of_action"),
        ]

    @property
    def is_erased(self) -> bool:
        return not self.details_json
