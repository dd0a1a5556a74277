"""Spis spraw (instrukcja kancelaryjna § 27), for any period and any level of the JRWA."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import django_filters
from django.db.models import Prefetch, QuerySet
from django.db.models.functions import Coalesce
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from cases.description import sender_reference
from cases.flow.views.metryka import serial_column
from cases.jrwa.models import NOT_YET_IN_FORCE, JrwaClass
from cases.models import Case, CaseKind, CaseState, Direction, Document, Filing
from cases.selectors.visibility import visible_cases
from cases.views.case_lists import SIGN, TITLE, all_units
from cases.views.case_pages import CASES
from formats.dates import display_date
from office.models import User
from office.rights import READ_RECORDS
from office.web.display import as_text
from office.web.exports import send_pdf, send_xlsx
from office.web.filters import DateFilter, IdFilter, LineFilter, NumberFilter
from office.web.navigation import in_menu
from office.web.resources import Download, Resource, register
from office.web.tables import Column


def opening_letter(case: Any) -> Document | None:
    """The letter that began the case. The body's own cases have none."""
    first = case.first_filings[0].document if case.first_filings else None
    return first if first and first.is_kept and first.direction == Direction.INCOMING else None


def sender(case: Case) -> str:
    return letter.correspondent if (letter := opening_letter(case)) else ""


def senders_reference(case: Case) -> str:
    return sender_reference(letter) if (letter := opening_letter(case)) else ""


def letter_date(case: Case) -> str:
    return letter.dated if (letter := opening_letter(case)) else ""


def remarks(case: Case) -> str:
    fate = "" if case.state in (CaseState.OPEN, CaseState.CLOSED) else case.get_state_display()
    return as_text([fate, case.remarks])


class SpisSprawRowSerializer(serializers.ModelSerializer[Case]):
    sender = serializers.SerializerMethodField()
    reference = serializers.SerializerMethodField()
    letter_dated = serializers.SerializerMethodField()

    class Meta:
        model = Case
        fields = [
            "id", "sign", "unit_symbol", "class_symbol", "class_heading", "year", "number", "title", "sender",
            "reference", "letter_dated", "opened_on", "closed_on", "clerk_name", "state", "remarks",
        ]  # fmt: skip

    def get_sender(self, case: Case) -> str:
        return sender(case)

    def get_reference(self, case: Case) -> str:
        return senders_reference(case)

    def get_letter_dated(self, case: Case) -> str:
        return letter_date(case)


class SpisFilters(django_filters.FilterSet):
    year = NumberFilter(label=_("Year"))
    unit = django_filters.ModelChoiceFilter(label=_("Unit"), queryset=all_units)
    class_symbol = LineFilter(label=_("JRWA class"), lookup_expr="startswith")
    since = DateFilter("opened_on", label=_("Opened from"), lookup_expr="gte")
    until = DateFilter("opened_on", label=_("Opened until"), lookup_expr="lte")
    subseries = IdFilter()


def header_of(request: HttpRequest, cases: QuerySet[Case]) -> list[str]:
    """Year, unit, class and heading: each is what was asked for, or "all"."""
    filters = SpisFilters(request.GET, cases, request=request)
    chosen = filters.form.cleaned_data if filters.is_valid() else {}
    every = _("all")
    symbol = chosen.get("class_symbol") or ""
    # The heading that these cases were opened under, before that of the latest JRWA.
    classes = (
        JrwaClass.objects.filter(symbol=symbol).exclude(jrwa__state__in=NOT_YET_IN_FORCE).order_by("-jrwa")
    )
    heading = symbol and (
        cases.filter(class_symbol=symbol).values_list("class_heading", flat=True).first()
        or classes.values_list("heading", flat=True).first()
    )
    lines = [
        (_("Year"), chosen.get("year") or every),
        (_("Unit"), chosen.get("unit") or every),
        (_("JRWA class"), f"{symbol} {heading or ''}".strip() or every),
        (_("Opened from"), chosen.get("since")),
        (_("Opened until"), chosen.get("until")),
    ]
    return [f"{label}: {as_text(value)}" for label, value in lines if value]


def send_spis(
    send: Callable[..., HttpResponseBase], request: HttpRequest, cases: QuerySet[Case]
) -> HttpResponseBase:
    # Paper has room for a wide title and sender, which the screen has not.
    sign, _title, from_whom, *rest = SPIS.columns
    return send(
        request,
        str(SPIS.title),
        cases,
        [serial_column(), sign, TITLE, replace(from_whom, style="wide"), *rest],
        header_of(request, cases),
    )


class SpisSpraw(Resource[Case]):
    name = "spis-spraw"
    model = Case
    title = _("Spis spraw")
    right = READ_RECORDS
    serializer = SpisSprawRowSerializer
    filters = SpisFilters
    # A group of cases stands at the number that it took in its class.
    ordering = (
        "unit_symbol",
        "class_symbol",
        "year",
        Coalesce("subseries__number", "number"),
        "number",
        "pk",
    )
    introduction = _(
        "Choose a year or a period, a unit, and a class at any level. The list holds the cases that you may see."
    )
    empty = _("There are no cases yet.")
    columns = [
        SIGN,
        Column(TITLE.label, "title"),
        Column(_("From whom"), sender),
        Column(_("Sender's reference"), senders_reference),
        Column(
            _("Date of their letter"), lambda case: display_date(day) if (day := letter_date(case)) else ""
        ),
        Column(_("Opened on"), "opened_on", ["opened_on"]),
        Column(_("Closed on"), "closed_on", ["closed_on"]),
        Column(_("Handled by"), "clerk_name"),
        Column(_("Remarks"), remarks),
    ]
    list_downloads = [
        Download(
            name="list.xlsx",
            label=_("Spreadsheet (XLSX)"),
            right=right,
            respond=partial(send_spis, send_xlsx),
        ),
        Download(
            name="list.pdf", label=_("Printout (PDF)"), right=right, respond=partial(send_spis, send_pdf)
        ),
    ]

    def visible(self, user: User) -> QuerySet[Case]:
        first = Filing.objects.filter(document__parent=None).select_related("document").order_by("pk")[:1]
        cases = visible_cases(user).filter(kind=CaseKind.CASE)
        return cases.prefetch_related(Prefetch("filings", first, to_attr="first_filings"))

    def url_of(self, record: Case) -> str:
        return CASES.url_of(record)


SPIS = register(SpisSpraw())
in_menu(SPIS, "registry", 10)
