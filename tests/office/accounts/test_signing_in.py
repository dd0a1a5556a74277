import re
import time
from datetime import timedelta
from io import StringIO

import pytest
from axes.models import AccessAttempt
from django.core.management import call_command
from django.db.models import F
from django.test import Client
from django_otp.plugins.otp_totp.models import TOTPDevice

from office import clock
from office.accounts.middleware import SEEN_AT
from office.models import AuditEvent, Body, Job, User
from office.services.users import edit_user
from tests.factories import PASSWORD, run_jobs
from tests.office.accounts.steps import NEW_PASSWORD, TWICE, actions, app_code, is_in, sign_in, texts


def lock_out(username):
    spellings = [username, username.upper(), f" {username}", username.title(), username]
    return [sign_in(typed, "a wrong password")[1].status_code for typed in spellings]


def turn_on_codes(client):
    """The app's key and the recovery codes."""
    [key] = texts(client.get("/account/two-factor/"), "//code[@data-key]")
    assert client.post("/account/two-factor/", {"code": app_code(key, 9)}).status_code == 400
    return key, texts(client.post("/account/two-factor/", {"code": app_code(key)}), "//ul[@class='codes']/li")


def test_signing_in_and_out_is_audited(office):
    client, response = sign_in("Clerk ")
    assert response.url == "/" and is_in(client)
    client.post("/sign-out/")
    assert not is_in(client)
    assert not is_in(sign_in("(system)", "")[0])
    assert actions("session.") == ["session.signed_in", "session.signed_out"]


def test_wrong_passwords_lock_one_user_at_one_address_for_a_while(office, api):
    assert lock_out("clerk") == lock_out("nobody") == [200, 200, 200, 200, 429]

    assert sign_in("clerk")[1].status_code == 429
    assert actions("session.") == ["session.refused"] * 5
    assert "a wrong password" not in str(list(AccessAttempt.objects.values()))
    assert is_in(sign_in("colleague")[0])
    assert is_in(sign_in("clerk", address="127.0.0.2")[0])
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=16))
    assert is_in(sign_in("clerk")[0])

    lock_out("clerk")
    assert api(office.administrator).post(f"/api/v1/users/{office.clerk.pk}/unlock/").status_code == 200
    assert is_in(sign_in("clerk")[0])


@pytest.mark.parametrize("username", ["", "\x00", "ﷺ" * 150, "x" * 5000])
def test_an_odd_user_name_is_only_refused(office, username):
    assert sign_in(username)[1].status_code == 200


def test_changing_a_password_applies_the_rules_and_ends_other_sessions(office):
    client, elsewhere = sign_in("administrator")[0], sign_in("administrator")[0]

    def change(password, current=PASSWORD):
        typed = {"current_password": current, "password": password, "password_again": password}
        return client.post("/account/password/", typed).status_code

    weak = ["za krótkie", "administrator1", "1qaz2wsx3edc", "739105824617", "abcabcabcabcabc"]
    assert [change(password) for password in weak] == [400] * 5
    assert change(NEW_PASSWORD, current="nie to") == 400
    assert change(NEW_PASSWORD) == 302
    assert is_in(client) and not is_in(elsewhere)

    back = {"current_password": NEW_PASSWORD, "password": PASSWORD}
    assert client.post("/api/v1/account/password/", back, "application/json").status_code == 204
    assert is_in(client) and is_in(sign_in("administrator")[0])
    assert [change(NEW_PASSWORD, current) for current in ("nie to", "nie to", PASSWORD)] == [400] * 3


def test_an_administrators_link_works_once_and_expires(office, pages, api, client):
    def issue():
        return api(office.administrator).post(f"/api/v1/users/{office.clerk.pk}/password-link/").json()["url"]

    replaced, session = issue(), pages(office.clerk)
    [link] = texts(
        pages(office.administrator).post(f"/users/{office.clerk.pk}/password-link/"), "//*[@data-secret]"
    )
    lock_out("clerk")

    assert client.get(replaced).status_code == 400
    with clock.at(clock.now() + timedelta(days=3, minutes=1)):
        assert client.post(link, TWICE).status_code == 400
    assert client.post(link, TWICE | {"password_again": PASSWORD}).status_code == 400
    assert client.post(link, TWICE).url == "/sign-in/"
    assert client.post(link, TWICE).status_code == 400
    assert is_in(sign_in("clerk", NEW_PASSWORD)[0]) and not is_in(session)
    assert link.split("/")[-2] not in str(list(AuditEvent.objects.values()))


def test_a_reset_by_email_tells_nothing_and_reaches_only_the_present_address(
    office, client, settings, mailoutbox
):
    assert not texts(client.get("/sign-in/forgotten/"), "//input[@name='email']")
    settings.MAIL_ENABLED, settings.BASE_URL = True, "http://testserver"
    for user in (office.clerk, office.head):
        edit_user(office.system, user, email=f"{user.username}@gmina.example")
    User.objects.filter(pk=office.auditor.pk).update(email="sso@gmina.example", password="!")

    for name in ("Clerk", "clerk", "nobody", "sso", "head"):
        assert client.post("/sign-in/forgotten/", {"email": f"{name}@gmina.example"}).url == "/sign-in/"
    run_jobs()

    assert [mail.to for mail in mailoutbox] == [["clerk@gmina.example"], ["head@gmina.example"]]
    links = [re.search(r"http://\S+", mail.body)[0] for mail in mailoutbox]
    assert links[0].split("/")[-2] not in str(list(Job.objects.values()))
    edit_user(office.system, office.head, email="moved@gmina.example")
    assert [client.post(link, TWICE).status_code for link in links] == [302, 400]
    assert is_in(sign_in("clerk", NEW_PASSWORD)[0])


def test_a_code_is_asked_for_and_counts_once(office, settings):
    client, older = sign_in("clerk")[0], sign_in("clerk")[0]
    key, recovery = turn_on_codes(client)
    assert is_in(client) and not is_in(older) and len(set(recovery)) == 8

    def with_code(code):
        session = sign_in("clerk")[0]
        assert session.get("/account/two-factor/").url.startswith("/sign-in/code/")
        session.post("/sign-in/code/", {"code": code})
        return is_in(session)

    code = app_code(key, 1)
    assert [with_code(f"{code[:3]} {code[3:]}"), with_code(code)] == [True, False]
    assert [with_code(recovery[0].upper()), with_code(recovery[0])] == [True, False]
    assert actions("session.")[2:] == ["session.signed_in", "session.refused"] * 2

    TOTPDevice.objects.update(last_t=-1, throttling_failure_count=10)
    assert not with_code(app_code(key))
    TOTPDevice.objects.update(throttling_failure_count=0)
    owing = sign_in("clerk")[0]
    assert client.post("/account/two-factor/off/", {"code": app_code(key, 1)}).status_code == 302
    assert is_in(client) and not is_in(owing)
    assert is_in(sign_in("clerk")[0])


def test_a_role_can_be_made_to_use_codes(office, api):
    client, administrator = sign_in("manager")[0], api(office.administrator)
    assert administrator.patch("/api/v1/sign-in-policy/1/", {"two_factor_roles": ["records_manager"]}).json()

    assert not is_in(client) and is_in(sign_in("clerk")[0])
    assert client.get("/units/").url == "/account/two-factor/?next=/units/"
    turn_on_codes(client)
    assert is_in(client)

    assert administrator.post(f"/api/v1/users/{office.manager.pk}/reset-two-factor/").status_code == 200
    assert client.get("/").url == "/sign-in/?next=/"
    assert sign_in("manager")[0].get("/").url.startswith("/account/two-factor/")


def test_a_command_lets_in_an_administrator_who_lost_everything(office, client):
    turn_on_codes(sign_in("administrator")[0])
    lock_out("administrator")
    out = StringIO()

    call_command("reset_access", "Administrator", "--two-factor", stdout=out)

    client.post(out.getvalue().strip(), TWICE)
    assert is_in(sign_in("administrator", NEW_PASSWORD)[0])


def test_an_idle_session_ends_and_polling_does_not_keep_it(office):
    def idle(client, minutes):
        session = client.session
        session[SEEN_AT] -= minutes * 60
        session.save()

    client = sign_in("clerk")[0]
    idle(client, 59)
    assert client.get("/account/still-here").status_code == 204
    assert time.time() - client.session[SEEN_AT] < 60
    idle(client, 59)
    client.get("/jobs/1/progress")
    idle(client, 2)
    assert "bezczynności" in client.get("/", follow=True).text
    assert not is_in(client)


def test_only_a_demo_lists_its_accounts(office, settings):
    assert "other_clerk" not in Client().get("/sign-in/").text
    assert settings.DEMO_PASSWORD not in Client().get("/sign-in/?as=clerk").text
    Body.objects.update(is_demo=True)
    assert "other_clerk" in Client().get("/sign-in/").text
