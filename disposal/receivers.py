from django.dispatch import receiver
from django.utils.translation import gettext_noop

from cases.models import Case
from cases.signals import case_erasing, case_reliance_asked, hold_placed
from disposal.models import Disposal, DisposalItem, Extension, Stage
from disposal.selectors.selection import is_held
from disposal.services.items import page_of
from office.notices import notify
from office.rights import DISPOSE
from office.selectors import holders_of


@receiver(case_erasing)
def erase_remarks(cases: list[Case], **kwargs: object) -> None:
    """What was said of a record on this list or an earlier one."""
    items = DisposalItem.objects.filter(case__in=cases)
    items.exclude(remarks="").update(remarks="")
    Extension.objects.filter(items__in=items).update(reason="", remarks="")


@receiver(case_reliance_asked)
def has_been_listed(case: Case, **kwargs: object) -> bool:
    return case.disposal_items.exists()


@receiver(hold_placed)
def warn_of_released_paper(**kwargs: object) -> None:
    """Its last check is over, and a person with a printed list may be on the way to the shredder."""
    message = gettext_noop(
        "A hold now covers paper on disposal list %(number)s. Set it aside: it must not be destroyed."
    )
    for disposal in Disposal.objects.filter(state=Stage.RELEASED):
        if disposal.listed.filter(is_held()).exists():
            notify(holders_of(DISPOSE), message, page_of(disposal), number=disposal.number)
