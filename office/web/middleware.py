from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import translation
from django.utils.cache import add_never_cache_headers

from office.errors import REFUSALS
from office.memory import remembering
from office.rights import Right

PAGE_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; font-src 'self'; "
    "connect-src 'self'; media-src 'self'; frame-src 'self'; object-src 'self'; form-action 'self'; "
    "base-uri 'none'"
)
FILE_POLICY = "sandbox; default-src 'none'"
# Browsers refuse to start their PDF viewer in a sandbox; it has one of its own.
PDF_POLICY = "default-src 'none'; object-src 'self'; frame-src 'self'"


class Middleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response


class LanguageMiddleware(Middleware):
    """Polish unless the user chose otherwise; a program chooses with Accept-Language."""

    def __call__(self, request: HttpRequest) -> HttpResponse:
        code = request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME)
        if request.path.startswith("/api/"):
            code = translation.get_language_from_request(request)
        with translation.override(code if code in dict(settings.LANGUAGES) else settings.LANGUAGE_CODE):
            return self.get_response(request)


class ContentPolicyMiddleware(Middleware):
    """Only our own pages run in the site's origin. A view may set a policy of its own."""

    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.get_response(request)
        media_type = response.get("Content-Type", "").partition(";")[0].strip().lower()
        is_file = response.streaming or response.has_header("Content-Disposition")
        if is_file and media_type.endswith(("script", "/css")):
            # The pages trust scripts and styles from this origin, so an uploaded one must not pass for one.
            response["Content-Type"] = "application/octet-stream"
        if media_type == "text/html" and not is_file and not response.has_header("Content-Security-Policy"):
            ancestors = "'self'" if response.get("X-Frame-Options") == "SAMEORIGIN" else "'none'"
            response["Content-Security-Policy"] = f"{PAGE_POLICY}; frame-ancestors {ancestors}"
        else:
            policy = PDF_POLICY if media_type == "application/pdf" else FILE_POLICY
            response.setdefault("Content-Security-Policy", policy)
            response.setdefault("X-Frame-Options", "SAMEORIGIN")
        return response


class AccessMiddleware(Middleware):
    def __call__(self, request: HttpRequest) -> HttpResponse:
        with remembering(request.method in ("GET", "HEAD")):
            response = self.get_response(request)
        if not response.has_header("Cache-Control"):
            add_never_cache_headers(response)
        return response

    def process_view(self, request: HttpRequest, view: Any, *_arguments: Any) -> HttpResponse | None:
        right: Right | None = getattr(view, "right", None)
        if right is None:
            if hasattr(view, "cls"):
                return None  # The API signs in by its own means, and `HoldsRight` applies the rule.
            raise PermissionDenied
        if not right.public and not request.user.is_authenticated:
            return redirect_to_login(request.get_full_path())
        right.require(request.user)
        return None

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if isinstance(exception, REFUSALS):
            return render(request, "400.html", {"exception": str(exception)}, status=400)
        return None
