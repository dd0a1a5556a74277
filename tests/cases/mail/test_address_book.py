import pytest

from cases.mail.models import Contact
from office.models import AuditEvent


@pytest.mark.parametrize(
    ("field", "typed", "kept", "wrong"),
    [
        ("pesel", "44051401359", "44051401359", "44051401358"),
        ("nip", "PL 856-734-62-15", "8567346215", "8567346216"),
        ("regon", "192 598 184", "192598184", "192598183"),
        ("regon", "12345678512347", "12345678512347", "1234567851234x"),
    ],
)
def test_numbers_are_checked_however_they_are_typed(office, api, field, typed, kept, wrong):
    client = api(office.clerk)

    assert client.post("/api/v1/contacts/", {"name": "Żak", field: typed}).json()[field] == kept
    assert list(client.post("/api/v1/contacts/", {"name": "Żak", field: wrong}).json()["errors"]) == [field]


def test_an_entry_is_made_when_asked_for_and_documents_keep_their_day(office, api, pages):
    client, letter = api(office.clerk), {"title": "Pismo", "party_name": "Żak", "party_town": "Łódź"}
    client.post("/api/v1/incoming/", letter)
    assert not Contact.objects.exists()
    for _twice in range(2):
        client.post("/api/v1/incoming/", letter | {"remember_party": True, "party_nip": "8567346215"})
    contact = Contact.objects.get()
    url = f"/api/v1/contacts/{contact.pk}/"

    for typed in ("zak lodz", "856-734"):
        [found] = pages(office.other_clerk).get("/suggest/contacts", {"q": typed}).json()
        assert (found["label"], found["fields"]["nip"]) == ("Żak, Łódź", "8567346215")
    assert pages(office.administrator).get("/suggest/contacts?q=zak").status_code == 403
    item = client.post("/api/v1/outgoing/", {"title": "Odpowiedź", "contact": contact.pk}).json()
    assert client.patch(url, {"name": "Żuk"}).json()["town"] == "Łódź"
    assert client.patch(url, {"name": "Żubr", "revision": 1}).status_code == 409
    assert client.post(url + "delete/").status_code == 204

    assert client.get(f"/api/v1/documents/{item['document']}/").json()["correspondent"] == "Żak"
    assert "Ż" not in str(list(AuditEvent.objects.filter(subject_type="mail.contact").values()))
