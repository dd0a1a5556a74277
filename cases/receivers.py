from django.dispatch import receiver

from cases import signals
from office import list_orders
from office.models import ListOrder


@receiver([signals.case_erasing, signals.document_erasing])
def discard_ordered_lists(**kwargs: object) -> None:
    list_orders.discard(ListOrder.objects.all())
