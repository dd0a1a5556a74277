"""The paper that the body holds."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any, Literal

import django_filters
from django.db.models import Count, QuerySet, Sum, Value
from django.db.models.functions import Length, StrIndex, Substr
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from archive import printouts
from archive.selectors.figures import volumes_per_metre
from archive.services import folders
from archive.views import folder_forms as forms
from cases.models import Case, CaseKind, CaseState, DueAction, Medium
from cases.selectors.due import DUE_LISTS, due
from cases.selectors.visibility import visible_cases
from cases.serializers import CaseSerializer
from cases.services.custody import require_in_custody
from cases.views.case_lists import CATEGORY, DUE_LABELS, SIGN, TITLE, CaseFilters, case_badges
from cases.views.case_pages import CASES
from formats.printouts import Label, write_labels
from office import clock
from office.errors import Refused
from office.models import User
from office.queries import alphabetical
from office.rights import KEEP_ARCHIVE, OVERSEE_ARCHIVE, READ_RECORDS, WORK_ON_RECORDS
from office.web.display import Badge, Tone
from office.web.exports import list_exports
from office.web.filters import IdFilter, LineFilter, TextFilter
from office.web.forms import ReasonForm
from office.web.navigation import in_menu
from office.web.resources import Action, Download, Resource, register
from office.web.responses import send_made
from office.web.tables import Column

MAX_LABELLED = {"folder": 1_000, "box": 20_000}
NEXT_STEPS = {
    DueAction.DISPOSAL.value: _("Disposal %(year)s"),
    DueAction.APPRAISAL.value: _("Appraisal %(year)s"),
    DueAction.TRANSFER.value: _("State archive %(year)s"),
}
_SLASH = StrIndex("shelf_mark", Value("/"))
# 2/9, 2/10, 11/1: of two numbers, the shorter is the lower.
SHELF_ORDER = (_SLASH, Substr("shelf_mark", 1, _SLASH), Length("shelf_mark"), "shelf_mark")
HELD = (CaseState.OPEN, CaseState.CLOSED)


def send_labels(
    request: HttpRequest, cases: QuerySet[Case], size: Literal["folder", "box"]
) -> HttpResponseBase:
    held = cases.filter(state__in=HELD)
    make: Callable[[Iterable[Case]], Iterator[Label]] = printouts.folder_labels
    if size == "box":
        held, make = (
            held.exclude(location="").order_by(alphabetical("location"), "location"),
            printouts.box_labels,
        )
        if not held.exists():
            raise Refused(
                gettext("A box label is made for each location. Give the folders their locations first.")
            )
    if held[MAX_LABELLED[size] :].exists():
        raise Refused(
            gettext("Labels are printed for at most %(limit)s items at once. Narrow the filters.")
            % {"limit": MAX_LABELLED[size]}
        )
    name = "etykiety-pudel.pdf" if size == "box" else "etykiety-teczek.pdf"
    return send_made(request, name, lambda path: write_labels(make(held), path, size, "pl"))


def label_downloads(cases_of: Callable[[HttpRequest, Any], QuerySet[Case]], **options: Any) -> list[Download]:
    return [
        Download(
            name="folder-labels.pdf",
            label=_("Folder labels (PDF)"),
            right=READ_RECORDS,
            respond=lambda request, subject: send_labels(request, cases_of(request, subject), "folder"),
            **options,
        ),
        Download(
            name="box-labels.pdf",
            label=_("Box labels (PDF)"),
            right=READ_RECORDS,
            respond=lambda request, subject: send_labels(request, cases_of(request, subject), "box"),
            **options,
        ),
    ]


def standing(case: Case) -> list[Badge]:
    """What an archivist needs at a glance; that it is closed and on paper goes without saying."""
    plain = {gettext("On paper"), str(CaseState.CLOSED.label)}
    badges = [badge for badge in case_badges(case) if str(badge.text) not in plain]
    if case.state == CaseState.CLOSED and not case.archived_on:
        badges.append(Badge(_("Still in the unit")))
    if case.due_action == DueAction.UNDECIDED:
        badges.append(Badge(_("No period yet"), "info"))
    elif case.due_from and not case.is_frozen:
        tone: Tone = "warning" if case.due_from <= clock.today() else "neutral"
        badges.append(Badge(NEXT_STEPS[case.due_action] % {"year": case.due_from.year}, tone))
    return badges


class FolderFilters(CaseFilters):
    q = TextFilter("sign", "title", "shelf_mark", label=_("Sign, title or shelf mark"))
    location = TextFilter("location", label=_("Location"))
    due = django_filters.ChoiceFilter(
        label=_("Due for"), choices=[(key, DUE_LABELS[key]) for key in DUE_LISTS], method="filter_due"
    )
    register_import = IdFilter("imported_row__register_import")
    spis_number = IdFilter(method="filter_spis")
    shelf_mark = LineFilter(widget=IdFilter.field_class.hidden_widget)
    mine = medium = None

    def filter_due(self, cases: QuerySet[Case], name: str, value: str) -> QuerySet[Case]:
        return due(cases, value)

    def filter_spis(self, cases: QuerySet[Case], name: str, value: int) -> QuerySet[Case]:
        return cases.filter(shelf_mark__startswith=f"{value}/")


EDIT = Action(
    name="edit-folder",
    label=_("Correct the folder's description"),
    submit=_("Save"),
    right=WORK_ON_RECORDS,
    check=folders.check_edit_folder,
    service=folders.edit_folder,
    form=forms.EditFolderForm,
)


class Folders(Resource[Case]):
    name = "folders"
    model = Case
    title = _("Paper holdings")
    right = READ_RECORDS
    serializer = CaseSerializer
    filters = FolderFilters
    ordering = ("pk",)
    empty = _("No paper is listed yet. Import the list that you already have, or add folders one by one.")
    list_template = "archive/folders.html"
    columns = [
        replace(
            SIGN, label=_("Sign of the folder"), value=lambda case: case.sign or _("(no sign)"), style=""
        ),
        TITLE,
        Column(_("Covering dates"), printouts.years_of, ["closed_on"], key="dates"),
        CATEGORY,
        Column(_("Volumes"), "volumes", style="number"),
        Column(_("Shelf mark"), "shelf_mark", SHELF_ORDER),
        Column(_("Location"), "location", [alphabetical("location")]),
        Column(_("What comes next"), standing, ["due_from"], key="due_from"),
    ]
    list_actions = [
        Action(
            name="new",
            label=_("Add a folder"),
            right=KEEP_ARCHIVE,
            service=folders.add_folder,
            form=forms.FolderForm,
            creates=Case,
            done=_("The folder has been added."),
        ),
        Action(
            name="move",
            label=_("Set the location"),
            right=KEEP_ARCHIVE,
            service=folders.move_folders,
            form=forms.MoveForm,
            explanation=_("It replaces the location that each of them has now."),
            on_rows=True,
            rows_at_once=200,
        ),
    ]
    list_downloads = [*list_exports(title, columns, right), *label_downloads(lambda request, rows: rows)]
    actions = [replace(EDIT, name="edit")]

    def visible(self, user: User) -> QuerySet[Case]:
        return visible_cases(user).filter(medium=Medium.PAPER)

    def url_of(self, record: Case) -> str:
        return CASES.url_of(record)

    def list_context(self, request: HttpRequest, rows: QuerySet[Case]) -> dict[str, Any]:
        totals = (
            rows.filter(state__in=HELD)
            .order_by()
            .aggregate(count=Count("pk"), volumes=Sum("volumes", default=0))
        )
        context: dict[str, Any] = {"totals": totals | {"metres": totals["volumes"] / volumes_per_metre()}}
        return context if totals["count"] else context | {"downloads": []}


def check_label(actor: User, case: Case) -> None:
    require_in_custody(case)
    if case.medium != Medium.PAPER:
        raise Refused(gettext("Only paper has a place on a shelf."))


FOLDERS = register(Folders())
CASES.lists_by_kind[CaseKind.FOLDER] = FOLDERS
in_menu(FOLDERS, "archive", 20, OVERSEE_ARCHIVE)
CASES.add(
    EDIT,
    Action(
        name="shelve",
        label=_("Set the location"),
        submit=_("Save"),
        right=KEEP_ARCHIVE,
        check=folders.check_shelve,
        service=folders.shelve,
        form=forms.ShelveForm,
        style="more",
    ),
    Action(
        name="strike-out",
        label=_("Strike out a mistaken entry"),
        right=KEEP_ARCHIVE,
        check=folders.check_strike_out,
        service=folders.strike_out,
        form=ReasonForm,
        explanation=_(
            "For a folder that does not exist, or is listed twice. The entry stays, annulled for good."
        ),
        style="danger",
    ),
    label_downloads(lambda request, case: Case.objects.filter(pk=case.pk), check=check_label)[0],
)
