"""A package is a copy of records, and a spis quotes them: both follow what happens to the records."""

from typing import Any

from django.db.models import F, Q
from django.dispatch import receiver
from django.utils.translation import gettext as _

from cases import signals
from cases.models import Case, Document, Filing
from cases.selectors.due import under_hold
from office import audit
from office.errors import Refused
from office.models import AuditEvent
from office.selectors import system_user
from transfer import events
from transfer.models import UNDER_WAY, UNSENT, Destination, PaperKind, Transfer, TransferItem
from transfer.selectors.lists import cases_of
from transfer.services import keeping


def _discard_copies(transfer: Transfer) -> None:
    if transfer.state in UNDER_WAY:
        raise Refused(_("It is in transfer %(number)s, which has been sent.") % {"number": transfer.number})
    if keeping.discard(transfer, [PaperKind.PACKAGE]):
        audit.record(system_user(), events.PACKAGE_DISCARDED, transfer)
    if transfer.state in UNSENT:
        keeping.outdate_package(transfer)


@receiver(signals.case_erasing)
def forget_cases(cases: list[Case], **kwargs: Any) -> None:
    items = TransferItem.objects.filter(case__in=cases)
    for transfer in Transfer.objects.filter(pk__in=items.values("transfer")):
        signs = list(items.filter(transfer=transfer).values_list("case__sign", flat=True))
        items.filter(transfer=transfer).delete()
        audit.record(system_user(), events.CASES_TAKEN_OUT, transfer, records=len(signs), signs=signs)
        _discard_copies(transfer)


@receiver(signals.files_erasing)
def forget_files(documents: list[Document], **kwargs: Any) -> None:
    """Also sent for documents that are being erased whole."""
    ids = [document.pk for document in documents]
    filed = TransferItem.objects.filter(case__in=Filing.objects.filter(document__in=ids).values("case"))
    # An outdated package may still hold a document that has left its case since.
    once_in = AuditEvent.objects.filter(document_id__in=ids).exclude(case_id=None).values("case_id")
    left = TransferItem.objects.filter(case__in=once_in, transfer__state__in=UNSENT).exclude(
        revision=F("case__revision")
    )
    holding = Q(pk__in=filed.values("transfer")) | Q(pk__in=left.values("transfer"))
    for transfer in Transfer.objects.filter(holding).exclude(sha256=""):
        _discard_copies(transfer)


@receiver(signals.hold_placed)
def outdate_successors_spis(**kwargs: Any) -> None:
    """It names the held records."""
    for transfer in Transfer.objects.filter(destination=Destination.SUCCESSOR, state__in=UNSENT):
        if cases_of(transfer).filter(under_hold()).exists():
            keeping.outdate_papers(transfer)
