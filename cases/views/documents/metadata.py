"""A record's whole metadata, on its page and as files."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from django.http import HttpRequest, JsonResponse, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.utils.html import format_html, format_html_join
from django.utils.http import content_disposition_header
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from cases.description import as_json, describe_case, describe_document, own_metadata, with_descriptions
from cases.models import Case, CaseState, Document
from cases.selectors.visibility import visible_cases
from cases.services import documents
from cases.services.filing import require_kept
from cases.views.documents.elements import DATES, Part, items_of, parts_of
from formats.dates import display_date
from formats.metadata.labels import element_names
from formats.metadata.model import Metadata
from formats.metadata.xml import MetadataError, write_metadata
from formats.package.files import PackageFile
from formats.package.single import single_xml
from office import store
from office.errors import Refused
from office.models import User
from office.web.access import actor_of
from office.web.fragments import fragment
from office.web.responses import send_written


def _shown(part: Part, value: Any) -> SafeString:
    if not part.element:
        text = display_date(value) if part.name in DATES else part.choices.get(value, value)
        return format_html("{}", text)
    lines = (
        ("nested" if inner.element else "", inner.label, _shown(inner, item))
        for inner in parts_of(part.element)
        for item in items_of(inner, value.get(inner.name))
    )
    template = '<li class="{}"><span class="quiet">{}:</span> {}</li>'
    return format_html("<ul>{}</ul>", format_html_join("", template, lines))


def _elements(metadata: Metadata) -> Iterator[tuple[str, list[SafeString]]]:
    values = as_json(metadata)
    for part in parts_of(Metadata):
        if items := items_of(part, values.get(part.name)):
            yield part.label, [_shown(part, item) for item in items]


def _panel(request: HttpRequest, metadata: Metadata) -> str:
    xml = ""
    with suppress(MetadataError):
        xml = write_metadata(metadata).decode()
    return fragment(request, "documents/metadata.html", {"elements": list(_elements(metadata)), "xml": xml})


def _described(request: HttpRequest, document: Document) -> Metadata:
    cases = visible_cases(actor_of(request)).filter(filings__document=document).order_by("pk")
    whole = with_descriptions(Document.objects.all()).get(pk=document.pk)
    return describe_document(whole, list(cases.exclude(state=CaseState.DESTROYED)))


def document_panel(request: HttpRequest, document: Document) -> str | None:
    return _panel(request, _described(request, document)) if document.is_kept else None


def case_panel(request: HttpRequest, case: Case) -> str | None:
    return None if case.state == CaseState.DESTROYED else _panel(request, describe_case(case))


def check_kept(actor: User, document: Document) -> None:
    require_kept(document)


def check_complete(actor: User, document: Document) -> None:
    require_kept(document)
    if missing := own_metadata(document).missing():
        names = ", ".join(element_names()[name].lower() for name in missing)
        raise Refused(_("The metadata is incomplete. It lacks: %(elements)s.") % {"elements": names})


def check_whole(actor: User, document: Document) -> None:
    check_complete(actor, document)
    if not document.files.exclude(stored=None).exists():
        raise Refused(_("The document has no file."))


def send_xml(request: HttpRequest, document: Document) -> HttpResponseBase:
    xml = write_metadata(_described(request, document))
    return send_written(request, f"{document.identifier}-metadane.xml", lambda out: out.write(xml))


def send_json(request: HttpRequest, record: Document | Case) -> HttpResponseBase:
    metadata = describe_case(record) if isinstance(record, Case) else _described(request, record)
    return JsonResponse(as_json(metadata), json_dumps_params={"ensure_ascii": False})


def send_whole(request: HttpRequest, document: Document) -> HttpResponseBase:
    """Poz. 1517 § 2: the metadata and the content in one XML file."""
    files = []
    for file in document.files.select_related("stored"):
        documents.read_file(actor_of(request), file).close()
        assert file.stored
        files.append(PackageFile(file.name, file.size, file.sha256, partial(store.open_file, file.stored)))
    headers = {
        "Content-Type": "application/xml",
        "Content-Disposition": content_disposition_header(True, f"{document.identifier}.xml"),
    }
    return StreamingHttpResponse(single_xml(_described(request, document), files), headers=headers)
