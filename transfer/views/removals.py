"""Requests to remove the files of confirmed transfers."""

from typing import Any

from django.db.models import Model, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from office import approvals
from office.models import User, Verdict
from office.rights import KEEP_ARCHIVE, OVERSEE_ARCHIVE, TRANSFER
from office.web.approvals import RejectForm, VerdictFilters, verdict_badge
from office.web.display import Badge, Link, facts
from office.web.filters import IdFilter
from office.web.forms import RemarksForm
from office.web.fragments import fragment, table
from office.web.history import HISTORY
from office.web.resources import Action, Panel, Resource, register
from office.web.tables import Column
from transfer.models import FileRemoval
from transfer.serializers import FileRemovalSerializer
from transfer.services import removal
from transfer.views.transfers import TRANSFERS


def waiting_note(request: HttpRequest, asked: FileRemoval) -> str | None:
    is_own = asked.verdict == Verdict.PENDING and asked.requested_by == request.user
    return fragment(request, "transfer/removal_waits.html", {}) if is_own else None


class RemovalFilters(VerdictFilters):
    transfer = IdFilter()


class FileRemovals(Resource[FileRemoval]):
    name = "file-removals"
    model = FileRemoval
    title = _("Removal of files after transfer")
    right = OVERSEE_ARCHIVE
    serializer = FileRemovalSerializer
    filters = RemovalFilters
    empty = _("The liaison asks for it on the page of a confirmed transfer.")
    columns = [
        Column(_("Title"), str),
        Column(_("Requested by"), "requested_by"),
        Column(_("Requested on"), "requested_at", ["requested_at"]),
        Column(_("Decision"), verdict_badge),
    ]
    actions = [
        Action(
            name="approve",
            label=_("Approve and remove the files"),
            right=KEEP_ARCHIVE,
            check=removal.check_decide,
            service=removal.approve_removal,
            form=RemarksForm,
            explanation=_(
                "The files and the package are deleted at once and for good. Metadata stays, and so do the "
                "files of held cases and of documents that another case still needs."
            ),
            done=_("Removal of files decided"),
            style="primary",
        ),
        Action(
            name="reject",
            label=_("Keep the files"),
            right=KEEP_ARCHIVE,
            check=removal.check_decide,
            service=removal.reject_removal,
            form=RejectForm,
            done=_("Removal of files decided"),
        ),
        Action(
            name="withdraw",
            label=_("Withdraw the request"),
            right=TRANSFER,
            check=approvals.require_requester,
            service=removal.withdraw_removal,
            done=_("The request is withdrawn, and the files stay."),
        ),
    ]
    panels = [Panel("", waiting_note, 0), HISTORY]

    def visible(self, user: User) -> QuerySet[FileRemoval]:
        return FileRemoval.objects.select_related("transfer", "requested_by")

    def list_context(self, request: HttpRequest, rows: QuerySet[FileRemoval]) -> dict[str, Any]:
        return {"trail": [Link(TRANSFERS.title, TRANSFERS.url())]}

    def badges(self, record: FileRemoval) -> list[Badge]:
        return [verdict_badge(record)]

    def parent(self, record: FileRemoval) -> Model:
        return record.transfer

    def facts(self, record: FileRemoval) -> list[tuple[Any, object]]:
        return [
            *facts(record.transfer, "recipient", "case_count", "confirmed_on", "confirmation_reference"),
            *facts(record, "requested_by", "requested_at", "reason"),
            *facts(record, "decided_by_name", "decided_at", "remarks", "finished_at"),
            *(facts(record, "cases_held") if record.cases_held else []),
        ]


FILE_REMOVALS = register(FileRemovals())
TRANSFERS.add(
    Panel(
        FILE_REMOVALS.title,
        lambda request, transfer: table(
            request, FILE_REMOVALS, transfer.removals.select_related("requested_by")
        ),
        15,
    )
)
