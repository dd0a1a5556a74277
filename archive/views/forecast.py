"""The chart of what falls due in each coming year."""

from collections import defaultdict
from dataclasses import dataclass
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


def _bars(rows: list[dict[str, Any]], measure: str) -> list[dict[str, Any]]:
    """A line for now, for each year without gaps, and for all that comes later."""
    this_year = clock.today().year
    later = this_year + YEARS_SHOWN + 1
    sums: dict[int, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for row in rows:
        sums[min(row["year"] or this_year, later)][row["action"]] += row[measure]
    longest = max((sum(amounts.values()) for amounts in sums.values()), default=0) or 1
    bars = []
    for year in range(this_year, max(sums, default=0) + 1):
        since = "" if year == this_year else f"&since={year}-01-01&on={2999 if year == later else year}-01-01"
        parts, start = [], 0.0
        for action in FORECAST_ACTIONS:
            value = sums[year][action]
            width = 100 * value / longest
            url = f"{reverse('due:list')}?action={action}{since}"
            parts.append(
                Part(action, _amount(value, measure) if value else "", url, f"{start:.2f}%", f"{width:.2f}%")
            )
            start += width
        label = {this_year: gettext("Now"), later: f"{year}+"}.get(year, str(year))
        bars.append({"label": label, "parts": parts, "total": _amount(sum(sums[year].values()), measure)})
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
