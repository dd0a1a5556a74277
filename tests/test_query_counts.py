"""The number of queries does not grow with the rows."""

import json
import shutil

import pytest
from django.db import connection
from django.db.models import BooleanField, ExpressionWrapper

from cases.flow.services.assigning import assign_many
from cases.mail.models import IncomingItem, OutgoingItem
from cases.mail.selectors import _is_own
from cases.mail.services.registers import register_incoming, send_document
from cases.models import Document
from cases.selectors import visibility
from cases.services.access import share_case
from formats.metadata.model import Metadata
from ndap_rm.demo.staff import ACCOUNTS
from office.web.resources import RESOURCES
from tests.factories import make_case, make_document, run_jobs, upload
from tests.processes import Installation
from tests.query_counts import grown, statements

LETTER = {"title": {"text": "Wniosek o wypis"}, "creators": [{"party": {"kind": "person", "surname": "Lis"}}]}


@pytest.mark.processes
def test_no_list_of_the_demo_makes_a_query_for_each_row(filled_demo, tmp_path):
    demo = Installation(shutil.copytree(filled_demo, tmp_path / "demo"))
    script = f"from tests.query_counts import report; report(*{[account.username for account in ACCOUNTS]})"
    found = json.loads(demo.run("shell", "--no-imports", "-c", script).stdout)

    assert found["faults"] == {}
    assert {"cases", "documents", "incoming", "due", "folders", "audit-events", "document-relations"} <= set(
        found["compared"]
    )


def add_work(office, case, number):
    make_case(office, "1431", title="Wniosek o wypis", closed=2010 + number)
    make_case(office, title="Wniosek o wypis")
    send_document(office.clerk, make_document(office.clerk, case, metadata=answer(), direction="outgoing"))
    letters = [
        register_incoming(
            office.clerk,
            files=[upload(content=f"Wniosek {number} {home}".encode())],
            metadata=Metadata.model_validate(LETTER),
            case=home,
        ).document
        for home in (case, None)
    ]
    assign_many(office.head, Document.objects.filter(pk=letters[0].pk), user=office.clerk, purpose="lead")
    run_jobs()


def answer():
    return Metadata.model_validate({"title": {"text": "Wypis"}, "recipients": LETTER["creators"]})


def test_a_case_the_home_page_and_a_search_ask_no_more_of_a_busier_office(office, pages):
    case = make_case(office, documents=0)
    urls = ["/", "/my-work/", f"/cases/{case.pk}/", "/search/?q=wniosek", "/api/v1/search/?q=wniosek"]
    visits = [(pages(user), url) for user in (office.clerk, office.manager) for url in urls]
    add_work(office, case, 0)
    few = [statements(*visit) for visit in visits]
    for number in (1, 2):
        add_work(office, case, number)

    for visit, before in zip(visits, few, strict=True):
        assert grown(before, statements(*visit)) == [], visit[1]


@pytest.mark.parametrize(("narrow_reach", "own_entries"), [(0, 100), (100, 100), (100, 0)])
def test_each_way_of_listing_gives_what_may_be_seen(office, api, monkeypatch, narrow_reach, own_entries):
    monkeypatch.setattr(visibility, "NARROW_REACH", narrow_reach)
    monkeypatch.setattr("cases.mail.selectors.SOME_OWN_ENTRIES", own_entries)
    secret, shared = (make_case(office, documents=0, is_restricted=True) for _case in range(2))
    for number, case in enumerate((secret, shared)):
        add_work(office, case, number)
    share_case(office.clerk, shared, user=office.other_clerk)
    loose = Document.objects.filter(filings=None).first()
    assign_many(office.head, Document.objects.filter(pk=loose.pk), unit=office.other_unit, purpose="lead")

    sizes = set()
    for user in (
        office.clerk,
        office.colleague,
        office.head,
        office.other_clerk,
        office.other_head,
        office.manager,
    ):
        for name in ("cases", "documents", "incoming", "outgoing", "originals", "assignments"):
            listed = [row["id"] for row in api(user).get(f"/api/v1/{name}/").json()["results"]]
            assert sorted(listed) == sorted(RESOURCES[name].visible(user).values_list("pk", flat=True))
        sizes.add(RESOURCES["documents"].visible(user).count())
    assert len(sizes) >= 4


@pytest.mark.skipif(connection.vendor != "postgresql", reason="about PostgreSQL's planner")
@pytest.mark.parametrize("register", [IncomingItem, OutgoingItem])
def test_a_register_does_not_gather_every_restricted_document(office, register):
    with connection.cursor() as cursor:
        # Looking up many entries one by one is then dear, as in a large register, so the planner hashes if it can.
        cursor.execute("SET LOCAL random_page_cost = 1000")
    entries = register.objects.annotate(is_own=ExpressionWrapper(_is_own(office.clerk), BooleanField()))
    plan = entries.explain(verbose=True)

    assert "SubPlan" in plan
    assert "hashed SubPlan" not in plan
