"""Erasing records down to their stubs. The procedures that may order it are in the apps above."""

from django.db.models import Q
from django.utils.translation import gettext as _

from cases import events, retention, signals
from cases.models import Case, CaseState, Document, DocumentRelation, DocumentState, DueAction, Filing
from cases.selectors.due import holds_on
from cases.services.custody import assess, recount, save_case
from office import audit, clock, store
from office.errors import Refused
from office.models import AuditEvent, User


def _drop_bytes(document: Document) -> None:
    signals.files_erasing.send(Document, document=document)
    stored = list(document.files.exclude(stored=None).values_list("stored", flat=True))
    document.files.update(stored=None)
    store.order_deletion(stored)


def _erase(actor: User, document: Document, state: str) -> None:
    signals.document_erasing.send(Document, document=document)
    _drop_bytes(document)
    document.files.all().delete()
    document.grants.all().delete()
    DocumentRelation.objects.filter(Q(source=document) | Q(target=document)).delete()
    document.state, document.erased_on, document.metadata, document.size = state, clock.today(), {}, 0
    document.title = document.kind = document.correspondent = document.idempotency_key = ""
    document.revision += 1
    document.save()
    audit.erase_details(AuditEvent.objects.filter(document_id=document.pk))
    audit.record(actor, events.DOCUMENT_ERASED, document, state=state)


def remove_document(actor: User, document: Document) -> None:
    """Leave a stub of a locked document and of its annotations, in their cases (poz. 1518 § 6 pkt 3 b-d)."""
    for item in (*document.annotations.filter(state=DocumentState.KEPT), document):
        _erase(actor, item, DocumentState.REMOVED)
    for case in document.cases.all():
        recount(case)


def obstacle_to_destruction(case: Case) -> str:
    """Why the record may not be destroyed today, or nothing. Worked out afresh, not from stored dates."""
    due = assess(case)
    if case.state != CaseState.CLOSED:
        return _("It is no longer closed.")
    if case.is_frozen or due.action == DueAction.TRANSFER or case.category == "A":
        return _("It is to be transferred to the state archive.")
    if due.action == DueAction.APPRAISAL:
        return _("It needs an expert appraisal first.")
    if due.action != DueAction.DISPOSAL or due.due_from is None or due.due_from > clock.today():
        return _("Its retention period has not passed.")
    if case.is_on_loan:
        return _("It is on loan.")
    if holds_on(case).exists():
        return _("It is under a hold.")
    return ""


def destroy_case(actor: User, case: Case, *, consent_number: str) -> None:
    """Leave a stub of a locked case: sign, class, dates, count, consent and date of destruction."""
    if obstacle := obstacle_to_destruction(case):
        raise Refused(f"{case}: {obstacle}")
    if not consent_number and retention.needs_consent(case.category, case.medium):
        raise Refused(f"{case}: {_('No consent covers it.')}")
    signals.case_erasing.send(Case, case=case)
    for document in case.documents.all():
        if document.filings.exclude(case=case).exclude(case__state=CaseState.DESTROYED).exists():
            # It lives until the last of its cases goes.
            Filing.objects.filter(case=case, document=document).delete()
            if document.is_kept and _is_left_only_where_files_are_removed(document):
                _drop_bytes(document)
        else:
            _erase(actor, document, DocumentState.DESTROYED if document.is_kept else document.state)
    case.grants.all().delete()
    case.holds.update(reason="")
    case.title = case.description = case.remarks = ""
    case.metadata, case.size = {}, 0
    case.state, case.destroyed_on, case.consent_number = CaseState.DESTROYED, clock.today(), consent_number
    audit.erase_details(AuditEvent.objects.filter(case_id=case.pk))
    save_case(actor, events.CASE_DESTROYED, case, consent_number=consent_number)
    if (subseries := case.subseries) and not subseries.cases.exclude(
        state__in=("destroyed", "annulled")
    ).exists():
        subseries.title = ""
        subseries.save()


def _is_left_only_where_files_are_removed(document: Document) -> bool:
    return not document.cases.filter(files_removed_on=None).exclude(state=CaseState.DESTROYED).exists()


def remove_transferred_files(actor: User, case: Case) -> None:
    """Remove the bytes of a locked case that the state archive has confirmed. Its metadata stays."""
    if case.state != CaseState.TRANSFERRED:
        raise Refused(_("%(sign)s has not been transferred.") % {"sign": case})
    if holds_on(case).exists():
        raise Refused(_("%(sign)s is under a hold.") % {"sign": case})
    case.files_removed_on = clock.today()
    save_case(actor, events.CASE_FILES_REMOVED, case)
    for document in case.documents.filter(state=DocumentState.KEPT):
        if _is_left_only_where_files_are_removed(document):
            _drop_bytes(document)
