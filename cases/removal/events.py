from django.utils.translation import gettext_lazy as _

from office.audit import Event

REMOVAL_REQUESTED = Event("removal.requested", _("Removal requested"))
REMOVAL_APPROVED = Event("removal.approved", _("Removal approved"))
REMOVAL_REJECTED = Event("removal.rejected", _("Removal refused"))
REMOVAL_WITHDRAWN = Event("removal.withdrawn", _("Request for removal withdrawn"))
