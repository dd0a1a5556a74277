"""How a case or a document went, from the audit trail (poz. 1518 § 6 pkt 10)."""

from django.db.models import BigIntegerField, Exists, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce

from cases import events
from cases.models import Case, Document, Filing, Grant
from cases.selectors.visibility import visible_cases
from office.models import AuditEvent, User

# A dekretacja or an akceptacja has an event of its own, so the filing of its note would only repeat it.
ROUTINE_FOR_A_NOTE = [
    event.code
    for event in (
        events.DOCUMENT_REGISTERED,
        events.DOCUMENT_FILED,
        events.DOCUMENT_UNFILED,
        events.DOCUMENT_RELATED,
    )
]


def _told(found: QuerySet[AuditEvent]) -> QuerySet[AuditEvent]:
    """Who read what is the auditor's business, as is the access that comes and goes with work on a document."""
    passing_access = Q(subject_type=Grant._meta.label_lower, case_id=None)
    return found.exclude(action=events.FILE_READ.code).exclude(passing_access)


def events_of_case(case: Case) -> QuerySet[AuditEvent]:
    """A document that has left the case is followed until the day it left."""
    filed = Filing.objects.filter(case=case).values("document")
    departures = AuditEvent.objects.filter(case_id=case.pk, action=events.DOCUMENT_UNFILED.code)
    # Most events name no case. Coalesce keeps the planner off that column's index, and on the document's.
    in_no_case = (
        AuditEvent.objects.alias(home=Coalesce("case_id", 0, output_field=BigIntegerField()))
        .filter(home=0)
        .values("pk")
    )
    before_leaving = in_no_case.filter(
        Exists(departures.filter(document_id=OuterRef("document_id"), pk__gt=OuterRef("pk"))),
        document_id__in=departures.values("document_id"),
    )
    own = AuditEvent.objects.filter(case_id=case.pk).values("pk")
    # Three look-ups by index; joined with OR, PostgreSQL would read the whole trail.
    ids = own.union(in_no_case.filter(document_id__in=filed), before_leaving)
    is_note = Exists(Document.objects.filter(pk=OuterRef("document_id")).exclude(parent=None))
    return _told(AuditEvent.objects.filter(pk__in=ids)).exclude(is_note, action__in=ROUTINE_FOR_A_NOTE)


def course_of_case(case: Case) -> QuerySet[AuditEvent]:
    """Metryka sprawy: oldest first, each event with the identifier of its document, and its title if still here."""
    document = Document.objects.filter(pk=OuterRef("document_id"))
    return (
        events_of_case(case)
        .annotate(
            document_identifier=Subquery(document.values("identifier")),
            document_title=Subquery(document.filter(filings__case=case).values("title")),
        )
        .order_by("pk")
    )


def events_of_document(user: User, document: Document) -> QuerySet[AuditEvent]:
    """What happened in a case that the user cannot see is left out."""
    found = _told(AuditEvent.objects.filter(document_id=document.pk))
    named = visible_cases(user).filter(pk__in=found.exclude(case_id=None).values("case_id"))
    return found.filter(Q(case_id=None) | Q(case_id__in=named.values("pk")))
