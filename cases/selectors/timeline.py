from django.db.models import Q, QuerySet

from cases import events
from cases.models import Case, Document, Filing
from cases.selectors.visibility import visible_cases
from office.models import AuditEvent, User


def events_of_case(case: Case) -> QuerySet[AuditEvent]:
    """How the case went (poz. 1518 § 6 pkt 10). Who read what is the auditor's business."""
    documents = Filing.objects.filter(case=case).values("document")
    found = AuditEvent.objects.filter(Q(case_id=case.pk) | Q(document_id__in=documents, case_id=None))
    return found.exclude(action=events.FILE_READ.code)


def events_of_document(user: User, document: Document) -> QuerySet[AuditEvent]:
    """What happened in a case that the user cannot see is left out."""
    found = AuditEvent.objects.filter(document_id=document.pk).exclude(action=events.FILE_READ.code)
    named = visible_cases(user).filter(pk__in=found.exclude(case_id=None).values("case_id"))
    return found.filter(Q(case_id=None) | Q(case_id__in=named.values("pk")))
