import hashlib

import pytest
from django.apps import apps
from django.core.exceptions import PermissionDenied
from django.core.management import call_command
from lxml import etree

from cases.flow import selectors
from cases.flow.services import accepting, ending
from cases.flow.services.accepting import accept, reject, request_acceptance
from cases.flow.services.assigning import assign
from cases.mail.services.registers import send_document
from cases.removal import services as removal
from cases.services import erasure
from cases.services.documents import describe
from cases.services.filing import file_document, relate
from cases.services.lifecycle import close_case
from formats.metadata.model import NAMESPACE, Title
from office import clock
from office.changes import change, lock
from office.errors import Refused
from office.models import AuditEvent
from office.services.users import deactivate_user
from tests.cases.flow.letters import draft, fresh, incoming, sees, standing_in, text_of
from tests.crawl import crawl
from tests.factories import make_case, upload
from tests.transfer.packages import judged_package


def test_people_accept_in_turn_and_each_sees_the_letter_only_for_their_turn(office):
    case = make_case(office)
    reply = draft(office.clerk, case, files=[upload("odp.txt", b"Zgoda.")])
    asked = request_acceptance(office.clerk, reply, approvers=[office.other_head, office.head])

    assert sees(office.other_head, reply)
    assert not selectors.acceptances_to_decide(office.head)
    for early in (office.head, office.clerk):
        with pytest.raises(PermissionDenied):
            accept(early, asked)
    for blocked in (
        lambda: close_case(office.clerk, case),
        lambda: send_document(office.clerk, reply),
        lambda: request_acceptance(office.clerk, reply, approvers=[office.head]),
    ):
        with pytest.raises(Refused, match="akceptacj"):
            blocked()

    stale = fresh(asked)
    accept(office.other_head, asked)
    assert not sees(office.other_head, reply)
    with pytest.raises(PermissionDenied):
        accept(office.other_head, stale)
    accept(office.head, asked, signature=upload("odp.txt.xades", b"<Signature/>"))

    last = asked.steps.last()
    checksum = hashlib.sha256(b"Zgoda.").hexdigest()
    assert (asked.verdict, last.decided_by_post) == ("approved", "kierownik")
    assert asked.content_digest == hashlib.sha256(f"{checksum}  odp.txt\n".encode()).hexdigest()
    assert checksum in text_of(last.note) and "Stopień: 2/2" in text_of(last.note)
    assert [file.name for file in last.note.files.all()] == ["akceptacja.txt", "odp.txt.xades"]
    entered = fresh(reply).entered()
    assert [creator.role for creator in entered.creators] == ["stworzyl", "zatwierdzil", "zatwierdzil"]
    assert entered.date_of("zaakceptowany").on == clock.today().isoformat()
    send_document(office.clerk, reply)
    close_case(office.clerk, case)


def test_an_acceptance_covers_no_other_version_title_or_bytes(office, pages):
    case = make_case(office)
    first = draft(office.clerk, case)
    refused = request_acceptance(office.clerk, first, approvers=[office.head, office.other_head])
    with pytest.raises(Refused):
        reject(office.head, refused, remarks=" ")
    reject(office.head, refused, remarks="Popraw podstawę prawną")
    assert [step.verdict for step in refused.steps.all()] == ["rejected", "withdrawn"]

    second = draft(office.clerk, case, "Odpowiedź poprawiona", files=[upload(content=b"Inna")])
    relate(office.clerk, second, target=first, type="jestWersja")
    assert second.title in pages(office.clerk).get(f"/acceptances/{refused.pk}/").text
    for unaccepted in (first, second):
        with pytest.raises(Refused, match="kceptacj"):
            send_document(office.clerk, unaccepted)

    accepted = request_acceptance(office.clerk, second, approvers=[office.head])
    accept(office.head, accepted)
    describe(
        office.clerk,
        second,
        metadata=fresh(second).entered().model_copy(update={"title": Title(text="Co innego")}),
    )
    assert fresh(accepted).is_outdated
    with pytest.raises(Refused, match="zmienił"):
        send_document(office.clerk, second)

    again = request_acceptance(office.clerk, second, approvers=[office.head])
    second.files.update(sha256="0" * 64)
    with pytest.raises(Refused, match="zmienił"):
        accept(office.head, again)


def test_a_deputy_accepts_but_not_their_own_request(office):
    deputy = standing_in(office.colleague, office.head)
    case = make_case(office)
    own = request_acceptance(deputy, draft(deputy, case), approvers=[office.head])
    other = request_acceptance(office.clerk, draft(office.clerk, case), approvers=[office.head])

    assert list(selectors.acceptances_to_decide(deputy)) == [other]
    with pytest.raises(PermissionDenied):
        accept(deputy, own)
    accept(deputy, other)
    step = other.steps.get()
    assert (step.approver, step.decided_by) == (office.head, deputy)
    assert "w zastępstwie: Anna Head" in text_of(step.note)

    with pytest.raises(PermissionDenied):
        accepting.withdraw(office.clerk, own)
    deactivate_user(office.administrator, office.head)
    assert fresh(own).verdict == "withdrawn"


def test_the_api_and_the_form_keep_the_order_of_approvers(office, api, pages):
    case = make_case(office)
    order = [office.other_head.pk, office.head.pk]
    route = f"/documents/{draft(office.clerk, case).pk}/request-acceptance/"
    for wrong in ([], order * 2, [office.auditor.pk], ["x"], [10**30], list(range(1, 500))):
        assert api(office.clerk).post(f"/api/v1{route}", {"approvers": wrong}).status_code == 400

    made = api(office.clerk).post(f"/api/v1{route}", {"approvers": order}).json()
    assert [step["approver"] for step in made["steps"]] == order
    assert api(office.other_head).get("/api/v1/acceptances/?mine=true").json()["count"] == 1
    assert (
        api(office.clerk).post(f"/api/v1/acceptances/{made['id']}/withdraw/").json()["verdict"] == "withdrawn"
    )

    pages(office.clerk).post(route, {"approvers": [order[1], "", order[0], ""]})
    assert selectors.acceptances_to_decide(office.head).get().steps.last().approver == office.other_head


def worked_case(office, symbol, secret):
    letter = incoming(office.colleague, title=f"Wniosek {secret}")
    wrong = assign(office.head, letter, unit=office.other_unit, instructions=secret)
    ending.withdraw(office.head, wrong, reason=secret)
    given = assign(office.head, letter, user=office.clerk, instructions=f"{secret} <b>&\x07\n😀")
    case = make_case(office, symbol, documents=0)
    file_document(office.clerk, letter, case=case)
    reply = draft(office.clerk, case, f"Odpowiedź {secret}")
    asked = request_acceptance(office.clerk, reply, approvers=[office.head], comment=secret)
    accept(office.head, asked, remarks=secret)
    ending.finish(office.clerk, given, remarks=secret)
    return case, given, asked


def test_they_reach_the_package_tied_to_their_letters(office, tmp_path):
    case, given, asked = worked_case(office, "0050", "pilne")
    close_case(office.clerk, case)

    package = judged_package([case], tmp_path)

    def relations(document):
        root = etree.fromstring(package.xml_of(document).encode())
        found = root.iterfind(f"{{{NAMESPACE}}}relacja")
        return {(link.findtext("{*}typ"), link.findtext("{*}identyfikator/{*}wartosc")) for link in found}

    assert relations(given.note) == {("jestDekretacja", given.document.identifier)}
    assert ("maDekretacje", given.note.identifier) in relations(given.document)
    accepted = asked.steps.get().note
    assert relations(accepted) == {("odnosiSieDo", asked.document.identifier)}
    files = [content for name, content in package.members.items() if name.startswith("dokumenty/")]
    assert len(files) == 6
    assert text_of(given.note).encode() in files and text_of(accepted).encode() in files


def traces_of(secret):
    models = [
        *apps.get_app_config("flow").get_models(),
        *apps.get_app_config("removal").get_models(),
        AuditEvent,
    ]
    return [model.__name__ for model in models if secret in str(list(model.objects.values()))]


def test_what_was_said_is_destroyed_with_the_case(office):
    with clock.at(clock.today().replace(year=2010, day=1)):
        case, given, _asked = worked_case(office, "1431", "TAJNE")
        extra = draft(office.clerk, case)
        removal.approve(
            office.head, removal.request_removal(office.clerk, extra, ground="mistake", reason="TAJNE")
        )
        close_case(office.clerk, case)
    assert traces_of("TAJNE") == ["Assignment", "Acceptance", "AcceptanceStep", "Removal", "AuditEvent"]

    with change():
        erasure.destroy_cases(office.manager, {lock(case): "1/2026"})

    assert traces_of("TAJNE") == []
    assert fresh(given).assigned_by_name == "Anna Head"
    call_command("verify")


def test_a_note_removed_alone_takes_its_words_with_it(office):
    letter = incoming(office.clerk, make_case(office))
    given = assign(office.head, letter, user=office.colleague, instructions="TAJNE")

    removal.approve(
        office.manager, removal.request_removal(office.head, given.note, ground="mistake", reason="Dane")
    )

    assert traces_of("TAJNE") == []
    assert fresh(letter).is_kept
    call_command("verify")


def test_no_link_in_the_flow_leads_to_an_error(office, pages):
    case, given, _asked = worked_case(office, "0050", "pilne")
    assign(office.head, incoming(office.clerk), user=office.other_clerk)
    request_acceptance(office.clerk, draft(office.clerk, case), approvers=[office.other_clerk])

    visited = [url for url, _response in crawl(pages(office.other_clerk), "/my-work/", per_shape=1)]

    assert any(url.endswith("/accept/") for url in visited) and any(
        url.endswith("/pass-on/") for url in visited
    )
    assert f"/assignments/{given.pk}/" not in visited


def test_a_letter_offers_sending_only_when_it_may_go_and_says_why_not(office, pages):
    reply, client = draft(office.clerk, make_case(office)), pages(office.clerk)
    url = f"/documents/{reply.pk}/"
    asked = request_acceptance(office.clerk, reply, approvers=[office.head])
    reject(office.head, asked, remarks="Brak pouczenia")

    page = client.get(url).text
    assert f"{url}send/" not in page
    assert "Pisma nie można jeszcze wysłać." in page
    assert f"{url}new-version/" in client.get(f"/acceptances/{asked.pk}/").text

    accept(office.head, asked := request_acceptance(office.clerk, reply, approvers=[office.head]))
    assert f"{url}send/" in client.get(f"/acceptances/{asked.pk}/").text
    page = client.get(url).text
    assert f"{url}send/" in page
    assert "Pisma nie można jeszcze wysłać." not in page
