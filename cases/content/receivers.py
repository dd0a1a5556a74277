from django.dispatch import receiver

from cases import signals
from cases.content import inspecting
from cases.content.models import FileContent
from cases.models import Document, DocumentFile


@receiver(signals.document_described)
def inspect_new_files(document: Document, has_new_files: bool, **kwargs: object) -> None:
    if has_new_files:
        inspecting.UNINSPECTED.add([document.pk])


@receiver(signals.documents_imported)
def inspect_imported(new_ids: list[int], **kwargs: object) -> None:
    files = DocumentFile.objects.filter(document__in=new_ids)
    if with_files := sorted(set(files.values_list("document", flat=True))):
        inspecting.UNINSPECTED.add(with_files)


@receiver(signals.files_erasing)
def forget_content(documents: list[Document], **kwargs: object) -> None:
    FileContent.objects.filter(file__document__in=documents).delete()
