"""What all API routes share: the rule, the limits and the shape of errors."""

import io
from collections.abc import Mapping
from typing import IO, Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.utils.translation import gettext as _
from rest_framework import exceptions, pagination, parsers, permissions
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from office.errors import REFUSALS, Conflict, is_disk_full
from office.web.forms import too_much_to_upload
from office.web.tables import page_number, page_of


class HoldsRight(permissions.BasePermission):
    """A view states its `right`, or `rights` by HTTP method. One that states none is closed."""

    def has_permission(self, request: Request, view: Any) -> bool:
        right = getattr(view, "rights", {}).get(request.method, getattr(view, "right", None))
        return right is not None and right.held_by(request.user)


class Pagination(pagination.PageNumberPagination):
    page_size = 50
    page_size_query_param = "page_size"
    max_page_size = 500

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> list[Any]:
        """As on the pages, counting stops a little past the page."""
        self.request = request
        source = view.resource.source_of_page(request.user) if hasattr(view, "resource") else None
        size = self.get_page_size(request) or self.page_size
        is_filtered = bool(request.GET.keys() - {"page", "page_size", "sort"})
        self.shown = page_of(request, queryset, size=size, source=source, is_filtered=is_filtered)
        if self.shown.number != page_number(request.GET.get("page") or "1"):
            raise exceptions.NotFound(self.invalid_page_message)
        return self.shown.rows

    def _link(self, number: int) -> str:
        assert self.request
        return replace_query_param(self.request.build_absolute_uri(), "page", number)

    def get_paginated_response(self, data: Any) -> Response:
        page = self.shown
        return Response(
            {
                "count": page.count,
                "count_is_exact": page.count_is_exact,
                "next": self._link(page.number + 1) if page.has_next else None,
                "previous": self._link(page.number - 1) if page.number > 1 else None,
                "results": data,
            }
        )

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        described = super().get_paginated_response_schema(schema)
        described["required"].append("count_is_exact")
        described["properties"]["count_is_exact"] = {
            "type": "boolean",
            "description": "False if there are more than `count`.",
        }
        return described


class BoundedJSONParser(parsers.JSONParser):
    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        body = stream.read(limit + 1)
        if len(body) > limit:
            raise exceptions.ParseError(
                _("A JSON request may have at most %(limit)s bytes.") % {"limit": limit}
            )
        try:
            return super().parse(io.BytesIO(body), media_type, parser_context)
        except RecursionError:
            raise exceptions.ParseError(_("The JSON is nested too deeply.")) from None


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    """Every error is `{"detail": text}`; refused input adds `"errors": {field: [texts]}`."""
    from rest_framework.views import exception_handler

    if isinstance(error, REFUSALS):
        field = getattr(error, "field", None) or "non_field_errors"
        body = {"detail": str(error), "errors": {field: getattr(error, "reasons", [str(error)])}}
        return Response(body, status=409 if isinstance(error, Conflict) else 400)
    if isinstance(error, TooManyFilesSent):
        return Response({"detail": too_much_to_upload()}, status=413)
    if isinstance(error, TooManyFieldsSent | RequestDataTooBig):
        limits = {
            "fields": settings.DATA_UPLOAD_MAX_NUMBER_FIELDS,
            "size": settings.DATA_UPLOAD_MAX_MEMORY_SIZE,
        }
        detail = _("Besides its files, a request may have %(fields)s fields and %(size)s bytes.") % limits
        return Response({"detail": detail}, status=413)
    if is_disk_full(error):
        return Response({"detail": _("The server's disk is full. Nothing was saved.")}, status=507)
    response = exception_handler(error, context)
    if response is not None and isinstance(error, exceptions.ValidationError):
        errors = error.detail if isinstance(error.detail, dict) else {"non_field_errors": error.detail}
        response.data = {"detail": _("Some values were not accepted."), "errors": errors}
    return response
