from django.utils.translation import gettext_lazy as _

from office.audit import DETAIL_LABELS, Event

REGISTER_UPLOADED = Event("register_import.uploaded", _("List of holdings uploaded"))
REGISTER_MAPPED = Event("register_import.mapped", _("Columns corrected"))
REGISTER_LOAD_ORDERED = Event("register_import.ordered", _("Loading ordered"))
REGISTER_LOADED = Event("register_import.loaded", _("List of holdings loaded"))
REGISTER_ABANDONED = Event("register_import.discarded", _("List abandoned, and its file deleted"))
REGISTER_DOUBTS_DROPPED = Event("register_import.doubts_dismissed", _("Doubtful rows deleted"))
REGISTER_TAKE_BACK_ORDERED = Event("register_import.take_back_ordered", _("Taking back ordered"))
REGISTER_TAKEN_BACK = Event("register_import.taken_back", _("Import of holdings taken back"))

CASE_TAKEN_BACK = Event("case.import_taken_back", _("Record removed with its mistaken import"))
CASE_ARCHIVED = Event("case.archived", _("Taken into the body's archive"))
CASE_SHELVED = Event("case.shelved", _("Location changed"))
CASE_LENT = Event("case.lent", _("Lent out"))
CASE_RETURNED = Event("case.returned", _("Back from a loan"))

INTAKE_PREPARED = Event("intake.prepared", _("Hand-over prepared"))
INTAKE_ITEM_ADDED = Event("intake.item_added", _("Item put on the hand-over"))
INTAKE_ITEM_REMOVED = Event("intake.item_removed", _("Item taken off the hand-over"))
INTAKE_SUBMITTED = Event("intake.submitted", _("Sent to the archivist"))
INTAKE_RETURNED = Event("intake.returned", _("Returned to the unit"))
INTAKE_ACCEPTED = Event("intake.accepted", _("Hand-over accepted"))
INTAKE_CANCELLED = Event("intake.cancelled", _("Hand-over called off"))
STORE_TAKEN_IN = Event("store_intake.accepted", _("A year of the chronological store taken in"))
INTAKE_NOTED = Event("intake.noted", _("Earlier spis entered in the wykaz"))
INTAKE_CORRECTED = Event("intake.edited", _("Entry of the wykaz corrected"))

ACCESS_REQUESTED = Event("access_request.requested", _("Access requested"))
ACCESS_REQUEST_DECIDED = Event("access_request.decided", _("Request for access decided"))
ACCESS_REQUEST_FINISHED = Event("access_request.finished", _("Request for access dealt with"))
ACCESS_GIVEN = Event("archive_access.given", _("Made available by the archive"))
ACCESS_EXTENDED = Event("archive_access.extended", _("Last day of access changed"))
ACCESS_ENDED = Event("archive_access.ended", _("Returned, or access ended"))
ACCESS_LOST = Event("archive_access.lost", _("Reported lost"))

WITHDRAWAL_REQUESTED = Event("withdrawal.requested", _("Withdrawal from the archive requested"))
WITHDRAWAL_DECIDED = Event("withdrawal.decided", _("Withdrawal from the archive decided"))

REPORT_DRAFTED = Event("yearly_report.drafted", _("Yearly report drawn up"))
REPORT_SENT = Event("yearly_report.sent", _("Yearly report sent"))

DETAIL_LABELS.update(register_import=_("Imported list"), intake=_("Hand-over to the archive"))
