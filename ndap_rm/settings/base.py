"""The apps, pages, language and API."""

from typing import Any

import django_stubs_ext

from formats.i18n import DEFAULT_LANGUAGE, RESOURCES
from ndap_rm import __version__
from ndap_rm.settings import environment

django_stubs_ext.monkeypatch()

INSTALLED_APPS = [
    "ndap_rm",
    "disposal",
    "transfer.exchange",
    "transfer",
    "archive.preservation",
    "archive",
    "cases.search",
    "cases.content",
    "cases.scans",
    "cases.flow",
    "cases.mail",
    "cases.removal",
    "cases",
    "cases.jrwa",
    "office.accounts",
    "office",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "rest_framework",
    "django_filters",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]

ROOT_URLCONF = "ndap_rm.urls"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
AUTH_USER_MODEL = "office.User"
DEBUG = False

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [RESOURCES / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.i18n", "django.templatetags.static", "office.web.tags"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "office.web.navigation.frame",
            ],
        },
    }
]
FORM_RENDERER = "office.web.forms.Renderer"
# Kept in the session, so that a record's title never lies in a cookie.
MESSAGE_STORAGE = "django.contrib.messages.storage.session.SessionStorage"

STATIC_URL = "/static/"
STATICFILES_DIRS = [RESOURCES / "static"]
WHITENOISE_USE_FINDERS = True

LANGUAGE_CODE = environment.choice("NDAP_RM_LANGUAGE", DEFAULT_LANGUAGE, "en")
LANGUAGES = [("pl", "Polski"), ("en", "English")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = [RESOURCES / "locale"]
TIME_ZONE = "Europe/Warsaw"
USE_TZ = True

FILTERS_EMPTY_CHOICE_LABEL = "—"

SPECTACULAR_SETTINGS: dict[str, Any] = {
    "TITLE": "ndap-rm",
    "DESCRIPTION": "Records management for Polish public bodies.",
    "VERSION": __version__,
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    # Choices stay inside their field, so that two fields named `state` need no shared enum.
    "POSTPROCESSING_HOOKS": [],
    # A deep link would be a link inside a button, which screen readers cannot offer.
    "SWAGGER_UI_SETTINGS": {"deepLinking": False},
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
}
