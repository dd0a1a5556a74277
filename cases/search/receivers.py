from collections.abc import Collection

from django.db.models.signals import post_save
from django.dispatch import receiver

from cases import signals
from cases.content.signals import files_inspected
from cases.models import Case, Document, Grant
from cases.search import indexing
from cases.search.indexing import STALE_CASES, STALE_DOCUMENTS


@receiver(signals.cases_described)
def index_cases(cases: list[Case], **kwargs: object) -> None:
    STALE_CASES.add(case.pk for case in cases)


@receiver([signals.document_described, signals.document_filed])
def index_document(document: Document, **kwargs: object) -> None:
    STALE_DOCUMENTS.add([document.pk])


@receiver(signals.documents_imported)
def index_imported(new_ids: list[int], filed_ids: list[int], **kwargs: object) -> None:
    STALE_DOCUMENTS.add({*new_ids, *filed_ids})


@receiver(files_inspected)
def index_text(document_ids: Collection[int], **kwargs: object) -> None:
    STALE_DOCUMENTS.add(document_ids)


@receiver(post_save, sender=Grant)
def index_holder(instance: Grant, raw: bool, **kwargs: object) -> None:
    if instance.document_id and not raw:
        annotations = Document.objects.filter(parent=instance.document_id).values_list("pk", flat=True)
        STALE_DOCUMENTS.add([instance.document_id, *annotations])


@receiver(signals.case_erasing)
def erase_cases(cases: list[Case], **kwargs: object) -> None:
    indexing.erase_cases([case.pk for case in cases])


@receiver(signals.document_erasing)
def erase_documents(documents: list[Document], **kwargs: object) -> None:
    indexing.erase_documents([document.pk for document in documents])


@receiver(signals.files_erasing)
def erase_text(documents: list[Document], **kwargs: object) -> None:
    # Those that have not just been erased whole are still to be found by their metadata.
    if remaining := indexing.erase_documents([document.pk for document in documents]):
        STALE_DOCUMENTS.add(remaining)
