"""The chart of what falls due in each coming year."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.utils.formats import number_format
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from archive.printouts import span_of
from archive.selectors.figures import FORECAST_ACTIONS, forecast, volumes_per_metre
from archive.serializers import ForecastRowSerializer
from cases.selectors.visibility import visible_cases
from office import clock
from office.rights import OVERSEE_ARCHIVE
from office.web.access import actor_of, allow
from office.web.navigation import MENU, MenuEntry

TITLE = _("The coming years")
MEASURES = {"cases": _("Cases and folders"), "megabytes": _("Megabytes"), "metres": _("Linear metres")}
YEARS_SHOWN = 26


@dataclass(frozen=True)
class Part:
    action: str
    text: str
    url: str
    # Percentages of the bar's room, as SVG takes them in any language.
    start: str
    width: str


def _amount(value: float, measure: str) -> str:
    return number_format(round(value, 2), 0 if measure == "cases" else 2, force_grouping=True)


def _label(first: int, last: int) -> str:
    this_year = clock.today().year
    if first == this_year:
        return gettext("Now")
    return f"{first}+" if first > this_year + YEARS_SHOWN else span_of(first, last)


def _bars(rows: list[dict[str, Any]], measure: str) -> list[dict[str, Any]]:
    """A line for now, for each year, and for all that comes later. A run of empty years takes one line."""
    this_year = clock.today().year
    later = this_year + YEARS_SHOWN + 1
    sums: dict[int, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for row in rows:
        if row[measure]:
            sums[min(row["year"] or this_year, later)][row["action"]] += row[measure]
    if not sums:
        return []
    longest = max(sum(amounts.values()) for amounts in sums.values())
    starts = sorted({this_year, this_year + 1, *sums, *(year + 1 for year in sums)})
    bars = []
    for year, following in pairwise(start for start in starts if start <= max(sums) + 1):
        since = "" if year == this_year else f"&since={year}-01-01&on={2999 if year == later else year}-01-01"
        amounts, parts, start = sums.get(year, {}), [], 0.0
        for action in FORECAST_ACTIONS:
            value = amounts.get(action, 0)
            width = 100 * value / longest
            url = f"{reverse('due:list')}?action={action}{since}"
            parts.append(
                Part(action, _amount(value, measure) if value else "", url, f"{start:.2f}%", f"{width:.2f}%")
            )
            start += width
        total = _amount(sum(amounts.values()), measure) if amounts else ""
        bars.append({"label": _label(year, following - 1), "parts": parts, "total": total})
    return bars


@allow(OVERSEE_ARCHIVE)
def forecast_page(request: HttpRequest) -> HttpResponse:
    measure = request.GET.get("measure", "")
    measure = measure if measure in MEASURES else "cases"
    per_metre = volumes_per_metre()
    context = {
        "heading": TITLE,
        "measures": MEASURES,
        "measure": measure,
        "measure_label": MEASURES[measure],
        "actions": FORECAST_ACTIONS,
        "bars": _bars(forecast(visible_cases(actor_of(request)), per_metre), measure),
        "per_metre": per_metre,
    }
    return render(request, "archive/forecast.html", context)


class ForecastView(APIView):
    right = OVERSEE_ARCHIVE

    @extend_schema(operation_id="forecast_list", summary=TITLE, responses=ForecastRowSerializer(many=True))
    def get(self, request: Request) -> Response:
        rows = forecast(visible_cases(actor_of(request)), volumes_per_metre())
        return Response(ForecastRowSerializer(rows, many=True).data)


MENU.append(MenuEntry("archive", 12, TITLE, "forecast", OVERSEE_ARCHIVE))
urlpatterns = [
    path("forecast/", forecast_page, name="forecast"),
    path("api/v1/forecast/", ForecastView.as_view(), name="api-forecast"),
]
