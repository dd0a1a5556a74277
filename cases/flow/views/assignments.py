"""Dekretacje, and the letters that wait for one."""

from typing import Any

import django_filters
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from rest_framework import serializers

from cases.flow import selectors
from cases.flow.models import LIVE, Assignment, AssignmentState, Purpose
from cases.flow.services import assigning, ending
from cases.flow.views.forms import AssignForm, AssignManyForm
from cases.models import Case, Direction, Document
from cases.selectors.visibility import visible_cases
from cases.views.case_pages import CASES
from cases.views.documents import DOCUMENTS
from cases.views.filters import TickFilter
from office.models import User
from office.queries import alphabetical
from office.rights import READ_RECORDS, WORK_ON_RECORDS
from office.web.access import actor_of
from office.web.display import Badge, Link, Tone, facts
from office.web.filters import IdFilter, TextFilter
from office.web.forms import ReasonForm, RemarksForm
from office.web.fragments import fact_list, table
from office.web.history import HISTORY
from office.web.resources import Action, Panel, Resource, register
from office.web.tables import Column

TONES: dict[str, Tone] = {
    AssignmentState.OPEN: "info",
    AssignmentState.DONE: "good",
    AssignmentState.RETURNED: "warning",
}
MOST_IN_A_CELL = 200
OVERDUE = Badge(_("Overdue"), "danger")


def assignment_badges(assignment: Assignment) -> list[Badge]:
    state = Badge(assignment.get_state_display(), TONES.get(assignment.state, "neutral"))
    new = Badge(pgettext_lazy("assignment", "New"), "warning")
    return [new if assignment.is_new else state, *([OVERDUE] if assignment.is_overdue else [])]


DOCUMENT = Column(_("Document"), "document", style="wide")
ASSIGNEE = Column(_("Assigned to"), "assignee_name", [alphabetical("assignee_name")])
AUTHOR = Column(_("Assigned by"), "assigned_by_name")
PURPOSE = Column(pgettext_lazy("assignment", "Purpose"), "purpose")
INSTRUCTIONS = Column(_("Instructions"), lambda row: Truncator(row.instructions).chars(MOST_IN_A_CELL))
ASSIGNED_AT = Column(_("Assigned on"), "assigned_at", ["assigned_at"])
DEADLINE = Column(_("Deadline"), "deadline", ["deadline"], style="nowrap")
STATE = Column(_("State"), assignment_badges, ["state"])


class AssignmentSerializer(serializers.ModelSerializer[Assignment]):
    is_new = serializers.BooleanField()
    is_overdue = serializers.BooleanField()

    class Meta:
        model = Assignment
        fields = [
            "id", "document", "note", "parent", "user", "unit", "assignee_name", "purpose", "instructions",
            "deadline", "assigned_by", "assigned_by_name", "assigned_by_post", "assigned_at", "state", "is_new",
            "is_overdue", "seen_at", "ended_by_name", "ended_at", "remarks",
        ]  # fmt: skip


class AssignmentFilters(django_filters.FilterSet):
    q = TextFilter("document__title", "assignee_name", "instructions")
    state = django_filters.ChoiceFilter(label=_("State"), choices=AssignmentState.choices)
    purpose = django_filters.ChoiceFilter(label=PURPOSE.label, choices=Purpose.choices)
    mine = TickFilter(_("Assigned to me"), selectors.held_by)
    from_me = TickFilter(_("Assigned by me"), lambda user: Q(assigned_by__in=user.acts_for))
    new = TickFilter(
        pgettext_lazy("assignment", "New"), lambda user: Q(state=AssignmentState.OPEN, seen_at=None)
    )
    overdue = TickFilter(_("Overdue"), lambda user: selectors.overdue())
    live = TickFilter(_("Not yet ended"), lambda user: Q(state__in=LIVE))
    document = IdFilter()
    case = IdFilter(method="filter_case")

    def filter_case(self, rows: QuerySet[Assignment], name: str, value: int) -> QuerySet[Assignment]:
        return rows.filter(document__filings__case__in=visible_cases(actor_of(self.request)).filter(pk=value))


def about_document(request: HttpRequest, document: Document) -> str | None:
    """What somebody needs in order to act on a document, and the way to its page."""
    cases = visible_cases(actor_of(request)).filter(filings__document=document)
    about = [
        (_("Title"), Link(document, DOCUMENTS.url_of(document))),
        (_("Sender") if document.direction == Direction.INCOMING else _("Addressee"), document.correspondent),
        (_("Files"), [Link(file, reverse("file-view", args=[file.pk])) for file in document.files.all()]),
        (_("Case"), [Link(case, CASES.url_of(case)) for case in cases]),
    ]
    return fact_list(request, about)


def note_opening(request: HttpRequest, assignments: QuerySet[Assignment]) -> None:
    """What its holder has looked at is no longer new."""
    user = actor_of(request)
    if WORK_ON_RECORDS.held_by(user):
        for assignment in assignments.filter(
            selectors.held_by(user), state=AssignmentState.OPEN, seen_at=None
        ):
            ending.acknowledge(user, assignment)


def assignments_of(request: HttpRequest, document: Document) -> str | None:
    rows = document.assignments.order_by("pk")
    columns = [ASSIGNEE, PURPOSE, INSTRUCTIONS, DEADLINE, AUTHOR, ASSIGNED_AT, STATE]
    html = table(request, ASSIGNMENTS, rows, columns=columns)
    if html:
        note_opening(request, rows)
    return html


def superiors_instructions(assignment: Assignment) -> list[tuple[str, object]]:
    """They bind everybody further down (instrukcja kancelaryjna § 24)."""
    said: list[tuple[str, object]] = []
    while assignment.parent:
        assignment = assignment.parent
        said.insert(0, (f"{_('Instructions')} ({assignment.assigned_by_name})", assignment.instructions))
    return said


class Assignments(Resource[Assignment]):
    name = "assignments"
    model = Assignment
    title = pgettext_lazy("flow", "Assignments")
    right = READ_RECORDS
    serializer = AssignmentSerializer
    filters = AssignmentFilters
    columns = [DOCUMENT, ASSIGNEE, PURPOSE, AUTHOR, DEADLINE, STATE]
    empty = _("There are no assignments yet. To make one, open a document and choose “Assign”.")
    actions = [
        Action(
            name="finish",
            label=_("Mark as done"),
            right=WORK_ON_RECORDS,
            check=ending.check_finish,
            service=ending.finish,
            form=RemarksForm,
            explanation=_(
                "The access that this assignment gave ends with it. Closing the case does the same."
            ),
            done=_("Assignment carried out"),
            style="primary",
        ),
        Action(
            name="pass-on",
            label=_("Pass on"),
            right=WORK_ON_RECORDS,
            check=assigning.check_pass_on,
            service=assigning.pass_on,
            form=AssignForm,
            creates=Assignment,
            explanation=_("The instructions that you were given still hold; you can add your own."),
            done=_("Assignment made"),
        ),
        Action(
            name="return",
            label=_("Return to its author"),
            right=WORK_ON_RECORDS,
            check=ending.check_hold_open,
            service=ending.give_back,
            form=ReasonForm,
            done=_("Assignment returned"),
        ),
        Action(
            name="withdraw",
            label=_("Withdraw the assignment"),
            right=WORK_ON_RECORDS,
            check=ending.check_withdraw,
            service=ending.withdraw,
            form=ReasonForm,
            explanation=_(
                "Any further assignments end with it. The records keep it, with a note of its withdrawal."
            ),
            done=_("Assignment withdrawn"),
            style="danger",
        ),
        Action(
            name="acknowledge",
            label=_("Mark as opened"),
            right=WORK_ON_RECORDS,
            check=assigning.require_holder,
            service=ending.acknowledge,
            style="hidden",
        ),
    ]
    detail_template = "flow/assignment.html"
    panels = [
        Panel(_("Document"), lambda request, assignment: about_document(request, assignment.document), 10),
        Panel(
            _("All its assignments"),
            lambda request, assignment: assignments_of(request, assignment.document),
            20,
        ),
        HISTORY,
    ]

    def visible(self, user: User) -> QuerySet[Assignment]:
        return selectors.visible_assignments(user)

    def listed(self, user: User, depth: int = 0) -> QuerySet[Assignment]:
        return selectors.listed_assignments(user, depth)

    def subheading(self, record: Assignment) -> str:
        return str(record.document)

    def badges(self, record: Assignment) -> list[Badge]:
        return assignment_badges(record)

    def facts(self, record: Assignment) -> list[tuple[Any, object]]:
        return [
            *facts(record, "purpose", "deadline"),
            (_("Assigned by"), [record.assigned_by_name, record.assigned_by_post]),
            *facts(record, "assigned_at"),
            *superiors_instructions(record),
            *facts(record, "instructions", "ended_by_name", "ended_at", "remarks"),
        ]

    def page_context(self, request: HttpRequest, record: Assignment) -> dict[str, Any]:
        is_mine = selectors.assignments_to_do(actor_of(request)).filter(pk=record.pk).exists()
        return {
            "needs_case": is_mine and record.purpose == Purpose.LEAD and not record.document.filings.exists()
        }


class WaitingLetters(Resource[Document]):
    name = "unassigned-letters"
    model = Document
    title = _("Letters waiting for assignment")
    right = WORK_ON_RECORDS
    serializer = DOCUMENTS.serializer
    ordering = ("pk",)
    introduction = _("Incoming letters that are in no case, and that nobody has been told to settle.")
    empty = _("No letter is waiting.")
    columns = [
        Column(_("Title"), str, style="wide"),
        Column(_("Sender"), "correspondent"),
        Column(_("Registered on"), "registered_at", ["registered_at"]),
    ]
    list_actions = [
        Action(
            name="assign",
            label=_("Assign"),
            right=WORK_ON_RECORDS,
            service=assigning.assign_many,
            form=AssignManyForm,
            done=_("Assignment made"),
            on_rows=True,
        )
    ]

    def visible(self, user: User) -> QuerySet[Document]:
        return DOCUMENTS.visible(user) & selectors.waiting_letters(user)

    def url_of(self, record: Document) -> str:
        return DOCUMENTS.url_of(record)


def live_assignments_in(request: HttpRequest, case: Case) -> str | None:
    rows = Assignment.objects.filter(document__filings__case=case, state=AssignmentState.OPEN)
    columns = [DOCUMENT, ASSIGNEE, INSTRUCTIONS, DEADLINE, STATE]
    return table(request, ASSIGNMENTS, rows.select_related("document"), columns=columns)


ASSIGNMENTS = register(Assignments())
WAITING_LETTERS = register(WaitingLetters())
DOCUMENTS.add(
    Action(
        name="assign",
        label=_("Assign"),
        right=WORK_ON_RECORDS,
        check=assigning.check_assign,
        service=assigning.assign,
        form=AssignForm,
        creates=Assignment,
        done=_("Assignment made"),
    ),
    Panel(ASSIGNMENTS.title, assignments_of, 20),
)
CASES.add(Panel(_("Assignments to carry out"), live_assignments_in, 15))
