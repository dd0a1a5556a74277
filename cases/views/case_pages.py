"""Cases, and the groups that give five-part signs."""

from collections.abc import Iterator
from typing import Any

import django_filters
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.translation import gettext_lazy as _

from cases.description import describe_case
from cases.models import Case, CaseKind, CaseLink, CaseState, Subseries
from cases.selectors.completeness import case_gaps
from cases.selectors.visibility import listed_cases, visible_cases
from cases.serializers import CaseSerializer, SubseriesSerializer
from cases.services import lifecycle, opening, succession
from cases.views import case_forms as forms
from cases.views.case_lists import CASE_COLUMNS, NO_FOLDERS, KindFilters, case_badges
from formats.metadata.xml import write_metadata
from office.models import User
from office.queries import alphabetical
from office.rights import OVERSEE_ARCHIVE, READ_RECORDS, RUN_CASES, WORK_ON_RECORDS
from office.selectors import units_led_by, units_of
from office.web.access import actor_of
from office.web.display import Badge, Link, facts
from office.web.exports import list_exports
from office.web.filters import NumberFilter, TextFilter
from office.web.forms import ReasonForm
from office.web.fragments import fact_list, fragment, table
from office.web.navigation import HOME_BUTTONS, HOME_PANELS, Duty, duties, in_menu
from office.web.resources import Action, Download, Panel, Resource, register
from office.web.responses import send_written
from office.web.tables import Column

MOST_ON_HOME_PAGE = 8


def gaps_panel(request: HttpRequest, case: Case) -> str | None:
    gaps = case_gaps(case) if case.is_open and case.document_count else []
    return fragment(request, "cases/gaps.html", {"gaps": gaps[: lifecycle.MAX_GAPS_NAMED]}) if gaps else None


def links_panel(request: HttpRequest, case: Case) -> str | None:
    links = CaseLink.objects.filter(Q(earlier=case) | Q(later=case)).select_related("earlier", "later")
    others = [(link, link.later if link.earlier == case else link.earlier) for link in links]
    seen = (
        set(visible_cases(actor_of(request)).filter(pk__in=[other.pk for _link, other in others]))
        if others
        else set()
    )
    return fact_list(
        request,
        [
            (link.get_kind_display(), [Link(other, CASES.url_of(other)), *case_badges(other)])
            for link, other in others
            if other in seen
        ],
    )


def send_metadata(request: HttpRequest, case: Case) -> HttpResponseBase:
    return send_written(request, f"{case}.xml", lambda out: out.write(write_metadata(describe_case(case))))


def check_has_metadata(actor: User, case: Case) -> None:
    if case.state == CaseState.DESTROYED:
        lifecycle.require_closed(case)


class Cases(Resource[Case]):
    name = "cases"
    model = Case
    title = _("Cases")
    right = READ_RECORDS
    serializer = CaseSerializer
    filters = KindFilters
    usual_filters = {"kind": NO_FOLDERS}
    # A higher app's lists that are the home of a kind of record.
    lists_by_kind: dict[str, Resource[Case]] = {}
    columns = CASE_COLUMNS
    empty = _("There are no cases yet. Open the first one with “New case”.")
    list_actions = [
        Action(
            name="new",
            label=_("New case"),
            submit=_("Open the case"),
            right=WORK_ON_RECORDS,
            service=opening.open_case,
            form=forms.OpenCaseForm,
            creates=Case,
            done=_("The case has been opened."),
            style="primary",
        )
    ]
    list_downloads = list_exports(title, columns, right)
    actions = [
        Action(
            name="close",
            label=_("Close the case"),
            right=WORK_ON_RECORDS,
            check=lifecycle.check_work,
            service=lifecycle.close_case,
            form=forms.CloseForm,
            explanation=_(
                "A closed case and its documents cannot be changed, and its retention begins to count."
            ),
            done=_("The case is closed."),
        ),
        Action(
            name="edit",
            label=_("Edit the details"),
            submit=_("Save"),
            right=WORK_ON_RECORDS,
            check=lifecycle.check_edit,
            service=lifecycle.edit_case,
            form=forms.EditCaseForm,
            style="more",
        ),
        Action(
            name="hand-over",
            label=_("Hand over to a colleague"),
            right=WORK_ON_RECORDS,
            check=lifecycle.check_hand_over,
            service=lifecycle.hand_over,
            form=forms.HandOverForm,
            done=_("The case has been handed over."),
            style="more",
        ),
        Action(
            name="relate",
            label=_("Link to another case"),
            right=WORK_ON_RECORDS,
            check=lifecycle.check_work,
            service=succession.relate_cases,
            form=forms.RelateCasesForm,
            style="more",
        ),
        Action(
            name="reopen",
            label=_("Reopen the case"),
            right=WORK_ON_RECORDS,
            check=lifecycle.check_reopen,
            service=lifecycle.reopen_case,
            form=ReasonForm,
            explanation=_("The case keeps its sign. Its retention will count from the new closing."),
            done=_("The case is open."),
            style="more",
        ),
        Action(
            name="restart",
            label=_("Start anew as a new case"),
            right=WORK_ON_RECORDS,
            check=succession.check_restart,
            service=succession.restart_case,
            form=forms.RestartForm,
            creates=Case,
            explanation=_(
                "A new case gets a new sign, and the two cases point to each other. This one stays closed."
            ),
            done=_("The case has been opened."),
            style="more",
        ),
        Action(
            name="reclassify",
            label=_("Correct a wrong class"),
            right=WORK_ON_RECORDS,
            check=succession.check_reclassify,
            service=succession.reclassify_case,
            form=forms.ReclassifyForm,
            creates=Case,
            explanation=_(
                "The documents move to a new case with a new sign. This case is annulled and points to the new one."
            ),
            done=_("The case has been opened."),
            style="more",
        ),
        Action(
            name="annul",
            label=_("Annul the case"),
            right=WORK_ON_RECORDS,
            check=lifecycle.check_annul,
            service=lifecycle.annul_case,
            form=ReasonForm,
            explanation=_(
                "For a case opened by mistake. It stays on the list, and its number is never used again."
            ),
            style="danger",
        ),
    ]
    downloads = [
        Download(
            name="metadata.xml",
            label=_("Metadata (XML)"),
            right=READ_RECORDS,
            check=check_has_metadata,
            respond=send_metadata,
        )
    ]
    panels = [
        Panel("", gaps_panel, 5),
        Panel(_("Linked cases"), links_panel, 40),
    ]

    def visible(self, user: User) -> QuerySet[Case]:
        return visible_cases(user)

    def listed(self, user: User, depth: int = 0) -> QuerySet[Case]:
        return listed_cases(user, depth)

    def list_of(self, record: Case) -> Resource[Case]:
        return self.lists_by_kind.get(record.kind, self)

    def subheading(self, record: Case) -> str:
        return record.title

    def badges(self, record: Case) -> list[Badge]:
        return case_badges(record)

    def facts(self, record: Case) -> list[tuple[Any, object]]:
        is_folder = record.kind == CaseKind.FOLDER
        subseries = record.subseries
        return [
            (_("JRWA class"), f"{record.class_symbol} {record.class_heading}".strip()),
            (_("Unit"), record.unit_name or record.unit_symbol),
            (_("Kind"), None if record.kind == CaseKind.CASE else record.get_kind_display()),
            (_("Group of cases"), Link(subseries, SUBSERIES.url_of(subseries)) if subseries else None),
            *facts(record, "clerk_name", "dates_as_typed"),
            *([] if is_folder and record.dates_as_typed else facts(record, "opened_on", "closed_on")),
            (_("Documents"), record.document_count if record.state == CaseState.DESTROYED else None),
            (_("Volumes"), record.volumes or None),
            *facts(record, "shelf_mark", "location", "description", "remarks"),
        ]


class SubseriesFilters(django_filters.FilterSet):
    q = TextFilter("title", "unit_symbol", "jrwa_class__symbol")
    year = NumberFilter(label=_("Year"))


class SubseriesList(Resource[Subseries]):
    name = "subseries"
    model = Subseries
    title = _("Groups of cases")
    right = READ_RECORDS
    serializer = SubseriesSerializer
    filters = SubseriesFilters
    empty = _("There are no groups yet. Open one when a subject needs its own list of cases.")
    introduction = _(
        "A group takes one number in its class, and numbers its own cases: OR.6840.7.1.2026, OR.6840.7.2.2026."
    )
    columns = [
        Column(
            _("Case sign"), "sign", ["unit_symbol", "jrwa_class__symbol", "year", "number"], style="nowrap"
        ),
        Column(_("Title"), "title", [alphabetical("title")], style="wide"),
        Column(_("JRWA class"), "jrwa_class"),
    ]
    list_actions = [
        Action(
            name="new",
            label=_("New group of cases"),
            submit=_("Open the group"),
            right=WORK_ON_RECORDS,
            service=opening.open_subseries,
            form=forms.OpenSubseriesForm,
            creates=Subseries,
            style="primary",
        )
    ]
    panels = [Panel(_("Cases"), lambda request, group: cases_of_subseries(request, group))]

    def visible(self, user: User) -> QuerySet[Subseries]:
        groups = Subseries.objects.select_related("jrwa_class")
        if OVERSEE_ARCHIVE.held_by(user):
            return groups
        return groups.filter(unit__in=units_of(user) | units_led_by(user))

    def facts(self, record: Subseries) -> list[tuple[Any, object]]:
        return facts(record, "jrwa_class", "unit", "year")


def cases_of_subseries(request: HttpRequest, group: Subseries) -> str | None:
    cases = visible_cases(actor_of(request)).filter(subseries=group)
    query = f"?subseries={group.pk}&jrwa_class={group.jrwa_class_id}&unit={group.unit_id}"
    context = {
        "table": table(request, CASES, cases, empty=_("Nothing here yet.")),
        "new": CASES.url("new") + query,
    }
    return fragment(request, "cases/cases_with_new.html", context)


CASES = register(Cases())
SUBSERIES = register(SubseriesList())
in_menu(CASES, "work", 20)
in_menu(SUBSERIES, "registry", 20)


def _own_open_cases(user: User) -> QuerySet[Case]:
    return visible_cases(user).filter(clerk__in=user.acts_for, state=CaseState.OPEN)


@duties(WORK_ON_RECORDS)
def open_cases(user: User) -> Iterator[Duty]:
    yield Duty(
        _("My open cases"), f"{CASES.url()}?mine=on&state=open", _own_open_cases(user).count(), "neutral"
    )


def recent_cases(request: HttpRequest) -> str | None:
    cases = _own_open_cases(actor_of(request))
    latest = list(cases.order_by("-pk").values_list("pk", flat=True)[:MOST_ON_HOME_PAGE])
    return table(request, CASES, Case.objects.filter(pk__in=latest))


HOME_PANELS.append(Panel(_("My latest cases"), recent_cases, 40))
HOME_BUTTONS.append((CASES, RUN_CASES))
