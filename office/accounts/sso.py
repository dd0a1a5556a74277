"""OpenID Connect single sign-on: the authorization code flow with PKCE."""

from functools import lru_cache
from typing import Any

import jwt
import requests
from django.conf import settings
from django.core.exceptions import SuspiciousOperation
from django.http import HttpRequest
from mozilla_django_oidc.auth import OIDCAuthenticationBackend
from mozilla_django_oidc.utils import import_from_settings

from office.accounts.services.identities import account_of
from office.models import User

ENDPOINTS = {
    "OIDC_OP_AUTHORIZATION_ENDPOINT": "authorization_endpoint",
    "OIDC_OP_TOKEN_ENDPOINT": "token_endpoint",
    "OIDC_OP_USER_ENDPOINT": "userinfo_endpoint",
    "OIDC_OP_JWKS_ENDPOINT": "jwks_uri",
}
CLOCK_SKEW_SECONDS = 60
# The provider is out of reach, or its answer is not to be trusted.
FAILURES = (requests.RequestException, jwt.PyJWTError, SuspiciousOperation, KeyError)


@lru_cache(maxsize=1)
def _discover(issuer: str) -> dict[str, str]:
    address = f"{issuer.rstrip('/')}/.well-known/openid-configuration"
    response = requests.get(address, timeout=settings.OIDC_TIMEOUT)
    response.raise_for_status()
    described = response.json()
    if described["issuer"] != issuer:
        raise SuspiciousOperation(
            f"The provider calls itself {described['issuer']!r}: mend NDAP_RM_OIDC_ISSUER."
        )
    return {setting: described[key] for setting, key in ENDPOINTS.items()}


def setting(name: str, *default: Any) -> Any:
    """The library's settings, with the endpoints taken from the provider when they are first needed."""
    return (
        _discover(settings.OIDC_ISSUER)[name] if name in ENDPOINTS else import_from_settings(name, *default)
    )


def is_callback(request: HttpRequest, credentials: object = None) -> bool:
    """These sign-ins have no user name, so counting their failures would lock out the whole office."""
    return bool(request.resolver_match and request.resolver_match.view_name == "sso-callback")


class SingleSignOnBackend(OIDCAuthenticationBackend):
    get_settings = staticmethod(setting)

    def __init__(self) -> None:
        """Django makes every backend at each sign-in; one by password must not wait for the provider."""

    def authenticate(self, request: HttpRequest | None, **credentials: Any) -> User | None:
        if not settings.OIDC_ISSUER or not credentials.get("nonce"):
            return None
        super().__init__()
        user: User | None = super().authenticate(request, **credentials)
        return user

    def get_payload_data(self, token: str, key: jwt.PyJWK) -> dict[str, Any]:
        """The library checks neither the audience nor the issuer (OpenID Connect Core 3.1.3.7)."""
        return jwt.decode(
            token,
            key,
            algorithms=[settings.OIDC_RP_SIGN_ALGO],
            audience=settings.OIDC_RP_CLIENT_ID,
            issuer=settings.OIDC_ISSUER,
            leeway=CLOCK_SKEW_SECONDS,
            options={"require": ["exp", "sub"]},
        )

    def get_or_create_user(self, access_token: str, id_token: str, payload: dict[str, Any]) -> User | None:
        claims = payload
        if settings.OIDC_ACCOUNT_CLAIM not in claims:
            claims = self.get_userinfo(access_token, id_token, payload)
            if claims.get("sub") != payload["sub"]:
                raise SuspiciousOperation("The user info is about somebody else.")
        return account_of(claims)

    def get_user(self, user_id: int) -> User | None:
        return User.objects.filter(pk=user_id, is_active=True).first()
