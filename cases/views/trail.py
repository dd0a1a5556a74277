"""The auditor's view of the trail. It is here, above `office`, because it speaks in signs of cases."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta
from typing import Any

import django_filters
from django.db import models
from django.db.models import OuterRef, QuerySet, Subquery, Value, When
from django.db.models.functions import Cast, Concat
from django.http import HttpRequest, StreamingHttpResponse
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from cases.jrwa.models import JrwaClass
from cases.models import Case, Document, Filing
from cases.views.case_pages import CASES
from cases.views.documents import DOCUMENTS
from formats.dates import WARSAW
from formats.signs import sign_key
from formats.text import polish_order
from office import audit, clock
from office.accounts.events import SIGN_IN_FAILED
from office.models import AuditEvent, Unit, User
from office.queries import alphabetical, in_batches
from office.rights import AUDIT
from office.services.lists import note_download
from office.web.access import actor_of
from office.web.display import Link
from office.web.exports import list_exports
from office.web.filters import DateFilter, IdFilter, LineFilter
from office.web.forms import SearchableSelect
from office.web.fragments import fact_list
from office.web.history import action_label, detail_lines, details_text
from office.web.navigation import Duty, duties, in_menu
from office.web.resources import RESOURCES, Download, Panel, Resource, register
from office.web.tables import Column

SHOWN_DETAILS = 200
# The subjects that are named in the list, besides cases and documents: their route and their name.
NAMED: dict[str, tuple[str, QuerySet[Any]]] = {
    "office.user": (
        "users",
        User.objects.filter(is_system=False).values(shown=Concat("first_name", Value(" "), "last_name")),
    ),
    "office.unit": ("units", Unit.objects.values(shown=models.F("symbol"))),
    "jrwa.jrwaclass": ("jrwa-classes", JrwaClass.objects.values(shown=models.F("symbol"))),
}


class AuditEventSerializer(serializers.ModelSerializer[AuditEvent]):
    action_label = serializers.SerializerMethodField()
    case = serializers.IntegerField(source="case_id", allow_null=True)
    document = serializers.IntegerField(source="document_id", allow_null=True)
    details = serializers.SerializerMethodField()
    is_erased = serializers.BooleanField()

    class Meta:
        model = AuditEvent
        fields = [
            "id", "at", "actor", "actor_name", "actor_post", "action", "action_label", "subject_type", "subject_id",
            "case", "document", "details", "is_erased", "hash",
        ]  # fmt: skip

    def get_action_label(self, event: AuditEvent) -> str:
        return action_label(event)

    def get_details(self, event: AuditEvent) -> dict[str, Any]:
        return audit.details_of(event)


def _actions() -> list[tuple[str, str]]:
    return sorted(
        ((code, str(label)) for code, label in audit.LABELS.items()), key=lambda c: polish_order(c[1])
    )


def _start_of(day: date) -> datetime:
    return datetime.combine(day, time(), WARSAW)


def _in_cases(rows: QuerySet[AuditEvent], cases: QuerySet[Case]) -> QuerySet[AuditEvent]:
    documents = Filing.objects.filter(case__in=cases).values("document")
    # A union, since PostgreSQL would answer an OR of two subqueries by reading every event.
    ids = AuditEvent.objects.values("pk")
    own, of_documents = ids.filter(case_id__in=cases.values("pk")), ids.filter(document_id__in=documents)
    return rows.filter(pk__in=own.union(of_documents))


class EventFilters(django_filters.FilterSet):
    actor = django_filters.ModelChoiceFilter(
        label=_("Person"),
        queryset=User.objects.order_by(alphabetical("last_name")),
        widget=SearchableSelect(),
    )
    action = django_filters.ChoiceFilter(label=_("Action"), choices=_actions, widget=SearchableSelect())
    sign = LineFilter(label=_("Sign of the case"), method="with_sign")
    since = DateFilter(label=_("First day"), method="from_day")
    until = DateFilter(label=_("Last day"), method="to_day")
    case = IdFilter("case_id", method="in_case")
    document = IdFilter("document_id")
    after = IdFilter("id", "gt")

    def with_sign(self, rows: QuerySet[AuditEvent], name: str, sign: str) -> QuerySet[AuditEvent]:
        return _in_cases(rows, Case.objects.filter(sign_key=sign_key(sign)))

    def in_case(self, rows: QuerySet[AuditEvent], name: str, pk: int) -> QuerySet[AuditEvent]:
        return _in_cases(rows, Case.objects.filter(pk=pk))

    def from_day(self, rows: QuerySet[AuditEvent], name: str, day: date) -> QuerySet[AuditEvent]:
        return rows.filter(at__gte=_start_of(day))

    def to_day(self, rows: QuerySet[AuditEvent], name: str, day: date) -> QuerySet[AuditEvent]:
        return rows.filter(at__lt=_start_of(day + timedelta(days=1)))


def _kinds_of_subject(event: AuditEvent) -> Iterator[Resource[Any]]:
    return (kind for kind in RESOURCES.values() if kind.model._meta.label_lower == event.subject_type)


def concerns(event: Any) -> list[object]:
    found: list[object] = []
    if event.case_sign is not None:
        found.append(
            Link(event.case_sign or f"#{event.case_id}", reverse("cases:detail", args=[event.case_id]))
        )
    if event.document_identifier:
        text = _("document %(number)s") % {"number": event.document_id}
        found.append(Link(text, reverse("documents:detail", args=[event.document_id])))
    if event.subject_name:
        route = f"{NAMED[event.subject_type][0]}:detail"
        found.append(Link(event.subject_name, reverse(route, args=[event.subject_id])))
    if not found and (kind := next(_kinds_of_subject(event), None)):
        found.append(f"{kind.title} #{event.subject_id}")
    return found


def _links(rows: QuerySet[AuditEvent]) -> Iterator[str]:
    fields = [field.attname for field in AuditEvent._meta.concrete_fields]
    for batch in in_batches(rows, 2_000):
        links = ({name: getattr(event, name) for name in fields} for event in batch)
        yield "".join(
            audit.canonical(link | {"at": link["at"].astimezone(UTC).isoformat(timespec="microseconds")})
            + "\n"
            for link in links
        )


def send_chain(request: HttpRequest, rows: QuerySet[AuditEvent]) -> StreamingHttpResponse:
    """Any number of events, with all that is needed to check the chain without this program."""
    last = note_download(actor_of(request), TRAIL.title)
    return StreamingHttpResponse(
        _links(rows.filter(pk__lte=last.pk)),
        content_type="application/jsonl; charset=utf-8",
        headers={"Content-Disposition": 'attachment; filename="audit-events.jsonl"'},
    )


def _shortened(event: AuditEvent) -> str:
    text = details_text(event)
    return text if len(text) <= SHOWN_DETAILS else f"{text[:SHOWN_DETAILS]}…"


COLUMNS = [
    Column(_("Number"), "id", ["id"], style="nowrap"),
    Column(_("Time"), "at", style="nowrap"),
    Column(_("Person"), lambda event: [event.actor_name, event.actor_post], style="wide"),
    Column(_("Action"), action_label, style="wide"),
    Column(_("Concerns"), concerns),
]


class Trail(Resource[AuditEvent]):
    name = "audit-events"
    model = AuditEvent
    title = _("Audit trail")
    right = AUDIT
    serializer = AuditEventSerializer
    filters = EventFilters
    introduction = _(
        "Every change, every reading of a file and every sign-in, with the person's post on that day."
    )
    columns = [*COLUMNS, Column(_("Details"), _shortened, style="wide")]
    list_downloads = [
        *list_exports(title, [*COLUMNS, Column(_("Details"), details_text, style="wide")], AUDIT),
        Download(
            name="list.jsonl",
            label=_("With the chain's hashes (JSON Lines)"),
            right=AUDIT,
            respond=send_chain,
        ),
    ]

    def visible(self, user: User) -> QuerySet[AuditEvent]:
        if not AUDIT.held_by(user):
            return AuditEvent.objects.none()
        subject = Cast(OuterRef("subject_id"), models.BigIntegerField())
        names = (
            When(subject_type=kind, then=Subquery(rows.filter(pk=subject)))
            for kind, (_route, rows) in NAMED.items()
        )
        return AuditEvent.objects.annotate(
            case_sign=Subquery(Case.objects.filter(pk=OuterRef("case_id")).values("sign")),
            document_identifier=Subquery(
                Document.objects.filter(pk=OuterRef("document_id")).values("identifier")
            ),
            subject_name=models.Case(*names, output_field=models.TextField()),
        )

    def heading(self, record: AuditEvent) -> str:
        return f"{record.pk}. {action_label(record)}"

    def facts(self, record: AuditEvent) -> list[tuple[Any, object]]:
        details = [(_("Details"), details_text(record))] if record.is_erased else detail_lines(record)
        return [
            *((column.label, column.cell(record)) for column in COLUMNS[1:]),
            *details,
            (_("Hash in the chain"), record.hash),
        ]


def subject_link(request: HttpRequest, event: Any) -> str | None:
    """The list links only to the usual subjects: the others would take a query for each row."""
    if event.case_sign or event.document_identifier or event.subject_name or not event.subject_id.isdecimal():
        return None
    user = actor_of(request)
    for kind in _kinds_of_subject(event):
        if kind.right.held_by(user) and (record := kind.visible(user).filter(pk=event.subject_id).first()):
            return fact_list(request, [(kind.title, Link(kind.heading(record), kind.url_of(record)))])
    return None


def trail_link(request: HttpRequest, record: Case | Document) -> str | None:
    if not AUDIT.held_by(request.user):
        return None
    text = _("The whole audit trail of this record, with who read its files")
    return format_html(
        '<p><a href="{}?{}={}">{}</a></p>', TRAIL.url(), record._meta.model_name, record.pk, text
    )


TRAIL = register(Trail())
TRAIL.add(Panel(_("Concerns"), subject_link))
in_menu(TRAIL, "administration", 60)
CASES.add(Panel("", trail_link, 91))
DOCUMENTS.add(Panel("", trail_link, 91))


@duties(AUDIT)
def failed_sign_ins(user: User) -> Iterator[Duty]:
    since = clock.today() - timedelta(days=7)
    count = AuditEvent.objects.filter(at__gte=_start_of(since), action=SIGN_IN_FAILED.code).count()
    url = f"{TRAIL.url()}?action={SIGN_IN_FAILED.code}&since={since}"
    yield Duty(_("Failed sign-ins in the last week"), url, count, "warning")
