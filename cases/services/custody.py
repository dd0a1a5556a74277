"""Saving a case, so that what is derived from it can never be stale."""

from collections.abc import Iterable

from django.db.models import Count, Max, Min, QuerySet, Sum
from django.utils.translation import gettext as _

from cases import retention
from cases.models import Case, CaseState, DocumentState
from formats.signs import sign_key
from office import audit
from office.errors import Refused
from office.models import User
from office.queries import in_batches


def assess(case: Case) -> retention.Due:
    if case.state != CaseState.CLOSED:
        return retention.Due("none")
    if case.proposed_category:
        return retention.Due("undecided")
    rules = case.jrwa_class
    class_term = rules.transfer_term if rules else None
    return retention.assess(
        category=case.category,
        medium=case.medium,
        closed=case.closed_on,
        latest_document=case.latest_document_on,
        counts_from_event=bool(rules and rules.trigger_event),
        event=case.trigger_on,
        # What was agreed for the case goes before what was agreed for its class.
        transfer_term=class_term if case.transfer_term is None else case.transfer_term,
        transfer_exempt=case.transfer_exempt
        or bool(rules and rules.transfer_exempt and case.transfer_term is None),
        appraised=case.appraised_on is not None,
    )


def derive(case: Case) -> None:
    """Set the derived fields, unsaved."""
    due = assess(case)
    case.due_action, case.due_from = due.action, due.due_from
    awaits_intake = case.state == CaseState.CLOSED and case.archived_on is None
    case.intake_from = retention.intake_from(case.closed_on) if awaits_intake and case.closed_on else None
    case.sign_key = sign_key(case.sign)[:400] if case.sign else ""


def save_case(actor: User, event: audit.Event, case: Case, /, **details: object) -> None:
    """The one way to save a locked case: derive, save and audit."""
    derive(case)
    case.revision += 1 if case.pk else 0
    case.save()
    audit.record(actor, event, case, **details)


def save_cases(actor: User, event: audit.Event, cases: Iterable[Case], /, **details: object) -> None:
    """As `save_case`, for many that were read inside this change."""
    saved = list(cases)
    for case in saved:
        derive(case)
        case.revision += 1
        case.save()
    audit.record_many(actor, event, ((case, details) for case in saved))


def recount(case: Case) -> None:
    """After a change among a locked case's documents, which has its own audit event."""
    totals = case.documents.filter(state=DocumentState.KEPT).aggregate(
        count=Count("pk"), size=Sum("size", default=0), earliest=Min("earliest_on"), latest=Max("latest_on")
    )
    case.document_count, case.size = totals["count"], totals["size"]
    case.earliest_document_on, case.latest_document_on = totals["earliest"], totals["latest"]
    derive(case)
    case.revision += 1
    case.save()


def reassess(cases: QuerySet[Case]) -> None:
    """After a change to the rules of these cases' class, inside that change."""
    for batch in in_batches(cases.filter(state=CaseState.CLOSED).select_related("jrwa_class")):
        moved: dict[tuple[str, object], list[int]] = {}
        for case in batch:
            due = assess(case)
            if (due.action, due.due_from) != (case.due_action, case.due_from):
                moved.setdefault((due.action, due.due_from), []).append(case.pk)
        for (action, due_from), ids in moved.items():
            Case.objects.filter(pk__in=ids).update(due_action=action, due_from=due_from)


def require_in_custody(case: Case) -> None:
    """Refuse a case that the body no longer holds, or has promised to the state archive as it is."""
    if case.state not in (CaseState.OPEN, CaseState.CLOSED):
        raise Refused(
            _("%(sign)s cannot be changed: %(state)s.")
            % {"sign": case, "state": case.get_state_display().lower()}
        )
    if case.is_frozen:
        raise Refused(
            _("%(sign)s is in a transfer that has been sent, and cannot be changed.") % {"sign": case}
        )


def require_open(case: Case) -> None:
    require_in_custody(case)
    if not case.is_open:
        # Poz. 1518 § 6 pkt 2.
        raise Refused(_("%(sign)s is closed, and a closed case cannot be changed.") % {"sign": case})
