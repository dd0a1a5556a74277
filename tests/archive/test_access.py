from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.core.management import call_command
from lxml import html

from archive.models import Access, AccessRequest, Withdrawal
from archive.selectors.access import awaiting_written_consent
from archive.services import access_requests, accesses, folders, intakes, withdrawals
from cases.selectors.visibility import visible_cases
from cases.services.erasure import destroy_cases
from cases.services.lifecycle import close_case
from office import clock
from office.changes import change, lock
from office.errors import Refused
from tests.archive.lists import pdf_text, tables_holding
from tests.factories import make_case, run_jobs


def in_days(days):
    return clock.today() + timedelta(days=days)


def destroy(office, case):
    with change():
        destroy_cases(office.manager, {lock(case): "1/2026"})


@pytest.fixture
def folder(office):
    return folders.add_folder(
        office.manager, sign="OR.1431", title="Wnioski", dates="2010", category="B5", shelf_mark="7/1"
    )


@pytest.fixture
def case(office):
    case = make_case(office, "1431", closed=2015)
    intakes.take_in_due(office.system, lambda done, total: None)
    case.refresh_from_db()
    return case


def test_electronic_access_needs_the_consent_of_the_creating_unit_and_expires(office, case, api, pages):
    reader, archivist = api(office.other_clerk), api(office.manager)
    asked = {"records": "Wnioski z 2015 r.", "unit": office.unit.pk, "form": "electronic"}
    url = f"/api/v1/access-requests/{reader.post('/api/v1/access-requests/', asked).json()['id']}/"
    assert archivist.post(f"{url}provide/", {"case": case.pk}).status_code == 400
    assert api(office.other_head).post(f"{url}approve/").status_code == 404
    assert api(office.clerk).get(url).status_code == 404
    assert "stage=consent" in pages(office.head).get("/").text
    assert api(office.head).post(f"{url}approve/").json()["verdict"] == "approved"

    others = make_case(office, actor=office.other_clerk, closed=2015)
    still_in_unit = make_case(office, closed=clock.today())
    intakes.take_in_due(office.system, lambda done, total: None)
    for wrong in (
        {"case": others.pk},
        {"case": still_in_unit.pk},
        {"due_on": None},
        {"due_on": in_days(400)},
        {"form": "loan"},
    ):
        assert archivist.post(f"{url}provide/", {"case": case.pk} | wrong).status_code == 400
    assert case not in visible_cases(office.other_clerk)
    assert archivist.post(f"{url}provide/", {"case": case.pk, "due_on": in_days(3)}).json()["finished_on"]

    def reads_on(day):
        with clock.at(in_days(day)):
            return case in visible_cases(office.other_clerk)

    assert [reads_on(3), reads_on(4)] == [True, False]
    access = Access.objects.get()
    accesses.extend(office.manager, access, due_on=in_days(10))
    assert [reads_on(10), reads_on(11)] == [True, False]
    accesses.end(office.manager, access)
    assert not reads_on(0)
    assert reader.get("/api/v1/accesses/").json()["count"] == 1


def test_an_outsider_needs_a_written_consent_and_a_refusal_gives_nothing(office, folder, api):
    with pytest.raises(PermissionDenied):
        access_requests.request_access(
            office.clerk, case=folder, form="copy", outsider="Jan Obcy", reason="x"
        )
    with pytest.raises(Refused):
        access_requests.request_access(office.manager, case=folder, form="copy", outsider="Jan Obcy")
    asked = access_requests.request_access(
        office.manager, case=folder, form="on_site", outsider="Jan Obcy", reason="Doktorat"
    )
    with pytest.raises(PermissionDenied):
        access_requests.approve(office.head, asked)
    client, url = api(office.manager), f"/api/v1/access-requests/{asked.pk}/"
    assert (
        client.post(f"{url}record-decision/", {"verdict": "approved"}).json()["decided_by_name"]
        == "Jan Wójcicki"
    )
    assert client.post(f"{url}provide/").status_code == 200
    card = pdf_text(client.get(f"{url}request.pdf"))
    assert "Jan Obcy" in card and "Doktorat" in card and "7/1" in card

    refused = access_requests.request_access(office.clerk, case=folder, form="loan")
    access_requests.reject(office.head, refused, remarks="Nie")
    with pytest.raises(Refused):
        accesses.provide(office.manager, refused, case=folder, due_on=in_days(1))


def test_a_folder_on_loan_is_not_destroyed_and_destruction_erases_what_was_said_of_it(
    office, folder, api, pages
):
    def lend():
        asked = access_requests.request_access(office.head, case=folder, form="loan", reason="Sekret celu")
        accesses.provide(office.manager, asked, case=folder, due_on=in_days(5))

    lend()
    with pytest.raises(Refused):
        lend()
    with pytest.raises(Refused):
        destroy(office, folder)
    client, url = api(office.manager), f"/api/v1/loans/{Access.objects.get().pk}/"
    for day, late in ((5, 0), (6, 1)):
        with clock.at(in_days(day)):
            assert client.get("/api/v1/loans/?overdue=on").json()["count"] == late
            assert ("overdue=on" in pages(office.manager).get("/").text) == bool(late)
    client.post(f"{url}report-loss/", {"remarks": "Sekret zguby"})
    assert "Sekret zguby" in pdf_text(client.get(f"{url}protocol.pdf"))
    with pytest.raises(Refused):
        destroy(office, folder)
    assert client.post(f"{url}return/", {"is_damaged": True, "remarks": "Sekret plamy"}).status_code == 200
    assert client.post(f"{url}return/").status_code == 400

    destroy(office, folder)
    run_jobs()
    assert not tables_holding("Sekret")
    assert not AccessRequest.objects.filter(finished_on=None).exists()
    assert Access.objects.get().ended_on == clock.today()


def test_a_withdrawn_case_is_resumed_under_its_sign_and_is_safe_while_the_request_waits(office, case, api):
    url = f"/api/v1/cases/{case.pk}/request-withdrawal/"
    assert api(office.clerk).post(url, {"reason": "Odwołanie"}).status_code == 403
    made = api(office.head).post(url, {"reason": "Odwołanie"}).json()
    assert api(office.head).post(url, {"reason": "Odwołanie"}).status_code == 400
    with pytest.raises(Refused):
        destroy(office, case)
    assert api(office.head).post(f"/api/v1/withdrawals/{made['id']}/approve/").status_code == 403
    assert (
        api(office.manager).post(f"/api/v1/withdrawals/{made['id']}/approve/").json()["verdict"] == "approved"
    )
    sign = case.sign
    close_case(office.clerk, case)
    assert (case.sign, case.archived_on, case.due_from.year) == (sign, None, clock.today().year + 6)
    assert not case.holds.filter(released_at=None).exists()


def test_withdrawn_paper_gets_a_protocol_and_a_note_on_its_spis(office, api):
    intake = intakes.prepare_intake(office.clerk, unit=office.unit)
    intakes.add_folder(office.clerk, intake, sign="OR.1431", title="Wnioski", dates="2010", category="B5")
    intakes.submit(office.clerk, intake)
    intakes.accept(office.manager, intake)
    folder = intake.items.get().case
    withdrawal = withdrawals.request_withdrawal(office.head, folder, reason="Wznowienie")
    withdrawals.approve(office.manager, withdrawal)
    number, client = f"1/{clock.today().year}", api(office.manager)
    protocol = pdf_text(client.get(f"/api/v1/withdrawals/{withdrawal.pk}/protocol.pdf"))
    assert number in protocol and "Wnioski" in protocol and "1/1" in protocol.replace(number, "")
    assert number in pdf_text(client.get(f"/api/v1/intakes/{intake.pk}/spis.pdf"))
    folder.refresh_from_db()
    assert folder.is_open and not folder.shelf_mark
    call_command("verify")


def test_a_refused_withdrawal_frees_the_case_for_destruction_which_erases_the_reasons(office, case):
    withdrawal = withdrawals.request_withdrawal(office.head, case, reason="Sekret wniosku")
    withdrawals.reject(office.manager, withdrawal, remarks="Sekret odmowy")
    destroy(office, case)
    assert not tables_holding("Sekret")
    assert Withdrawal.objects.get().verdict == "rejected"


def test_a_loan_names_the_folder_only_to_those_who_may_see_it(office, pages):
    folder = folders.add_folder(
        office.manager, sign="OR.1431", title="Listy płac", dates="2010", category="B5"
    )
    asked = access_requests.request_access(
        office.manager, applicant=office.other_clerk, case=folder, form="loan"
    )
    access_requests.record_decision(
        office.manager, asked, verdict="approved", signer_name="J. S.", signer_post="sekretarz"
    )
    accesses.provide(office.manager, asked, case=folder, due_on=in_days(30))
    url = f"/loans/{Access.objects.get().pk}/"

    assert "Listy płac" in pages(office.manager).get(url).text
    borrowers = pages(office.other_clerk).get(url).text
    assert "OR.1431" in borrowers and "Listy płac" not in borrowers


def test_a_request_that_no_head_can_decide_goes_to_the_archivist(office, folder, pages):
    old = folders.add_folder(office.manager, sign="Fn.3110", title="Podatki", dates="1990", category="B50")

    def ask(applicant, case):
        return access_requests.request_access(office.manager, applicant=applicant, case=case, form="loan")

    ask(office.clerk, folder), ask(office.other_head, folder)
    client = pages(office.manager)
    assert "pisemnej zgody" not in client.get("/").text

    of_a_unit_long_gone, of_the_only_head = ask(office.clerk, old), ask(office.head, folder)

    assert set(awaiting_written_consent()) == {of_a_unit_long_gone, of_the_only_head}
    assert "pisemnej zgody" in client.get("/").text
    assert "wniosek sekretarzowi" in client.get(f"/access-requests/{of_a_unit_long_gone.pk}/").text


def test_a_borrowers_home_page_leads_to_their_own_loans(office, folder, pages):
    other = folders.add_folder(office.manager, sign="OR.2600", title="Umowy", dates="2010", category="B5")
    for borrower, case in ((office.head, folder), (office.clerk, other)):
        asked = access_requests.request_access(borrower, case=case, form="loan")
        if borrower != office.head:
            access_requests.approve(office.head, asked)
        accesses.provide(office.manager, asked, case=case, due_on=in_days(5))
    client = pages(office.head)

    [link] = html.fromstring(client.get("/").content).xpath("//main//a/@href[starts-with(., '/loans/')]")

    assert "OR.1431" in client.get(link).text and "OR.2600" not in client.get(link).text
