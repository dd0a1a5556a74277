from django.utils.translation import gettext_lazy as _

from office.audit import DETAIL_LABELS, Event

TEMPLATE_ADDED = Event("letter_template.added", _("Template added"))
TEMPLATE_EDITED = Event("letter_template.edited", _("Template's description changed"))
TEMPLATE_FILES_REPLACED = Event("letter_template.files_replaced", _("Template's files replaced"))
TEMPLATE_REMOVED = Event("letter_template.deleted", _("Template removed"))

DETAIL_LABELS.update(checksum="SHA-256")
