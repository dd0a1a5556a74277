"""Exports for another system."""

import io
from collections.abc import Iterator
from functools import partial
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.translation import gettext_lazy as _

from cases.selectors.visibility import visible_cases
from cases.views.case_pages import CASES
from office import attachments
from office.models import User
from office.rights import KEEP_ARCHIVE, WORK_ON_RECORDS
from office.web.access import actor_of
from office.web.display import Badge, Link, facts, size
from office.web.fragments import table
from office.web.history import HISTORY
from office.web.navigation import Duty, duties, in_menu
from office.web.resources import Action, Download, Panel, Resource, register
from office.web.responses import send_file
from office.web.tables import Column
from transfer.exchange import exporting
from transfer.exchange.models import Export, State
from transfer.exchange.serializers import ExportSerializer
from transfer.exchange.services import exports
from transfer.exchange.views import shared

EXPLANATION = _(
    "You get a package of the documents and their XML metadata, and the change history. "
    "The records stay here as they are. The export is recorded in the audit trail."
)


def send_stored(name: str, request: HttpRequest, export: Export) -> HttpResponseBase:
    stored = exports.note_download(actor_of(request), export, name)
    return send_file(request, attachments.open_for_download(stored), name, sha256=stored.sha256)


def send_checksum(request: HttpRequest, export: Export) -> HttpResponseBase:
    line = f"{export.sha256}  {exports.PACKAGE}\n"
    return send_file(request, io.BytesIO(line.encode()), f"{exports.PACKAGE}.sha256", media_type="text/plain")


def state_badge(export: Export) -> Badge:
    return Badge(_("Copy deleted")) if export.discarded_on else shared.state_badge(export)


def cases_panel(request: HttpRequest, export: Export) -> str | None:
    return table(request, CASES, visible_cases(actor_of(request)).filter(export_items__export=export))


class Exports(Resource[Export]):
    name = "exports"
    model = Export
    title = _("Exports")
    right = WORK_ON_RECORDS
    serializer = ExportSerializer
    introduction = _("Copies of records for another system. Only you can download your exports.")
    empty = _("You have no exports. Choose “Export for another system” in a case, or on the list of cases.")
    detail_template = "exchange/export.html"
    columns = [
        shared.NUMBER,
        Column(_("State"), state_badge, ["state"]),
        Column(_("Cases"), "case_count", style="number"),
        Column(_("Documents"), "document_count", style="number"),
        Column(_("Size"), lambda export: size(export.size) if export.size else None, style="number"),
        shared.ADDED,
    ]
    list_actions = [
        Action(
            name="office",
            label=_("Export the whole office"),
            right=KEEP_ARCHIVE,
            service=exports.export_office,
            creates=Export,
            explanation=_(
                "Every case and document that you may see goes in one package, which takes as much room on the "
                "server as they do. The records stay here as they are. The export is recorded in the audit trail."
            ),
            done=_("Export ordered"),
        )
    ]
    actions = [shared.discarding(_("Delete the export"), _("The records themselves stay."), WORK_ON_RECORDS)]
    downloads = [
        Download(
            name=name,
            label=label,
            right=WORK_ON_RECORDS,
            check=exports.check_download,
            respond=respond,
            in_menu=False,
        )
        for name, label, respond in (
            ("package.tar", _("Package (tar)"), partial(send_stored, exports.PACKAGE)),
            ("package.tar.sha256", _("Checksum"), send_checksum),
            ("history.jsonl", _("Change history (JSON Lines)"), partial(send_stored, exporting.HISTORY)),
        )
    ]
    panels = [Panel(_("Cases"), cases_panel, 10), HISTORY]

    def visible(self, user: User) -> QuerySet[Export]:
        return Export.objects.filter(added_by=user)

    def subheading(self, record: Export) -> Any:
        return _("The whole office") if record.is_whole_office else ""

    def badges(self, record: Export) -> list[Badge]:
        return [state_badge(record)]

    def facts(self, record: Export) -> list[tuple[Any, object]]:
        if record.state != State.DONE:
            return shared.keeping_facts(record)
        return [
            *facts(record, "case_count", "document_count"),
            (_("Size"), size(record.size)),
            *shared.keeping_facts(record),
        ]

    def page_context(self, request: HttpRequest, record: Export) -> dict[str, Any]:
        is_open = self.downloads[0].is_open_to(actor_of(request), record)
        return {"files": [Link(d.label, self.url(d.name, record)) for d in self.downloads] if is_open else []}


EXPORTS = register(Exports())
in_menu(EXPORTS, "tools", 70)

_EXPORT = partial(
    Action,
    name="export",
    label=_("Export for another system"),
    right=WORK_ON_RECORDS,
    creates=Export,
    explanation=EXPLANATION,
    done=_("The export is ordered. You will get a notice when it is ready."),
)
CASES.add(_EXPORT(service=exports.export_case, check=exports.check_export_case, style="more"))
CASES.add_to_list(_EXPORT(service=exports.export_cases, on_rows=True, style="more"))


@duties(WORK_ON_RECORDS)
def exports_ready(user: User) -> Iterator[Duty]:
    ready = Export.objects.filter(added_by=user, state=State.DONE, discarded_on=None).count()
    yield Duty(_("My exports, ready to download"), EXPORTS.url(), ready, "neutral")
