from datetime import timedelta

from rest_framework.test import APIClient

from office import clock
from office.accounts.models import ApiToken
from office.accounts.services.tokens import issue_token
from office.models import AuditEvent
from office.services.users import deactivate_user, reactivate_user
from tests.office.accounts.steps import actions, texts

ACCOUNT = "/api/v1/account/"


def bearing(secret):
    client = APIClient(enforce_csrf_checks=True)
    client.default_format = "json"
    client.credentials(HTTP_AUTHORIZATION=f"Bearer {secret}")
    return client


def test_a_token_is_shown_once_and_works_until_it_is_revoked(office, pages, api):
    session = pages(office.clerk)
    [secret] = texts(session.post("/tokens/new/", {"name": "Skaner"}), "//*[@data-secret]")
    program, revoke = bearing(secret), f"/api/v1/tokens/{ApiToken.objects.get().pk}/revoke/"

    opened = program.post("/api/v1/cases/", {"jrwa_class": office.classes["0050"].pk, "title": "Sprawa"})

    assert opened.status_code == 201
    assert program.get("/account/").status_code == 302
    stored = [*ApiToken.objects.values(), *AuditEvent.objects.values(), dict(session.session)]
    assert secret not in str(stored) + session.get("/tokens/").text
    assert ApiToken.objects.get().last_used_at
    assert api(office.head).post(revoke).status_code == 404
    assert api(office.auditor).post(revoke).status_code == 403
    assert api(office.administrator).post(revoke).status_code == 200
    refused = program.get(ACCOUNT)
    assert (refused.status_code, refused["WWW-Authenticate"]) == (401, "Bearer")
    assert actions("token.") == ["token.issued", "token.revoked"]


def test_a_token_expires_and_ends_with_its_owner(office, api):
    issued = api(office.clerk).post("/api/v1/tokens/", {"name": "Raporty", "is_read_only": True}).json()
    program = bearing(issued["secret"])
    assert program.get("/api/v1/cases/").status_code == 200
    assert program.post("/api/v1/notices/read/").status_code == 403
    for days, status in ((365, 200), (366, 401)):
        with clock.at(clock.today() + timedelta(days)):
            assert program.get(ACCOUNT).status_code == status

    deactivate_user(office.administrator, office.clerk)
    reactivate_user(office.administrator, office.clerk)
    assert program.get(ACCOUNT).status_code == 401


def test_a_token_makes_no_other_credential(office):
    program = bearing(issue_token(office.administrator, name="Kadry").secret)
    assert program.post("/api/v1/tokens/", {"name": "Drugi"}).status_code == 403
    assert program.post(f"/api/v1/users/{office.clerk.pk}/password-link/").status_code == 403
    assert program.patch(f"/api/v1/users/{office.clerk.pk}/", {"post": "specjalista"}).status_code == 200


def test_the_rate_is_limited_for_each_user_apart(office, api, pages, settings):
    settings.API_REQUESTS_A_MINUTE = 3
    answers = [api(office.clerk).get(ACCOUNT) for _ in range(4)]

    assert [answer.status_code for answer in answers] == [200, 200, 200, 429]
    assert 0 < int(answers[-1]["Retry-After"]) <= 60
    assert api(office.colleague).get(ACCOUNT).status_code == 200
    assert pages(office.clerk).get("/account/").status_code == 200
