"""Winding the body up."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from cases.models import Case, CaseState, Document
from cases.selectors.documents import is_unfiled
from cases.selectors.due import with_proposals
from cases.selectors.visibility import visible_cases
from cases.views.case_pages import CASES
from office.models import Job, User
from office.rights import OVERSEE_ARCHIVE, TRANSFER
from office.web.access import actor_of
from office.web.display import as_text, facts
from office.web.forms import ReasonForm
from office.web.fragments import fragment, table
from office.web.history import HISTORY
from office.web.navigation import in_menu
from office.web.resources import Action, Panel, Resource, register
from office.web.tables import Column
from transfer.models import WindingUp
from transfer.selectors.lists import unlisted
from transfer.serializers import WindingUpSerializer
from transfer.services import winding_up as services
from transfer.views import forms, guide
from transfer.views.actions import PREPARE_AGAIN
from transfer.views.transfers import TRANSFERS


def remainder_panel(request: HttpRequest, winding_up: WindingUp) -> str | None:
    cases = unlisted(Case.objects.all())
    seen = unlisted(visible_cases(actor_of(request)))
    context = {
        "count": cases.count(),
        "restricted": cases.filter(state=CaseState.OPEN, is_restricted=True).count(),
        "undecided": cases.filter(category="").count() + with_proposals(cases).exclude(category="").count(),
        "loose": Document.objects.filter(is_unfiled()).count(),
        # Until the first division, that would be every case of the office.
        "table": table(request, CASES, seen) if winding_up.transfers.exists() else None,
    }
    return fragment(request, "transfer/remainder.html", context)


class WindingsUp(Resource[WindingUp]):
    name = "winding-up"
    model = WindingUp
    title = _("Winding up of the body")
    right = OVERSEE_ARCHIVE
    serializer = WindingUpSerializer
    introduction = _(
        "When a body ceases to exist, its archival records go to the state archive whatever their age, and the rest to its successor."
    )
    empty = _("The body is not being wound up.")
    detail_template = "transfer/winding_up.html"
    columns = [
        Column(_("Act that winds the body up"), "legal_basis"),
        Column(_("Last day of activity"), "ends_on"),
        Column(_("Successor or keeper of the records"), "successor"),
    ]
    list_actions = [
        Action(
            name="new",
            label=_("Begin winding up"),
            right=TRANSFER,
            check=services.check_begin,
            service=services.begin_winding_up,
            form=forms.WindingUpForm,
            creates=WindingUp,
            explanation=_("This only records the details. No record is touched until its transfer is sent."),
            done=_("Winding up begun"),
        )
    ]
    actions = [
        Action(
            name="divide",
            label=_("Divide the records"),
            right=TRANSFER,
            check=services.check_divide,
            service=services.order_division,
            form=forms.DivideForm,
            creates=Job,
            explanation=_(
                "Closed category A is listed for the state archive; other categories and open cases for "
                "the successor. On a list you can then pass to the successor the newer archival records "
                "that it needs."
            ),
            done=_("Division of the records ordered"),
            style="primary",
        ),
        Action(
            name="edit",
            label=_("Edit the details"),
            submit=_("Save"),
            right=TRANSFER,
            check=services.check_edit,
            service=services.edit_winding_up,
            form=forms.EditWindingUpForm,
            explanation=PREPARE_AGAIN,
        ),
        Action(
            name="cancel",
            label=_("Call off the winding up"),
            right=TRANSFER,
            check=services.check_cancel,
            service=services.cancel_winding_up,
            form=ReasonForm,
            explanation=_("Its details and the body's history are deleted. The records stay as they are."),
            done=_("Winding up called off"),
            style="danger",
        ),
    ]
    panels = [
        Panel(TRANSFERS.title, lambda request, record: table(request, TRANSFERS, record.transfers.all()), 10),
        Panel(_("Still to be divided"), remainder_panel, 20),
        HISTORY,
    ]

    def visible(self, user: User) -> QuerySet[WindingUp]:
        return WindingUp.objects.all()

    def heading(self, record: WindingUp) -> str:
        return _("End of activity on %(day)s") % {"day": as_text(record.ends_on)}

    def page_context(self, request: HttpRequest, record: WindingUp) -> dict[str, Any]:
        return {"next": guide.next_in_winding_up(record)}

    def facts(self, record: WindingUp) -> list[tuple[Any, object]]:
        return facts(record, "legal_basis", "successor", "successor_address", "history")


WINDING_UP = register(WindingsUp())
in_menu(WINDING_UP, "transfer", 90, TRANSFER)
