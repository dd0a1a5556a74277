"""The OpenAPI document, and the answer to an address that it does not list."""

import threading
from functools import cache
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import translation
from django.utils.translation import gettext as _
from django.views import defaults
from drf_spectacular.utils import extend_schema
from drf_spectacular.views import SpectacularAPIView
from rest_framework.request import Request

_turn = threading.Lock()


@cache
def _described(language: str) -> dict[str, Any]:
    with translation.override(language):
        return SpectacularAPIView.generator_class().get_schema(public=True)


@cache
def _rendered(language: str, renderer: Any) -> bytes:
    with translation.override(language):
        return renderer().render(_described(language), renderer_context={})


class DocumentView(SpectacularAPIView):
    """Anybody may ask for it and it takes seconds to make, so each form of it is made once."""

    @extend_schema(exclude=True)
    def get(self, request: Request) -> HttpResponse:
        renderer: Any = type(request.accepted_renderer)
        with _turn:
            content = _rendered(translation.get_language(), renderer)
        return HttpResponse(content, content_type=request.accepted_renderer.media_type)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": _("There is no such route.")}, status=404)
    return defaults.page_not_found(request, exception)
