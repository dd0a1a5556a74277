"""Who gets in, and what a browser may do with the pages."""

import os
import secrets
from datetime import timedelta
from typing import Any
from urllib.parse import urlsplit

from ndap_rm.settings.base import INSTALLED_APPS as _OWN_APPS
from ndap_rm.settings.operations import DATA_FOLDER

INSTALLED_APPS = [
    *_OWN_APPS,
    "axes",
    "django_otp",
    "django_otp.plugins.otp_static",
    "django_otp.plugins.otp_totp",
]

# Until `init` has saved it, the key lasts for one process.
SECRET_KEY_FILE = DATA_FOLDER / "secret-key"
SECRET_KEY = SECRET_KEY_FILE.read_text().strip() if SECRET_KEY_FILE.exists() else secrets.token_urlsafe(50)

BASE_URL = (os.environ.get("NDAP_RM_URL") or "http://127.0.0.1:8000").strip().rstrip("/").lower()
_address = urlsplit(BASE_URL)
if _address.scheme not in ("http", "https") or not _address.hostname or any(_address[2:]):
    raise SystemExit(
        "NDAP_RM_URL must be the site's address without a path, such as https://akta.gmina.example"
    )
_host = f"[{_address.hostname}]" if ":" in _address.hostname else _address.hostname
_is_https = _address.scheme == "https"
ALLOWED_HOSTS = [_host, "127.0.0.1", "localhost", "[::1]"]
CSRF_TRUSTED_ORIGINS = [BASE_URL]

# Waitress drops the X-Forwarded headers of every peer but this one, and takes the client's address from them.
_proxy = os.environ.get("NDAP_RM_PROXY") or ("127.0.0.1" if _is_https else "")
PROXY_OPTIONS: dict[str, Any] = (
    {"trusted_proxy": _proxy, "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto"} if _proxy else {}
)
if _is_https:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = True
    SECURE_SSL_HOST = _address.netloc
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
    # The prefix keeps the body's other sites, on sibling hosts, from setting these cookies.
    SESSION_COOKIE_NAME, CSRF_COOKIE_NAME = "__Host-sessionid", "__Host-csrftoken"

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "office.web.middleware.ContentPolicyMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "office.web.middleware.LanguageMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "office.accounts.middleware.SessionGuardMiddleware",
    "office.web.middleware.AccessMiddleware",
    "axes.middleware.AxesMiddleware",
]

LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "sign-in"
SESSION_EXPIRE_AT_BROWSER_CLOSE = True
# Above the longest idle time that an administrator can set.
SESSION_COOKIE_AGE = 24 * 3600
DEMO_PASSWORD = "jarzebina-2011"

AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
    "office.accounts.sso.SingleSignOnBackend",
]
_VALIDATORS = "django.contrib.auth.password_validation"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"{_VALIDATORS}.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": f"{_VALIDATORS}.UserAttributeSimilarityValidator"},
    {"NAME": f"{_VALIDATORS}.CommonPasswordValidator"},
    {"NAME": f"{_VALIDATORS}.NumericPasswordValidator"},
    {"NAME": "office.accounts.validators.VariedPasswordValidator"},
]

# An office shares one address, and a stranger must not lock a clerk out: count the pair.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_CALLABLE = "office.accounts.views.signing_in.locked_out"
AXES_WHITELIST_CALLABLE = "office.accounts.sso.is_callback"
AXES_SENSITIVE_PARAMETERS = ["username", "ip_address", "csrfmiddlewaretoken"]
# The audit trail is the log.
AXES_DISABLE_ACCESS_LOG = True
AXES_VERBOSE = False
OTP_TOTP_ISSUER = "ndap-rm"

OIDC_ISSUER = os.environ.get("NDAP_RM_OIDC_ISSUER", "")
OIDC_RP_CLIENT_ID = os.environ.get("NDAP_RM_OIDC_CLIENT_ID", "")
OIDC_RP_CLIENT_SECRET = os.environ.get("NDAP_RM_OIDC_CLIENT_SECRET", "")
OIDC_ACCOUNT_CLAIM = os.environ.get("NDAP_RM_OIDC_CLAIM") or "email"
OIDC_RP_SIGN_ALGO = "RS256"
OIDC_RP_SCOPES = "openid email profile"
OIDC_AUTHENTICATION_CALLBACK_URL = "sso-callback"
OIDC_USE_PKCE = True
OIDC_TIMEOUT = 10
if OIDC_ISSUER and not (OIDC_RP_CLIENT_ID and OIDC_RP_CLIENT_SECRET):
    raise SystemExit("NDAP_RM_OIDC_ISSUER needs NDAP_RM_OIDC_CLIENT_ID and NDAP_RM_OIDC_CLIENT_SECRET.")

_api_rate = os.environ.get("NDAP_RM_API_RATE") or "6000"
if not _api_rate.isdecimal() or not int(_api_rate):
    raise SystemExit("NDAP_RM_API_RATE must be a number of requests a minute, such as 6000.")
API_REQUESTS_A_MINUTE = int(_api_rate)

REST_FRAMEWORK: dict[str, Any] = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "office.accounts.api_access.BearerAuthentication",
        "office.accounts.api_access.FinishedSessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["office.web.api_policy.HoldsRight"],
    "DEFAULT_THROTTLE_CLASSES": ["office.accounts.api_access.RateLimit"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": [
        "office.web.api_policy.BoundedJSONParser",
        "rest_framework.parsers.MultiPartParser",
    ],
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "office.web.api_policy.Pagination",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "office.web.api_policy.handle_exception",
    "URL_FORMAT_OVERRIDE": None,
}
