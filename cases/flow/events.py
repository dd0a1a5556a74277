from django.utils.translation import gettext_lazy as _

from office.audit import DETAIL_LABELS, Event

ASSIGNED = Event("assignment.made", _("Assignment made"))
ASSIGNMENT_SEEN = Event("assignment.seen", _("Assignment opened"))
ASSIGNMENT_DONE = Event("assignment.done", _("Assignment carried out"))
ASSIGNMENT_RETURNED = Event("assignment.returned", _("Assignment returned"))
ASSIGNMENT_WITHDRAWN = Event("assignment.withdrawn", _("Assignment withdrawn"))

ACCEPTANCE_REQUESTED = Event("acceptance.requested", _("Sent for acceptance"))
ACCEPTED = Event("acceptance.given", _("Acceptance given"))
ACCEPTANCE_REFUSED = Event("acceptance.rejected", _("Acceptance refused"))
ACCEPTANCE_WITHDRAWN = Event("acceptance.withdrawn", _("Withdrawn from acceptance"))

DETAIL_LABELS.update(
    approvers=_("Who accepts"), acceptance_step=_("Step of acceptance"), in_place_of=_("In place of")
)
