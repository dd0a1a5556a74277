import io
from datetime import UTC, date, datetime

import pypdfium2
from django.db import connection
from django.test.utils import CaptureQueriesContext
from python_calamine import CalamineWorkbook

from cases.flow.services.assigning import assign
from cases.mail.models import Contact, IncomingItem, Original, OutgoingItem
from cases.mail.services.originals import add_store
from cases.mail.signals import document_sending
from cases.models import Document
from cases.services.access import restrict_case, share_case
from cases.services.erasure import destroy_cases
from cases.services.filing import file_document
from cases.services.lifecycle import close_case
from formats.content import samples
from office import clock
from office.changes import change, lock
from office.errors import Refused
from office.models import AuditEvent
from tests.cases.documents.forms import sent, text_of, values_of
from tests.factories import content_of, make_case, make_document
from tests.transfer.packages import judged_package


def enter(client, register="incoming", key=None, **data):
    data = {"title": "Wniosek", "party_name": "Żak"} | data
    headers = {"Idempotency-Key": key} if key else {}
    given = {name: value for name, value in data.items() if value is not None}
    return client.post(f"/api/v1/{register}/", given, format="multipart", headers=headers)


def pdf_text(response):
    pages = pypdfium2.PdfDocument(content_of(response))
    return " ".join(" ".join(page.get_textpage().get_text_range() for page in pages).split())


def test_numbers_run_by_year_for_the_whole_body_and_a_refusal_takes_none(office, api):
    clerk, other = api(office.clerk), api(office.other_clerk)
    with clock.at(datetime(2023, 12, 31, 22, 59, tzinfo=UTC)):
        signs = [enter(clerk).json()["sign"], enter(other, key="k").json()["sign"]]
        assert enter(other, key="k").json()["sign"] == signs[1]
        assert enter(other, "outgoing", key="k").status_code == 409
        assert list(enter(clerk, party_name=None).json()["errors"]) == ["party_name"]
        assert list(enter(clerk, received_on="2024-01-02").json()["errors"]) == ["received_on"]
        signs += [enter(clerk).json()["sign"], enter(clerk, "outgoing").json()["sign"]]
    with clock.at(datetime(2023, 12, 31, 23, 1, tzinfo=UTC)):
        signs.append(enter(clerk, received_on="2023-12-30").json()["sign"])

    assert signs == ["RPW/1/2023", "RPW/2/2023", "RPW/3/2023", "RKW/1/2023", "RPW/1/2024"]
    assert Document.objects.count() == 5
    assert [item["sign"] for item in clerk.get("/api/v1/incoming/?q=rpw/3/2023").json()["results"]] == signs[
        2:3
    ]


def test_a_letter_its_receipt_and_its_reply_reach_the_package_and_the_reports(office, api, pages, tmp_path):
    case, client = make_case(office, documents=0), api(office.clerk)
    address = {
        "party_first_name": "Anna",
        "party_street": "Polna",
        "party_building": "3",
        "party_town": "Łódź",
    }
    item = enter(client, case=case.pk, reference="AŻ/7", title="=1+1", attachment_count=2, **address).json()
    url = f"/api/v1/documents/{item['document']}/"
    assert client.post(f"/api/v1/cases/{case.pk}/close/").status_code == 400
    client.post(url + "attach/", {"files": sent("skan.txt")}, format="multipart")
    reply = client.post(url + "reply/", {"files": sent("odp.txt", b"Tak")}, format="multipart").json()
    gone = client.post(f"/api/v1/documents/{reply['id']}/send/", {"method": "registered"}).json()
    assert client.post(url + "send/").status_code == 400

    assert gone["correspondent"] == "Anna Żak, Polna 3, Łódź"
    client.patch(f"/api/v1/incoming/{item['id']}/", {"method": "courier"})
    stale = client.patch(f"/api/v1/incoming/{item['id']}/", {"remarks": "x", "revision": item["revision"]})
    assert stale.status_code == 409
    close_case(office.clerk, case)
    assert client.patch(f"/api/v1/incoming/{item['id']}/", {"remarks": "x"}).status_code == 400
    package = judged_package([case], tmp_path)
    letter, answer = map(package.xml_of, Document.objects.order_by("pk"))
    for words in (item["sign"], "AŻ/7", "<typ>otrzymany", "<nazwisko>Żak", "Kurier", "maOdniesienie"):
        assert words in letter
    assert "List zwykły" not in letter
    for words in (gone["sign"], "<typ>wyslany", "<odbiorca><podmiot><osoba><nazwisko>Żak", "List polecony"):
        assert words in answer

    browser = pages(office.auditor)
    receipt = pdf_text(browser.get(f"/incoming/{item['id']}/receipt.pdf"))
    assert all(words in receipt for words in (item["sign"], "Anna Żak", "skan.txt", "Urząd Gminy Żółkowo"))
    report = pdf_text(browser.get("/outgoing/list.pdf?since=2020-01-01&method=registered"))
    assert all(words in report for words in (gone["sign"], case.sign, "Wysłane od: 01.01.2020"))
    book = CalamineWorkbook.from_filelike(io.BytesIO(content_of(browser.get("/incoming/list.xlsx"))))
    row = book.get_sheet_by_index(0).to_python()[-1]
    assert row[:4] == [item["sign"], clock.today(), "=1+1", "Anna Żak"]
    assert {"AŻ/7", case.sign, 2} <= set(row)


def test_each_addressee_gets_a_number_and_a_receiver_can_stop_the_dispatch(office, api):
    client, document = api(office.clerk), make_document(office.clerk, None)
    url = f"/api/v1/documents/{document.pk}/"
    assert list(client.post(url + "send/").json()["errors"]) == ["party_name"]
    recipients = [{"party": {"kind": "institution", "name": name}} for name in ("Starosta", "Wojewoda")]
    client.patch(url, {"metadata": {"recipients": recipients}})

    def refuse(**kwargs):
        raise Refused("Nie zaakceptowano.")

    document_sending.connect(refuse)
    try:
        assert client.post(url + "send/").json()["detail"] == "Nie zaakceptowano."
    finally:
        document_sending.disconnect(refuse)
    for _try in range(2):
        client.post(url + "send/", headers={"Idempotency-Key": "k"})
    client.post(url + "send/", {"party_name": "Marszałek"})

    assert list(OutgoingItem.objects.order_by("pk").values_list("number", "correspondent")) == [
        (1, "Starosta"), (2, "Wojewoda"), (3, "Marszałek"),
    ]  # fmt: skip
    assert client.get(url).json()["correspondent"] == "Starosta; Wojewoda; Marszałek"
    assert client.get(url).json()["direction"] == "outgoing"


def test_a_letter_added_to_a_case_gets_its_number_later_and_the_register_follows_it(office, api):
    case, client = make_case(office, documents=0), api(office.clerk)
    data = {"files": sent(), "direction": "incoming", "party_name": "Żak"}
    made = client.post(f"/api/v1/cases/{case.pk}/documents/", data, format="multipart").json()
    url = f"/api/v1/documents/{made['id']}/"

    assert client.post(url + "receive/", {"method": "epuap"}).status_code == 201
    assert client.post(url + "receive/").status_code == 400
    corrected = {
        "creators": [{"party": {"kind": "person", "surname": "Żuk"}}],
        "dates": [{"type": "stworzony", "on": "2020"}, {"type": "otrzymany", "on": "2020-05-04"}],
    }
    client.patch(url, {"metadata": corrected})

    assert IncomingItem.objects.values_list("correspondent", "received_on").get() == ("Żuk", date(2020, 5, 4))
    assert not Original.objects.exists()


def test_an_email_fills_in_its_metadata_and_brings_its_attachments(office, api):
    client = api(office.clerk)
    mail = samples.eml(
        "Żądanie 😀", attachments=[("załącznik.csv", b"a;b")], date=datetime(2024, 3, 1, tzinfo=UTC)
    )

    item = enter(client, title=None, party_name=None, files=sent("list.eml", mail)).json()

    assert (item["title"], item["correspondent"]) == ("Żądanie 😀", "Anna Żak")
    assert (item["method"], item["attachment_count"]) == ("email", 1)
    document = client.get(f"/api/v1/documents/{item['document']}/").json()
    assert document["dated"].startswith("2024-03-01T")
    assert [party["party"]["kind"] for party in document["metadata"]["creators"]] == ["person"]
    assert [party["party"]["name"] for party in document["metadata"]["recipients"]] == ["Urząd Gminy"]
    held = [content_of(client.get(f"/api/v1/files/{file['id']}/content")) for file in document["files"]]
    assert held == [mail, b"a;b"]
    assert not Contact.objects.exists() and not Original.objects.exists()

    client.post("/api/v1/contacts/", {"name": "Zakład Żak", "email": "Anna.Zak@example.org"})
    ahead = samples.eml("Inny", date=datetime(2999, 1, 1, tzinfo=UTC), attachments=[("z.csv", b"a;b")])
    known = enter(client, party_name=None, files=sent("list.eml", ahead)).json()
    assert (known["title"], known["correspondent"]) == ("Wniosek", "Zakład Żak")
    broken = enter(client, party_name=None, files=sent("list.eml", b"\x00\x01 not a message"))
    assert list(broken.json()["errors"]) == ["party_name"]


def test_the_same_file_is_registered_again_only_when_confirmed(office, pages, api):
    first = enter(api(office.colleague), files=sent()).json()
    browser = pages(office.clerk)
    blank = browser.get("/incoming/new/")
    values = values_of(blank) | {"party_name": "Żak"}

    warned = browser.post("/incoming/new/", values | {"files": sent()})

    assert first["sign"] in text_of(warned)
    assert b'name="allow_duplicate"' in warned.content and b'name="allow_duplicate"' not in blank.content
    assert IncomingItem.objects.count() == 1
    confirmed = browser.post(
        "/incoming/new/", values | {"files": sent(), "allow_duplicate": "on"}, follow=True
    )
    assert "RPW/2/" in text_of(confirmed)
    # Nobody learns of a document that they may not see.
    assert enter(api(office.other_clerk), files=sent()).status_code == 201


def test_the_mail_room_keeps_its_register_unless_the_case_is_restricted(office, api, pages):
    item = enter(api(office.clerk), files=sent("tajny.txt")).json()
    document, browser = Document.objects.get(), pages(office.clerk)
    assert api(office.other_clerk).get("/api/v1/incoming/").json()["count"] == 0
    case = make_case(office, actor=office.other_clerk, documents=0)
    assign(office.head, document, user=office.other_clerk)
    assert api(office.clerk).get(f"/api/v1/incoming/{item['id']}/").json()["assigned_to"] == [
        "Anna Other_clerk"
    ]
    file_document(office.other_clerk, document, case=case)

    assert browser.get(f"/documents/{document.pk}/").status_code == 404
    listed = browser.get("/incoming/")
    assert f'href="/incoming/{item["id"]}/"'.encode() in listed.content
    assert case.sign not in text_of(listed) + text_of(browser.get(f"/incoming/{item['id']}/"))
    assert "tajny" not in pdf_text(browser.get(f"/incoming/{item['id']}/receipt.pdf"))

    assert item["sign"] in enter(api(office.clerk), files=sent()).json()["detail"]

    restrict_case(office.other_clerk, case, is_restricted=True)
    for route in ("incoming", "originals"):
        assert api(office.clerk).get(f"/api/v1/{route}/").json()["count"] == 0
        assert api(office.other_clerk).get(f"/api/v1/{route}/").json()["count"] == 1


def test_paper_has_its_place_and_is_lent_and_returned(office, api, pages):
    client, case = api(office.clerk), make_case(office, documents=0)
    for data in ({"files": sent(), "case": case.pk}, {}, {"method": "epuap"}, {"paper": "none"}, {}):
        enter(client, **data)
    places = Original.objects.order_by("pk").values_list("section", "number")
    assert list(places) == [("scanned", 1), ("not_scanned", 1), ("not_scanned", 2)]
    first, second, _third = (f"/api/v1/originals/{pk}/" for pk in places.values_list("pk", flat=True))
    assert client.post(second + "move/", {"section": "scanned"}).json()["number"] == 2

    loan = {"borrower": office.other_clerk.pk, "return_by": clock.today()}
    assert list(client.post(first + "lend/", loan).json()["errors"]) == ["borrower"]
    share_case(office.clerk, case, user=office.other_clerk)
    assert client.post(first + "lend/", loan).status_code == 200
    assert "Oryginały papierowe do zwrotu" in text_of(pages(office.other_clerk).get("/"))
    assert api(office.other_clerk).post(first + "return/").status_code == 403
    assert client.post(first + "release/", {"reason": "Zwrot"}).status_code == 400
    assert client.post(first + "return/").json()["borrower"] is None
    assert client.post(first + "release/").status_code == 400
    assert client.post(first + "release/", {"reason": "Zwrot stronie"}).json()["fate"] == "withdrawn"

    branch = api(office.manager).post("/api/v1/paper-stores/", {"name": "Filia"}).json()
    loose = make_document(office.clerk, None)
    placed = client.post(
        f"/api/v1/documents/{loose.pk}/shelve/", {"section": "scanned", "store": branch["id"]}
    )
    assert placed.json()["number"] == 1


def test_destruction_leaves_numbers_and_dates_alone(office, api, pages):
    client = api(office.clerk)
    marked = dict.fromkeys(["title", "party_name", "tracking_number", "remarks"], "MARKER")
    with clock.at(date(2015, 3, 2)):
        case = make_case(office, "1431", documents=0)
        item = enter(client, files=sent(), case=case.pk, reference="MARKER", **marked).json()
        client.patch(f"/api/v1/incoming/{item['id']}/", {"remarks": "MARKER 2"})
        enter(client, "outgoing", files=sent(), case=case.pk, **marked)
        client.post(
            f"/api/v1/documents/{Document.objects.latest('pk').pk}/send/",
            headers={"Idempotency-Key": "MARKER"},
        )
        close_case(office.clerk, case)

    with change():
        destroy_cases(office.manager, {lock(case): "1/2026"})

    for model in (IncomingItem, OutgoingItem, Original, Contact, Document, AuditEvent):
        assert "MARKER" not in str(list(model.objects.values())), model
    browser = pages(office.manager)
    assert "RPW/1/2015 02.03.2015" in " ".join(
        text_of(browser.get("/incoming/")).replace("2015", "2015 ").split()
    )
    assert browser.get(f"/incoming/{item['id']}/receipt.pdf").status_code == 400
    assert "Pozostał tylko ten ślad" in text_of(browser.get(f"/documents/{item['document']}/"))
    assert "Oryginały usuniętej dokumentacji" in text_of(browser.get("/"))
    released = api(office.manager).post(f"/api/v1/originals/{Original.objects.get().pk}/release/")
    assert released.json()["fate"] == "destroyed"


def test_a_register_costs_the_same_queries_however_long(office, api, pages):
    client, browser, case = api(office.clerk), pages(office.clerk), make_case(office, documents=0)

    def queries_after(letters):
        for _letter in range(letters):
            enter(client, case=case.pk)
            enter(client, "outgoing", case=case.pk)
        with CaptureQueriesContext(connection) as queries:
            for route in ("incoming", "outgoing", "originals"):
                assert (
                    browser.get(f"/{route}/").status_code
                    == client.get(f"/api/v1/{route}/").status_code
                    == 200
                )
        return len(queries)

    queries_after(1)
    assert queries_after(0) == queries_after(4)


def days_of(entry, type):
    return [
        event.on for event in Document.objects.get(pk=entry["document"]).entered().dates if event.type == type
    ]


def test_a_mistyped_day_is_corrected_in_the_register_and_in_the_metadata(office, api):
    client = api(office.clerk)
    came, went = (
        enter(client, received_on="2024-03-01").json(),
        enter(client, "outgoing", sent_on="2024-03-01").json(),
    )
    again = client.post(
        f"/api/v1/documents/{went['document']}/send/", {"party_name": "Lis", "sent_on": "2024-03-01"}
    ).json()

    assert client.patch(f"/api/v1/incoming/{came['id']}/", {"received_on": "2999-01-01"}).status_code == 400
    corrected = client.patch(f"/api/v1/incoming/{came['id']}/", {"received_on": "2024-03-04"})
    assert [corrected.json()["received_on"]] == days_of(came, "otrzymany") == ["2024-03-04"]
    client.patch(f"/api/v1/outgoing/{went['id']}/", {"sent_on": "2024-03-05"})
    assert days_of(went, "wyslany") == ["2024-03-01", "2024-03-05"]
    client.patch(f"/api/v1/outgoing/{again['id']}/", {"sent_on": "2024-03-05"})
    assert days_of(went, "wyslany") == ["2024-03-05"]


def test_a_village_without_streets_is_addressed_by_its_name_and_the_number(office, api):
    village = {"party_building": "19", "party_postcode": "99-999", "party_town": "Modrzewie"}

    entry = enter(api(office.clerk), "outgoing", **village).json()

    assert entry["correspondent"] == "Żak, Modrzewie 19, 99-999 Modrzewie"


def test_paper_moved_to_another_part_stays_in_its_own_store(office, api, pages):
    _first, second = (add_store(office.manager, name=name) for name in ("Parter", "Piętro"))
    enter(api(office.clerk), store=second.pk)

    offered = pages(office.clerk).get(f"/originals/{Original.objects.get().pk}/move/").text

    assert f'<option value="{second.pk}" selected>' in offered


def test_a_letter_entered_late_is_not_dated_after_its_sending(office, api):
    went = enter(api(office.clerk), "outgoing", sent_on="2024-12-30").json()

    assert days_of(went, "stworzony") == days_of(went, "wyslany") == ["2024-12-30"]
