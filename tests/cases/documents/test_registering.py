import base64
import hashlib

import pikepdf
import pytest
from lxml import etree, html

from cases.models import Document, DocumentFile, DocumentKind
from cases.services.lifecycle import close_case
from formats.content import samples
from office.models import AuditEvent, StoredFile
from tests.cases.documents.forms import sent, text_of, values_of
from tests.factories import content_of, make_case, make_document, upload
from tests.formats.metadata_samples import official_versions


def post(client, url, key=None, **data):
    return client.post(url, data, format="multipart", headers={"Idempotency-Key": key} if key else {})


def test_a_file_alone_gives_complete_metadata_and_its_reading_is_audited(office, api):
    case, client = make_case(office, documents=0), api(office.clerk)

    made = post(
        client, f"/api/v1/cases/{case.pk}/documents/", files=[sent("Uchwała 5.txt"), sent("b.csv", b"1")]
    )

    assert made.status_code == 201
    document = made.json()
    assert (document["title"], document["cases"], document["size"]) == ("Uchwała 5", [case.pk], 13)
    xml = content_of(client.get(f"/api/v1/documents/{document['id']}/metadata.xml"))
    assert official_versions(xml) == ["2006", "1.6", "1.7"]
    assert case.sign.encode() in xml
    url = f"/api/v1/files/{document['files'][0]['id']}/content"
    assert content_of(client.get(url)) == b"Tresc pisma."
    for stranger, status in ((office.other_clerk, 404), (office.administrator, 403)):
        assert api(stranger).get(url).status_code == status
    assert list(AuditEvent.objects.filter(action="file.read").values_list("actor", "document_id")) == [
        (office.clerk.pk, document["id"])
    ]
    close_case(office.clerk, case)


def test_a_retried_registration_makes_one_document(office, api, pages, committed, data_folder):
    case, client = make_case(office, documents=0), api(office.clerk)
    url = f"/api/v1/cases/{case.pk}/documents/"

    with committed():
        first = post(client, url, "k1", files=sent(), title="Pismo")
        again = post(client, url, "k1", files=sent(), title="Pismo")
        other_file = post(client, url, "k1", files=sent(content=b"inna"), title="Pismo")
        other_title = post(client, url, "k1", files=sent(), title="Inne")

    assert first.json()["id"] == again.json()["id"]
    assert (other_file.status_code, other_title.status_code) == (409, 409)
    assert StoredFile.objects.count() == len(list(data_folder.glob("files/*/*"))) == 1

    browser, page = pages(office.clerk), f"/cases/{case.pk}/documents/"
    values = values_of(browser.get(page))
    answers = {browser.post(page, values | {"files": sent()}).url for _try in range(2)}
    assert len(answers) == 1
    assert Document.objects.count() == 2
    close_case(office.clerk, case)
    assert post(client, url, "k1", files=sent(), title="Pismo").json()["id"] == first.json()["id"]
    assert post(client, url, "k2", files=sent()).status_code == 400


@pytest.mark.parametrize(
    ("data", "field"),
    [
        ({"files": []}, "files"),
        ({"dated": "31.02.2024"}, "dated"),
        ({"dated": "2999"}, "non_field_errors"),
        ({"party_town": "Łódź"}, "party_name"),
        ({"party_name": "Żak", "party_street": "Polna"}, "party_town"),
        ({"party_name": "Żak", "party_pesel": "44051401358"}, "party_pesel"),
        ({"kind": "telegram"}, "kind"),
        ({"metadata": "{"}, "metadata"),
        ({"metadata": "[" * 100_000}, "metadata"),
        ({"metadata": "[1]"}, "metadata"),
        ({"metadata": '{"colour": "red"}'}, "metadata"),
        ({"metadata": '{"groupings": [{"type": "teczka", "code": "SIGN", "description": "x"}]}'}, "metadata"),
        ({"metadata": '{"identifiers": [{"type": "ndap-rm", "value": "x"}]}'}, "metadata"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_bad_input_is_named_and_nothing_is_kept(office, api, pages, data, field):
    case = make_case(office, documents=0)
    DocumentKind.objects.create(name="pismo")
    data = {name: value and value.replace("SIGN", case.sign) for name, value in data.items()}

    refused = post(api(office.clerk), f"/api/v1/cases/{case.pk}/documents/", **{"files": sent()} | data)
    page = pages(office.clerk).post(
        f"/cases/{case.pk}/documents/", {"files": sent(), "direction": "internal"} | data
    )

    assert (refused.status_code, list(refused.json()["errors"])) == (400, [field])
    assert page.status_code == 400
    assert not Document.objects.exists()


def test_the_body_keeps_its_list_of_kinds(office, api):
    archivist, clerk, url = api(office.manager), api(office.clerk), "/api/v1/document-kinds/"
    assert clerk.post(url, {"name": "pismo"}).status_code == 403
    own = archivist.post(url, {"name": "Pismo"}).json()
    assert archivist.post(url, {"name": "PISMO"}).status_code == 400
    archivist.post(f"{url}add-usual/")
    assert clerk.get(url).json()["count"] == 20

    made = post(clerk, "/api/v1/documents/", files=sent(), kind="Pismo").json()
    archivist.patch(f"{url}{own['id']}/", {"name": "list", "is_active": False})

    assert clerk.get(f"/api/v1/documents/{made['id']}/").json()["metadata"]["type"]["kind"] == "Pismo"
    assert post(clerk, "/api/v1/documents/", files=sent(), kind="list").status_code == 400


def test_the_page_warns_of_encrypted_and_repeated_files_and_marks_signed_ones(office, pages, tmp_path):
    with pikepdf.new() as pdf:
        pdf.save(tmp_path / "a.pdf", encryption=pikepdf.Encryption(user="a", owner="b"))
    locked = (tmp_path / "a.pdf").read_bytes()
    case, client = make_case(office, documents=0), pages(office.clerk)
    make_document(office.other_clerk, None, "Cudza kopia", [upload("c.pdf", locked)])
    first = make_document(office.clerk, case, "Pierwsza kopia", [upload("b.pdf", locked)])
    DocumentFile.objects.filter(document=first).update(is_signed=True)

    url = f"/cases/{case.pk}/documents/"
    shown = text_of(
        client.post(url, {"files": sent("pit.pdf", locked), "direction": "internal"}, follow=True)
    )

    assert "Zaszyfrowane: pit.pdf" in shown
    assert "zarejestrowany także w: Pierwsza kopia" in shown
    assert "Cudza" not in shown
    assert "Podpisany" not in shown
    assert "Podpisany" in text_of(client.get(f"/documents/{first.pk}/"))


def test_one_xml_file_holds_the_metadata_and_every_byte(office, api, data_folder):
    contents = {"Żółć & <1>.docx": samples.docx("Umowa"), "CON.bin": bytes(range(256)) * 50}
    files = [upload(name, content) for name, content in contents.items()]
    document = make_document(office.clerk, make_case(office, documents=0), "Umowa", files)
    url = f"/api/v1/documents/{document.pk}/document.xml"

    described, *held = etree.fromstring(content_of(api(office.auditor).get(url)))

    assert official_versions(etree.tostring(described)) == ["2006", "1.6", "1.7"]
    assert {file.get("nazwa"): base64.b64decode(file.text) for file in held} == contents
    assert held[1].get("sha256") == hashlib.sha256(contents["CON.bin"]).hexdigest()
    assert AuditEvent.objects.filter(action="file.read", actor=office.auditor).count() == 2
    next(data_folder.glob("files/*/*")).unlink()
    assert api(office.auditor).get(url).status_code == 400


def test_a_list_costs_the_same_queries_however_long(office, pages, api, django_assert_max_num_queries):
    case = make_case(office, documents=25)
    browser, client = pages(office.clerk), api(office.clerk)
    for ask in (lambda: browser.get("/documents/"), lambda: client.get("/api/v1/documents/")):
        with django_assert_max_num_queries(24):
            assert ask().status_code == 200
    assert client.get(f"/api/v1/documents/?case={case.pk}&q=pismo 25").json()["count"] == 1


def test_no_link_on_a_document_leads_to_an_error(office, pages, api):
    case, client = make_case(office), api(office.clerk)
    letter = post(
        client, "/api/v1/incoming/", files=sent(content=b"a"), party_name="Żak", case=case.pk
    ).json()
    answer = post(client, f"/api/v1/documents/{letter['document']}/reply/", files=sent(content=b"b")).json()
    assert client.post(f"/api/v1/documents/{answer['id']}/send/").status_code == 201
    client.post("/api/v1/contacts/", {"name": "Żak"})

    browser, links = pages(office.clerk), set()
    lists = ["/incoming/", "/outgoing/", "/originals/", "/contacts/", "/document-relations/"]
    for url in [f"/documents/{letter['document']}/", f"/documents/{answer['id']}/", *lists]:
        links.update(html.fromstring(browser.get(url).content).xpath("//main//a/@href"))

    assert {f"/documents/{answer['id']}/send/", f"/incoming/{letter['id']}/edit/"} <= links
    for link in links:
        assert link.startswith("?") or link.endswith(".pdf") or browser.get(link).status_code == 200, link
