from django.db import models
from django.utils.translation import gettext_lazy as _

from office import clock
from office.models.users import User


class Notice(models.Model):
    user = models.ForeignKey(User, models.PROTECT, related_name="notices")
    # A message of the catalogue with its values, so that it is read in the reader's language.
    message = models.TextField()
    values = models.JSONField(default=dict)
    url = models.CharField(max_length=300, blank=True)
    created_at = models.DateTimeField(_("Time"), default=clock.now)
    read_at = models.DateTimeField(null=True)
    mailed_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return _(self.message) % self.values
