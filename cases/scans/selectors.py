from django.db.models import Count, Q, QuerySet

from cases.scans.models import BatchScan, ScanBatch, ScanRecord, Verdict
from cases.selectors.visibility import is_visible_document
from office.models import User
from office.rights import WORK_ON_RECORDS


def visible_records(user: User) -> QuerySet[ScanRecord]:
    in_sight = is_visible_document(user, "file__document")
    return ScanRecord.objects.filter(in_sight, is_described=True).select_related("file")


def visible_batches(user: User) -> QuerySet[ScanBatch]:
    """Until it is in a case, nobody knows who else may read it."""
    if not WORK_ON_RECORDS.held_by(user):
        return ScanBatch.objects.none()
    return ScanBatch.objects.filter(created_by__in=[person.pk for person in user.acts_for])


def with_counts(batches: QuerySet[ScanBatch]) -> QuerySet[ScanBatch]:
    return batches.annotate(
        scan_count=Count("scans"),
        waiting_count=Count("scans", filter=Q(scans__verdict=Verdict.WAITING)),
        faulty_count=Count("scans", filter=Q(scans__verdict=Verdict.FAULTS)),
    )


def visible_batch_scans(user: User) -> QuerySet[BatchScan]:
    return BatchScan.objects.filter(batch__in=visible_batches(user)).select_related("batch")
