"""Why a record is due when it is, in words."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from cases.models import Case, CaseState, DueAction
from cases.services.custody import assess


def why_due(case: Case) -> str:
    """Reads `jrwa_class`: select it with a list."""
    due = assess(case)
    event = case.jrwa_class.trigger_event if case.jrwa_class else ""
    if case.is_open:
        return _("Retention begins to count when the case is closed.")
    if case.state != CaseState.CLOSED:
        return ""
    if due.action == DueAction.NONE:
        return _("Exempt from transfer")
    if due.due_from is None or due.base_year is None:
        if proposed := case.proposed_category:
            return _("A later JRWA gives it category %(category)s. An archivist must decide.") % {
                "category": proposed
            }
        if case.category in ("", "B", "BE"):
            return _("An archivist must give it a category with a period.")
        return _("Waiting for the date of the event: %(event)s.") % {"event": event}

    if case.closed_on and case.closed_on.year == due.base_year:
        start = _("closed in %(year)s")
    elif case.trigger_on and case.trigger_on.year == due.base_year:
        start = _("event in %(year)s")
    else:
        start = _("latest document in %(year)s")
    years = due.due_from.year - due.base_year - 1
    period = ngettext("%(years)s full year", "%(years)s full years", years) % {"years": years}
    parts = [start % {"year": due.base_year}, *([period] if years else [])]
    return f"{case.category}: {' + '.join(parts)} → {due.due_from:%d.%m.%Y}"
