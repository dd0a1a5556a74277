"""What a person or a program is told while the database or the file store is away, or the disk is full."""

import sys

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views import defaults

from office.errors import is_database_away, is_disk_full

RETRY_AFTER_SECONDS = 10


def server_error(request: HttpRequest) -> HttpResponse:
    return _outage(request, sys.exception()) or defaults.server_error(request)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Django takes a session that could not be saved for a fault of the request."""
    return _outage(request, exception) or defaults.bad_request(request, exception)


def _outage(request: HttpRequest, error: BaseException | None) -> HttpResponse | None:
    if is_disk_full(error):
        status, cause = 507, _("The server's disk is full")
    elif is_database_away(error):
        status, cause = 503, _("The database does not answer")
    elif isinstance(error, ConnectionError):
        status, cause = 503, _("The file store does not answer")
    else:
        return None
    advice = _(
        "Try again in a moment, and tell the administrator if it lasts. If you were saving something, first check whether it is there."
    )
    headers = {"Retry-After": str(RETRY_AFTER_SECONDS), "Cache-Control": "no-store"}
    # A page that sends files keeps its form when the answer is not a page.
    if request.path.startswith("/api/") or "X-Upload" in request.headers:
        return JsonResponse({"detail": f"{cause}. {advice}"}, status=status, headers=headers)
    # Without the request, since the frame of a page reads the database.
    page = render_to_string("outage.html", {"heading": cause, "advice": advice})
    return HttpResponse(page, status=status, headers=headers)
