from django.utils.translation import gettext_lazy as _

from office.audit import DETAIL_LABELS, Event

DRAFTED = Event("transfer.drafted", _("Transfer started"))
EDITED = Event("transfer.edited", _("Transfer's details changed"))
CASES_ADDED = Event("transfer.items_added", _("Records added to the list"))
CASES_TAKEN_OUT = Event("transfer.items_removed", _("Records taken off the list"))
SPLIT = Event("transfer.split", _("Transfer split"))
BUILD_ORDERED = Event("transfer.build_ordered", _("Preparation ordered"))
PACKAGE_BUILT = Event("transfer.package_built", _("Package written"))
PACKAGE_DISCARDED = Event("transfer.package_discarded", _("Copies of erased records discarded"))
PACKAGE_READ = Event("transfer.package_read", _("Package downloaded"))
FILES_DAMAGED = Event("transfer.files_damaged", _("Missing or damaged files found"))
PREPARED = Event("transfer.prepared", _("Papers prepared"))
SIGNED = Event("transfer.signed", _("Package's signature attached"))
CARRIER_DESCRIBED = Event("transfer.carrier_described", _("Carrier described"))
SENT = Event("transfer.sent", _("Transfer sent"))
ACCEPTED = Event("transfer.accepted", _("Transfer accepted"))
REJECTED = Event("transfer.rejected", _("Transfer rejected"))
HANDED_OVER = Event("transfer.handed_over", _("Records handed over"))
REMINDED = Event("transfer.reminded", _("Reminder of the overdue confirmation"))
CONFIRMED = Event("transfer.confirmed", _("Transfer confirmed"))
WITHDRAWN = Event("transfer.withdrawn", _("Transfer withdrawn"))
PAPERS_FILED = Event("transfer.papers_filed", _("Transfer's papers filed"))
CASE_TRANSFERRED = Event("case.transferred", _("Record transferred"))

REMOVAL_REQUESTED = Event("file_removal.requested", _("Removal of files requested"))
REMOVAL_DECIDED = Event("file_removal.decided", _("Removal of files decided"))
REMOVAL_FINISHED = Event("file_removal.finished", _("Removal of files finished"))

WINDING_UP_BEGUN = Event("winding_up.begun", _("Winding up begun"))
WINDING_UP_EDITED = Event("winding_up.edited", _("Details of the winding up changed"))
DIVISION_ORDERED = Event("winding_up.division_ordered", _("Division of the records ordered"))
WINDING_UP_CANCELLED = Event("winding_up.cancelled", _("Winding up called off"))

DETAIL_LABELS.update(
    transfer=_("Number of the transfer"), signs=_("Case signs"), records=_("Number of records")
)
