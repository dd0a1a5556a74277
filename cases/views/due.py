"""What is due now and in each coming year."""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import path
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from cases.explanation import why_due
from cases.models import Case, DueAction
from cases.selectors.due import DUE_LISTS, due, due_by_year
from cases.selectors.visibility import visible_cases
from cases.serializers import CaseSerializer
from cases.views.case_lists import CLOSED, DUE_FROM, DUE_LABELS, SIGN, TITLE, DueFilters
from cases.views.case_pages import CASES
from office.models import User
from office.rights import KEEP_ARCHIVE, OVERSEE_ARCHIVE, READ_RECORDS
from office.web.access import actor_of
from office.web.exports import list_exports
from office.web.fragments import fragment
from office.web.navigation import HOME_PANELS, Duty, duties, in_menu
from office.web.resources import Panel, Resource, register
from office.web.tables import Column

YEARS_ON_HOME_PAGE = 5


def schedule(user: User) -> list[dict[str, Any]]:
    """A row for what is due now, whose year is None, then one for each coming year."""
    cases = visible_cases(user)
    now = {"year": None, **{str(action): due(cases, action).count() for action in DUE_LISTS}}
    years = due_by_year(cases).items()
    return [
        now,
        *({"year": year, **{str(action): counts[action] for action in DUE_LISTS}} for year, counts in years),
    ]


def schedule_table(request: HttpRequest, years: int | None = None) -> str:
    rows = schedule(actor_of(request))[: years and years + 1]
    context = {
        "labels": [DUE_LABELS[action] for action in DUE_LISTS],
        "rows": [(row["year"], [(str(action), row[action]) for action in DUE_LISTS]) for row in rows],
    }
    return fragment(request, "cases/schedule.html", context)


class Due(Resource[Case]):
    name = "due"
    model = Case
    title = _("What is due")
    right = READ_RECORDS
    serializer = CaseSerializer
    filters = DueFilters
    ordering = ("due_from", "pk")
    empty = _("Nothing is due today.")
    list_template = "cases/due.html"
    columns = [
        SIGN,
        TITLE,
        CLOSED,
        Column(_("What comes next"), "due_action", ["due_action"]),
        DUE_FROM,
        Column(_("Why"), why_due, style="wide"),
    ]
    list_downloads = list_exports(title, columns, right)

    def visible(self, user: User) -> QuerySet[Case]:
        return visible_cases(user).select_related("jrwa_class")

    def url_of(self, record: Case) -> str:
        return CASES.url_of(record)

    def list_context(self, request: HttpRequest, rows: QuerySet[Case]) -> dict[str, Any]:
        return {"schedule": schedule_table(request)}


DUE = register(Due())
in_menu(DUE, "archive", 10, OVERSEE_ARCHIVE)
HOME_PANELS.append(
    Panel(
        DUE.title,
        lambda request: (
            schedule_table(request, YEARS_ON_HOME_PAGE) if OVERSEE_ARCHIVE.held_by(request.user) else None
        ),
        30,
    )
)


@duties(KEEP_ARCHIVE)
def undecided(user: User) -> Iterator[Duty]:
    waiting = due(visible_cases(user), DueAction.UNDECIDED).count()
    yield Duty(_("Records that wait for a period or an event"), f"{DUE.url()}?action=undecided", waiting)


class DueScheduleRowSerializer(serializers.Serializer[Any]):
    year = serializers.IntegerField(allow_null=True, help_text="Null for what is due now.")
    transfer = serializers.IntegerField()
    disposal = serializers.IntegerField()
    appraisal = serializers.IntegerField()
    intake = serializers.IntegerField()
    undecided = serializers.IntegerField()


class ScheduleView(APIView):
    right = READ_RECORDS

    @extend_schema(operation_id="due_schedule", responses=DueScheduleRowSerializer(many=True))
    def get(self, request: Request) -> Response:
        return Response(schedule(actor_of(request)))


urlpatterns = [path("api/v1/due/schedule/", ScheduleView.as_view(), name="api-due-schedule")]
