"""The skład chronologiczny."""

from collections.abc import Iterator
from typing import Any

import django_filters
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from cases.mail.models import Fate, Original, PaperStore, Section
from cases.mail.selectors import visible_entries
from cases.mail.serializers import OriginalSerializer, PaperStoreSerializer
from cases.mail.services import originals
from cases.mail.views.entries import document_link, title_of
from cases.mail.views.forms import MovePaperForm, ShelveForm
from cases.models import CaseState, Document, Filing
from cases.views.documents import DOCUMENTS
from cases.views.documents.kinds import KindForm as NameForm
from cases.views.documents.pages import case_links
from cases.views.fields import ColleagueField
from office import clock
from office.models import User
from office.rights import KEEP_ARCHIVE, READ_RECORDS, TRANSFER, WORK_ON_RECORDS
from office.selectors import holders_of
from office.web.access import actor_of
from office.web.display import Badge, as_text, facts
from office.web.exports import list_exports
from office.web.filters import IdFilter, NumberFilter, TextFilter
from office.web.forms import ActionForm, DateField, TextField
from office.web.fragments import table
from office.web.history import HISTORY
from office.web.navigation import Duty, duties, in_menu
from office.web.resources import Action, Panel, Resource, register
from office.web.tables import Column

TRANSFERRED = Filing.objects.filter(document=OuterRef("document"), case__state=CaseState.TRANSFERRED)
STATES = {
    "on_shelf": (_("On the shelf"), Q(borrower=None, left_on=None)),
    "lent": (_("On loan"), Q(borrower__isnull=False)),
    "to_destroy": (_("To be destroyed"), Q(awaits_destruction=True)),
    "to_transfer": (_("To follow a transferred case"), Q(Exists(TRANSFERRED), left_on=None)),
    "gone": (_("No longer in the store"), Q(left_on__isnull=False)),
}
LEAVING = {
    Fate.DESTROYED: _("The record has been erased. Confirm that its paper has been destroyed too."),
    Fate.TRANSFERRED: _("Confirm that the paper has been handed over with its case."),
    Fate.WITHDRAWN: _("The paper leaves the store for good, as when it is returned to its owner. Say why."),
}


def state_of(original: Original) -> list[Badge]:
    if original.left_on:
        return [Badge(original.get_fate_display())]
    marks = [Badge(_("To be destroyed"), "danger")] if original.awaits_destruction else []
    if original.return_by:
        is_late = original.return_by < clock.today()
        loan = {"person": original.borrower, "day": as_text(original.return_by)}
        marks.append(Badge(_("%(person)s has it until %(day)s") % loan, "danger" if is_late else "warning"))
    return marks or [Badge(_("On the shelf"), "good")]


def _register_number(original: Original) -> object:
    return getattr(original.document, "incoming_item", None)


class OriginalFilters(django_filters.FilterSet):
    q = TextFilter("document__title", "document__correspondent")
    store = django_filters.ModelChoiceFilter(
        label=_("Chronological store"), queryset=PaperStore.objects.order_by("pk")
    )
    section = django_filters.ChoiceFilter(label=_("Part of the store"), choices=Section.choices)
    year = NumberFilter(label=_("Year"))
    state = django_filters.ChoiceFilter(
        label=_("State"), choices=[(key, label) for key, (label, _q) in STATES.items()], method="filter_state"
    )
    borrower = IdFilter()
    document = IdFilter()

    def filter_state(self, rows: QuerySet[Original], name: str, value: str) -> QuerySet[Original]:
        return rows.filter(STATES[value][1])


class LendForm(ActionForm):
    borrower = ColleagueField()
    return_by = DateField(label=_("Return by"))

    def prepare(self) -> None:
        self.offer("borrower", holders_of(READ_RECORDS))


class ReleaseForm(ActionForm):
    reason = TextField(label=_("Reason"), required=False)

    def prepare(self) -> None:
        self.fields["reason"].required = originals.fate_of(self.subject) == Fate.WITHDRAWN


PLACE = Column(_("Place"), str, ["store", "section", "year", "number"], key="place", style="nowrap")
STORE = Column(_("Chronological store"), "store")
SECTION = Column(_("Part of the store"), "section")
STATE = Column(_("State"), state_of)


class Originals(Resource[Original]):
    name = "originals"
    model = Original
    title = _("Chronological store")
    right = READ_RECORDS
    serializer = OriginalSerializer
    filters = OriginalFilters
    list_template = "mail/originals.html"
    introduction = _("Paper originals and data carriers, in the order in which they were registered.")
    empty = _("A letter that comes on paper gets its place here when it is registered.")
    columns = [
        PLACE,
        SECTION,
        Column(_("Number"), _register_number, style="nowrap"),
        Column(_("Title"), title_of, style="wide"),
        Column(_("Case"), lambda original: case_links(original.document)),
        STATE,
    ]
    list_downloads = list_exports(title, [STORE, *columns], right)
    panels = [HISTORY]
    actions = [
        Action(
            name="lend",
            label=_("Lend the paper"),
            right=WORK_ON_RECORDS,
            check=originals.check_on_shelf,
            service=originals.lend,
            form=LendForm,
        ),
        Action(
            name="return",
            label=_("Take the paper back"),
            right=WORK_ON_RECORDS,
            check=originals.check_take_back,
            service=originals.take_back,
            style="primary",
        ),
        Action(
            name="move",
            label=_("Move to another part"),
            right=WORK_ON_RECORDS,
            check=originals.check_on_shelf,
            service=originals.move,
            form=MovePaperForm,
            explanation=_("The paper takes the next free place there."),
        ),
        Action(
            name="release",
            label=_("Note that it left the store"),
            right=WORK_ON_RECORDS,
            check=originals.check_on_shelf,
            service=originals.release,
            form=ReleaseForm,
            explanation=lambda original: LEAVING[originals.fate_of(original)],
            style="danger",
        ),
    ]

    def visible(self, user: User) -> QuerySet[Original]:
        return visible_entries(user, Original).select_related("store", "borrower", "document__incoming_item")

    def heading(self, record: Original) -> str:
        return record.place

    def badges(self, record: Original) -> list[Badge]:
        return state_of(record)

    def facts(self, record: Original) -> list[tuple[Any, object]]:
        return [
            (_("Document"), document_link(record)),
            (_("Number"), _register_number(record)),
            (_("Case"), case_links(record.document)),
            *facts(record, "borrower", "return_by", "archived_on", "left_on"),
        ]


class PaperStores(Resource[PaperStore]):
    name = "paper-stores"
    model = PaperStore
    title = _("Chronological stores")
    right = READ_RECORDS
    serializer = PaperStoreSerializer
    ordering = ("pk",)
    has_page = False
    empty = _("The first one is made when the first paper letter is registered.")
    columns = [Column(_("Name"), "name")]
    list_actions = [
        Action(
            name="new",
            label=_("Add a store"),
            right=KEEP_ARCHIVE,
            service=originals.add_store,
            form=NameForm,
            creates=PaperStore,
            style="primary",
        )
    ]

    def visible(self, user: User) -> QuerySet[PaperStore]:
        return PaperStore.objects.all()


ORIGINALS = register(Originals())
register(PaperStores())
in_menu(ORIGINALS, "registry", 25)


def original_panel(request: HttpRequest, document: Document) -> str | None:
    if not hasattr(document, "original"):
        return None
    rows = ORIGINALS.visible(actor_of(request)).filter(document=document)
    return table(request, ORIGINALS, rows, columns=[PLACE, STORE, SECTION, STATE])


DOCUMENTS.add(
    Panel(_("Paper original"), original_panel, 30),
    Action(
        name="shelve",
        label=_("Put the paper in the chronological store"),
        submit=_("Save"),
        right=WORK_ON_RECORDS,
        check=originals.check_shelve,
        service=originals.shelve,
        form=ShelveForm,
        creates=Original,
        style="more",
    ),
)


@duties(READ_RECORDS)
def papers_to_return(user: User) -> Iterator[Duty]:
    due = Original.objects.filter(borrower=user, return_by__lte=clock.today()).count()
    yield Duty(_("Paper originals to give back"), f"{ORIGINALS.url()}?borrower={user.pk}", due, "warning")


@duties(KEEP_ARCHIVE)
def papers_to_destroy(user: User) -> Iterator[Duty]:
    waiting = ORIGINALS.visible(user).filter(awaits_destruction=True).count()
    yield Duty(_("Paper originals of erased records"), f"{ORIGINALS.url()}?state=to_destroy", waiting)


@duties(TRANSFER)
def papers_to_transfer(user: User) -> Iterator[Duty]:
    """Instrukcja archiwalna § 43-45: what was not scanned exists nowhere else."""
    waiting = ORIGINALS.visible(user).filter(STATES["to_transfer"][1]).count()
    yield Duty(_("Paper originals of transferred records"), f"{ORIGINALS.url()}?state=to_transfer", waiting)
