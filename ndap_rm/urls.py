"""Each app's `views` declares its resources, and may list other routes in `urlpatterns`."""

from importlib import import_module

from django.apps import apps
from django.urls import URLPattern, URLResolver, include, path
from django.utils.module_loading import module_has_submodule
from django.views.i18n import set_language
from drf_spectacular.views import SpectacularSwaggerSplitView

from office.rights import PUBLIC
from office.web import api, api_document, outages, pages
from office.web.access import allow
from office.web.resources import RESOURCES

PROJECT_PACKAGES = ("ndap_rm", "disposal", "transfer", "archive", "cases", "office")

handler400 = outages.bad_request
handler404 = api_document.not_found
handler500 = outages.server_error
urlpatterns: list[URLPattern | URLResolver] = [
    path("language/", allow(PUBLIC)(set_language), name="set-language"),
    path("api/schema/", allow(PUBLIC)(api_document.DocumentView.as_view()), name="api-schema"),
    path(
        "api/docs/",
        allow(PUBLIC)(SpectacularSwaggerSplitView.as_view(url_name="api-schema")),
        name="api-docs",
    ),
]
for config in reversed(list(apps.get_app_configs())):
    if config.name.startswith(PROJECT_PACKAGES) and module_has_submodule(config.module, "views"):
        urlpatterns += getattr(import_module(f"{config.name}.views"), "urlpatterns", [])
for resource in RESOURCES.values():
    urlpatterns += [
        path(f"{resource.name}/", include((pages.routes(resource), resource.name))),
        path(f"api/v1/{resource.name}/", include((api.routes(resource), f"api-{resource.name}"))),
    ]
