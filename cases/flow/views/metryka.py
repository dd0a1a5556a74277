"""Metryka sprawy (KPA art. 66a): who did what in a case, when, and to which document."""

from collections.abc import Callable
from functools import partial
from itertools import count
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.urls import path
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import generics, serializers

from cases.events import DOCUMENT_DESCRIBED
from cases.models import Case
from cases.selectors.timeline import course_of_case
from cases.selectors.visibility import visible_cases
from cases.views.case_pages import CASES
from cases.views.documents.history import RELATING, with_titles
from formats.metadata.labels import element_names
from office import audit
from office.models import AuditEvent
from office.rights import READ_RECORDS
from office.web.access import actor_of
from office.web.api import ERRORS
from office.web.display import as_text
from office.web.exports import send_pdf, send_xlsx
from office.web.fragments import fragment
from office.web.history import action_label, details_text
from office.web.resources import Download, Panel
from office.web.tables import Column, page_of

TITLE = _("Metryka sprawy")
MOST_DETAILS = 600


def serial_column() -> Column:
    """Lp., for one printout: it counts the rows as they are read."""
    numbers = count(1)
    return Column(_("No."), lambda row: next(numbers), style="number")


def short_details(wording: Callable[[AuditEvent], str], event: AuditEvent) -> str:
    """Of a change of metadata, only which elements: the document's own history has their values."""
    details, text = audit.details_of(event), wording(event)
    if event.action == DOCUMENT_DESCRIBED.code and details:
        changed = [element_names().get(name, name) for name in details["metadata"]]
        text = "; ".join(filter(None, (as_text(changed), details.get("reason"))))
    return Truncator(text).chars(MOST_DETAILS)


def send_metryka(send: Callable[..., HttpResponseBase], request: HttpRequest, case: Case) -> HttpResponseBase:
    wording = with_titles(actor_of(request), course_of_case(case).filter(action__in=RELATING))
    # The columns of Dz.U. 2012 poz. 250, and after them the particulars.
    columns = [
        serial_column(),
        Column(_("Date of the action"), "at"),
        Column(_("Person and post"), lambda event: [event.actor_name, event.actor_post]),
        Column(_("Action"), action_label),
        Column(_("Identifier of the document"), "document_identifier"),
        Column(_("Document"), "document_title"),
        Column(_("Details"), partial(short_details, wording), style="wide"),
    ]
    preamble = [f"{_('Case sign')}: {case}", f"{_('Title')}: {case.title or '—'}"]
    return send(request, f"{TITLE} {case}", course_of_case(case), columns, preamble)


def metryka_panel(request: HttpRequest, case: Case) -> str | None:
    page = page_of(request, course_of_case(case), "history-page")
    wording = with_titles(actor_of(request), page.rows)
    lines = [(event, action_label(event), short_details(wording, event)) for event in page.rows]
    context = {"page": page, "lines": lines, "sort": None, "case": case}
    return fragment(request, "flow/metryka.html", context) if lines else None


class TimelineEventSerializer(serializers.ModelSerializer[AuditEvent]):
    document = serializers.IntegerField(source="document_id", allow_null=True)
    document_identifier = serializers.CharField(allow_null=True)
    document_title = serializers.CharField(allow_null=True)
    action_label = serializers.SerializerMethodField()
    details = serializers.SerializerMethodField()

    class Meta:
        model = AuditEvent
        fields = [
            "id", "at", "actor", "actor_name", "actor_post", "action", "action_label", "document",
            "document_identifier", "document_title", "details",
        ]  # fmt: skip

    def get_action_label(self, event: AuditEvent) -> str:
        return action_label(event)

    def get_details(self, event: AuditEvent) -> str:
        return details_text(event)


@extend_schema_view(
    get=extend_schema(
        operation_id="cases_timeline",
        summary=TITLE,
        responses={200: TimelineEventSerializer(many=True), **ERRORS},
    )
)
class TimelineView(generics.ListAPIView[Any]):
    right = READ_RECORDS
    serializer_class = TimelineEventSerializer
    filter_backends = ()

    def get_queryset(self) -> QuerySet[AuditEvent]:
        if getattr(self, "swagger_fake_view", False):
            return AuditEvent.objects.none()
        cases = visible_cases(actor_of(self.request))
        return course_of_case(generics.get_object_or_404(cases, pk=self.kwargs["id"]))


CASES.add(
    Panel(TITLE, metryka_panel, 90),
    Download(
        name="metryka.pdf",
        label=_("Metryka sprawy (PDF)"),
        right=READ_RECORDS,
        respond=partial(send_metryka, send_pdf),
        rows_of=course_of_case,
    ),
    Download(
        name="metryka.xlsx",
        label=_("Metryka sprawy (XLSX)"),
        right=READ_RECORDS,
        respond=partial(send_metryka, send_xlsx),
        rows_of=course_of_case,
    ),
)

urlpatterns = [path("api/v1/cases/<int:id>/timeline/", TimelineView.as_view(), name="api-case-timeline")]
