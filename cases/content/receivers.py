from django.dispatch import receiver

from cases import signals
from cases.content import inspecting
from cases.content.models import FileContent
from cases.models import Document


@receiver(signals.document_described)
def inspect_new_files(document: Document, has_new_files: bool, **kwargs: object) -> None:
    if has_new_files:
        inspecting.UNINSPECTED.add([document.pk])


@receiver(signals.files_erasing)
def forget_content(documents: list[Document], **kwargs: object) -> None:
    FileContent.objects.filter(file__document__in=documents).delete()
