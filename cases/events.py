from django.utils.translation import gettext_lazy as _

from office.audit import DETAIL_LABELS, Event

CASE_OPENED = Event("case.opened", _("Case opened"))
CASE_IMPORTED = Event("case.imported", _("Record imported"))
CASE_EDITED = Event("case.edited", _("Case details changed"))
CASE_CLOSED = Event("case.closed", _("Case closed"))
CASE_REOPENED = Event("case.reopened", _("Case reopened"))
CASE_ANNULLED = Event("case.annulled", _("Case annulled"))
CASE_LINKED = Event("case.linked", _("Linked to another case"))
CASE_REQUALIFIED = Event("case.requalified", _("Category changed"))
CASE_CATEGORY_KEPT = Event("case.category_kept", _("Category kept despite a later JRWA"))
CASE_TRIGGER_RECORDED = Event("case.trigger_recorded", _("Event that starts retention recorded"))
CASE_TRANSFER_TERM_SET = Event("case.transfer_term_set", _("Term of transfer changed"))
CASE_DESTROYED = Event("case.destroyed", _("Record destroyed"))
CASE_FILES_REMOVED = Event("case.files_removed", _("Files removed after transfer"))
UNIT_CLOSED = Event("unit.closed", _("Unit closed down"))
HISTORICAL_UNIT_NOTED = Event("unit.noted", _("Historical unit noted"))
HISTORICAL_CLASS_NOTED = Event("class.noted", _("Historical class noted"))
SUBSERIES_OPENED = Event("subseries.opened", _("Group of cases set apart"))

DOCUMENT_REGISTERED = Event("document.registered", _("Document registered"))
DOCUMENT_IMPORTED = Event("document.imported", _("Document imported"))
DOCUMENT_DESCRIBED = Event("document.described", _("Metadata changed"))
DOCUMENT_FILES_ATTACHED = Event("document.files_attached", _("Files attached"))
DOCUMENT_FILED = Event("document.filed", _("Document filed"))
DOCUMENT_UNFILED = Event("document.unfiled", _("Document taken out of a case"))
DOCUMENT_RELATED = Event("document.related", _("Relation added"))
DOCUMENT_UNRELATED = Event("document.unrelated", _("Relation removed"))
DOCUMENT_ERASED = Event("document.erased", _("Document's content erased"))
FILE_READ = Event("file.read", _("File read"))

ACCESS_GRANTED = Event("access.granted", _("Access granted"))
ACCESS_REVOKED = Event("access.revoked", _("Access revoked"))
HOLD_PLACED = Event("hold.placed", _("Hold placed"))
HOLD_RELEASED = Event("hold.released", _("Hold released"))

DETAIL_LABELS.update(case=_("Case"), files=_("Files"), document=_("Document"), relation=_("Relation"))
