"""How long an ordered list is kept: a day, or until any record is erased, since it may quote that record."""

from datetime import timedelta

from django.db.models import QuerySet

from office import clock, store
from office.changes import change
from office.models import Job, ListOrder

KEPT = timedelta(days=1)
DOWNLOAD, CHANGE = "list.download", "list.change"


def of_job(job: Job) -> ListOrder | None:
    found = ListOrder.objects.filter(pk=job.parameters.get("order"))
    return found.first() if job.kind in (DOWNLOAD, CHANGE) else None


def discard(orders: QuerySet[ListOrder]) -> None:
    """Inside a change."""
    if stored := list(orders.values_list("stored", flat=True)):
        orders.delete()
        store.order_deletion(filter(None, stored))


@change()
def discard_old() -> None:
    discard(ListOrder.objects.filter(added_at__lt=clock.now() - KEPT))
