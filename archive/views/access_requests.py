"""Requests for access to what the archive holds."""

from collections.abc import Iterator
from typing import Any

import django_filters
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from archive import printouts
from archive.models import AccessRequest
from archive.selectors.access import awaiting_consent_of, awaiting_written_consent, visible_requests
from archive.serializers import AccessRequestSerializer
from archive.services import access_requests, accesses
from archive.views import access_forms as forms
from archive.views.accesses import ACCESSES
from cases.views.case_pages import CASES
from office.models import User, Verdict
from office.rights import KEEP_ARCHIVE, LEAD_UNIT, READ_RECORDS
from office.web.access import actor_of
from office.web.approvals import RejectForm, verdict_badge
from office.web.display import Badge, facts, step_bar
from office.web.exports import list_exports
from office.web.filters import NumberFilter, TextFilter
from office.web.forms import RemarksForm
from office.web.fragments import table
from office.web.history import HISTORY
from office.web.navigation import Duty, duties, in_menu
from office.web.resources import Action, Download, Panel, Resource, link_to, register
from office.web.responses import send_printout
from office.web.tables import Column

STEPS = (_("The request is made"), _("Consent is given"), _("The archive makes the records available"))
STAGES = {
    "consent": (_("Awaits consent"), Q(verdict=Verdict.PENDING)),
    "archive": (_("Has consent, awaits the archive"), Q(verdict=Verdict.APPROVED, finished_on=None)),
    "finished": (_("Request dealt with"), Q(finished_on__isnull=False)),
    "refused": (_("Refused or taken back"), Q(verdict__in=(Verdict.REJECTED, Verdict.WITHDRAWN))),
}


def state_badge(request: AccessRequest) -> Badge:
    if request.verdict == Verdict.PENDING:
        return Badge(STAGES["consent"][0], "warning")
    if request.verdict != Verdict.APPROVED:
        return verdict_badge(request)
    return (
        Badge(STAGES["finished"][0], "good") if request.finished_on else Badge(STAGES["archive"][0], "info")
    )


def what_is_asked(request: AccessRequest) -> str:
    sought = Truncator(printouts.sought_in(request)).chars(300)
    return f"{request.applicant_name}: {sought} ({request.get_form_display().lower()})"


def accesses_panel(request: HttpRequest, asked: AccessRequest) -> str | None:
    columns = [*ACCESSES.columns[:3], *ACCESSES.columns[4:]]
    return table(
        request, ACCESSES, ACCESSES.visible(actor_of(request)).filter(request=asked), columns=columns
    )


class AccessRequestFilters(django_filters.FilterSet):
    q = TextFilter("applicant_name", "records", "case__sign")
    stage = django_filters.ChoiceFilter(
        label=_("State"),
        choices=[(key, label) for key, (label, _where) in STAGES.items()],
        method="filter_stage",
    )
    year = NumberFilter("requested_at", "year", label=_("Year"), min_value=1900, max_value=2999)

    def filter_stage(self, rows: QuerySet[AccessRequest], name: str, value: str) -> QuerySet[AccessRequest]:
        return rows.filter(STAGES[value][1])


class AccessRequests(Resource[AccessRequest]):
    name = "access-requests"
    model = AccessRequest
    title = _("Requests for access")
    right = READ_RECORDS
    serializer = AccessRequestSerializer
    filters = AccessRequestFilters
    introduction = _(
        "An employee needs the consent of the head of the unit that made the records. "
        "Somebody from outside needs that of the head of the body."
    )
    empty = _("Nobody has asked for anything yet. Begin with “Ask the archive for records”.")
    list_template = "archive/access_list.html"
    detail_template = "archive/access_request.html"
    columns = [
        Column(_("Number"), "pk", ["pk"], key="id", style="number"),
        Column(_("Requested on"), "requested_at", ["requested_at"]),
        Column(_("Who asks"), "applicant_name"),
        Column(_("Records sought"), lambda row: Truncator(row.records).chars(200) or row.case, style="wide"),
        Column(_("Form of access"), "form"),
        Column(_("Decided by"), "decided_by_name"),
        Column(_("State"), state_badge),
    ]
    list_actions = [
        Action(
            name="new",
            label=_("Ask the archive for records"),
            submit=_("Send the request"),
            right=READ_RECORDS,
            service=access_requests.request_access,
            form=forms.RequestForm,
            creates=AccessRequest,
            done=_("Access requested"),
            style="primary",
        )
    ]
    list_downloads = list_exports(title, columns, right)
    actions = [
        Action(
            name="approve",
            label=_("Give consent"),
            right=LEAD_UNIT,
            check=access_requests.check_consent,
            service=access_requests.approve,
            form=RemarksForm,
            explanation=what_is_asked,
            done=_("Consent was given"),
            style="primary",
        ),
        Action(
            name="reject",
            label=_("Refuse consent"),
            right=LEAD_UNIT,
            check=access_requests.check_consent,
            service=access_requests.reject,
            form=RejectForm,
            explanation=what_is_asked,
            done=_("Consent was refused"),
        ),
        Action(
            name="record-decision",
            label=_("Record a written decision"),
            right=KEEP_ARCHIVE,
            check=access_requests.check_record_decision,
            service=access_requests.record_decision,
            form=forms.WrittenDecisionForm,
            explanation=_(
                "For a decision signed on paper: by the head of the body, the sekretarz or the head of the unit."
            ),
        ),
        Action(
            name="provide",
            label=_("Make a record available"),
            right=KEEP_ARCHIVE,
            check=access_requests.check_fulfil,
            service=accesses.provide,
            form=forms.ProvideForm,
            done=_("Made available by the archive"),
            style="primary",
        ),
        Action(
            name="finish",
            label=_("Close the request"),
            right=KEEP_ARCHIVE,
            check=access_requests.check_fulfil,
            service=access_requests.finish,
            form=RemarksForm,
            explanation=_(
                "Nothing more will be made available under this consent. Loans and access already given go on."
            ),
            done=_("Request dealt with"),
        ),
        Action(
            name="withdraw",
            label=_("Take the request back"),
            right=READ_RECORDS,
            check=access_requests.check_withdraw,
            service=access_requests.withdraw,
            style="more",
        ),
    ]
    downloads = [
        Download(
            name="request.pdf",
            label=_("The request, to sign (PDF)"),
            right=READ_RECORDS,
            respond=lambda request, asked: send_printout(
                request, f"wniosek-{asked.pk}.pdf", printouts.request_printout(asked)
            ),
        )
    ]
    panels = [Panel(_("Made available by the archive"), accesses_panel), HISTORY]

    def visible(self, user: User) -> QuerySet[AccessRequest]:
        return visible_requests(user).select_related("case", "unit")

    def badges(self, record: AccessRequest) -> list[Badge]:
        return [state_badge(record)]

    def facts(self, record: AccessRequest) -> list[tuple[Any, object]]:
        return [
            *facts(record, "applicant_name", "requested_at", "records", "unit", "dates", "form"),
            (_("Purpose"), record.reason),
            (_("Decided by"), [record.decided_by_name, record.decided_by_post]),
            *facts(record, "decided_at", "remarks", "finished_on", "outcome"),
        ]

    def page_context(self, request: HttpRequest, record: AccessRequest) -> dict[str, Any]:
        step = {Verdict.PENDING.value: 1, Verdict.APPROVED.value: 3 if record.finished_on else 2}.get(
            record.verdict
        )
        case = record.case
        is_seen = case and CASES.visible(actor_of(request)).filter(pk=case.pk).exists()
        return {
            "steps": step_bar(STEPS, step) if step else None,
            "subheading": case or "",
            "needs_written_consent": awaiting_written_consent().filter(pk=record.pk).exists(),
            "sought": [link_to(case), case.title, case.shelf_mark, case.location]
            if case and is_seen
            else None,
        }


ACCESS_REQUESTS = register(AccessRequests())
in_menu(ACCESS_REQUESTS, "access", 40, covers=("accesses",))
CASES.add(
    Action(
        name="request-access",
        label=_("Request a loan or access"),
        submit=_("Send the request"),
        right=READ_RECORDS,
        check=access_requests.check_request_case,
        service=access_requests.request_case,
        form=forms.RequestCaseForm,
        creates=AccessRequest,
        done=_("Access requested"),
        style="more",
    )
)


@duties(LEAD_UNIT | KEEP_ARCHIVE)
def requests_waiting(user: User) -> Iterator[Duty]:
    url = f"{ACCESS_REQUESTS.url()}?stage="
    yield Duty(
        _("Requests for access that need your consent"),
        f"{url}consent",
        awaiting_consent_of(user).count(),
        "warning",
    )
    if KEEP_ARCHIVE.held_by(user):
        on_paper = awaiting_written_consent().count()
        yield Duty(_("Requests for access that need a written consent"), f"{url}consent", on_paper, "warning")
        ready = AccessRequest.objects.filter(STAGES["archive"][1]).count()
        yield Duty(_("Records to find and make available"), f"{url}archive", ready, "warning")
