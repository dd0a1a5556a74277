"""Finding cases and documents that were changed or deleted behind the product's back."""

from collections.abc import Iterator, Sequence

from django.db.models import Count, Exists, F, OuterRef, Q
from django.utils.translation import gettext as _

from cases.models import Case, CaseState, Document, DocumentFile, DocumentState, Filing
from cases.services.custody import assess
from office.integrity.seals import confirmed, unsealed
from office.models import AuditEvent


def _altered_cases(cases: Sequence[Case]) -> list[Case]:
    filed = Filing.objects.filter(case__in=cases, document__state=DocumentState.KEPT)
    counts = dict(filed.values_list("case").annotate(Count("pk")))
    broken = set(unsealed(cases))
    return [
        case
        for case in cases
        if case in broken
        or (case.due_action, case.due_from) != ((due := assess(case)).action, due.due_from)
        or (case.state != CaseState.DESTROYED and case.document_count != counts.get(case.pk, 0))
    ]


def record_faults() -> Iterator[str]:
    changed = _("%(record)s differs from what the audit trail last recorded.")
    for case in confirmed(Case.objects.select_related("jrwa_class"), _altered_cases):
        yield changed % {"record": f"{_('Case')} {case}"}
    swapped = DocumentFile.objects.filter(
        ~Q(document__state=DocumentState.KEPT) | ~Q(stored=None) & ~Q(stored__sha256=F("sha256"))
    )
    for document in (
        *confirmed(Document.objects.prefetch_related("files"), unsealed),
        *Document.objects.filter(pk__in=swapped.values("document")),
    ):
        yield changed % {"record": f"{_('Document')} {document.identifier}"}

    # Whatever is lawfully gone has left a stub, or has had the details of its events erased.
    events = AuditEvent.objects.order_by()
    for model, field, label in ((Case, "case_id", _("Case")), (Document, "document_id", _("Document"))):
        made = events.filter(subject_type=model._meta.label_lower).exclude(details_json="")
        orphans = made.filter(~Exists(model.objects.filter(pk=OuterRef(field))))
        for pk in orphans.values_list(field, flat=True).distinct():
            yield _("%(record)s is in the audit trail, but no longer in the database.") % {
                "record": f"{label} #{pk}"
            }
