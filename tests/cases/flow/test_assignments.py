from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import translation
from lxml import html

from cases.flow import selectors
from cases.flow.models import Assignment
from cases.flow.services import ending
from cases.flow.services.assigning import assign, assign_many, pass_on
from cases.models import Document, Grant
from cases.services.access import share_case
from cases.services.filing import file_document
from cases.services.lifecycle import close_case
from office import clock
from office.errors import Refused
from office.models import Notice
from office.services.users import deactivate_user
from tests.cases.flow.letters import fresh, incoming, sees, standing_in, text_of
from tests.factories import make_case


def in_days(days):
    return clock.today() + timedelta(days=days)


def duties_of(client):
    lines = html.fromstring(client.get("/").content).xpath("//ul[@class='duties']/li/a")
    return {line.findtext("span"): line.findtext("b") for line in lines}


def test_a_letter_goes_down_to_a_clerk_and_the_closed_case_ends_the_whole_chain(office):
    letter = incoming(office.clerk)
    assert list(selectors.waiting_letters(office.head)) == [letter]
    assert not sees(office.other_head, letter)

    with translation.override("en"):
        first = assign(
            office.head, letter, unit=office.other_unit, instructions="Pilne", deadline=in_days(14)
        )
    assert not selectors.waiting_letters(office.head)
    assert sees(office.other_head, letter)
    assert Notice.objects.filter(user=office.other_head).count() == 1
    note = text_of(first.note)
    for line in (
        "Dekretuje: Anna Head, kierownik",
        "Tryb: Do załatwienia",
        "Dyspozycja: Pilne",
        letter.identifier,
    ):
        assert line in note

    # From its holder, a plain assignment is a further one too.
    with pytest.raises(Refused, match=f"{in_days(14):%d.%m.%Y}"):
        assign(office.other_head, letter, user=office.other_clerk, deadline=in_days(15))
    second = assign(office.other_head, letter, user=office.other_clerk)
    assert (second.parent, second.deadline, second.purpose) == (first, in_days(14), "lead")
    assert fresh(first).state == "passed_on"
    assert list(selectors.assignments_to_do(office.other_clerk)) == [second]
    assert not selectors.assignments_to_do(office.other_head)

    with pytest.raises(Refused):
        ending.finish(office.other_clerk, second)
    case = make_case(office, actor=office.other_clerk, documents=0)
    file_document(office.other_clerk, letter, case=case)
    close_case(office.other_clerk, case)

    assert set(case.documents.all()) == {letter, first.note, second.note}
    assert [fresh(first).state, fresh(second).state] == ["done", "done"]
    assert not Grant.objects.exists()
    with pytest.raises(Refused):
        assign(office.other_head, letter, user=office.clerk)


def test_one_assignment_leads_and_another_units_work_outlasts_the_first_case(office):
    letter = incoming(office.colleague)
    lead = assign(office.head, letter, user=office.clerk)
    with pytest.raises(Refused) as refusal:
        assign(office.head, letter, unit=office.other_unit, purpose="lead")
    assert refusal.value.field == "purpose"
    beside = assign(office.head, letter, unit=office.other_unit)
    assert beside.purpose == "cooperation"

    case = make_case(office)
    file_document(office.clerk, letter, case=case)
    close_case(office.clerk, case)
    assert (fresh(lead).state, fresh(beside).state) == ("done", "open")

    ending.finish(office.other_clerk, beside, remarks="Bez uwag")
    assert not sees(office.other_clerk, letter)


def test_for_information_lets_one_read_and_no_more(office):
    letter = incoming(office.clerk)
    told = assign(office.head, letter, user=office.other_clerk, purpose="information")

    assert sees(office.other_clerk, letter)
    assert list(selectors.waiting_letters(office.head)) == [letter]
    with pytest.raises(PermissionDenied):
        file_document(office.other_clerk, letter, case=make_case(office, actor=office.other_clerk))
    assert pass_on(office.other_clerk, told, user=office.other_head).purpose == "information"


def test_a_wrong_assignment_is_returned_or_withdrawn_by_its_author_alone(office):
    letter = incoming(office.clerk)
    first = assign(office.head, letter, user=office.other_head)
    second = pass_on(office.other_head, first, user=office.other_clerk)

    ending.give_back(office.other_clerk, second, reason="To nie moja sprawa")
    assert fresh(first).is_new
    third = pass_on(office.other_head, fresh(first), unit=office.other_unit)
    with pytest.raises(PermissionDenied):
        ending.withdraw(office.other_head, fresh(first), reason="Pomyłka")

    ending.withdraw(office.head, fresh(first), reason="Pomyłka w adresacie")
    assert [fresh(item).state for item in (first, second, third)] == ["withdrawn", "returned", "withdrawn"]
    assert "Pomyłka w adresacie" in text_of(fresh(first).withdrawal_note)
    assert not sees(office.other_clerk, letter) and not sees(office.other_head, letter)
    assert list(selectors.waiting_letters(office.head)) == [letter]


def test_a_refused_assignment_leaves_nothing(office, data_folder):
    letters = [incoming(office.clerk, title=title) for title in "AB"]
    assign(office.head, letters[1], user=office.colleague, purpose="information")
    before = Document.objects.count(), sorted(data_folder.glob("files/*/*"))
    for wrong in (
        {},
        {"user": office.clerk, "unit": office.unit},
        {"user": office.administrator},
        {"user": office.auditor},
        {"user": office.clerk, "deadline": in_days(-1)},
        {"user": office.colleague},
    ):
        with pytest.raises(Refused):
            assign_many(office.head, Document.objects.filter(parent=None).order_by("pk"), **wrong)
    for outsider in (office.other_head, office.auditor, office.administrator):
        with pytest.raises(PermissionDenied):
            assign(outsider, letters[0], user=office.clerk)
    assert (Document.objects.count(), sorted(data_folder.glob("files/*/*"))) == before


def test_only_the_owners_of_a_restricted_case_bring_others_in(office):
    case = make_case(office, is_restricted=True)
    letter = incoming(office.clerk, case)
    share_case(office.clerk, case, user=office.colleague, can_edit=True)
    with pytest.raises(PermissionDenied):
        assign(office.colleague, letter, user=office.other_clerk)

    to_unit = assign(office.clerk, letter, unit=office.other_unit)
    with pytest.raises(PermissionDenied):
        pass_on(office.other_head, to_unit, user=office.manager)
    pass_on(office.other_head, to_unit, user=office.other_clerk)
    assert not selectors.visible_assignments(office.manager)


def test_a_deputy_sees_and_does_the_work_for_as_long_as_they_stand_in(office, pages):
    deputy = standing_in(office.other_clerk, office.clerk)
    letter = incoming(office.colleague)
    given = assign(office.head, letter, user=office.clerk)

    assert Notice.objects.filter(user=deputy).exists()
    page = pages(deputy).get("/my-work/").text
    assert letter.title in page and str(office.clerk) in page
    with clock.at(in_days(1)):
        assert not selectors.assignments_to_do(fresh(deputy))
        with pytest.raises(PermissionDenied):
            pass_on(fresh(deputy), given, user=office.colleague)
    further = pass_on(deputy, given, user=office.colleague)
    assert "Anna Other_clerk, inspektor (w zastępstwie: Anna Clerk)" in text_of(further.note)


def test_the_work_of_somebody_who_leaves_goes_back(office):
    letter = incoming(office.clerk)
    first = assign(office.head, letter, user=office.other_head)
    second = pass_on(office.other_head, first, user=office.other_clerk)

    deactivate_user(office.administrator, office.other_head)
    assert fresh(second).state == "open"
    deactivate_user(office.administrator, office.other_clerk)

    assert [fresh(first).state, fresh(second).state] == ["returned", "returned"]
    assert list(selectors.waiting_letters(office.head)) == [letter]


def test_my_work_says_what_is_new_and_overdue_in_as_many_queries_for_one_as_for_many(office, pages):
    client = pages(office.clerk)

    def add(days_ago, days_given):
        with clock.at(in_days(-days_ago)):
            return assign(office.head, incoming(office.head), user=office.clerk, deadline=in_days(days_given))

    def queries():
        with CaptureQueriesContext(connection) as made:
            client.get("/my-work/")
        return len(made)

    today = add(3, 3)
    few = queries()
    late, _later = add(5, 4), add(0, 9)
    assert queries() == few
    assert selectors.assignments_to_do(office.clerk).first() == late
    duties = duties_of(client)
    assert (duties["Dekretacje po terminie"], duties["Nowe dekretacje"]) == ("1", "3")

    pages(office.head).get(f"/assignments/{today.pk}/")
    assert fresh(today).is_new
    client.get(f"/assignments/{today.pk}/")
    client.get(f"/documents/{late.document_id}/")
    assert duties_of(client)["Nowe dekretacje"] == "1"
    assert duties_of(pages(office.head))["Moje dekretacje dla innych – po terminie"] == "1"


def test_the_api_does_the_same(office, api):
    letters = [incoming(office.clerk, title=title) for title in "AB"]
    head, clerk = api(office.head), api(office.other_clerk)
    assert head.get("/api/v1/unassigned-letters/").json()["count"] == 2

    made = head.post(f"/api/v1/documents/{letters[0].pk}/assign/", {"user": office.other_clerk.pk})
    assert (made.status_code, made.json()["purpose"], made.json()["is_new"]) == (201, "lead", True)
    assert head.post("/api/v1/unassigned-letters/assign/", {"unit": office.other_unit.pk}).json() == {
        "count": 1
    }

    route = f"/api/v1/assignments/{made.json()['id']}"
    assert clerk.get("/api/v1/assignments/?mine=true&new=true").json()["count"] == 2
    assert clerk.post(f"{route}/acknowledge/").json()["is_new"] is False
    assert head.post(f"{route}/return/", {"reason": "x"}).status_code == 403
    assert api(office.other_head).get(f"{route}/").status_code == 404
    assert clerk.post(f"{route}/return/", {"reason": "Nie ten referat"}).status_code == 204
    assert Assignment.objects.get(pk=made.json()["id"]).state == "returned"
