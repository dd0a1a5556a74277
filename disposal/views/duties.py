"""What disposal needs of each person today."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Exists, OuterRef, Q
from django.utils.translation import gettext as _

from cases.jrwa.selectors import current_jrwa
from cases.selectors.visibility import visible_cases
from disposal.models import Disposal, DisposalItem, ItemState, Stage
from disposal.selectors.selection import selectable
from disposal.selectors.visibility import opinions_to_give, visible_disposals, visible_extensions
from disposal.views import progress
from disposal.views.extensions import APPROVE, EXTENSIONS
from disposal.views.lists import DISPOSALS
from office.models import User, Verdict
from office.rights import DISPOSE, LEAD_UNIT, READ_RECORDS
from office.web.display import Tone, as_text
from office.web.navigation import Duty, duties


def _duty(disposal: Disposal, text: str, tone: Tone = "info") -> Duty:
    return Duty(f"{disposal}: {text}", DISPOSALS.url_of(disposal), tone=tone)


def _managers_duty(user: User, disposal: Any) -> Duty | None:
    match disposal.state:
        case state if state in Disposal.UNDER_WAY and state != Stage.DESTROYING and not disposal.has_items:
            return _duty(disposal, _("nothing is left on the list; abandon it"))
        case Stage.DRAFT:
            return _duty(disposal, _("finish the list and send it on"))
        case Stage.OPINIONS if not disposal.opinions.filter(agrees=None).exists():
            return _duty(disposal, _("the opinions are in; name the commission"), "warning")
        case Stage.COMMISSION if disposal.members.filter(agrees=False).exists():
            return _duty(disposal, _("a member of the commission objects"), "warning")
        case Stage.OPINIONS:
            return _duty(disposal, _("waits for the opinions of heads of units"), "neutral")
        case Stage.COMMISSION if not disposal.members.filter(user=user, agrees=None).exists():
            return _duty(disposal, _("waits for the commission"), "neutral")
        case Stage.APPROVED if any(progress.waiting_counts(disposal, disposal.listed).values()):
            return _duty(disposal, _("record the state archive's answer when it comes"), "neutral")
        case Stage.APPROVED:
            return _duty(disposal, _("order the destruction"))
        case Stage.SCHEDULED:
            return _duty(
                disposal,
                _("can be called off until %(moment)s") % {"moment": as_text(disposal.destroy_after)},
                "warning",
            )
        case Stage.RELEASED if progress.is_blocked(disposal):
            return _duty(disposal, _("set aside the paper that may no longer be destroyed"), "danger")
        case Stage.RELEASED:
            return _duty(disposal, _("destroy the paper and confirm it"), "warning")
        case state if state in Disposal.ENDED and disposal.papers.exists() and current_jrwa():
            return _duty(disposal, _("file the papers as a case"))
    return None


@duties(DISPOSE)
def managing(user: User) -> Iterator[Duty]:
    yield Duty(
        _("Records due for disposal and on no list"), DISPOSALS.url(), selectable(visible_cases(user)).count()
    )
    unfinished = Disposal.objects.filter(
        Q(state__in=Disposal.UNDER_WAY) | Q(case=None, approved_on__isnull=False)
    ).annotate(has_items=Exists(DisposalItem.objects.filter(disposal=OuterRef("pk"), state=ItemState.LISTED)))
    yield from filter(None, (_managers_duty(user, disposal) for disposal in unfinished.order_by("pk")))


@duties(LEAD_UNIT)
def opinions(user: User) -> Iterator[Duty]:
    for disposal in visible_disposals(user).filter(state=Stage.OPINIONS):
        if any(opinion.agrees is None for opinion in opinions_to_give(user, disposal)):
            yield _duty(disposal, _("give your opinion"), "warning")


@duties(READ_RECORDS)
def decisions(user: User) -> Iterator[Duty]:
    for disposal in Disposal.objects.filter(state=Stage.COMMISSION, members__user=user, members__agrees=None):
        yield _duty(disposal, _("assess the list as a member of the commission"), "warning")
    for extension in visible_extensions(user).filter(verdict=Verdict.PENDING).select_related("disposal"):
        if APPROVE.is_open_to(user, extension):
            yield Duty(f"{extension.disposal}: {extension}", EXTENSIONS.url_of(extension), tone="warning")
