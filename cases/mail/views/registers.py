"""The incoming and the outgoing register, as lists and as reports."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import django_filters
from django.db.models import QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from cases.mail.models import IncomingItem, Method, OutgoingItem
from cases.mail.receipt import receipt
from cases.mail.selectors import assignees_of, listed_entries, visible_entries, with_assignees
from cases.mail.serializers import IncomingItemSerializer, OutgoingItemSerializer
from cases.mail.services import registers
from cases.mail.views import forms
from cases.mail.views.entries import document_link, is_readable, title_of
from cases.models import Document
from cases.services.filing import require_kept
from cases.services.lifecycle import check_work
from cases.views.case_pages import CASES
from cases.views.documents import DOCUMENTS
from cases.views.documents.forms import TEMPLATE
from cases.views.documents.pages import case_links
from formats.dates import display_date
from office.models import User
from office.queries import alphabetical
from office.rights import AUDIT, READ_RECORDS, RUN_CASES, WORK_ON_RECORDS
from office.web.access import actor_of
from office.web.display import Link, facts
from office.web.exports import send_pdf, send_xlsx
from office.web.filters import DateFilter, IdFilter, NumberFilter, TextFilter
from office.web.fragments import fact_list, fragment, table
from office.web.navigation import HOME_BUTTONS, in_menu
from office.web.resources import Action, Download, Panel, Resource, register, url_of
from office.web.responses import send_printout
from office.web.rows import filters_in_words
from office.web.tables import Column

_SIGN = re.compile(r"(?:r[pk]w[/ ]*)?([0-9]{1,9})/([0-9]{4})", re.I)


class WordsOrNumberFilter(TextFilter):
    def filter(self, qs: QuerySet[Any], value: str) -> QuerySet[Any]:
        found = super().filter(qs, value)
        if sign := _SIGN.fullmatch(value or ""):
            return found | qs.filter(number=sign[1], year=sign[2])
        return found


class ItemFilters(django_filters.FilterSet):
    q = WordsOrNumberFilter("document__title", "correspondent", "tracking_number")
    year = NumberFilter(label=_("Year"))
    method = django_filters.ChoiceFilter(label=_("Delivery"), choices=Method.choices)
    number = IdFilter()
    document = IdFilter()


class IncomingFilters(ItemFilters):
    q = WordsOrNumberFilter("document__title", "correspondent", "reference", "tracking_number")
    since = DateFilter("received_on", "gte", label=_("Received from"))
    until = DateFilter("received_on", "lte", label=_("Received until"))


class OutgoingFilters(ItemFilters):
    since = DateFilter("sent_on", "gte", label=_("Sent from"))
    until = DateFilter("sent_on", "lte", label=_("Sent until"))


def _reports(name: str, columns: Sequence[Column]) -> list[Download]:
    """Instrukcja kancelaryjna § 40 and § 61. A report runs in the order of numbers, and names its filters."""

    def responder(send: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
        def respond(request: HttpRequest, rows: QuerySet[Any]) -> HttpResponseBase:
            resource = REGISTERS[name]
            chosen = filters_in_words(request, resource)
            if not AUDIT.held_by(request.user):
                chosen.append(_("Entries that %(user)s may see") % {"user": request.user})
            ordered = rows if "sort" in request.GET else rows.order_by("year", "number")
            return send(request, str(resource.report_title), ordered, columns, chosen)

        return respond

    return [
        Download(
            name="list.xlsx", label=_("Spreadsheet (XLSX)"), right=READ_RECORDS, respond=responder(send_xlsx)
        ),
        Download(name="list.pdf", label=_("Printout (PDF)"), right=READ_RECORDS, respond=responder(send_pdf)),
    ]


def send_receipt(request: HttpRequest, item: IncomingItem) -> HttpResponseBase:
    printout = receipt(item, list(item.document.files.all()) if is_readable(item) else [])
    return send_printout(request, f"potwierdzenie-{item.number}-{item.year}.pdf", printout)


NUMBER = Column(_("Number"), "sign", ["year", "number"], key="number", style="nowrap")
TITLE = Column(_("Title"), title_of, [alphabetical("document__title")], key="title", style="wide")
CASE = Column(_("Case"), lambda item: case_links(item.document))
METHOD = Column(_("Delivery"), "method", ["method"])
ATTACHMENTS = Column(_("Attachments"), "attachment_count", style="number")
REMARKS = Column(_("Remarks"), "remarks")
RECEIVED = Column(_("Received on"), "received_on", ["received_on"])
SENDER = Column(_("Sender"), "correspondent", [alphabetical("correspondent")])
ASSIGNEES = Column(_("Assigned to"), assignees_of)
REFERENCE = Column(_("Sender's reference"), "reference")
DATED = Column(
    _("Date of the document"), lambda item: display_date(item.document.dated) if item.document.is_kept else ""
)
SENT = Column(pgettext_lazy("mail", "Sent on"), "sent_on", ["sent_on"])
ADDRESSEE = Column(_("Addressee"), "correspondent", [alphabetical("correspondent")])
TRACKING = Column(_("Tracking number"), "tracking_number")

CORRECT = Action(
    name="edit",
    label=_("Correct the entry"),
    submit=_("Save"),
    right=WORK_ON_RECORDS,
    check=registers.check_correct,
    service=registers.correct_item,
    explanation=_("The number stays. The title and the sender are corrected in the document's metadata."),
)


class Register(Resource[Any]):
    right = READ_RECORDS
    introduction = _("The whole body shares the numbers, so those that you may not see leave gaps.")
    report_title: StrOrPromise

    def visible(self, user: User) -> QuerySet[Any]:
        return visible_entries(user, self.model)

    def listed(self, user: User, depth: int = 0) -> QuerySet[Any]:
        return listed_entries(user, self.model, depth)

    def url_of(self, record: Any) -> str:
        """The work goes on from the document's page, for those who may read it."""
        return url_of(record.document) if is_readable(record) else self.url("detail", record)

    def facts(self, record: Any) -> list[tuple[Any, object]]:
        listed = [(c.label, c.cell(record)) for c in self.columns if c not in (NUMBER, TITLE, METHOD)]
        more = facts(
            record,
            "method",
            "tracking_number",
            "attachment_count",
            "registered_at",
            "registered_by",
            "remarks",
        )
        return [(_("Document"), document_link(record)), *listed, *more]


def _new(label: StrOrPromise, name: str = "new", **details: Any) -> Action:
    usual: dict[str, Any] = {"right": WORK_ON_RECORDS, "template": TEMPLATE, "style": "primary"}
    done = _("The item is entered in the register.")
    return Action(name=name, label=label, submit=_("Register"), done=done, **(usual | details))


class Incoming(Register):
    name = "incoming"
    model = IncomingItem
    title = _("Incoming mail")
    report_title = _("Register of incoming mail")
    serializer = IncomingItemSerializer
    filters = IncomingFilters
    actions = [replace(CORRECT, form=forms.CorrectIncomingForm)]
    empty = _("Nothing has been registered yet.")
    columns = [NUMBER, RECEIVED, TITLE, SENDER, REFERENCE, ASSIGNEES, CASE]
    list_actions = [
        _new(
            _("Register incoming mail"),
            service=registers.register_incoming,
            form=forms.IncomingForm,
            creates=IncomingItem,
        )
    ]
    list_downloads = _reports(
        name,
        [
            NUMBER,
            RECEIVED,
            TITLE,
            replace(SENDER, style="wide"),
            DATED,
            REFERENCE,
            ASSIGNEES,
            CASE,
            METHOD,
            ATTACHMENTS,
            REMARKS,
        ],
    )
    downloads = [
        Download(
            name="receipt.pdf",
            label=_("Receipt (PDF)"),
            right=READ_RECORDS,
            check=lambda actor, item: require_kept(item.document),
            respond=send_receipt,
        )
    ]

    def visible(self, user: User) -> QuerySet[IncomingItem]:
        return with_assignees(super().visible(user))

    def listed(self, user: User, depth: int = 0) -> QuerySet[IncomingItem]:
        return with_assignees(super().listed(user, depth))


class Outgoing(Register):
    name = "outgoing"
    model = OutgoingItem
    title = _("Outgoing mail")
    report_title = _("Register of outgoing mail")
    serializer = OutgoingItemSerializer
    filters = OutgoingFilters
    actions = [
        replace(
            CORRECT,
            form=forms.CorrectOutgoingForm,
            explanation=_(
                "The number and the addressee stay. The title is corrected in the document's metadata."
            ),
        )
    ]
    empty = _("Nothing has been registered yet.")
    columns = [NUMBER, SENT, TITLE, ADDRESSEE, METHOD, CASE]
    list_actions = [
        _new(
            _("Register outgoing mail"),
            service=registers.register_outgoing,
            form=forms.OutgoingForm,
            creates=OutgoingItem,
        )
    ]
    list_downloads = _reports(
        name,
        [NUMBER, SENT, TITLE, replace(ADDRESSEE, style="wide"), METHOD, CASE, TRACKING, ATTACHMENTS, REMARKS],
    )


INCOMING, OUTGOING = register(Incoming()), register(Outgoing())
REGISTERS: dict[str, Register] = {"incoming": INCOMING, "outgoing": OUTGOING}
in_menu(INCOMING, "work", 14)
in_menu(OUTGOING, "work", 16)
HOME_BUTTONS.append((INCOMING, RUN_CASES))


def incoming_panel(request: HttpRequest, document: Document) -> str | None:
    user = actor_of(request)
    is_entered = hasattr(document, "incoming_item")
    if not (is_entered and (item := INCOMING.visible(user).filter(document=document).first())):
        return None
    links = [
        Link(offer.label, INCOMING.url(offer.name, item))
        for offer in (*INCOMING.downloads, *INCOMING.actions)
        if offer.is_open_to(user, item)
    ]
    if item.registered_by_id == user.pk and WORK_ON_RECORDS.held_by(user):
        links.append(Link(_("Register the next one"), INCOMING.url("new")))
    shown = [(c.label, c.cell(item)) for c in (NUMBER, RECEIVED, METHOD, TRACKING, ATTACHMENTS, REMARKS)]
    return fragment(request, "mail/entry.html", {"facts": fact_list(request, shown), "links": links})


def outgoing_panel(request: HttpRequest, document: Document) -> str | None:
    if not document.outgoing_items.exists():
        return None
    items = OUTGOING.visible(actor_of(request)).filter(document=document).order_by("pk")
    entry = Column(_("Details"), lambda item: Link(_("Register entry"), OUTGOING.url("detail", item)))
    return table(request, OUTGOING, items, columns=[NUMBER, SENT, ADDRESSEE, METHOD, TRACKING, entry])


def _addressees(document: Document) -> StrOrPromise:
    if not document.correspondent:
        return _("Give the addressee.")
    return _("It goes to: %(addressees)s. Fill in an addressee below only to send it to someone else.") % {
        "addressees": document.correspondent
    }


SEND = _new(
    _("Register outgoing mail"),
    "send",
    check=registers.check_send,
    service=registers.send_document,
    form=forms.SendForm,
    creates=OutgoingItem,
    explanation=_addressees,
    style="plain",
)
DOCUMENTS.add(
    Panel(_("In the incoming register"), incoming_panel, 20),
    Panel(_("In the outgoing register"), outgoing_panel, 20),
    SEND,
    _new(
        _("Enter in the incoming register"),
        "receive",
        check=registers.check_receive,
        service=registers.receive_document,
        form=forms.ReceiveForm,
        template="web/action.html",
        creates=IncomingItem,
        style="plain",
    ),
)
CASES.add(
    _new(
        _("Register incoming mail"),
        "incoming",
        check=check_work,
        service=registers.register_incoming,
        form=forms.IncomingToCaseForm,
        creates=IncomingItem,
        style="more",
    )
)
