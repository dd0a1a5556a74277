import http.client
import re
import sqlite3
from contextlib import closing
from io import StringIO
from urllib.parse import urlencode, urlsplit

import pytest
from django.core.management import call_command

from office.models import Body, User
from tests.office.accounts.steps import TWICE, is_in
from tests.processes import Installation

HOST = "akta.gmina.example"
ADMINISTRATOR = {"username": "admin", "first_name": "Ola", "last_name": "Lis", "post": "informatyk", **TWICE}


def init(*arguments):
    out = StringIO()
    call_command("init", *arguments, stdout=out, stderr=StringIO())
    return urlsplit(out.getvalue().strip()).path


def test_only_the_latest_link_opens_the_set_up_and_only_once(db, client, monkeypatch):
    # SQLite cannot migrate inside a test's transaction; the test below runs all of it.
    monkeypatch.setattr("ndap_rm.management.commands.init.prepare_data_folder", lambda: None)
    replaced, link = init("--name", "Urząd  Gminy", "--city", "Żółkowo"), init("--name", "Inny")
    assert Body.objects.get().name == "Urząd Gminy"
    assert not any(user.has_usable_password() for user in User.objects.all())

    for closed in (replaced, "/setup/guess/"):
        assert client.get(closed).status_code == 403
        assert client.post(f"{closed}administrator/", ADMINISTRATOR).status_code == 403
    weak = {"password": "admin", "password_again": "admin"}
    assert client.post(f"{link}administrator/", ADMINISTRATOR | weak).status_code == 400
    assert client.post(f"{link}administrator/", ADMINISTRATOR).url == "/jrwa/new/"

    assert is_in(client)
    assert client.post(f"{link}administrator/", ADMINISTRATOR | {"username": "second"}).status_code == 403
    assert init() == ""


@pytest.mark.processes
def test_one_variable_makes_a_site_fit_for_https_behind_a_proxy(tmp_path):
    site = Installation(tmp_path / "site", NDAP_RM_URL=f"https://{HOST}", DJANGO_ALLOW_ASYNC_UNSAFE="")
    site.run("init", status=2)
    assert not site.folder.exists()
    link = site.run("init", "--name", "Urząd Gminy", "--city", "Żółkowo").stdout.strip()
    assert link.startswith(f"https://{HOST}/setup/")
    site.run("check", "--deploy", "--fail-level", "WARNING")

    with site.serving() as address:

        def ask(path, body=None, **headers):
            proxied = {"Host": HOST, "X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.1, 192.0.2.7"}
            with closing(http.client.HTTPConnection(urlsplit(address).netloc)) as connection:
                connection.request("POST" if body else "GET", path, body, proxied | headers)
                response = connection.getresponse()
                return response, response.read().decode()

        assert ask("/", **{"X-Forwarded-Proto": "http"})[0].headers["Location"] == f"https://{HOST}/"
        assert ask("/sign-in/", Host="other.example")[0].status == 400
        path = f"{urlsplit(link).path}administrator/"
        page, text = ask(path)
        assert page.headers["Strict-Transport-Security"].startswith("max-age=31536000")
        form = ADMINISTRATOR | {"csrfmiddlewaretoken": re.search(r'token" value="(\w+)', text)[1]}
        headers = {"Cookie": page.headers["Set-Cookie"].partition(";")[0], "Origin": f"https://{HOST}"}
        done = ask(path, urlencode(form), **headers, **{"Content-Type": "application/x-www-form-urlencoded"})[
            0
        ]

    [cookie] = [cookie for cookie in done.headers.get_all("Set-Cookie") if "__Host-sessionid" in cookie]
    assert "Secure" in cookie and "HttpOnly" in cookie
    with closing(sqlite3.connect(site.folder / "ndap-rm.sqlite3")) as database:
        query = "SELECT details_json FROM office_auditevent WHERE action = 'session.signed_in'"
        assert '"client_address":"192.0.2.7"' in database.execute(query).fetchone()[0]
