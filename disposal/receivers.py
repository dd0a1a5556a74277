from django.dispatch import receiver

from cases.models import Case
from cases.signals import case_erasing
from disposal.models import DisposalItem, Extension


@receiver(case_erasing)
def erase_remarks(cases: list[Case], **kwargs: object) -> None:
    """What was said of a record on this list or an earlier one."""
    items = DisposalItem.objects.filter(case__in=cases)
    items.exclude(remarks="").update(remarks="")
    Extension.objects.filter(items__in=items).update(reason="", remarks="")
