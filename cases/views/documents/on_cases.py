"""What a case's page gains: its documents, and all of its metadata."""

from dataclasses import replace

from django.db.models import BigIntegerField
from django.db.models.functions import Coalesce
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from cases.mail.services import registering
from cases.models import Case, Document
from cases.services import describing, lifecycle
from cases.views.case_pages import CASES, check_has_metadata
from cases.views.documents import forms, metadata
from cases.views.documents.pages import DATED, DIRECTION, DOCUMENTS, MARKS, PARTY, TITLED
from office.rights import READ_RECORDS, WORK_ON_RECORDS
from office.web.fragments import table
from office.web.resources import Action, Download, Panel


def _title(document: Document) -> str:
    return f"↳ {document}" if document.parent_id else str(document)


def documents_panel(request: HttpRequest, case: Case) -> str | None:
    """Each dekretacja and akceptacja stands under its letter."""
    return table(
        request,
        DOCUMENTS,
        case.documents.prefetch_related("files").order_by(
            Coalesce("parent", "pk", output_field=BigIntegerField()), "pk"
        ),
        columns=[replace(TITLED, value=_title), DIRECTION, PARTY, DATED, MARKS],
        empty=_("The case has no documents.") if case.is_open else "",
    )


CASES.add(
    Panel(_("Documents"), documents_panel, 10),
    Panel(_("Metadata"), metadata.case_panel, 80),
    Action(
        name="documents",
        label=_("Add a document"),
        right=WORK_ON_RECORDS,
        check=lifecycle.check_work,
        service=registering.register,
        form=forms.AddToCaseForm,
        template=forms.TEMPLATE,
        creates=Document,
        done=_("The document is registered."),
        style="primary",
    ),
    Action(
        name="describe",
        label=_("Edit the metadata"),
        submit=_("Save"),
        right=WORK_ON_RECORDS,
        check=lifecycle.check_edit,
        service=describing.describe_case,
        form=forms.DescribeCaseForm,
        template=forms.TEMPLATE,
        style="more",
    ),
    Download(
        name="metadata.json",
        label=_("Metadata (JSON)"),
        right=READ_RECORDS,
        check=check_has_metadata,
        respond=metadata.send_json,
        in_menu=False,
    ),
)
