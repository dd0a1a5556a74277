import pytest
from lxml import html

from cases.description import as_json, describe_case, describe_document, with_descriptions, with_links
from cases.models import Case, Document
from cases.services.filing import relate
from cases.services.lifecycle import close_case
from cases.views.documents.elements import parts_of
from formats.metadata.model import Metadata
from formats.metadata.xml import read_metadata
from office.errors import Refused
from tests.cases.documents.forms import text_of, values_of
from tests.factories import content_of, make_case, make_document
from tests.formats.metadata_samples import OFFICE, official_versions, rich_document


def everything():
    """A value in every part of every element."""
    return as_json(rich_document()) | {
        "groupings": [{"type": "seria", "code": "S-1", "description": "Seria pierwsza"}],
        "locations": [{"type": "magazyn", "party": OFFICE, "address": "regał 7"}],
        "subjects": as_json(rich_document())["subjects"] | {"other": [{"key": "działka", "value": "41/2"}]},
    }


def as_inputs(value, path="metadata"):
    if isinstance(value, dict | list):
        steps = value.items() if isinstance(value, dict) else enumerate(value)
        return {k: v for step, inner in steps for k, v in as_inputs(inner, f"{path}.{step}").items()}
    return {path: value}


@pytest.fixture(params=["document", "case"])
def record(request, office):
    """Its address, the name of its action that edits metadata, and all that can be entered about it."""
    case, entered = make_case(office), everything()
    if request.param == "document":
        return f"/documents/{case.documents.get().pk}/", "edit/", entered
    del entered["qualification"]
    return f"/cases/{case.pk}/", "describe/", entered


def test_every_element_is_entered_on_the_page_then_shown_and_exported(office, pages, record):
    url, action, entered = record
    client = pages(office.clerk)
    assert entered.keys() | {"qualification"} == {part.name for part in parts_of(Metadata)}

    assert client.post(url + action, {"metadata-shown": "1"} | as_inputs(entered)).status_code == 302

    whole, wanted = client.get(url + "metadata.json").json(), as_json(Metadata.model_validate(entered))
    for name, value in wanted.items():
        if isinstance(value, list):
            assert all(item in whole[name] for item in value), name
        else:
            assert name == "format" or whole[name] == value
    xml = content_of(client.get(url + "metadata.xml"))
    assert official_versions(xml) == ["2006", "1.6", "1.7"]
    assert as_json(read_metadata(xml)[0]) == whole
    shown = text_of(client.get(url))
    for words in ("Stanowisko: referent", "Dostępny po: 2050", "regał 7", "<uprawnienia>CC0</uprawnienia>"):
        assert words in shown

    # The form offers an input for each value: sent back untouched, it changes nothing.
    revision = client.get(f"/api/v1{url}").json()["revision"]
    assert client.post(url + action, values_of(client.get(url + action))).status_code == 302
    assert client.get(f"/api/v1{url}").json()["revision"] == revision


def test_two_editors_do_not_overwrite_each_other(office, pages, api, record):
    url, action, _entered = record
    first, second = pages(office.clerk), pages(office.colleague)
    forms = [values_of(client.get(url + action)) for client in (first, second)]

    first.post(url + action, forms[0] | {"metadata.title.text": "Pierwszy"})
    refused = second.post(url + action, forms[1] | {"metadata.title.text": "Drugi"})

    assert refused.status_code == 400
    assert values_of(refused)["metadata.title.text"] == "Drugi"
    assert second.post(url + action, values_of(refused)).status_code == 400
    client = api(office.colleague)
    send = client.patch if action == "edit/" else client.post
    address = f"/api/v1{url}{action}".removesuffix("edit/")
    assert (
        send(address, {"metadata": {"rights": ["CC0"]}, "revision": forms[1]["revision"]}).status_code == 409
    )
    saved = send(address, {"metadata": {"rights": ["CC0"]}}).json()
    assert (saved["title"], saved["metadata"]["rights"]) == ("Pierwszy", ["CC0"])


def test_a_mistake_is_shown_at_its_input_and_blank_rows_are_dropped(office, pages):
    document, client = make_document(office.clerk, None), pages(office.clerk)
    url = f"/documents/{document.pk}/edit/"
    values = values_of(client.get(url)) | {
        "metadata.recipients.7.party.kind": "institution",
        "metadata.recipients.7.role": "glowny",
        "metadata.recipients.9.party.kind": "person",
        "metadata.recipients.9.party.name": "left from the other kind",
        "metadata.recipients.9.party.first_name": '<b>"Ewa"</b>',
        "metadata.recipients.9.party.addresses.1.country": "PL",
    }

    refused = client.post(url, values)

    [invalid] = html.fromstring(refused.content).xpath("//*[@aria-invalid]/@name")
    assert invalid == "metadata.recipients.0.party.surname"
    assert "Odbiorca 1 › Podmiot › Nazwisko" in text_of(refused)
    values = values_of(refused) | {invalid: "Żuk"}
    number = {"metadata.recipients.0.party.ids.0.type": "pesel"}
    wrong = client.post(url, values | number | {"metadata.recipients.0.party.ids.0.value": "44051401358"})
    assert "nie jest poprawnym numerem PESEL" in text_of(wrong)
    client.post(url, values | number | {"metadata.recipients.0.party.ids.0.value": "44051401359"})
    document.refresh_from_db()
    assert document.correspondent == '<b>"Ewa"</b> Żuk'
    assert document.entered().recipients[0].party.addresses == []


def test_only_an_archivist_completes_a_closed_record_and_says_why(office, api):
    case = make_case(office, closed=2020)
    url, change = f"/api/v1/documents/{case.documents.get().pk}/", {"metadata": {"rights": ["CC0"]}}
    for send, address in ((lambda c: c.patch, url), (lambda c: c.post, f"/api/v1/cases/{case.pk}/describe/")):
        assert send(api(office.clerk))(address, change).status_code == 400
        archivist = send(api(office.manager))
        assert list(archivist(address, change).json()["errors"]) == ["reason"]
        assert archivist(address, {"metadata": {"creators": []}, "reason": "x"}).status_code == 400
        assert archivist(address, change | {"reason": "Uzupełnienie"}).status_code == 200


def test_a_document_with_a_period_but_no_date_of_creation_keeps_its_case_open(office, api):
    case = make_case(office)
    dates = [{"type": "daty skrajne", "on": "2019", "until": "2020"}]
    api(office.clerk).patch(f"/api/v1/documents/{case.documents.get().pk}/", {"metadata": {"dates": dates}})

    with pytest.raises(Refused, match="nie ma daty stworzenia"):
        close_case(office.clerk, case)


def test_prefetched_records_are_described_without_a_query(office, django_assert_num_queries):
    case = make_case(office, documents=3)
    first, second, _third = case.documents.order_by("pk")
    relate(office.clerk, first, target=second, type="wymaga")
    documents, cases = list(with_descriptions(Document.objects.all())), list(with_links(Case.objects.all()))

    with django_assert_num_queries(0):
        described = [describe_document(document, cases) for document in documents]
        describe_case(cases[0], ["metadane"])

    assert sorted(r.type for item in described for r in item.relations) == ["jestWymagany", "wymaga"]
