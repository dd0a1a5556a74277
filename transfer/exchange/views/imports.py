"""Importing another system's package."""

from collections.abc import Iterator
from datetime import date
from typing import Any

import django_filters
from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from cases.models import DueAction
from cases.selectors.visibility import visible_cases
from cases.views.case_pages import CASES
from cases.views.documents import DOCUMENTS
from office.models import User
from office.rights import KEEP_ARCHIVE, OVERSEE_ARCHIVE
from office.web.access import actor_of
from office.web.display import Badge, facts
from office.web.forms import ActionForm, UploadField
from office.web.fragments import table
from office.web.history import HISTORY
from office.web.navigation import Duty, duties, in_menu
from office.web.resources import Action, Panel, Resource, register
from office.web.tables import Column
from transfer.exchange.models import PackageImport, State
from transfer.exchange.serializers import PackageImportSerializer
from transfer.exchange.services import imports
from transfer.exchange.views import shared
from transfer.exchange.views.findings import FINDINGS, IMPORT_COLUMNS, REPORT


class UploadPackageForm(ActionForm):
    package = UploadField(label=_("Package (tar or zip)"))


class LoadPackageForm(ActionForm):
    skip_unreadable = forms.BooleanField(
        label=_("Leave out the records that cannot be read"),
        help_text=_("Their cases will be incomplete until you import a mended package."),
        required=False,
    )

    def prepare(self) -> None:
        if self.subject and not self.subject.unreadable_count:
            self.fields["skip_unreadable"].widget = forms.HiddenInput()


def load_explanation(record: PackageImport) -> str:
    return gettext(
        "New cases: %(cases)s. New documents: %(documents)s. They become this office's closed records, "
        "and can leave it only by disposal or transfer. The import cannot be taken back."
    ) % {"cases": record.new_case_count, "documents": record.new_document_count}


def cases_panel(request: HttpRequest, record: PackageImport) -> str | None:
    cases = visible_cases(actor_of(request)).filter(origin__package_import=record)
    return table(request, CASES, cases.order_by("pk"))


def loose_documents_panel(request: HttpRequest, record: PackageImport) -> str | None:
    documents = DOCUMENTS.visible(actor_of(request)).filter(origin__package_import=record, filings=None)
    return table(request, DOCUMENTS, documents) if record.state != State.LOADING else None


def findings_panel(request: HttpRequest, record: PackageImport) -> str | None:
    return table(request, FINDINGS, record.findings.all(), columns=IMPORT_COLUMNS)


class PackageImportFilters(django_filters.FilterSet):
    state = django_filters.ChoiceFilter(label=_("State"), choices=State.choices)


class PackageImports(Resource[PackageImport]):
    name = "package-imports"
    model = PackageImport
    title = _("Importing packages")
    right = OVERSEE_ARCHIVE
    serializer = PackageImportSerializer
    filters = PackageImportFilters
    introduction = _(
        "Take in an archival package from another system as closed cases. You see a preview first."
    )
    empty = _("No package has been imported yet. Begin with “Import a package”.")
    detail_template = "exchange/import.html"
    columns = [
        shared.NUMBER,
        shared.FILE,
        Column(_("State"), shared.state_badge, ["state"]),
        Column(_("New cases"), "new_case_count", style="number"),
        Column(_("New documents"), "new_document_count", style="number"),
        Column(_("Added by"), "added_by"),
        shared.ADDED,
    ]
    list_actions = [
        Action(
            name="new",
            label=_("Import a package"),
            submit=_("Show the preview"),
            right=KEEP_ARCHIVE,
            service=imports.upload_package,
            form=UploadPackageForm,
            creates=PackageImport,
            explanation=_("Nothing is imported until you have seen the preview and agreed."),
            done=_("The file has been received."),
            style="primary",
        )
    ]
    actions = [
        Action(
            name="load",
            label=_("Import the records"),
            right=KEEP_ARCHIVE,
            check=imports.check_load,
            service=imports.order_load,
            form=LoadPackageForm,
            explanation=load_explanation,
            done=_("Import of the package ordered"),
            style="primary",
        ),
        shared.discarding(
            _("Delete the package and its report"), _("Records that have been imported stay."), KEEP_ARCHIVE
        ),
    ]
    downloads = [REPORT]
    panels = [
        Panel(_("Imported cases"), cases_panel, 10),
        Panel(_("Imported documents that are in no case"), loose_documents_panel, 20),
        Panel(_("Warnings and mends"), findings_panel, 30),
        HISTORY,
    ]

    def visible(self, user: User) -> QuerySet[PackageImport]:
        return PackageImport.objects.select_related("added_by")

    def subheading(self, record: PackageImport) -> str:
        return record.name

    def badges(self, record: PackageImport) -> list[Badge]:
        return [shared.state_badge(record)]

    def facts(self, record: PackageImport) -> list[tuple[Any, object]]:
        if not record.document_count and not record.case_count:
            return shared.keeping_facts(record)
        known_cases = record.case_count - record.new_case_count
        known_documents = record.document_count - record.new_document_count
        return [
            *(
                facts(record, "new_case_count", "new_document_count")
                if record.state != State.ABANDONED
                else []
            ),
            (_("Cases that were here already"), known_cases or None),
            (_("Documents that were here already"), known_documents or None),
            *facts(record, "mend_count"),
            (_("Unreadable records"), record.unreadable_count or None),
            *shared.keeping_facts(record),
        ]

    def page_context(self, request: HttpRequest, record: PackageImport) -> dict[str, Any]:
        if record.state == State.DONE:
            waiting = record.origins.filter(case__due_action=DueAction.UNDECIDED)
            return {"undecided": waiting.count()}
        rows = record.preview.get("cases", []) if record.state == State.PREVIEW else []
        return {
            "undecided": record.undecided_count if rows else 0,
            "previewed": [
                row | {name: date.fromisoformat(row[name]) for name in ("opened_on", "closed_on")}
                for row in rows
            ],
        }


PACKAGE_IMPORTS = register(PackageImports())
in_menu(PACKAGE_IMPORTS, "archive", 24)


@duties(KEEP_ARCHIVE)
def packages_waiting(user: User) -> Iterator[Duty]:
    waiting = PackageImport.objects.filter(state=State.PREVIEW).count()
    yield Duty(
        _("Uploaded packages to look over and import"), f"{PACKAGE_IMPORTS.url()}?state=preview", waiting
    )
