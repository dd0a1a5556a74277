import pytest
from django.core.exceptions import PermissionDenied

from cases.flow.services.assigning import assign
from cases.models import Case, DocumentFile
from cases.removal import services
from cases.removal.models import Removal
from cases.removal.selectors import removals_to_decide
from cases.services.access import share_case
from cases.services.filing import file_document
from cases.services.holds import hold_case, hold_class, release_hold
from office.errors import Refused
from office.models import AuditEvent
from tests.cases.flow.letters import fresh, incoming, standing_in
from tests.cases.flow.test_reports import printed
from tests.factories import make_case


def ask(actor, document, **options):
    return services.request_removal(
        actor, document, **{"ground": "mistake", "reason": "Cudzy list", **options}
    )


def test_an_approved_removal_leaves_a_stub_and_its_record(office, pages, committed, data_folder):
    case = make_case(office, documents=0)
    letter = incoming(office.clerk, case, title="TAJNE")
    given = assign(office.head, letter, user=office.colleague, instructions="TAJNE")
    refused = ask(office.clerk, letter, reason="TAJNE")
    services.reject(office.head, refused, remarks="TAJNE")
    removal = ask(office.clerk, letter, ground="law", legal_basis="Wyrok II SA/Łd 1/26")
    assert fresh(letter).is_kept and len(list(data_folder.glob("files/*/*"))) == 2

    with committed():
        response = pages(office.head).post(f"/removals/{removal.pk}/approve/", follow=True)

    assert response.status_code == 200
    assert not list(data_folder.glob("files/*/*")) and not DocumentFile.objects.exists()
    assert [(item.state, item.title) for item in case.documents.all()] == [("removed", "")] * 2
    assert (fresh(given).state, fresh(case).document_count, fresh(removal).file_count) == ("withdrawn", 0, 2)
    assert "TAJNE" not in str([*AuditEvent.objects.values(), *Removal.objects.values()])
    client = pages(office.clerk)
    assert "§ 6 pkt 3 lit. d" in client.get(f"/documents/{letter.pk}/").text
    assert "Wyrok II SA/Łd 1/26" in client.get(f"/cases/{case.pk}/").text
    protocol = printed(client.get(f"/removals/{removal.pk}/protocol.pdf"))
    for wanted in (letter.identifier, case.sign, "Wyrok II SA/Łd 1/26", "Anna Clerk", "Anna Head"):
        assert wanted in protocol
    with pytest.raises(Refused):
        ask(office.clerk, fresh(letter))


def test_it_takes_a_ground_and_a_second_person_with_the_standing(office):
    letter = incoming(office.clerk, make_case(office))
    for wrong in ({"ground": "expired"}, {"ground": "law"}, {"reason": " "}):
        with pytest.raises(Refused):
            ask(office.clerk, letter, **wrong)
    for outsider in (office.other_clerk, office.auditor, office.administrator):
        with pytest.raises(PermissionDenied):
            ask(outsider, letter)

    own = ask(office.head, letter)
    for person in (office.head, office.clerk, office.other_head, office.auditor, office.administrator):
        with pytest.raises(PermissionDenied):
            services.approve(person, own)
    with pytest.raises(Refused):
        ask(office.clerk, letter)
    services.withdraw(office.head, own)
    with pytest.raises(Refused):
        services.approve(office.manager, own)

    deputy = standing_in(office.clerk, office.head)
    with pytest.raises(PermissionDenied):
        services.approve(deputy, ask(deputy, letter))
    assert fresh(letter).is_kept


def test_a_closed_case_or_another_units_needs_an_archivist(office):
    closed = make_case(office, closed=2024).documents.get()
    shared = incoming(office.clerk, make_case(office))
    theirs = make_case(office, actor=office.other_clerk)
    share_case(office.other_clerk, theirs, user=office.clerk, can_edit=True)
    file_document(office.clerk, shared, case=theirs)
    loose = incoming(office.clerk)
    removals = [ask(office.clerk, document) for document in (closed, shared, loose)]

    assert list(removals_to_decide(office.head)) == removals[2:]
    assert not removals_to_decide(office.other_head)
    assert set(removals_to_decide(office.liaison)) == set(removals)


def test_a_request_that_nobody_could_approve_is_refused_with_the_way_out(office):
    case = make_case(office, actor=office.head, is_restricted=True)
    with pytest.raises(Refused, match="udostępnij"):
        ask(office.head, case.documents.get())
    assert not Removal.objects.exists()

    share_case(office.head, case, user=office.manager)
    services.approve(office.manager, ask(office.head, case.documents.get()))
    assert not case.documents.get().is_kept


def test_a_hold_or_a_sent_transfer_stops_it_even_after_the_request(office, api):
    case, second = make_case(office), make_case(office, "1431")
    letter = incoming(office.clerk, case)
    file_document(office.clerk, letter, case=second)
    asked = api(office.clerk).post(
        f"/api/v1/documents/{letter.pk}/request-removal/", {"ground": "threat", "reason": "Wirus"}
    )
    route = f"/api/v1/removals/{asked.json()['id']}/approve/"

    for place in (
        lambda: hold_case(office.manager, second, kind="litigation", reason="Spór"),
        lambda: hold_class(office.manager, jrwa_class=office.classes["1"], kind="inspection", reason="NIK"),
    ):
        hold = place()
        assert second.sign in api(office.manager).post(route).json()["detail"]
        with pytest.raises(Refused):
            ask(office.clerk, second.documents.order_by("pk").first())
        release_hold(office.manager, hold, reason="Koniec")
    for stopped in ({"state": "closed", "is_frozen": True}, {"state": "transferred", "is_frozen": False}):
        Case.objects.filter(pk=case.pk).update(**stopped)
        assert case.sign in api(office.manager).post(route).json()["detail"]
    assert fresh(letter).is_kept

    Case.objects.filter(pk=case.pk).update(state="open")
    assert api(office.manager).post(route).json()["verdict"] == "approved"
    assert not fresh(letter).is_kept
