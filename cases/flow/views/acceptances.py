"""Akceptacje."""

from typing import Any

import django_filters
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from rest_framework import serializers

from cases.flow import selectors
from cases.flow.models import Acceptance, AcceptanceStep
from cases.flow.services import accepting
from cases.flow.views.assignments import DEADLINE, DOCUMENT, OVERDUE, about_document
from cases.flow.views.forms import AcceptForm, RejectForm, RequestAcceptanceForm, WithdrawRequestForm
from cases.mail.views.registers import SEND
from cases.models import Case, Direction, Document
from cases.selectors.documents import awaits_sending, later_versions
from cases.selectors.visibility import visible_documents
from cases.views.case_pages import CASES
from cases.views.documents import DOCUMENTS
from cases.views.documents.actions import NEW_VERSION
from cases.views.filters import TickFilter
from office.errors import Refused
from office.models import User, Verdict
from office.rights import READ_RECORDS, WORK_ON_RECORDS
from office.web.access import actor_of
from office.web.display import Badge, Tone, facts
from office.web.filters import IdFilter, TextFilter
from office.web.fragments import fragment, table
from office.web.history import HISTORY
from office.web.resources import Action, Panel, Resource, register
from office.web.tables import Column

VERDICTS: dict[str, tuple[Any, Tone]] = {
    Verdict.PENDING: (pgettext_lazy("acceptance", "Waiting"), "info"),
    Verdict.APPROVED: (pgettext_lazy("acceptance", "Accepted"), "good"),
    Verdict.REJECTED: (pgettext_lazy("acceptance", "Refused"), "danger"),
    Verdict.WITHDRAWN: (pgettext_lazy("acceptance", "Called off"), "neutral"),
}


def acceptance_badges(acceptance: Acceptance) -> list[Badge]:
    marks = [
        (acceptance.is_overdue, OVERDUE),
        (acceptance.is_outdated, Badge(_("Title or addressee changed since"), "warning")),
    ]
    return [Badge(*VERDICTS[acceptance.verdict]), *(badge for applies, badge in marks if applies)]


REQUESTER = Column(_("Requested by"), "requested_by")
REQUESTED_AT = Column(_("Requested on"), "requested_at", ["requested_at"])
AWAITS = Column(_("Waits for"), "awaits")
VERDICT = Column(_("State"), acceptance_badges, ["verdict"])


class AcceptanceStepSerializer(serializers.ModelSerializer[AcceptanceStep]):
    class Meta:
        model = AcceptanceStep
        fields = [
            "position", "approver", "approver_name", "verdict", "decided_by", "decided_by_name", "decided_by_post",
            "decided_at", "remarks", "note",
        ]  # fmt: skip


class AcceptanceSerializer(serializers.ModelSerializer[Acceptance]):
    steps = AcceptanceStepSerializer(many=True)
    is_overdue = serializers.BooleanField()
    is_outdated = serializers.BooleanField()

    class Meta:
        model = Acceptance
        fields = [
            "id", "document", "content_digest", "title", "correspondent", "requested_by", "requested_at", "comment",
            "deadline", "is_overdue", "is_outdated", "verdict", "awaits", "steps",
        ]  # fmt: skip


class AcceptanceFilters(django_filters.FilterSet):
    q = TextFilter("document__title")
    verdict = django_filters.ChoiceFilter(
        label=_("State"), choices=[(verdict, label) for verdict, (label, _tone) in VERDICTS.items()]
    )
    mine = TickFilter(_("Waiting for my decision"), selectors.decided_by)
    from_me = TickFilter(_("Requested by me"), lambda user: Q(requested_by__in=user.acts_for))
    document = IdFilter()


def steps_panel(request: HttpRequest, acceptance: Acceptance) -> str:
    steps = [(step, Badge(*VERDICTS[step.verdict])) for step in acceptance.steps.all()]
    return fragment(request, "flow/steps.html", {"steps": steps})


def lacks_signature(acceptance: Acceptance) -> bool:
    """Instrukcja kancelaryjna § 34: a letter that leaves in electronic form must be signed."""
    document = acceptance.document
    is_last = acceptance.steps.filter(verdict=Verdict.PENDING).count() == 1
    is_outgoing = document.direction == Direction.OUTGOING
    return is_outgoing and is_last and not document.files.filter(is_signed=True).exists()


class Acceptances(Resource[Acceptance]):
    name = "acceptances"
    model = Acceptance
    title = pgettext_lazy("flow", "Acceptances")
    right = READ_RECORDS
    serializer = AcceptanceSerializer
    filters = AcceptanceFilters
    columns = [DOCUMENT, REQUESTER, REQUESTED_AT, AWAITS, DEADLINE, VERDICT]
    empty = _("Nothing has been sent for acceptance yet. Open a document and choose “Send for acceptance”.")
    actions = [
        Action(
            name="accept",
            label=pgettext_lazy("acceptance", "Accept"),
            right=WORK_ON_RECORDS,
            check=accepting.check_decide,
            service=accepting.accept,
            form=AcceptForm,
            explanation=_(
                "Your name, post and today's date go into the records, with the checksums of the files that"
                " you accept. This cannot be taken back."
            ),
            done=_("Acceptance given"),
            style="primary",
        ),
        Action(
            name="reject",
            label=pgettext_lazy("acceptance", "Refuse"),
            right=WORK_ON_RECORDS,
            check=accepting.check_decide,
            service=accepting.reject,
            form=RejectForm,
            done=_("Acceptance refused"),
        ),
        Action(
            name="withdraw",
            label=_("Withdraw from acceptance"),
            right=WORK_ON_RECORDS,
            check=accepting.check_withdraw,
            service=accepting.withdraw,
            form=WithdrawRequestForm,
            done=_("Withdrawn from acceptance"),
            style="danger",
        ),
    ]
    detail_template = "flow/acceptance.html"
    panels = [
        Panel(_("Document"), lambda request, acceptance: about_document(request, acceptance.document), 10),
        Panel(_("Steps of acceptance"), steps_panel, 20),
        HISTORY,
    ]

    def visible(self, user: User) -> QuerySet[Acceptance]:
        return selectors.visible_acceptances(user).prefetch_related("steps")

    def subheading(self, record: Acceptance) -> str:
        return str(record.document)

    def badges(self, record: Acceptance) -> list[Badge]:
        return acceptance_badges(record)

    def facts(self, record: Acceptance) -> list[tuple[Any, object]]:
        as_sent = [record.title, record.correspondent] if record.is_outdated else None
        return [
            *facts(record, "requested_by", "requested_at", "awaits", "deadline", "comment"),
            (_("Title and addressee when it was sent"), as_sent),
            *facts(record, "content_digest"),
        ]

    def page_context(self, request: HttpRequest, record: Acceptance) -> dict[str, Any]:
        user, document = actor_of(request), record.document
        is_own = record.requested_by in user.acts_for
        later = visible_documents(user) & later_versions(document)
        return {
            "later_version": later.order_by("pk").last(),
            "lacks_signature": lacks_signature(record) and record.awaits in user.acts_for,
            "may_correct": is_own
            and record.verdict == Verdict.REJECTED
            and NEW_VERSION.is_open_to(user, document),
            "may_send": is_own
            and record.verdict == Verdict.APPROVED
            and awaits_sending(document)
            and SEND.is_open_to(user, document),
        }


def acceptances_of(request: HttpRequest, document: Document) -> str | None:
    rows = document.acceptances.select_related("awaits", "requested_by").prefetch_related("steps")
    approvers = Column(_("Who accepts"), lambda row: [step.approver_name for step in row.steps.all()])
    return table(request, ACCEPTANCES, rows, columns=[approvers, REQUESTER, REQUESTED_AT, AWAITS, VERDICT])


def sending_note(request: HttpRequest, document: Document) -> str | None:
    """Why a letter cannot go out yet, since its button is then absent."""
    if not awaits_sending(document):
        return None
    try:
        accepting.require_sendable(document)
    except Refused as refusal:
        return format_html('<p class="note info">{} {}</p>', _("It cannot be sent yet."), refusal)
    return None


def pending_acceptances_in(request: HttpRequest, case: Case) -> str | None:
    rows = Acceptance.objects.filter(document__filings__case=case, verdict=Verdict.PENDING)
    rows = rows.select_related("document", "awaits")
    return table(request, ACCEPTANCES, rows, columns=[DOCUMENT, AWAITS, DEADLINE, VERDICT])


ACCEPTANCES = register(Acceptances())
DOCUMENTS.add(
    Action(
        name="request-acceptance",
        label=_("Send for acceptance"),
        right=WORK_ON_RECORDS,
        check=accepting.check_request,
        service=accepting.request_acceptance,
        form=RequestAcceptanceForm,
        creates=Acceptance,
        explanation=_(
            "The people decide one after another. They accept these very files: a new version needs a new acceptance."
        ),
        done=_("Sent for acceptance"),
    ),
    Panel("", sending_note, 2),
    Panel(ACCEPTANCES.title, acceptances_of, 21),
)
CASES.add(Panel(_("Waiting for acceptance"), pending_acceptances_in, 16))
