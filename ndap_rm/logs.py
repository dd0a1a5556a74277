"""Logs as lines of JSON that hold no personal data."""

import json
import logging
import time
import traceback
from collections.abc import Callable, Mapping
from datetime import UTC, datetime

from django.http import HttpRequest
from django.http.response import HttpResponseBase

OWN_LOGGERS = ("ndap_rm", "office", "cases", "archive", "transfer", "disposal", "formats")
WITHHELD = "…"

logger = logging.getLogger("ndap_rm.requests")


def _message(record: logging.LogRecord) -> str:
    """A library may be given names, addresses or paths with tokens, so only numbers are filled in for it."""
    if record.name.startswith(OWN_LOGGERS):
        return record.getMessage()

    def safe(value: object) -> object:
        return value if isinstance(value, int | float) else WITHHELD

    if not isinstance(record.msg, str):
        return type(record.msg).__name__
    if record.name.startswith("django.security") and not record.args:
        return WITHHELD  # These quote the request; the logger's name says what was wrong.
    if isinstance(record.args, Mapping):
        return record.msg % {name: safe(value) for name, value in record.args.items()}
    return record.msg % tuple(map(safe, record.args)) if record.args else record.msg


class JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": _message(record),
            **getattr(record, "facts", {}),
        }
        if match := getattr(getattr(record, "request", None), "resolver_match", None):
            line["route"] = match.view_name
        if record.exc_info and (error := record.exc_info[1]):
            # An error's own text often quotes the value at fault.
            line["error"] = type(error).__name__
            line["stack"] = [
                f"{at.filename}:{at.lineno} {at.name}" for at in traceback.extract_tb(error.__traceback__)
            ]
        return json.dumps(line, ensure_ascii=False)


def log_requests(
    respond: Callable[[HttpRequest], HttpResponseBase],
) -> Callable[[HttpRequest], HttpResponseBase]:
    """Names the route, never the address: a query may hold a surname."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        started = time.monotonic()
        response = respond(request)
        facts = {
            "method": request.method,
            "route": request.resolver_match and request.resolver_match.view_name,
            "status": response.status_code,
            "milliseconds": round(1000 * (time.monotonic() - started)),
        }
        logger.info("request", extra={"facts": facts})
        return response

    return middleware
