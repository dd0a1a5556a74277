"""The register of withdrawals from the archive."""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from archive import printouts
from archive.models import Withdrawal
from archive.selectors.access import visible_withdrawals
from archive.serializers import WithdrawalSerializer
from archive.services import withdrawals
from cases.models import Case
from cases.selectors.visibility import visible_cases
from cases.views.case_pages import CASES
from office import approvals
from office.errors import Refused
from office.models import User, Verdict
from office.rights import KEEP_ARCHIVE, LEAD_UNIT, OVERSEE_ARCHIVE
from office.web.access import actor_of
from office.web.approvals import RejectForm, VerdictFilters, verdict_badge
from office.web.display import Badge, facts
from office.web.exports import list_exports
from office.web.filters import IdFilter, TextFilter
from office.web.forms import ReasonForm, RemarksForm
from office.web.fragments import table
from office.web.history import HISTORY
from office.web.navigation import Duty, duties, in_menu
from office.web.resources import Action, Download, Panel, Resource, link_to, register
from office.web.responses import send_printout
from office.web.tables import Column


def check_protocol(actor: User, withdrawal: Withdrawal) -> None:
    if not withdrawal.number:
        raise Refused(gettext("Only withdrawn paper has a protocol."))
    if not visible_cases(actor).filter(pk=withdrawal.case_id).exists():
        raise Refused(gettext("This case is not yours to work on."))


class WithdrawalFilters(VerdictFilters):
    q = TextFilter("case__sign", "shelf_mark", "unit_name")
    case = IdFilter()


class Withdrawals(Resource[Withdrawal]):
    name = "withdrawals"
    model = Withdrawal
    title = _("Withdrawals from the archive")
    right = OVERSEE_ARCHIVE | LEAD_UNIT
    serializer = WithdrawalSerializer
    filters = WithdrawalFilters
    introduction = _(
        "To resume an archived case, the head of its unit asks for its withdrawal from the case's page."
    )
    empty = _("No unit has asked to withdraw a case.")
    columns = [
        Column(_("Case sign"), "case", style="nowrap"),
        Column(_("Unit"), "unit_name"),
        Column(_("Requested by"), "requested_by"),
        Column(_("Requested on"), "requested_at", ["requested_at"]),
        Column(_("Reason"), "reason", style="wide"),
        Column(_("Decision"), verdict_badge, ["verdict"]),
        Column(_("Number of the protocol"), "number"),
    ]
    list_downloads = list_exports(title, columns, right)
    actions = [
        Action(
            name="approve",
            label=_("Withdraw the case"),
            right=KEEP_ARCHIVE,
            check=withdrawals.check_decide,
            service=withdrawals.approve,
            form=RemarksForm,
            explanation=_(
                "The case opens again in its unit, with the same sign. Its retention will count from the new closing."
            ),
            done=_("The case is open."),
            style="primary",
        ),
        Action(
            name="reject",
            label=_("Refuse the withdrawal"),
            right=KEEP_ARCHIVE,
            check=withdrawals.check_decide,
            service=withdrawals.reject,
            form=RejectForm,
        ),
        Action(
            name="withdraw",
            label=_("Take the request back"),
            right=LEAD_UNIT,
            check=approvals.require_requester,
            service=withdrawals.withdraw,
        ),
    ]
    downloads = [
        Download(
            name="protocol.pdf",
            label=_("Protocol of withdrawal (PDF)"),
            right=right,
            check=check_protocol,
            respond=lambda request, row: send_printout(
                request, "protokol.pdf", printouts.withdrawal_printout(row)
            ),
        )
    ]
    panels = [HISTORY]

    def visible(self, user: User) -> QuerySet[Withdrawal]:
        return visible_withdrawals(user).select_related("case", "requested_by")

    def badges(self, record: Withdrawal) -> list[Badge]:
        return [verdict_badge(record)]

    def facts(self, record: Withdrawal) -> list[tuple[Any, object]]:
        return [
            (_("Case sign"), link_to(record.case)),
            *facts(record, "shelf_mark", "unit_name", "requested_by", "requested_at", "reason"),
            *facts(record, "decided_by_name", "decided_at", "number", "remarks"),
        ]


def withdrawals_panel(request: HttpRequest, case: Case) -> str | None:
    user = actor_of(request)
    if not WITHDRAWALS.right.held_by(user):
        return None
    return table(
        request, WITHDRAWALS, WITHDRAWALS.visible(user).filter(case=case), columns=WITHDRAWALS.columns[3:]
    )


WITHDRAWALS = register(Withdrawals())
in_menu(WITHDRAWALS, "access", 46)
CASES.add(
    Panel(WITHDRAWALS.title, withdrawals_panel, 63),
    Action(
        name="request-withdrawal",
        label=_("Ask to withdraw it from the archive"),
        submit=_("Send the request"),
        right=LEAD_UNIT,
        check=withdrawals.check_request,
        service=withdrawals.request_withdrawal,
        form=ReasonForm,
        creates=Withdrawal,
        explanation=_(
            "Ask for this to resume the case. Until the archivist decides, a hold keeps it from destruction."
        ),
        done=_("Withdrawal from the archive requested"),
        style="more",
    ),
)


@duties(KEEP_ARCHIVE)
def withdrawals_waiting(user: User) -> Iterator[Duty]:
    waiting = Withdrawal.objects.filter(verdict=Verdict.PENDING).count()
    yield Duty(
        _("Cases that units want to resume"), f"{WITHDRAWALS.url()}?verdict=pending", waiting, "warning"
    )
