"""The list of documents, and a document's page."""

from collections.abc import Iterator
from typing import Any

import django_filters
from django import forms
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from cases.description import access_in, sender_reference, setting_in
from cases.models import Case, CaseState, Direction, Document, Medium
from cases.selectors.completeness import document_gaps
from cases.selectors.documents import (
    awaits_sending,
    holders_of_files,
    is_unfiled,
    later_versions,
    seen_cases,
)
from cases.selectors.visibility import is_visible_document, listed_documents, visible_cases, visible_documents
from cases.serializers import DocumentSerializer
from cases.views.case_lists import CATEGORY, SIGN, STATE, TITLE
from cases.views.case_pages import CASES
from cases.views.documents import actions, metadata
from cases.views.documents.files import FILES, file_badges
from cases.views.documents.history import history_panel
from cases.views.documents.relations import relations_panel
from cases.views.filters import TickFilter
from formats.dates import display_date
from formats.metadata.labels import access_levels
from office.models import User
from office.queries import alphabetical
from office.rights import LEAD_UNIT, READ_RECORDS, WORK_ON_RECORDS
from office.web.access import actor_of
from office.web.display import Badge, Link, facts
from office.web.exports import list_exports
from office.web.filters import DateFilter, IdFilter, LineFilter, TextFilter
from office.web.fragments import fragment, table
from office.web.navigation import Duty, duties, in_menu
from office.web.resources import Download, Panel, Resource, register
from office.web.tables import Column

MOST_NAMED = 5
# By `Case.is_with_successor`.
TRANSFER_MARKS = {False: _("Transferred to the state archive"), True: _("Transferred to the successor")}


def cases_seen(document: Document) -> list[Case]:
    return getattr(document, "seen_cases", [])


def document_badges(document: Document) -> list[Badge]:
    if not document.is_kept:
        return [Badge(document.get_state_display(), "danger")]
    return file_badges(list(document.files.all()))


def row_badges(document: Document) -> list[Badge]:
    """Versions share a title, so a table tells them apart."""
    version = document.metadata.get("status", {}).get("version")
    numbered = [Badge(f"{_('Version')} {version}")] if version else []
    return [*numbered, *document_badges(document)]


def case_links(document: Document) -> list[Link | Badge]:
    shown: list[Link | Badge] = []
    for case in cases_seen(document):
        shown.append(Link(case, CASES.url_of(case)))
        if case.state == CaseState.TRANSFERRED:
            shown.append(Badge(case.get_state_display(), "good"))
    return shown


def _links(user: User, documents: QuerySet[Document]) -> list[Link]:
    """To those that the user may see. Mostly there are none at all, which is cheaper to learn."""
    if not documents.exists():
        return []
    seen = documents.filter(is_visible_document(user, "pk")).order_by("pk")
    return [Link(other, DOCUMENTS.url_of(other)) for other in seen[:MOST_NAMED]]


def notes_panel(request: HttpRequest, document: Document) -> str | None:
    user, files = actor_of(request), list(document.files.all())
    on_paper = any(case.medium == Medium.PAPER for case in cases_seen(document))
    gaps = document_gaps(document, on_paper=on_paper) if document.is_kept else []
    mends = [
        Link(action.label, DOCUMENTS.url(action.name, document))
        for action in DOCUMENTS.actions
        if gaps and action.name in ("attach", "edit") and action.is_open_to(user, document)
    ]
    checksums = [] if document.parent_id else [file.sha256 for file in files]
    context = {
        "document": document,
        "gaps": gaps,
        "mends": mends,
        "encrypted": [file.name for file in files if file.is_encrypted],
        "duplicates": _links(
            user, Document.objects.filter(pk__in=holders_of_files(checksums)).exclude(pk=document.pk)
        ),
        "later": _links(user, later_versions(document)),
    }
    return fragment(request, "documents/notes.html", context)


def cases_panel(request: HttpRequest, document: Document) -> str | None:
    is_loose = Document.objects.filter(is_unfiled(), pk=document.pk).exists()
    return table(
        request,
        CASES,
        visible_cases(actor_of(request)).filter(filings__document=document),
        columns=[SIGN, TITLE, CATEGORY, STATE],
        empty=_("It is in no case yet. Start a case, or file it in a case or a class.") if is_loose else "",
    )


def button_styles(user: User, document: Document) -> dict[str, str]:
    """The usual next step stands out, and what is rare for such a document waits in the menu."""
    is_filed = bool(cases_seen(document) or document.parent_id)
    rare = ["open-case", "file"] if is_filed else []
    if document.direction == Direction.INCOMING:
        rare.append("request-acceptance")
        usual = "reply" if is_filed else "assign" if LEAD_UNIT.held_by(user) else "open-case"
    else:
        rare.append("assign")
        if document.direction == Direction.OUTGOING and not awaits_sending(document):
            rare.append("request-acceptance")
        usual = "file" if not is_filed else "send" if awaits_sending(document) else ""
    return dict.fromkeys(rare, "more") | {usual: "primary"}


class DocumentFilters(django_filters.FilterSet):
    q = TextFilter("title", "correspondent", label=_("Title or party"))
    direction = django_filters.ChoiceFilter(label=_("Direction"), choices=Direction.choices)
    since = DateFilter("registered_at", "date__gte", label=_("Registered from"))
    until = DateFilter("registered_at", "date__lte", label=_("Registered until"))
    notes = django_filters.ChoiceFilter(
        label=_("Assignments and acceptances"),
        choices=[("without", _("Leave out")), ("only", _("Show only these"))],
        empty_label=_("Show"),
        method="filter_notes",
    )
    unfiled = TickFilter(_("In no case"), lambda user: is_unfiled())
    mine = TickFilter(_("Only mine"), lambda user: Q(registered_by__in=user.acts_for))
    # Set by links and programs.
    case = IdFilter(method="filter_case")
    identifier = LineFilter(widget=forms.HiddenInput)
    kind = LineFilter(widget=forms.HiddenInput)

    def filter_notes(self, documents: QuerySet[Document], name: str, value: str) -> QuerySet[Document]:
        return documents.filter(parent__isnull=value == "without")

    def filter_case(self, documents: QuerySet[Document], name: str, value: int) -> QuerySet[Document]:
        # Otherwise the filter would tell which documents are in a case that the user cannot see.
        is_seen = visible_cases(actor_of(self.request)).filter(pk=value).exists()
        return documents.filter(filings__case=value) if is_seen else documents.none()


TITLED = Column(_("Title"), str, [alphabetical("title")], key="title", style="wide")
DIRECTION = Column(_("Direction"), "direction")
# A note, such as a dekretacja, names its person in its title.
PARTY = Column(
    _("Sender or addressee"), lambda document: "" if document.parent_id else document.correspondent
)
DATED = Column(_("Date of the document"), lambda document: display_date(document.dated), ["dated"])
MARKS = Column(_("Remarks"), row_badges)


class Documents(Resource[Document]):
    name = "documents"
    model = Document
    title = _("Documents")
    right = READ_RECORDS
    serializer = DocumentSerializer
    filters = DocumentFilters
    usual_filters = {"notes": "without"}
    empty = _("There are no documents yet. Register a letter, or add a document to a case.")
    columns = [TITLED, DIRECTION, PARTY, DATED, Column(_("Case"), case_links), MARKS]
    list_actions = [actions.NEW]
    list_downloads = list_exports(title, columns, right)
    actions = actions.ON_DOCUMENT
    downloads = [
        Download(
            name="metadata.xml",
            label=_("Metadata (XML)"),
            right=READ_RECORDS,
            check=metadata.check_complete,
            respond=metadata.send_xml,
        ),
        Download(
            name="document.xml",
            label=_("Metadata and content in one file (XML)"),
            right=READ_RECORDS,
            check=metadata.check_whole,
            respond=metadata.send_whole,
        ),
        Download(
            name="metadata.json",
            label=_("Metadata (JSON)"),
            right=READ_RECORDS,
            check=metadata.check_kept,
            respond=metadata.send_json,
            in_menu=False,
        ),
    ]
    detail_template = "documents/detail.html"
    panels = [
        Panel(_("Files"), lambda request, document: table(request, FILES, document.files.all()), 10),
        Panel(_("Cases"), cases_panel, 25),
        Panel(_("Related documents"), relations_panel, 40),
        Panel(_("Metadata"), metadata.document_panel, 80),
        Panel(_("History"), history_panel, 90),
    ]

    def visible(self, user: User) -> QuerySet[Document]:
        return visible_documents(user).prefetch_related("files", seen_cases(user))

    def listed(self, user: User, depth: int = 0) -> QuerySet[Document]:
        return listed_documents(user, depth).prefetch_related("files", seen_cases(user))

    def parent(self, record: Document) -> Case | None:
        """Of several cases, the one in which the work goes on."""
        return min(cases_seen(record), key=lambda case: not case.is_open, default=None)

    def badges(self, record: Document) -> list[Badge]:
        item = getattr(record, "incoming_item", None)
        number = [Badge(item.sign, "info")] if item else []
        ways = {case.is_with_successor for case in cases_seen(record) if case.state == CaseState.TRANSFERRED}
        gone = [Badge(TRANSFER_MARKS[way], "good") for way in sorted(ways)]
        return [Badge(record.get_direction_display(), "info"), *number, *gone, *document_badges(record)]

    def page_context(self, request: HttpRequest, record: Document) -> dict[str, Any]:
        return {
            "notes": notes_panel(request, record),
            "button_styles": button_styles(actor_of(request), record),
        }

    def facts(self, record: Document) -> list[tuple[Any, object]]:
        entered, is_incoming = record.entered(), record.direction == Direction.INCOMING
        authors = [str(creator.party) for creator in entered.creators if creator.role == "stworzyl"]
        access = access_in(setting_in(cases_seen(record)), entered.access)
        embargo = access and access.available_after
        return [
            (_("Sender") if is_incoming else _("Addressee"), record.correspondent),
            (_("Author"), None if is_incoming else "; ".join(authors)),
            (_("Sender's reference"), sender_reference(record)),
            (_("Date of the document"), display_date(record.dated)),
            *facts(record, "kind"),
            (_("Version"), entered.status.version if entered.status else None),
            (_("Public access"), access_levels()[access.level] if access else None),
            (_("Available after"), display_date(embargo) if embargo else None),
            *facts(record, "registered_at", "registered_by", "identifier"),
            (_("Description"), entered.description),
        ]


DOCUMENTS = register(Documents())
in_menu(DOCUMENTS, "work", 30)


@duties(WORK_ON_RECORDS)
def documents_to_file(user: User) -> Iterator[Duty]:
    own = Document.objects.filter(is_unfiled(), registered_by__in=user.acts_for)
    yield Duty(_("My documents in no case"), f"{DOCUMENTS.url()}?mine=on&unfiled=on", own.count(), "neutral")
