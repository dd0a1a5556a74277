from django.db import models
from django.utils.translation import gettext_lazy as _

from office.audit import DETAIL_FIELDS, DETAIL_LABELS, Event

INTEGRITY_CHECKED = Event("integrity.checked", _("Integrity checked"))
BACKUP_MADE = Event("backup.made", _("Backup made"))
BACKUP_RESTORED = Event("backup.restored", _("Backup restored"))

DETAIL_LABELS.update(faults=_("Number of faults"), with_files=_("With files"))
DETAIL_FIELDS.update(made_at=models.DateTimeField(_("Backup of")))
