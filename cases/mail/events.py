from django.utils.translation import gettext_lazy as _

from office.audit import DETAIL_LABELS, Event

RECEIVED = Event("mail.received", _("Entered in the incoming register"))
SENT = Event("mail.sent", _("Entered in the outgoing register"))
ITEM_CORRECTED = Event("mail.edited", _("Register entry corrected"))

ORIGINAL_SHELVED = Event("original.shelved", _("Paper put in the chronological store"))
ORIGINAL_LENT = Event("original.lent", _("Paper lent"))
ORIGINAL_RETURNED = Event("original.returned", _("Paper returned"))
ORIGINAL_RELEASED = Event("original.released", _("Paper left the chronological store"))
STORE_ADDED = Event("paper_store.added", _("Chronological store added"))

CONTACT_ADDED = Event("contact.added", _("Address book entry added"))
CONTACT_EDITED = Event("contact.edited", _("Address book entry changed"))
CONTACT_DELETED = Event("contact.deleted", _("Address book entry deleted"))


DETAIL_LABELS.update(register_number=_("Number"), shelved_as=_("Place"))
