"""Every route, for every role. Routes are found in the URL configuration, so new ones need no entry here."""

import io
import re
import zipfile
from dataclasses import dataclass

import pytest
from django.http import HttpResponse
from django.test import Client
from django.urls import URLResolver, get_resolver, path
from rest_framework.response import Response
from rest_framework.views import APIView

from office.models import Role
from office.rights import Right
from office.web.api_policy import HoldsRight
from tests.factories import content_of, make_case, make_document, run_jobs, upload

# Opening a route to the world takes a line here.
PUBLIC_ROUTES = {
    "api-docs", "api-schema", "forgotten-password", "health", "ready", "set-language", "set-password",
    "setup", "setup-administrator", "sign-in", "sign-out", "sso", "sso-callback",
}  # fmt: skip
# The auditor changes no record. Each write that is open to them takes a line here.
AUDITOR_MAY_POST = {
    # Their own account and jobs.
    "api-account-password", "api-jobs:retry", "api-notices:read", "api-tokens:list", "api-tokens:revoke",
    "api-jobs:acknowledge",
    # Checking the store, and asking to see paper.
    "api-jobs:verify", "api-access-requests:withdraw", "api-access-requests:list", "api-cases:request-access",
}  # fmt: skip
PEOPLE = {
    Role.CLERK: "other_clerk",
    Role.HEAD_OF_UNIT: "other_head",
    Role.RECORDS_MANAGER: "manager",
    Role.ARCHIVE_LIAISON: "liaison",
    Role.ADMINISTRATOR: "administrator",
    Role.AUDITOR: "auditor",
}
SECRET = "Zxqvoltaire"
NO_SUCH_ID = 999_999


@dataclass(frozen=True)
class Route:
    name: str
    pattern: str
    method: str
    right: Right | None
    is_api: bool

    def url(self, ids):
        kind = self.pattern.removeprefix("api/v1/").partition("/")[0]
        return "/" + re.sub("<[^>]+>", str(ids.get(kind, NO_SUCH_ID)), self.pattern)


def routes(patterns=None, prefix="", namespace=""):
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        pattern = prefix + str(entry.pattern)
        if isinstance(entry, URLResolver):
            yield from routes(
                entry.url_patterns, pattern, f"{entry.namespace}:" if entry.namespace else namespace
            )
            continue
        view, name = entry.callback, f"{namespace}{entry.name}"
        if hasattr(view, "right") or not hasattr(view, "cls"):
            # A page has one rule for all methods.
            yield Route(name, pattern, "GET", getattr(view, "right", None), is_api=False)
            continue
        for method in ("GET", "POST", "PUT", "PATCH", "DELETE"):
            if hasattr(view.cls, method.lower()):
                right = getattr(view.cls, "rights", {}).get(method, getattr(view.cls, "right", None))
                is_enforced = HoldsRight in view.cls.permission_classes
                yield Route(name, pattern, method, right if is_enforced else None, is_api=True)


def unpacked(body):
    """A spreadsheet is a ZIP, which would hide its words."""
    if not body.startswith(b"PK"):
        return body
    with zipfile.ZipFile(io.BytesIO(body)) as archive:
        return b"".join(map(archive.read, archive.namelist()))


def test_every_route_states_its_rule():
    found = list(routes())

    assert [route for route in found if not isinstance(route.right, Right)] == []
    assert {route.name for route in found if route.right.public} == PUBLIC_ROUTES
    assert {r.name for r in found if r.method != "GET" and Role.AUDITOR in r.right.roles} == AUDITOR_MAY_POST
    assert {route.right.roles for route in found if route.name == "cases:list"} == {
        frozenset(Role.values) - {Role.ADMINISTRATOR}
    }


def test_nothing_else_answers_before_signing_in(office, client):
    for route in routes():
        if not route.right.public:
            response = client.generic(route.method, route.url({}))
            answer = response.status_code, response.get("Location", "").partition("?")[0]
            assert answer == ((401, "") if route.is_api else (302, "/sign-in/")), route


@pytest.mark.parametrize("role", Role.values)
def test_each_role_gets_what_the_rules_say_and_no_glimpse_of_a_restricted_case(office, pages, role):
    case = make_case(office, title=SECRET, documents=0, is_restricted=True)
    document = make_document(office.clerk, case, SECRET, [upload(f"{SECRET}.txt", SECRET.encode())])
    run_jobs()
    ids = {"cases": case.pk, "documents": document.pk, "files": document.files.get().pk}
    client, glimpses = pages(getattr(office, PEOPLE[role])), set()

    for route in routes():
        # Printing a list is slow, and shows the rows that its page does.
        is_held = role in route.right.roles
        if route.right.public or (is_held and route.pattern.endswith(".pdf") and "<" not in route.pattern):
            continue
        response = client.generic(route.method, route.url(ids))
        if not is_held:
            assert response.status_code == 403, route
            continue
        assert response.status_code < 500 and response.status_code != 401, route
        assert not response.get("Location", "").startswith("/sign-in/"), route
        body = content_of(response) if response.streaming else response.content
        if SECRET.encode() in unpacked(body):
            glimpses.add(route.name)

    if role == Role.AUDITOR:
        assert {
            "cases:detail",
            "api-documents:list",
            "api-files:content",
            "audit-events:list.xlsx",
        } <= glimpses
    else:
        assert glimpses == set()


class Unruled(APIView):
    def get(self, request):
        return Response()


urlpatterns = [path("page/", lambda request: HttpResponse()), path("api/", Unruled.as_view())]


def test_a_route_without_a_rule_is_found_and_closed(office, settings):
    assert [route.right for route in routes(urlpatterns)] == [None, None]
    settings.ROOT_URLCONF = type("Urls", (), {"urlpatterns": [*urlpatterns, *get_resolver().url_patterns]})
    client = Client()
    client.force_login(office.administrator)
    assert [client.get(url).status_code for url in ("/page/", "/api/")] == [403, 403]
