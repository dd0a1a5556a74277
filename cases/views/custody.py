"""A case's category and retention, its holds, and who may see it."""

from typing import Any

import django_filters
from django.db.models import Model, Q, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from cases.description import qualification_of
from cases.explanation import why_due
from cases.models import Case, DueAction, Grant, Hold
from cases.selectors.due import holds_on
from cases.selectors.visibility import is_visible_case
from cases.serializers import GrantSerializer, HoldSerializer
from cases.services import access, holds, qualification
from cases.views import case_forms as forms
from cases.views.case_pages import CASES
from office.models import User
from office.rights import KEEP_ARCHIVE, OVERSEE_ARCHIVE, READ_RECORDS, WORK_ON_RECORDS
from office.web.access import actor_of
from office.web.display import Badge, facts
from office.web.filters import IdFilter, YesNoFilter
from office.web.forms import ReasonForm
from office.web.fragments import fact_list, table
from office.web.history import HISTORY
from office.web.navigation import in_menu
from office.web.resources import Action, Panel, Resource, link_to, register
from office.web.tables import Column

GRANT_COLUMNS = [
    Column(_("Person or unit"), str),
    Column(_("May work on it"), "can_edit"),
    Column(_("Last day of access"), "expires_on"),
    Column(_("Granted by"), "granted_by"),
]


class GrantFilters(django_filters.FilterSet):
    case = IdFilter()


class Grants(Resource[Grant]):
    name = "grants"
    model = Grant
    title = _("Shared with")
    right = READ_RECORDS
    serializer = GrantSerializer
    filters = GrantFilters
    has_page = False
    empty = _("No case is shared. A case is shared from its own page.")
    columns = [Column(_("Case"), lambda grant: link_to(grant.case), style="nowrap"), *GRANT_COLUMNS]
    actions = [
        Action(
            name="revoke",
            label=_("Revoke"),
            right=WORK_ON_RECORDS,
            check=access.check_revoke,
            service=access.revoke,
            done=_("Access revoked"),
        )
    ]

    def visible(self, user: User) -> QuerySet[Grant]:
        return Grant.objects.filter(is_visible_case(user), case__isnull=False).select_related(
            "user", "unit", "granted_by", "case"
        )

    def parent(self, record: Grant) -> Model | None:
        return record.case


def hold_badge(hold: Hold) -> Badge:
    return (
        Badge(pgettext_lazy("hold", "Released"))
        if hold.released_at
        else Badge(pgettext_lazy("hold", "In force"), "warning")
    )


class HoldFilters(django_filters.FilterSet):
    case = IdFilter()
    in_force = YesNoFilter("released_at", "isnull", label=pgettext_lazy("hold", "In force"))


class Holds(Resource[Hold]):
    name = "holds"
    model = Hold
    title = _("Holds")
    right = READ_RECORDS
    serializer = HoldSerializer
    filters = HoldFilters
    empty = _("No hold has been placed.")
    introduction = _(
        "Nothing is destroyed while a hold is on it. A hold on one case is placed from that case's page."
    )
    columns = [
        Column(_("Hold"), str),
        Column(_("Reason"), "reason", style="wide"),
        Column(_("Placed by"), "placed_by"),
        Column(_("Placed on"), "placed_at", ["placed_at"]),
        Column(_("State"), hold_badge),
    ]
    list_actions = [
        Action(
            name="new",
            label=_("Hold a class"),
            right=KEEP_ARCHIVE,
            service=holds.hold_class,
            form=forms.ClassHoldForm,
            creates=Hold,
            done=_("Hold placed"),
            style="primary",
        )
    ]
    actions = [
        Action(
            name="release",
            label=_("Release the hold"),
            right=holds.PLACE_HOLDS,
            check=holds.check_release,
            service=holds.release_hold,
            form=ReasonForm,
            explanation=_(
                "Unless another hold is on them, the records can then be destroyed when they are due."
            ),
            done=_("Hold released"),
        )
    ]
    panels = [HISTORY]

    def visible(self, user: User) -> QuerySet[Hold]:
        seen = Hold.objects.filter(Q(case=None) | is_visible_case(user))
        return seen.select_related("case", "jrwa_class", "placed_by")

    def badges(self, record: Hold) -> list[Badge]:
        return [hold_badge(record)]

    def facts(self, record: Hold) -> list[tuple[Any, object]]:
        return facts(record, "reason", "placed_by", "placed_at", "released_by", "released_at")

    def parent(self, record: Hold) -> Model | None:
        return record.case


GRANTS = register(Grants())
HOLDS = register(Holds())
in_menu(HOLDS, "disposal", 60, OVERSEE_ARCHIVE | holds.PLACE_HOLDS)


def retention_panel(request: HttpRequest, case: Case) -> str | None:
    # Without a recorded day the XML falls back on the opening, which a page must not show as a fact.
    qualified = qualification_of(case) if case.qualified_on else None
    return fact_list(
        request,
        [
            (_("Archival category"), case.category or Badge(_("No category"), "warning")),
            (_("Qualified by"), [qualified.party, qualified.on] if qualified else None),
            (_("Retention counts from"), case.jrwa_class.trigger_event if case.jrwa_class else None),
            *facts(case, "trigger_on", "transfer_term", "appraised_on"),
            (
                _("What comes next"),
                None if case.due_action == DueAction.NONE else case.get_due_action_display(),
            ),
            (_("Term"), why_due(case)),
            *facts(case, "archived_on", "transferred_on", "transferred_to", "files_removed_on"),
            *facts(case, "destroyed_on", "consent_number"),
        ],
    )


def holds_panel(request: HttpRequest, case: Case) -> str | None:
    return table(request, HOLDS, holds_on(case).select_related("case", "jrwa_class", "placed_by"))


CASES.add(
    Panel(_("Holds"), holds_panel, 8),
    Panel(_("Category and retention"), retention_panel, 30),
    Panel(
        GRANTS.title,
        lambda request, case: table(
            request, GRANTS, GRANTS.visible(actor_of(request)).filter(case=case), columns=GRANT_COLUMNS
        ),
        60,
    ),
    Action(
        name="share",
        label=_("Share"),
        right=WORK_ON_RECORDS,
        check=access.check_share,
        service=access.share_case,
        form=forms.ShareForm,
        creates=Grant,
        done=_("Access granted"),
        style="more",
    ),
    Action(
        name="restrict",
        label=_("Change who sees it"),
        submit=_("Save"),
        right=WORK_ON_RECORDS,
        check=access.check_restrict,
        service=access.restrict_case,
        form=forms.RestrictForm,
        style="more",
    ),
    Action(
        name="requalify",
        label=_("Change the category"),
        right=WORK_ON_RECORDS,
        check=qualification.check_requalify,
        service=qualification.requalify,
        form=forms.RequalifyForm,
        explanation=lambda case: (
            _("The present category: %(category)s. Only an archivist can give a lower one.")
            % {"category": case.category or "—"}
        ),
        done=_("Category changed"),
        style="more",
    ),
    Action(
        name="record-trigger",
        label=_("Record the event"),
        right=WORK_ON_RECORDS,
        check=qualification.check_record_trigger,
        service=qualification.record_trigger,
        form=forms.TriggerForm,
        explanation=lambda case: (
            f"{_('Retention counts from')}: {case.jrwa_class.trigger_event if case.jrwa_class else ''}"
        ),
        style="more",
    ),
    Action(
        name="set-transfer-term",
        label=_("Set the term of transfer"),
        right=KEEP_ARCHIVE,
        check=qualification.check_set_transfer_term,
        service=qualification.set_transfer_term,
        form=forms.TransferTermForm,
        style="more",
    ),
    Action(
        name="hold",
        label=_("Place a hold"),
        right=holds.PLACE_HOLDS,
        check=holds.check_hold_case,
        service=holds.hold_case,
        form=forms.HoldForm,
        explanation=_("Until the hold is released, the case is not destroyed and no document leaves it."),
        creates=Hold,
        done=_("Hold placed"),
        style="more",
    ),
)
