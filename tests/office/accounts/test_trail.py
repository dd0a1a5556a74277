import hashlib
import io
import json
from datetime import date

import openpyxl
from django.db import connection
from django.test.utils import CaptureQueriesContext

from cases.jrwa.services.rules import set_rules
from cases.services.documents import read_file
from cases.services.erasure import destroy_cases
from office import audit, clock
from office.changes import change, lock
from office.models import AuditEvent
from office.services.substitutions import appoint_deputy, end_substitution
from office.services.units import edit_unit
from office.services.users import edit_user
from tests.factories import content_of, make_case
from tests.office.accounts.steps import texts

URL = "/api/v1/audit-events/"


def sha256(text):
    return hashlib.sha256(text.encode()).hexdigest()


def test_the_auditor_filters_the_trail(office, api, pages):
    old, new = make_case(office, closed=2020), make_case(office, actor=office.other_clerk)
    read_file(office.other_head, new.documents.get().files.get()).close()
    client, session = api(office.auditor), pages(office.auditor)

    def found(query):
        return [event["action"] for event in client.get(f"{URL}?{query}").json()["results"]]

    assert found(f"actor={office.other_head.pk}") == ["file.read"]
    assert found("action=case.opened") == ["case.opened"] * 2
    assert (
        found("since=2020-06-30&until=2020-06-30")
        == found(f"sign={old.sign.lower()}")
        == found(f"case={old.pk}")
    )
    assert found(f"case={old.pk}")[0] == "case.closed" and found(f"case={new.pk}")[0] == "file.read"
    assert found(f"until={date(2020, 6, 29)}") == []
    assert found(f"after={AuditEvent.objects.count() - 1}") == ["file.read"]
    assert f"/audit-events/?case={old.pk}" in session.get(f"/cases/{old.pk}/").text

    with CaptureQueriesContext(connection) as few:
        session.get("/audit-events/")
    queries = len(few)
    edit_unit(office.administrator, office.unit, name="Sekretariat")
    edit_user(office.administrator, office.clerk, post="specjalista")
    make_case(office)
    with CaptureQueriesContext(connection) as more:
        page = session.get("/audit-events/")
    assert len(more) == queries
    assert {"OR", "Anna Clerk", old.sign} <= set(texts(page, "//tbody//a"))
    assert session.get("/audit-events/1/").status_code == 200


def test_an_exported_trail_can_be_checked_without_the_product_and_holds_nothing_destroyed(office, api):
    edit_user(office.administrator, office.clerk, post="=1+1")
    case = make_case(office, "1431", title="Tajemniczy tytuł", closed=2010)
    with change():
        destroy_cases(office.manager, {lock(case): "1/2026"})
    client = api(office.auditor)

    exported = content_of(client.get(f"{URL}list.jsonl")).decode()

    previous, links = "0" * 64, [json.loads(line) for line in exported.splitlines()]
    names = "id at actor_id actor_name actor_post action subject_type subject_id case_id document_id details_digest"
    for link in links:
        signed = [previous, *(link[name] for name in names.split())]
        previous = sha256(json.dumps(signed, ensure_ascii=False, separators=(",", ":")))
        assert link["hash"] == previous
        assert (
            not link["details_json"] or sha256(link["salt"] + link["details_json"]) == link["details_digest"]
        )
    assert (len(links), links[-1]["action"]) == (AuditEvent.objects.count(), "list.exported")

    sheet = openpyxl.load_workbook(
        io.BytesIO(content_of(client.get(f"{URL}list.xlsx?action=case.opened")))
    ).active
    [row] = [row for row in sheet.iter_rows(values_only=True) if case.sign in row]
    assert row[2] == "Anna Clerk, =1+1"
    assert "Tajemniczy" not in str(row)
    assert content_of(client.get(f"{URL}list.pdf")).startswith(b"%PDF")


def test_an_event_leads_to_its_subject_while_that_exists(office, pages):
    days = {"starts_on": clock.today(), "ends_on": clock.today()}
    substitution = appoint_deputy(office.clerk, deputy=office.colleague, **days)
    client, url = pages(office.auditor), f"/audit-events/{audit.head()[0]}/"
    assert texts(client.get(url), "//main//a[@href='/substitutions/']") == [str(substitution)]

    end_substitution(office.clerk, substitution)
    assert texts(client.get(url), "//main//a[@href='/substitutions/']") == []

    set_rules(office.manager, office.classes["0050"], transfer_term=15)
    assert texts(client.get("/audit-events/"), "//tbody//a[starts-with(@href, '/jrwa-classes/')]") == ["0050"]
