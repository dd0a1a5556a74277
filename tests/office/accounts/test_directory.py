from datetime import date, timedelta

import pytest
from django.core.exceptions import PermissionDenied

from formats.signs import parse_sign
from office import audit, clock
from office.errors import Refused
from office.models import AuditEvent, Notice, Substitution, Unit, User
from office.notices import notify
from office.services.substitutions import appoint_deputy
from office.services.units import create_unit, edit_unit
from tests.crawl import crawl
from tests.factories import make_case
from tests.office.accounts.steps import actions, is_in, texts

PERSON = {
    "username": "JNowak",
    "first_name": "Jan",
    "last_name": "Nowak",
    "post": "referent",
    "roles": ["clerk"],
}


def faults(response):
    assert response.status_code == 400, response.json()
    return list(response.json()["errors"])


def test_the_body_is_edited_with_checks_and_without_overwriting(office, api):
    client, url = api(office.administrator), "/api/v1/body/1/"
    assert faults(client.patch(url, {"regon": "123456789"})) == ["regon"]
    assert faults(client.patch(url, {"postcode": "1234"})) == ["postcode"]

    body = client.patch(url, {"regon": "123 456 785", "postcode": "95100", "revision": 1}).json()

    assert (body["regon"], body["postcode"], body["head_name"]) == ("123456785", "95-100", "Jan Wójcicki")
    assert client.patch(url, {"name": "Inny", "revision": 1}).status_code == 409
    assert audit.details_of(AuditEvent.objects.get())["postcode"] == {"from": "00-001", "to": "95-100"}


def test_units_make_a_tree_and_renaming_rewrites_no_sign(office, api):
    client, case = api(office.administrator), make_case(office, documents=0)
    child = client.post(
        "/api/v1/units/", {"symbol": "OR-II", "name": "Kadry", "parent": office.unit.pk}
    ).json()
    url = f"/api/v1/units/{office.unit.pk}/"

    assert faults(client.patch(url, {"parent": child["id"]})) == ["parent"]
    for symbol in ("gk", "G-K", "O.R", "12", "A B"):
        assert faults(client.patch(url, {"symbol": symbol})) == ["symbol"]
    assert client.patch(url, {"symbol": "ORG"}).json()["name"] == "Referat Organizacyjny"

    case.refresh_from_db()
    assert case.sign.startswith("OR.")
    assert actions("unit.") == ["unit.created", "unit.edited"]


def test_every_accepted_symbol_can_be_read_back_from_a_sign(office):
    for symbol in ("Ś", "WOŚ-II", "KDIT2-2", "RO-101", "1A"):
        unit = create_unit(office.administrator, symbol=symbol, name="Wydział")
        assert parse_sign(f"{unit.symbol}.0050.1.2025").unit == symbol


def test_a_symbol_belongs_to_one_unit_within_a_year(office):
    Unit.objects.filter(symbol="GK").update(closed_on=date(2030, 3, 1))
    with clock.at(date(2030, 6, 1)):
        edit_unit(office.administrator, office.unit, symbol="ORG")
        for symbol in ("GK", "OR"):
            with pytest.raises(Refused):
                create_unit(office.administrator, symbol=symbol, name="Nowy")
    with clock.at(date(2031, 1, 1)):
        for symbol in ("GK", "OR"):
            create_unit(office.administrator, symbol=symbol, name="Nowy")


def test_a_user_is_created_edited_deactivated_and_never_deleted(office, api, pages):
    client = api(office.administrator)
    assert faults(client.post("/api/v1/users/", PERSON)) == ["unit"]
    person = PERSON | {"unit": office.unit.pk}
    for username in ("Clerk", "(system)"):
        assert faults(client.post("/api/v1/users/", person | {"username": username})) == ["username"]
    user = User.objects.get(pk=client.post("/api/v1/users/", person).json()["id"])
    url, session = f"/api/v1/users/{user.pk}/", pages(user)
    assert (user.username, user.has_usable_password()) == ("jnowak", False)

    assert client.patch(url, {"roles": ["head_of_unit", "clerk"]}).json()["roles"] == [
        "clerk",
        "head_of_unit",
    ]
    assert client.get("/api/v1/users/?role=head_of_unit&q=nowak").json()["count"] == 1
    assert "Referent → Referent, Kierownik" in pages(office.administrator).get(f"/users/{user.pk}/").text
    appoint_deputy(office.clerk, deputy=user, starts_on=clock.today(), ends_on=clock.today())
    assert client.delete(url).status_code in (403, 405)
    assert client.post(f"{url}deactivate/").json()["is_active"] is False
    assert not Substitution.objects.exists()
    assert client.post(f"{url}reactivate/").json()["is_active"] is True

    assert not is_in(session)
    assert actions("user.") == ["user.created", "user.edited", "user.deactivated", "user.reactivated"]


def test_nobody_comes_back_into_a_unit_that_was_closed_meanwhile(office, api):
    client, url = api(office.administrator), f"/api/v1/users/{office.clerk.pk}/"
    client.post(f"{url}deactivate/")
    client.post(f"/api/v1/units/{office.unit.pk}/close/", {"successor": office.other_unit.pk})

    assert faults(client.post(f"{url}reactivate/"))
    client.patch(url, {"unit": office.other_unit.pk})
    assert client.post(f"{url}reactivate/").json()["is_active"] is True


@pytest.mark.parametrize("asked", ["nowhere", "//other.example/", "https://other.example/"])
def test_a_way_back_that_is_no_page_of_ours_is_ignored(office, pages, asked):
    url = f"/units/{office.unit.pk}/"
    answer = pages(office.administrator).post(f"{url}edit/?next={asked}", {"symbol": "OR", "name": "Biuro"})
    assert answer.url == url


def test_the_last_administrator_stays_one(office, api):
    client, url = api(office.administrator), f"/api/v1/users/{office.administrator.pk}/"
    assert faults(client.patch(url, {"roles": ["auditor"]})) == ["roles"]
    assert faults(client.post(f"{url}deactivate/"))
    client.patch(f"/api/v1/users/{office.head.pk}/", {"roles": ["administrator"]})
    assert client.patch(url, {"roles": ["auditor"]}).status_code == 200


def test_a_deputy_has_the_cases_only_while_standing_in(office, api):
    url = f"/api/v1/cases/{make_case(office, documents=0, is_restricted=True).pk}/"
    today = clock.today()
    asked = {
        "deputy": office.other_clerk.pk,
        "starts_on": today + timedelta(1),
        "ends_on": today + timedelta(5),
    }

    def sees(days):
        with clock.at(today + timedelta(days)):
            return api(User.objects.get(pk=office.other_clerk.pk)).get(url).status_code == 200

    made = api(office.clerk).post("/api/v1/substitutions/", asked).json()

    assert [sees(days) for days in (0, 1, 5, 6)] == [False, True, True, False]
    assert "Anna Clerk" in str(office.other_clerk.notices.get())
    end = f"/api/v1/substitutions/{made['id']}/end/"
    assert api(office.colleague).post(end).status_code == 403
    with clock.at(today + timedelta(3)):
        assert api(office.head).post(end).status_code == 200
    assert [sees(2), sees(3)] == [True, False]
    assert actions("substitution.") == ["substitution.set", "substitution.ended"]


def test_a_substitution_is_no_way_to_help_oneself_to_records(office):
    days = {"starts_on": clock.today(), "ends_on": clock.today()}
    for actor in (office.colleague, office.other_head):
        with pytest.raises(PermissionDenied):
            appoint_deputy(actor, absent=office.clerk, deputy=actor, **days)
    for deputy in (office.administrator, office.auditor, office.clerk):
        with pytest.raises(Refused):
            appoint_deputy(office.administrator, absent=office.clerk, deputy=deputy, **days)

    appoint_deputy(office.head, deputy=office.other_clerk, **days)
    deputy, later = User.objects.get(pk=office.other_clerk.pk), clock.today() + timedelta(9)
    for absent in (office.head, office.clerk):
        with pytest.raises(PermissionDenied):
            appoint_deputy(deputy, absent=absent, deputy=deputy, starts_on=later, ends_on=later)


def test_notices_are_their_readers_own_and_are_read_by_following_them(office, pages, api):
    for url in ("/units/", "/users/", ""):
        notify([office.clerk], "Notice", url)
    first, client = Notice.objects.earliest("pk"), pages(office.clerk)
    assert texts(client.get("/"), "//a[@class='notices']/span")[0].startswith("3")
    assert pages(office.head).get(f"/notices/{first.pk}/follow").status_code == 404

    assert client.get(f"/notices/{first.pk}/follow").url == "/units/"

    listed = api(office.clerk).get("/api/v1/notices/?unread=true").json()["results"]
    assert [notice["text"] for notice in listed] == ["Powiadomienie"] * 2
    assert api(office.head).post("/api/v1/notices/read/").json() == {"count": 0}
    assert api(office.clerk).post("/api/v1/notices/read/").json() == {"count": 2}


def test_no_link_shown_to_an_administrator_leads_to_an_error(office, pages):
    appoint_deputy(office.clerk, deputy=office.colleague, starts_on=clock.today(), ends_on=clock.today())
    seen = {url for url, _response in crawl(pages(office.administrator), per_shape=1)}
    assert {"/body/", "/units/new/", "/users/new/", "/tokens/new/", "/sign-in-policy/1/edit/"} <= seen
