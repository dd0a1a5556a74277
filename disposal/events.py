from django.utils.translation import gettext_lazy as _

from office.audit import DETAIL_LABELS, Event

DRAFTED = Event("disposal.drafted", _("Disposal list drawn up"))
ITEMS_ADDED = Event("disposal.items_added", _("Records put on the list"))
ITEMS_DROPPED = Event("disposal.items_dropped", _("Records excluded from the list"))
OPINIONS_ASKED = Event("disposal.opinions_asked", _("Sent for opinions"))
OPINION_GIVEN = Event("disposal.opinion_given", _("Opinion given"))
EXTENSION_REQUESTED = Event("disposal.extension_requested", _("Longer period requested"))
EXTENSION_DECIDED = Event("disposal.extension_decided", _("Request for a longer period decided"))
COMMISSION_APPOINTED = Event("disposal.commission_appointed", _("Sent to the commission"))
ASSESSED = Event("disposal.assessed", _("Assessed by a member of the commission"))
RETURNED = Event("disposal.returned", _("Returned to draft"))
APPROVED = Event("disposal.approved", _("Disposal list approved"))
APPLICATION_ORDERED = Event("disposal.application_ordered", _("New application ordered"))
PAPERS_ADDED = Event("disposal.papers_added", _("Papers added"))
APPRAISAL_RECORDED = Event("disposal.appraisal_recorded", _("Result of the expert appraisal recorded"))
COVERED = Event("disposal.covered", _("Records covered by a consent"))
REFUSAL_RECORDED = Event("disposal.refusal_recorded", _("Refusal recorded"))
DESTRUCTION_ORDERED = Event("disposal.destruction_ordered", _("Destruction ordered"))
DESTRUCTION_CALLED_OFF = Event("disposal.destruction_called_off", _("Destruction called off"))
RELEASED = Event("disposal.released", _("Paper released for destruction"))
DESTRUCTION_CONFIRMED = Event("disposal.destruction_confirmed", _("Destruction of paper confirmed"))
FINISHED = Event("disposal.finished", _("Destruction finished"))
CANCELLED = Event("disposal.cancelled", _("The disposal was abandoned"))
PAPERS_FILED = Event("disposal.papers_filed", _("Papers filed as a case"))

CONSENT_APPLIED_FOR = Event("disposal_consent.applied_for", _("General consent applied for"))
CONSENT_RECORDED = Event("disposal_consent.recorded", _("Consent recorded"))
CONSENT_WITHDRAWN = Event("disposal_consent.withdrawn", _("Consent withdrawn"))
CASE_APPRAISED = Event("case.appraised", _("An expert appraisal allowed its destruction"))

DETAIL_LABELS.update(
    items=_("Items"),
    signs=_("Case signs"),
    units=_("Units"),
    members=_("Commission"),
    agrees=_("Agrees"),
    consent=_("Consent"),
    new_category=_("New category"),
    outcome=_("Outcome"),
)
