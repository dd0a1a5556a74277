"""The search page and its API route."""

from dataclasses import dataclass
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param
from rest_framework.views import APIView

from cases.models import Case, CaseState, Direction
from cases.search import indexing
from cases.search.hits import Hit, Segments, case_hits, document_hits
from cases.search.selectors import MAX_RESULTS, Search, is_behind
from cases.selectors.visibility import visible_cases
from cases.views.case_lists import all_units, case_badges
from cases.views.case_pages import CASES
from office.models import Job
from office.rights import ADMINISTER, READ_RECORDS
from office.views.jobs import JOBS
from office.web.access import actor_of, allow
from office.web.api import ERRORS
from office.web.forms import LineField, NumberField, RecordField
from office.web.fragments import fragment
from office.web.resources import Action, Panel

PAGE_SIZE = 20
CASES_BEFORE_DOCUMENTS = 5
DOCUMENTS_WORTH_SEARCHING = 3
# Counting stops this far past the page.
COUNT_AHEAD = 80
TYPES = {"case": _("Cases"), "document": _("Documents")}


class SearchForm(forms.Form):
    q = LineField(label=_("Sign, title, person or words in a file"), widget=forms.SearchInput)
    type = forms.ChoiceField(label=_("Look among"), required=False, choices=[("", "—"), *TYPES.items()])
    unit = RecordField(label=_("Unit"), required=False, queryset=all_units(None))
    class_symbol = LineField(label=_("JRWA class"), required=False, max_length=20)
    year = NumberField(label=_("Year"), required=False, min_value=1000, max_value=2999)
    direction = forms.ChoiceField(
        label=_("Direction"), required=False, choices=[("", "—"), *Direction.choices]
    )
    case = NumberField(required=False, widget=forms.HiddenInput)
    page = NumberField(
        required=False, min_value=1, max_value=MAX_RESULTS // PAGE_SIZE, widget=forms.HiddenInput
    )

    def search(self, request: HttpRequest) -> Search:
        chosen = {name: value for name, value in self.cleaned_data.items() if name not in ("type", "page")}
        return Search(actor_of(request), **chosen)


@dataclass(frozen=True)
class Results:
    hits: list[Hit]
    number: int
    count: int
    count_is_exact: bool
    first: int
    last: int
    parameter = "page"

    @property
    def has_next(self) -> bool:
        return self.last < self.count


def results(search: Search, type: str, number: int = 1, size: int = PAGE_SIZE) -> Results:
    """Without a type, the cases and then the documents."""
    start, end = (number - 1) * size, number * size
    limit = min(-(-end // PAGE_SIZE) * PAGE_SIZE + COUNT_AHEAD, MAX_RESULTS)
    cases = search.case_ids(limit + 1) if type != "document" else []
    documents = search.document_ids(limit + 1 - len(cases)) if type != "case" and len(cases) <= limit else []
    count = len(cases) + len(documents)
    hits = case_hits(search, cases[start:end])
    hits += document_hits(search, documents[max(start - len(cases), 0) : max(end - len(cases), 0)])
    return Results(hits, number, min(count, limit), count <= limit, start + 1, start + len(hits))


@allow(READ_RECORDS)
@require_safe
def search_page(request: HttpRequest) -> HttpResponse:
    is_asked = bool(request.GET.get("q", "").strip())
    form = SearchForm(request.GET if is_asked else None, initial=request.GET.dict(), label_suffix="")
    context: dict[str, Any] = {"heading": _("Search the records"), "filters": form}
    if (typed := request.GET.get("case", "")).isdecimal() and len(typed) < 10:
        context["within"] = visible_cases(actor_of(request)).filter(pk=typed).first()
    if form.is_valid():
        search, chosen = form.search(request), form.cleaned_data["type"]
        sections = []
        for type in [chosen] if chosen else TYPES:
            size = CASES_BEFORE_DOCUMENTS if type == "case" and not chosen else PAGE_SIZE
            found = results(search, type, (chosen and form.cleaned_data["page"]) or 1, size)
            lines = [
                (hit, case_badges(hit.record) if isinstance(hit.record, Case) else []) for hit in found.hits
            ]
            sections += [{"type": type, "title": TYPES[type], "page": found, "lines": lines}] if lines else []
        context |= {"is_answered": True, "sections": sections, "is_paged": chosen, "is_behind": is_behind()}
    return render(request, "search/results.html", context)


class SnippetSegmentSerializer(serializers.Serializer[Any]):
    text = serializers.CharField()
    is_match = serializers.BooleanField()


class SearchHitSerializer(serializers.Serializer[Any]):
    type = serializers.ChoiceField(list(TYPES))
    id = serializers.IntegerField()
    url = serializers.URLField()
    title = serializers.CharField()
    signs = serializers.ListField(child=serializers.CharField(), help_text="Its own, or those of its cases.")
    snippet = SnippetSegmentSerializer(many=True, help_text="Plain text, never HTML.")
    file = serializers.IntegerField(allow_null=True, help_text="The file that the snippet comes from.")


class SearchResultsSerializer(serializers.Serializer[Any]):
    count = serializers.IntegerField()
    count_is_exact = serializers.BooleanField(help_text="False if there are more than `count`.")
    next = serializers.URLField(allow_null=True)
    previous = serializers.URLField(allow_null=True)
    results = SearchHitSerializer(many=True)


def _as_json(request: Request, hit: Hit) -> dict[str, Any]:
    passage: Segments = hit.snippet or hit.title
    return {
        "type": hit.type,
        "id": hit.record.pk,
        "url": request.build_absolute_uri(reverse(f"api-{hit.type}s:detail", args=[hit.record.pk])),
        "title": hit.record.title,
        "signs": [case.sign for case in ([hit.record] if isinstance(hit.record, Case) else hit.cases)],
        "snippet": [{"text": text, "is_match": is_match} for text, is_match in passage],
        "file": hit.file.pk if hit.file else None,
    }


class SearchView(APIView):
    right = READ_RECORDS

    @extend_schema(
        operation_id="search",
        summary=_("Search the records"),
        parameters=[
            OpenApiParameter("q", required=True),
            OpenApiParameter("type", enum=list(TYPES)),
            OpenApiParameter("class_symbol"),
            OpenApiParameter("direction", enum=Direction.values),
            *(OpenApiParameter(name, int) for name in ("unit", "year", "case", "page")),
        ],
        responses={200: SearchResultsSerializer, **ERRORS},
    )
    def get(self, request: Request) -> Response:
        form = SearchForm(request.GET)
        if not form.is_valid():
            raise serializers.ValidationError(
                {name: list(map(str, errors)) for name, errors in form.errors.items()}
            )
        found = results(form.search(request), form.cleaned_data["type"], form.cleaned_data["page"] or 1)
        address = request.build_absolute_uri()
        return Response(
            {
                "count": found.count,
                "count_is_exact": found.count_is_exact,
                "next": replace_query_param(address, "page", found.number + 1) if found.has_next else None,
                "previous": replace_query_param(address, "page", found.number - 1)
                if found.number > 1
                else None,
                "results": [_as_json(request, hit) for hit in found.hits],
            }
        )


def case_panel(request: HttpRequest, case: Case) -> str | None:
    if case.document_count < DOCUMENTS_WORTH_SEARCHING or case.state == CaseState.DESTROYED:
        return None
    return fragment(request, "search/in_case.html", {"case": case})


CASES.add(Panel("", case_panel, 11))
JOBS.add_to_list(
    Action(
        name="rebuild-index",
        label=_("Rebuild the search index"),
        right=ADMINISTER,
        service=indexing.order_rebuild,
        creates=Job,
        explanation=_("Every case and document is indexed again. Search goes on working meanwhile."),
        done=_("The index is being rebuilt."),
    )
)

urlpatterns = [
    path("search/", search_page, name="search"),
    path("api/v1/search/", SearchView.as_view(), name="api-search"),
]
