"""No copy and no original XML outlives the record that it holds."""

from typing import Any

from django.db.models import Q, QuerySet
from django.dispatch import receiver

from cases import signals
from cases.models import Case, Document, Filing
from office.models import AuditEvent
from office.selectors import system_user
from transfer.exchange.models import Export, ExportedCase, HeldSign, Origin, PackageCheck, PackageImport
from transfer.exchange.services import copies

ERASED: dict[str, Any] = {"path": "", "xml": b"", "mends": [], "warnings": []}


def _discard_copies(cases: QuerySet[Case], origins: QuerySet[Origin]) -> None:
    earlier_signs = Origin.objects.filter(case__in=cases).values("sign")
    held = HeldSign.objects.filter(sign__in=cases.values("sign").union(earlier_signs))
    exported = ExportedCase.objects.filter(case__in=cases).values("export")
    for model, holding in (
        (PackageCheck, Q(pk__in=held.values("package_check"))),
        (PackageImport, Q(pk__in=held.values("package_import")) | Q(pk__in=origins.values("package_import"))),
        (Export, Q(is_whole_office=True) | Q(pk__in=exported)),
    ):
        kept = model.objects.filter(discarded_on=None)
        if kept.exists():
            for record in kept.filter(holding):
                copies.discard(system_user(), record)


@receiver(signals.case_erasing)
def forget_cases(cases: list[Case], **kwargs: Any) -> None:
    ids = [case.pk for case in cases]
    origins = Origin.objects.filter(case__in=ids)
    _discard_copies(Case.objects.filter(pk__in=ids), origins)
    origins.update(**ERASED)


@receiver(signals.document_erasing)
def forget_originals(documents: list[Document], **kwargs: Any) -> None:
    Origin.objects.filter(document__in=documents).update(**ERASED)


@receiver(signals.files_erasing)
def forget_files(documents: list[Document], **kwargs: Any) -> None:
    """Also sent for documents that are being erased whole."""
    ids = [document.pk for document in documents]
    # A copy may hold a document that has left its case since.
    once_in = AuditEvent.objects.filter(document_id__in=ids).values("case_id")
    homes = Filing.objects.filter(document__in=ids).values("case").union(once_in)
    _discard_copies(Case.objects.filter(pk__in=homes), Origin.objects.filter(document__in=ids))
