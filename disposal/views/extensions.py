"""Requests for a longer period."""

from functools import partial
from typing import Any

from django.db.models import Count, Model, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from disposal.models import Disposal, Extension
from disposal.selectors.visibility import visible_extensions
from disposal.serializers import DisposalExtensionSerializer
from disposal.services import review
from disposal.views.items import ITEM_SIGN, ITEM_STATE, ITEM_TITLE, ITEMS, WHY
from disposal.views.lists import DISPOSALS
from office import approvals
from office.models import User, Verdict
from office.rights import READ_RECORDS, WORK_ON_RECORDS
from office.web.access import actor_of
from office.web.approvals import RejectForm, VerdictFilters, verdict_badge
from office.web.display import Badge, facts
from office.web.filters import IdFilter
from office.web.forms import RemarksForm
from office.web.fragments import table
from office.web.resources import Action, Panel, Resource, register
from office.web.tables import Column


def items_panel(request: HttpRequest, extension: Extension) -> str | None:
    items = ITEMS.visible(actor_of(request)).filter(extensions=extension)
    return table(request, ITEMS, items, columns=[ITEM_SIGN, ITEM_TITLE, WHY, ITEM_STATE])


class ExtensionFilters(VerdictFilters):
    disposal = IdFilter()


APPROVE = Action(
    name="approve",
    label=_("Approve the longer period"),
    right=WORK_ON_RECORDS,
    check=review.check_decide_extension,
    service=partial(review.decide_extension, verdict=Verdict.APPROVED),
    form=RemarksForm,
    explanation=_("The records get the new category and leave the list."),
    style="primary",
)


class Extensions(Resource[Extension]):
    name = "disposal-extensions"
    model = Extension
    title = _("Requests for a longer period")
    right = READ_RECORDS
    serializer = DisposalExtensionSerializer
    filters = ExtensionFilters
    empty = _("A head of unit asks for a longer period among the items of a disposal list.")
    columns = [
        Column(_("New category"), "category"),
        Column(_("Items"), "item_count", style="number"),
        Column(_("Requested by"), "requested_by"),
        Column(_("Reason"), "reason", style="wide"),
        Column(_("Decision"), verdict_badge),
    ]
    actions = [
        APPROVE,
        Action(
            name="reject",
            label=_("Reject the request"),
            right=WORK_ON_RECORDS,
            check=review.check_decide_extension,
            service=partial(review.decide_extension, verdict=Verdict.REJECTED),
            form=RejectForm,
            explanation=_("The records stay on the list. Say why."),
        ),
        Action(
            name="withdraw",
            label=_("Withdraw the request"),
            right=WORK_ON_RECORDS,
            check=approvals.require_requester,
            service=partial(review.decide_extension, verdict=Verdict.WITHDRAWN),
        ),
    ]
    panels = [Panel(_("Items"), items_panel)]

    def visible(self, user: User) -> QuerySet[Extension]:
        return (
            visible_extensions(user)
            .annotate(item_count=Count("items"))
            .select_related("requested_by", "disposal")
        )

    def parent(self, record: Extension) -> Model:
        return record.disposal

    def badges(self, record: Extension) -> list[Badge]:
        return [verdict_badge(record)]

    def facts(self, record: Extension) -> list[tuple[Any, object]]:
        return facts(
            record, "requested_by", "requested_at", "reason", "decided_by_name", "decided_at", "remarks"
        )


EXTENSIONS = register(Extensions())


def extensions_panel(request: HttpRequest, disposal: Disposal) -> str | None:
    return table(request, EXTENSIONS, EXTENSIONS.visible(actor_of(request)).filter(disposal=disposal))


DISPOSALS.add(Panel(EXTENSIONS.title, extensions_panel, 35))
