from collections.abc import Sequence
from typing import Any

from django.dispatch import receiver

from cases import signals
from cases.models import Case, Document, DocumentFile
from cases.scans.models import BatchScan, OrderedCopy, ScanBatch, ScanRecord
from cases.scans.services import batches, records
from cases.scans.tasks import read_records
from formats.metadata.model import Metadata
from formats.scans.elements import BY_MEDIA_TYPE
from office import jobs
from office.inserting import insert
from office.selectors import system_user


@receiver(signals.files_received)
def look_ahead(files: Sequence[DocumentFile], **kwargs: Any) -> None:
    records.look_ahead(files)


@receiver(signals.metadata_wanted)
def fill_gaps(metadata: Metadata, files: Sequence[DocumentFile], **kwargs: Any) -> Metadata | None:
    return records.fill_gaps(metadata, files)


@receiver(signals.document_described)
def note_files(document: Document, has_new_files: bool, **kwargs: Any) -> None:
    if has_new_files and records.note_files(document):
        jobs.start(system_user(), read_records)


@receiver(signals.documents_imported)
def note_imported(new_ids: list[int], **kwargs: Any) -> None:
    scans = DocumentFile.objects.filter(document__in=new_ids, media_type__in=BY_MEDIA_TYPE)
    if rows := [{"file_id": pk} for pk in scans.values_list("pk", flat=True)]:
        insert(ScanRecord, rows)
        jobs.start(system_user(), read_records)


@receiver(signals.files_erasing)
def erase_records(documents: list[Document], **kwargs: Any) -> None:
    ScanRecord.objects.filter(file__document__in=documents).delete()
    OrderedCopy.objects.filter(file__document__in=documents).delete()


@receiver(signals.case_erasing)
def erase_batches(cases: list[Case], **kwargs: Any) -> None:
    """With any scans that an interrupted registration left in them."""
    if doomed := list(ScanBatch.objects.filter(case__in=cases).values_list("pk", flat=True)):
        batches.drop(BatchScan.objects.filter(batch__in=doomed))
        ScanBatch.objects.filter(pk__in=doomed).delete()
