"""On an imported case or document: where it came from, what was mended, and its original XML."""

import io

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from cases.models import Case, Document
from cases.views.case_pages import CASES
from cases.views.documents import DOCUMENTS
from office.errors import Refused
from office.models import User
from office.rights import READ_RECORDS
from office.web.fragments import fragment
from office.web.resources import Download, Panel
from office.web.responses import send_file
from transfer.exchange.models import Origin
from transfer.exchange.views.imports import PACKAGE_IMPORTS


def origin_of(record: Case | Document) -> Origin | None:
    origin: Origin | None = getattr(record, "origin", None)
    return origin if origin and origin.path else None


def check_has_original(actor: User, record: Case | Document) -> None:
    if not origin_of(record):
        raise Refused(gettext("No original XML is kept for this record."))


def send_original(request: HttpRequest, record: Case | Document) -> HttpResponseBase:
    origin = record.origin
    return send_file(request, io.BytesIO(origin.xml), origin.path.replace("\\", "/").rpartition("/")[2])


def origin_panel(request: HttpRequest, record: Case | Document) -> str | None:
    if not (origin := origin_of(record)):
        return None
    may_open = PACKAGE_IMPORTS.right.held_by(request.user)
    context = {
        "origin": origin,
        "import_url": PACKAGE_IMPORTS.url_of(origin.package_import) if may_open else "",
        "original_url": (CASES if isinstance(record, Case) else DOCUMENTS).url("original.xml", record),
    }
    return fragment(request, "exchange/origin.html", context)


for resource in (CASES, DOCUMENTS):
    resource.add(
        Panel(_("Imported from a package"), origin_panel, 85),
        Download(
            name="original.xml",
            label=_("Original metadata from the package (XML)"),
            right=READ_RECORDS,
            check=check_has_original,
            respond=send_original,
        ),
    )
