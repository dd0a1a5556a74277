from collections.abc import Sequence
from typing import Any

from django.dispatch import receiver

from cases import signals
from cases.models import Document
from cases.removal.models import Removal
from office import clock
from office.models import Verdict


@receiver(signals.document_erasing)
def erase(documents: Sequence[Document], **kwargs: Any) -> None:
    """The reasons for a removal stay with its stub, until the stub's case is destroyed."""
    removals = Removal.objects.filter(document__in=documents)
    removals.filter(verdict=Verdict.PENDING).update(verdict=Verdict.WITHDRAWN, decided_at=clock.now())
    carried_out_now = {
        "verdict": Verdict.APPROVED,
        "document__in": [item for item in documents if item.is_kept],
    }
    removals.exclude(**carried_out_now).update(reason="", remarks="", legal_basis="")
