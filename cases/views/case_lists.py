"""The columns, badges and filters of every list of cases."""

import django_filters
from django import forms
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from cases.models import Case, CaseKind, CaseState, DueAction, Medium
from cases.selectors.due import DUE_LISTS, INTAKE, due
from cases.views.filters import TickFilter
from formats.signs import sign_key
from office.models import Unit
from office.queries import alphabetical
from office.web.display import Badge, Tone
from office.web.filters import DateFilter, IdFilter, LineFilter, NumberFilter, TextFilter
from office.web.forms import CategoryField
from office.web.tables import Column

STATE_TONES: dict[str, Tone] = {
    CaseState.OPEN: "info",
    CaseState.TRANSFERRED: "good",
    CaseState.DESTROYED: "danger",
}
DUE_LABELS = {**dict(DueAction.choices), INTAKE: _("Intake into the body's archive")}
NO_FOLDERS = "no_folders"
SIGN_ORDER = ("unit_symbol", "class_symbol", "year", "number")


def case_badges(case: Case) -> list[Badge]:
    badges = [Badge(case.get_state_display(), STATE_TONES.get(case.state, "neutral"))]
    marks: list[tuple[bool, Badge]] = [
        (case.is_frozen and case.state == CaseState.CLOSED, Badge(_("In a sent transfer"), "warning")),
        (case.is_restricted, Badge(_("Restricted access"), "warning")),
        (case.medium == Medium.PAPER, Badge(_("On paper"))),
        (case.is_on_loan, Badge(_("On loan"), "warning")),
    ]
    return badges + [badge for applies, badge in marks if applies]


SIGN = Column(_("Case sign"), str, SIGN_ORDER, key="sign", style="nowrap")
TITLE = Column(_("Title"), "title", [alphabetical("title")], style="wide")
CATEGORY = Column(_("Cat."), "category", ["category"])
OPENED = Column(_("Opened on"), "opened_on", ["opened_on"])
CLOSED = Column(_("Closed on"), "closed_on", ["closed_on"])
DOCUMENTS = Column(_("Documents"), "document_count", style="number")
DUE_FROM = Column(_("Due from"), "due_from", ["due_from"])
STATE = Column(_("State"), case_badges, ["state"])
CASE_COLUMNS = [SIGN, TITLE, CATEGORY, OPENED, CLOSED, DOCUMENTS, STATE]


def all_units(request: HttpRequest | None) -> QuerySet[Unit]:
    return Unit.objects.order_by(alphabetical("symbol"))


class CategoryFilter(django_filters.CharFilter):
    field_class = CategoryField


class CaseFilters(django_filters.FilterSet):
    q = TextFilter("sign", "title", label=_("Sign or title"))
    state = django_filters.ChoiceFilter(label=_("State"), choices=CaseState.choices)
    unit = django_filters.ModelChoiceFilter(label=_("Unit"), queryset=all_units)
    class_symbol = LineFilter(label=_("JRWA class"), lookup_expr="startswith")
    year = NumberFilter(label=_("Year"))
    category = CategoryFilter(label=_("Cat."), help_text="")
    mine: TickFilter | None = TickFilter(_("Only mine"), lambda user: Q(clerk__in=user.acts_for))
    # Set by links and programs.
    sign = LineFilter(method="filter_sign", widget=forms.HiddenInput)
    kind = django_filters.ChoiceFilter(choices=CaseKind.choices, widget=forms.HiddenInput)
    medium = django_filters.ChoiceFilter(choices=Medium.choices, widget=forms.HiddenInput)
    subseries = IdFilter()
    jrwa_class = IdFilter()

    def filter_sign(self, cases: QuerySet[Case], name: str, value: str) -> QuerySet[Case]:
        return cases.filter(sign_key=sign_key(value))


class KindFilters(CaseFilters):
    kind = django_filters.ChoiceFilter(
        label=_("Kind"),
        choices=[(NO_FOLDERS, _("Without folders")), *CaseKind.choices],
        method="filter_kind",
    )

    def filter_kind(self, cases: QuerySet[Case], name: str, value: str) -> QuerySet[Case]:
        return cases.exclude(kind=CaseKind.FOLDER) if value == NO_FOLDERS else cases.filter(kind=value)


class DueFilters(CaseFilters):
    action = django_filters.ChoiceFilter(
        label=_("Due for"), choices=[(key, DUE_LABELS[key]) for key in DUE_LISTS], method="filter_later"
    )
    on = DateFilter(label=_("As of"), method="filter_later")
    since = DateFilter(method="filter_since", widget=forms.HiddenInput)
    state = mine = None

    def filter_since(self, cases: QuerySet[Case], name: str, value: object) -> QuerySet[Case]:
        field = "intake_from" if self.form.cleaned_data.get("action") == INTAKE else "due_from"
        return cases.filter(**{f"{field}__gte": value})

    def filter_later(self, cases: QuerySet[Case], name: str, value: object) -> QuerySet[Case]:
        return cases

    def filter_queryset(self, queryset: QuerySet[Case]) -> QuerySet[Case]:
        chosen = self.form.cleaned_data
        cases: QuerySet[Case] = super().filter_queryset(queryset)
        found = cases.none()
        for action in [chosen["action"]] if chosen.get("action") else DUE_LISTS:
            found |= due(cases, action, chosen.get("on"))
        return found
