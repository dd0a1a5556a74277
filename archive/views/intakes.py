"""Handing records over to the body's archive."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import django_filters
from django.core.exceptions import PermissionDenied
from django.db.models import Model, QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from archive import printouts
from archive.models import Intake, IntakeItem, IntakeState
from archive.selectors.intakes import visible_intakes
from archive.serializers import IntakeItemSerializer, IntakeSerializer
from archive.services import intakes
from archive.views import intake_forms as forms
from archive.views.folders import FOLDERS, label_downloads, standing
from cases.models import Case, Medium
from cases.selectors.due import INTAKE, due
from cases.selectors.visibility import is_visible_case, visible_cases
from cases.views.case_pages import CASES
from office.errors import Refused
from office.models import User
from office.rights import KEEP_ARCHIVE, LEAD_UNIT, OVERSEE_ARCHIVE, READ_RECORDS, WORK_ON_RECORDS
from office.selectors import units_led_by
from office.web.access import actor_of
from office.web.display import Badge, Link, Tone, facts, step_bar
from office.web.filters import IdFilter, TextFilter
from office.web.fragments import fact_list, table
from office.web.history import HISTORY
from office.web.navigation import Duty, duties, in_menu
from office.web.resources import Action, Download, Panel, Resource, link_to, register
from office.web.responses import send_printout
from office.web.tables import Column

STEPS = (_("The unit lists the records"), _("The archivist checks them"), _("The archive holds them"))
STEP_OF = {IntakeState.DRAFT: 0, IntakeState.RETURNED: 0, IntakeState.SUBMITTED: 1, IntakeState.ACCEPTED: 3}
TONES: dict[str, Tone] = {
    IntakeState.SUBMITTED: "info",
    IntakeState.RETURNED: "warning",
    IntakeState.ACCEPTED: "good",
}


def state_badge(intake: Intake) -> Badge:
    return Badge(intake.get_state_display(), TONES.get(intake.state, "neutral"))


def contents(intake: Intake) -> object:
    if not intake.unit_id:
        return _("Chronological store") if hasattr(intake, "of_store") else _("A spis from before the system")
    key = "paper_archival" if intake.is_archival else intake.medium
    return dict(forms.CONTENTS)[key]


def check_print(actor: User, intake: Intake) -> None:
    listed = Case.objects.filter(intake_items__intake=intake)
    if not (intake.is_paper and listed.exists()):
        raise Refused(gettext("Only a spis with paper on it is printed."))
    if listed.exclude(pk__in=visible_cases(actor).filter(intake_items__intake=intake).values("pk")).exists():
        raise PermissionDenied(gettext("The spis holds cases that you may not see."))


def check_box_labels(actor: User, intake: Intake) -> None:
    check_print(actor, intake)
    if not listed_cases(None, intake).exclude(location="").exists():
        raise Refused(
            gettext("A box label is made for each location. Give the folders their locations first.")
        )


def listed_cases(request: HttpRequest | None, intake: Intake) -> QuerySet[Case]:
    return Case.objects.filter(intake_items__intake=intake).order_by("intake_items__position")


def items_panel(request: HttpRequest, intake: Intake) -> str | None:
    empty = _("No items yet. Add them with the buttons above.") if intake.state in Intake.EDITABLE else ""
    items = INTAKE_ITEMS.visible(actor_of(request)).filter(intake=intake)
    # Where the items lie, and what became of them, is known only of accepted paper.
    shown = None if intake.number else 6 if intake.is_paper else 5
    return table(request, INTAKE_ITEMS, items, columns=INTAKE_ITEMS.columns[:shown], empty=empty)


class IntakeFilters(django_filters.FilterSet):
    q = TextFilter("unit_name", "creator_name", label=_("Unit"))
    state = django_filters.ChoiceFilter(label=_("State"), choices=IntakeState.choices)
    medium = django_filters.ChoiceFilter(label=_("Medium"), choices=Medium.choices)


FOLDER_LABELS, BOX_LABELS = label_downloads(
    listed_cases, check=check_print, rows_of=lambda intake: intake.items.all()
)


class Intakes(Resource[Intake]):
    name = "intakes"
    model = Intake
    title = _("Handing over to the archive")
    right = READ_RECORDS
    serializer = IntakeSerializer
    filters = IntakeFilters
    introduction = _(
        "Electronic cases pass to the archive by themselves after two full years, or earlier on request. "
        "Paper comes with a spis zdawczo-odbiorczy, which the archivist accepts or returns."
    )
    empty = _("Nothing has been handed over yet. Begin with “New hand-over”.")
    list_template = "archive/intakes.html"
    detail_template = "archive/intake.html"
    columns = [
        Column(_("Hand-over to the archive"), str),
        Column(_("Handed over by"), "unit_name"),
        Column(_("What is handed over"), contents),
        Column(_("Items on the spis"), "item_count", style="number"),
        Column(_("State"), state_badge, ["state"]),
        Column(_("Taken into the archive on"), "accepted_on", ["accepted_on"]),
    ]
    list_actions = [
        Action(
            name="new",
            label=_("New hand-over"),
            submit=_("Draw up the list"),
            right=WORK_ON_RECORDS,
            service=intakes.prepare_intake,
            form=forms.PrepareForm,
            creates=Intake,
            done=_("Hand-over prepared"),
            style="primary",
        )
    ]
    actions = [
        Action(
            name="submit",
            label=_("Send to the archivist"),
            right=WORK_ON_RECORDS,
            check=intakes.check_submit,
            service=intakes.submit,
            explanation=_("The list can then be changed only if the archivist returns it."),
            done=_("Sent to the archivist"),
            style="primary",
        ),
        Action(
            name="accept",
            label=_("Take into the archive"),
            right=KEEP_ARCHIVE,
            check=intakes.check_decide,
            service=intakes.accept,
            form=forms.AcceptForm,
            explanation=_("The archive then answers for these records, and the unit only reads them."),
            done=_("Hand-over accepted"),
            style="primary",
        ),
        Action(
            name="return",
            label=_("Return with remarks"),
            right=KEEP_ARCHIVE,
            check=intakes.check_decide,
            service=intakes.send_back,
            form=forms.ReturnForm,
            done=_("Returned to the unit"),
        ),
        Action(
            name="add-folder",
            label=_("Add a folder"),
            right=WORK_ON_RECORDS,
            check=intakes.check_add_folder,
            service=intakes.add_folder,
            form=forms.AddFolderForm,
            done=_("The folder has been added."),
        ),
        Action(
            name="add-case",
            label=_("Add a case from the system"),
            right=WORK_ON_RECORDS,
            check=intakes.check_edit,
            service=intakes.add_case,
            form=forms.AddCaseForm,
            done=_("Item put on the hand-over"),
        ),
        Action(
            name="edit",
            label=_("Correct the entry"),
            submit=_("Save"),
            right=KEEP_ARCHIVE,
            check=intakes.check_correct,
            service=intakes.correct_earlier_spis,
            form=forms.EarlierSpisForm,
        ),
        Action(
            name="cancel",
            label=_("Call off the hand-over"),
            right=WORK_ON_RECORDS,
            check=intakes.check_edit,
            service=intakes.cancel,
            explanation=_("The records stay with the unit, and can go on another list."),
            done=_("Hand-over called off"),
            style="danger",
        ),
    ]
    downloads = [
        Download(
            name="spis.pdf",
            label=_("Spis zdawczo-odbiorczy to sign (PDF)"),
            right=READ_RECORDS,
            check=check_print,
            rows_of=lambda intake: intake.items.all(),
            respond=lambda request, intake: send_printout(
                request, "spis.pdf", printouts.spis_printout(intake)
            ),
        ),
        FOLDER_LABELS,
        replace(BOX_LABELS, check=check_box_labels),
    ]
    panels = [Panel(_("Items of the hand-over"), items_panel), HISTORY]

    def visible(self, user: User) -> QuerySet[Intake]:
        return visible_intakes(user).select_related("of_store")

    def subheading(self, record: Intake) -> str:
        return record.unit_name

    def badges(self, record: Intake) -> list[Badge]:
        return [state_badge(record)]

    def facts(self, record: Intake) -> list[tuple[Any, object]]:
        shelved = Link(_("Show the folders"), f"{FOLDERS.url()}?spis_number={record.number}")
        return [
            (_("What is handed over"), contents(record)),
            *facts(record, "creator_name", "item_count"),
            (_("Volumes"), record.volume_count or None),
            *facts(
                record, "prepared_by_name", "head_name", "submitted_on", "accepted_on", "accepted_by_name"
            ),
            (_("Paper holdings"), shelved if record.number and not hasattr(record, "of_store") else None),
        ]

    def page_context(self, request: HttpRequest, record: Intake) -> dict[str, Any]:
        step = STEP_OF.get(IntakeState(record.state))
        return {
            "steps": step_bar(STEPS, step) if record.unit_id and step is not None else None,
            "is_archivist": KEEP_ARCHIVE.held_by(request.user),
        }


class IntakeItemFilters(django_filters.FilterSet):
    intake = IdFilter()


class IntakeItems(Resource[IntakeItem]):
    name = "intake-items"
    model = IntakeItem
    title = _("Items of the hand-over")
    right = READ_RECORDS
    serializer = IntakeItemSerializer
    filters = IntakeItemFilters
    ordering = ("intake", "position")
    has_page = False
    columns = [
        Column(_("No."), "position", style="number"),
        Column(_("Case or folder"), lambda item: link_to(item.case), style="nowrap"),
        Column(_("Title"), "case.title", style="wide"),
        Column(_("Covering dates"), lambda item: printouts.years_of(item.case)),
        Column(_("Cat."), "case.category"),
        Column(_("Volumes"), "case.volumes", style="number"),
        Column(_("Location"), "case.location"),
        Column(_("State"), lambda item: standing(item.case)),
    ]
    actions = [
        Action(
            name="remove",
            label=_("Take off"),
            right=WORK_ON_RECORDS,
            check=lambda actor, item: intakes.require_editable(item.intake),
            service=intakes.remove_item,
            done=_("Item taken off the hand-over"),
        )
    ]

    def visible(self, user: User) -> QuerySet[IntakeItem]:
        seen = IntakeItem.objects.filter(is_visible_case(user), intake__in=visible_intakes(user))
        return seen.select_related("case", "intake")

    def parent(self, record: IntakeItem) -> Model:
        return record.intake


def provenance_panel(request: HttpRequest, case: Case) -> str | None:
    user = actor_of(request)
    lines: list[tuple[Any, object]] = [
        (_("Hand-over to the archive"), [Link(intake, INTAKES.url_of(intake)), state_badge(intake)])
        for intake in visible_intakes(user).filter(items__case=case)
    ]
    if case.is_imported and OVERSEE_ARCHIVE.held_by(user) and (row := getattr(case, "imported_row", None)):
        where = f"{row.register_import}, {gettext('row %(line)s') % {'line': row.line}}"
        lines.append(
            (
                _("Imported list"),
                Link(where, reverse("register-imports:detail", args=[row.register_import_id])),
            )
        )
    return fact_list(request, lines)


INTAKES = register(Intakes())
INTAKE_ITEMS = register(IntakeItems())
in_menu(INTAKES, "archive", 30, covers=("intake-register", "store-intakes"))
CASES.add(Panel(_("How it came to the archive"), provenance_panel, 45))


@duties(WORK_ON_RECORDS)
def hand_overs(user: User) -> Iterator[Duty]:
    own, url = visible_intakes(user).filter(prepared_by=user), INTAKES.url()
    returned = own.filter(state=IntakeState.RETURNED).count()
    yield Duty(_("Hand-overs that the archivist returned"), f"{url}?state=returned", returned, "warning")
    if KEEP_ARCHIVE.held_by(user):
        sent = Intake.objects.filter(state=IntakeState.SUBMITTED).count()
        yield Duty(_("Hand-overs to check and take in"), f"{url}?state=submitted", sent, "warning")
    if LEAD_UNIT.held_by(user):
        led = units_led_by(user)
        paper = due(Case.objects.filter(medium=Medium.PAPER, unit__in=led), INTAKE)
        waiting = paper.exclude(intake_items__is_pending=True).count()
        yield Duty(_("Paper that is due for the body's archive"), INTAKES.url("new"), waiting)
        drafts = Intake.objects.filter(unit__in=led, state=IntakeState.DRAFT).count()
        yield Duty(_("Hand-overs in preparation"), f"{url}?state=draft", drafts, "neutral")
