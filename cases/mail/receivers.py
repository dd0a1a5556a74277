"""Keeps the registers in step with their documents."""

from typing import Any

from django.dispatch import receiver

from cases import signals
from cases.description import sender_reference
from cases.mail.models import IncomingItem, Original, OutgoingItem
from cases.models import Direction, Document
from formats.dates import first_day, last_day

ERASED = {"correspondent": "", "method": "", "tracking_number": "", "attachment_count": None, "remarks": ""}


@receiver(signals.document_described)
def follow_metadata(sender: object, document: Document, **kwargs: Any) -> None:
    if document.direction != Direction.INCOMING or document.revision == 1:
        return
    copied: dict[str, Any] = {
        "correspondent": document.correspondent,
        "reference": sender_reference(document),
    }
    received = document.entered().date_of("otrzymany")
    if received and first_day(received.on) == last_day(received.on):
        copied["received_on"] = first_day(received.on)
    IncomingItem.objects.filter(document=document).update(**copied)


@receiver(signals.document_erasing)
def leave_numbers_and_dates(sender: object, documents: list[Document], **kwargs: Any) -> None:
    IncomingItem.objects.filter(document__in=documents).update(reference="", **ERASED)
    OutgoingItem.objects.filter(document__in=documents).update(idempotency_key="", **ERASED)
    Original.objects.filter(document__in=documents, left_on=None).update(awaits_destruction=True)
