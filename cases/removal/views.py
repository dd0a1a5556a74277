from collections.abc import Iterator
from typing import Any

import django_filters
from django import forms
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from rest_framework import serializers

from cases.models import Document
from cases.removal import services
from cases.removal.models import Ground, Removal
from cases.removal.selectors import APPROVE_REMOVAL, removals_to_decide, visible_removals
from cases.selectors.visibility import visible_cases
from cases.views.case_pages import CASES
from cases.views.documents import DOCUMENTS
from cases.views.filters import TickFilter
from formats.printouts import Facts, Paragraph, Signatures, Signer
from office.errors import Refused
from office.models import User, Verdict
from office.papers import letterhead
from office.rights import OVERSEE_ARCHIVE, READ_RECORDS, WORK_ON_RECORDS
from office.web.access import actor_of
from office.web.approvals import RejectForm, VerdictFilters
from office.web.display import Badge, Link, Tone, as_text, facts
from office.web.exports import list_exports
from office.web.filters import IdFilter
from office.web.forms import ActionForm, LineField, RemarksForm, TextField
from office.web.fragments import fact_list, fragment
from office.web.history import HISTORY
from office.web.navigation import Duty, duties, in_menu
from office.web.resources import Action, Download, Panel, Resource, register
from office.web.responses import send_printout
from office.web.tables import Column

TONES: dict[str, Tone] = {Verdict.PENDING: "warning", Verdict.APPROVED: "danger"}
GROUND = pgettext_lazy("removal", "Ground")


class RequestForm(ActionForm):
    ground = forms.ChoiceField(label=GROUND, choices=Ground.choices, widget=forms.RadioSelect)
    reason = TextField(
        label=_("Reason"), help_text=_("It stays in the records, so do not quote what is to be erased.")
    )
    legal_basis = LineField(
        label=_("Provision, judgment or decision"),
        required=False,
        max_length=500,
        help_text=_("Needed for the last of the three grounds."),
    )


class RemovalSerializer(serializers.ModelSerializer[Removal]):
    document_identifier = serializers.CharField(source="document.identifier")

    class Meta:
        model = Removal
        fields = [
            "id", "document", "document_identifier", "ground", "legal_basis", "reason", "requested_by",
            "requested_by_name", "requested_by_post", "requested_at", "verdict", "decided_by", "decided_by_name",
            "decided_by_post", "decided_at", "remarks", "file_count",
        ]  # fmt: skip


class RemovalFilters(VerdictFilters):
    ground = django_filters.ChoiceFilter(label=GROUND, choices=Ground.choices)
    mine = TickFilter(
        _("Waiting for my decision"), lambda user: Q(pk__in=removals_to_decide(user).values("pk"))
    )
    document = IdFilter()


def verdict_badge(removal: Removal) -> Badge:
    return Badge(removal.get_verdict_display(), TONES.get(removal.verdict, "neutral"))


def particulars(removal: Removal) -> list[tuple[Any, object]]:
    return [
        *facts(removal, "ground", "legal_basis", "reason"),
        (_("Requested by"), [removal.requested_by_name, removal.requested_by_post]),
        *facts(removal, "requested_at"),
        (_("Decided by"), [removal.decided_by_name, removal.decided_by_post]),
        *facts(removal, "decided_at", "remarks", "file_count"),
    ]


def document_panel(request: HttpRequest, removal: Removal) -> str | None:
    document = removal.document
    cases = visible_cases(actor_of(request)).filter(filings__document=document)
    about = [
        (_("Document"), Link(document, DOCUMENTS.url_of(document))),
        (_("Files"), list(document.files.all())),
        (_("Case"), [Link(f"{case} ({case.category or '?'})", CASES.url_of(case)) for case in cases]),
    ]
    return fact_list(request, about)


def require_carried_out(actor: User, removal: Removal) -> None:
    if removal.verdict != Verdict.APPROVED:
        raise Refused(_("Nothing has been removed, so there is no protocol."))


def send_protocol(request: HttpRequest, removal: Removal) -> HttpResponseBase:
    document = removal.document
    stub = [
        (_("Identifier of the document"), document.identifier),
        *facts(document, "registered_at"),
        (_("Case"), list(visible_cases(actor_of(request)).filter(filings__document=document))),
    ]
    pairs = [
        (str(label), text) for label, value in (*stub, *particulars(removal)) if (text := as_text(value))
    ]
    finding = _(
        "The document's files, its metadata and the notes on it were erased under § 6 pkt 3 of the "
        "regulation in Dz.U. 2006 nr 206 poz. 1518. A stub with its identifier remains."
    )
    signers = [
        Signer(str(_("Requested by")), removal.requested_by_name, removal.requested_by_post),
        Signer(str(_("Decided by")), removal.decided_by_name, removal.decided_by_post),
    ]
    printout = letterhead(
        str(_("Protocol of a document's removal")),
        [Facts(pairs), Paragraph(str(finding)), Signatures(signers)],
        on=document.erased_on,
        subtitle=str(removal),
    )
    return send_printout(request, f"protokol-usuniecia-{removal.pk}.pdf", printout)


class Removals(Resource[Removal]):
    name = "removals"
    model = Removal
    title = _("Removals of documents")
    right = READ_RECORDS
    serializer = RemovalSerializer
    filters = RemovalFilters
    introduction = _(
        "Outside disposal, a document is erased only on one of three grounds, and with a second person's approval."
    )
    empty = _("No removal has been requested. A request starts from the document's own page.")
    columns = [
        Column(_("Document"), "document", style="wide"),
        Column(GROUND, "ground"),
        Column(_("Requested by"), "requested_by_name"),
        Column(_("Requested on"), "requested_at", ["requested_at"]),
        Column(_("Decided by"), "decided_by_name"),
        Column(_("Decision"), verdict_badge, ["verdict"]),
    ]
    list_downloads = list_exports(title, columns, right)
    actions = [
        Action(
            name="approve",
            label=_("Approve and erase"),
            right=APPROVE_REMOVAL,
            check=services.check_approve,
            service=services.approve,
            form=RemarksForm,
            explanation=_(
                "The document's files, its metadata and the notes on it are erased at once, from every case"
                " that holds it. This cannot be undone. A stub and this request remain."
            ),
            done=_("The document has been removed."),
            style="danger",
        ),
        Action(
            name="reject",
            label=_("Refuse the removal"),
            right=APPROVE_REMOVAL,
            check=services.check_decide,
            service=services.reject,
            form=RejectForm,
            done=_("Removal refused"),
        ),
        Action(
            name="withdraw",
            label=_("Withdraw the request"),
            right=WORK_ON_RECORDS,
            check=services.check_withdraw,
            service=services.withdraw,
            done=_("Request for removal withdrawn"),
        ),
    ]
    downloads = [
        Download(
            name="protocol.pdf",
            label=_("Protocol (PDF)"),
            right=READ_RECORDS,
            check=require_carried_out,
            respond=send_protocol,
        )
    ]
    detail_template = "removal/removal.html"
    panels = [Panel(_("Document"), document_panel, 10), HISTORY]

    def visible(self, user: User) -> QuerySet[Removal]:
        return visible_removals(user)

    def subheading(self, record: Removal) -> str:
        return str(record.document)

    def badges(self, record: Removal) -> list[Badge]:
        return [verdict_badge(record)]

    def facts(self, record: Removal) -> list[tuple[Any, object]]:
        return particulars(record)

    def page_context(self, request: HttpRequest, record: Removal) -> dict[str, Any]:
        if record.verdict != Verdict.PENDING:
            return {}
        try:
            services.require_removable(record.document)
        except Refused as refusal:
            return {"obstacle": str(refusal)}
        return {"approvers": services.approvers_of(record)}


def removal_notice(request: HttpRequest, document: Document) -> str | None:
    """On a stub, why it is one; on a kept document, that its removal is being weighed."""
    removals = Removal.objects.filter(document__in=filter(None, (document.pk, document.parent_id)))
    removal = removals.filter(verdict=Verdict.PENDING if document.is_kept else Verdict.APPROVED).first()
    return fragment(request, "removal/notice.html", {"removal": removal}) if removal else None


REMOVALS = register(Removals())
in_menu(REMOVALS, "registry", 60, APPROVE_REMOVAL | OVERSEE_ARCHIVE)
DOCUMENTS.add(
    Action(
        name="request-removal",
        label=_("Request removal"),
        right=WORK_ON_RECORDS,
        check=services.check_request,
        service=services.request_removal,
        form=RequestForm,
        creates=Removal,
        explanation=_(
            "Nothing is erased until the head of the unit or an archivist approves. A document in the wrong"
            " case should be moved, not removed."
        ),
        done=_("Removal requested"),
        style="danger",
    ),
    Panel("", removal_notice, 1),
)


@duties(APPROVE_REMOVAL)
def removals_waiting(user: User) -> Iterator[Duty]:
    yield Duty(
        _("Requests for removal to decide"),
        f"{REMOVALS.url()}?mine=on",
        removals_to_decide(user).count(),
        "warning",
    )
