"""What the fields of `cases.views.fields` suggest as one types."""

from django.http import HttpRequest, JsonResponse
from django.urls import path

from cases.models import DocumentState
from cases.selectors.visibility import visible_cases, visible_documents
from cases.views.fields import case_label, document_label, open_cases_of
from office.queries import matching
from office.rights import READ_RECORDS
from office.web.access import actor_of, allow

MOST_SUGGESTED = 20
MAX_TYPED = 200


@allow(READ_RECORDS)
def suggest_cases(request: HttpRequest) -> JsonResponse:
    user = actor_of(request)
    cases = open_cases_of(user) if "workable" in request.GET else visible_cases(user)
    found = cases.filter(matching(request.GET.get("q", "")[:MAX_TYPED], "sign", "title")).order_by("-pk")
    return JsonResponse(
        [{"value": case.pk, "label": case_label(case)} for case in found[:MOST_SUGGESTED]], safe=False
    )


@allow(READ_RECORDS)
def suggest_documents(request: HttpRequest) -> JsonResponse:
    documents = visible_documents(actor_of(request)).filter(state=DocumentState.KEPT, parent=None)
    found = documents.filter(matching(request.GET.get("q", "")[:MAX_TYPED], "title", "identifier")).order_by(
        "-pk"
    )
    return JsonResponse(
        [{"value": item.pk, "label": document_label(item)} for item in found[:MOST_SUGGESTED]], safe=False
    )


urlpatterns = [
    path("suggest/cases", suggest_cases, name="suggest-cases"),
    path("suggest/documents", suggest_documents, name="suggest-documents"),
]
