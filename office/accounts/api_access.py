"""Who is calling the API, and how often."""

from datetime import timedelta
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _
from drf_spectacular.authentication import SessionScheme
from rest_framework import exceptions
from rest_framework.authentication import SessionAuthentication, TokenAuthentication
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from office import clock
from office.accounts.models import ApiToken
from office.accounts.rates import seconds_to_wait
from office.accounts.selectors import valid_tokens
from office.audit import digest
from office.models import User

NOTE_USE_EVERY = timedelta(minutes=5)
# Without signing in, only the OpenAPI document and its viewer can be reached.
ANONYMOUS_REQUESTS_A_MINUTE = 60


class BearerAuthentication(TokenAuthentication):
    keyword = "Bearer"

    def authenticate(self, request: Request) -> tuple[User, ApiToken] | None:
        found = super().authenticate(request)
        if found and found[1].is_read_only and request.method not in SAFE_METHODS:
            raise exceptions.PermissionDenied(_("This token can only read."))
        return found

    def authenticate_credentials(self, key: str) -> tuple[User, ApiToken]:
        token = valid_tokens().select_related("user").filter(digest=digest(key)).first()
        if token is None:
            raise exceptions.AuthenticationFailed(_("This token is unknown, expired or revoked."))
        if not token.last_used_at or clock.now() - token.last_used_at > NOTE_USE_EVERY:
            ApiToken.objects.filter(pk=token.pk).update(last_used_at=clock.now())
        token.user.came_by_token = True  # type: ignore[attr-defined]
        return token.user, token


class FinishedSessionAuthentication(SessionAuthentication):
    """A password alone is not enough where a code is still due."""

    def authenticate(self, request: Request) -> Any:
        return None if getattr(request, "step_due", "") else super().authenticate(request)


class FinishedSessionScheme(SessionScheme):
    target_class = FinishedSessionAuthentication  # type: ignore[assignment]


class RateLimit(BaseThrottle):
    """By user, not by address: a whole office shares one."""

    def allow_request(self, request: Request, view: Any) -> bool:
        if request.user and request.user.is_authenticated:
            self.seconds = seconds_to_wait(f"api:{request.user.pk}", settings.API_REQUESTS_A_MINUTE)
        else:
            self.seconds = seconds_to_wait(f"api@{request.META['REMOTE_ADDR']}", ANONYMOUS_REQUESTS_A_MINUTE)
        return not self.seconds

    def wait(self) -> float:
        return self.seconds
