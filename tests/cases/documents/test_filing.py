from datetime import UTC, datetime

from cases.flow.services.assigning import assign
from cases.models import Case, CaseKind, Document, DocumentRelation
from cases.services.access import share_case
from cases.services.filing import relate
from cases.services.lifecycle import close_case
from office import clock
from tests.cases.documents.forms import sent, text_of
from tests.factories import make_case, make_document
from tests.transfer.packages import judged_package


def test_a_document_starts_a_case_joins_another_and_never_leaves_its_last(office, api, pages, tmp_path):
    document, other = make_document(office.clerk, None), make_case(office, "1431")
    client, url = api(office.clerk), f"/api/v1/documents/{document.pk}/"
    assert client.get("/api/v1/documents/?unfiled=true&mine=true").json()["count"] == 1
    assert "Moje dokumenty poza sprawami" in text_of(pages(office.clerk).get("/"))

    opened = client.post(url + "open-case/", {"jrwa_class": office.classes["0050"].pk}).json()
    assert opened["title"] == "Pismo"
    assert client.post(url + "file/", {"case": other.pk}).json()["cases"] == [other.pk, opened["id"]]

    xml = judged_package(Case.objects.all(), tmp_path).xml_of(document)
    assert opened["sign"] in xml and other.sign in xml
    assert "<kategoria>A</kategoria>" in xml
    moved = client.post(url + "move/", {"case": other.pk, "reason": "Pomyłka"})
    assert moved.json()["cases"] == [opened["id"]]
    assert client.post(url + "move/", {"case": opened["id"], "reason": "Pomyłka"}).status_code == 400


def test_a_case_that_the_reader_cannot_see_is_not_named(office, api, pages):
    case, secret = make_case(office), make_case(office, "1431", is_restricted=True)
    document = case.documents.get()
    clerk, colleague, url = api(office.clerk), api(office.colleague), f"/documents/{document.pk}/"
    clerk.post(f"/api/v1{url}file/", {"case": secret.pk})
    clerk.post(f"/api/v1{url}relate/", {"type": "wymaga", "target": secret.documents.earliest("pk").pk})

    assert colleague.get(f"/api/v1{url}").json()["cases"] == [case.pk]
    assert colleague.get(f"/api/v1/documents/?case={secret.pk}").json()["count"] == 0
    assert colleague.get("/api/v1/document-relations/").json()["count"] == 0
    for page in (url, "/documents/", url + "metadata.json", url + "move/"):
        assert secret.sign in pages(office.clerk).get(page).content.decode()
        assert secret.sign not in pages(office.colleague).get(page).content.decode()


def test_a_record_gets_a_class_and_no_case(office, api):
    client, invitations = api(office.clerk), office.classes["1610"].pk
    later = make_document(office.clerk, None)

    client.post("/api/v1/documents/", {"files": sent(), "jrwa_class": invitations}, format="multipart")
    client.post(f"/api/v1/documents/{later.pk}/classify/", {"jrwa_class": invitations})

    group = Case.objects.get()
    assert (group.kind, group.category, group.document_count) == (CaseKind.GROUP, "Bc", 2)


def test_versions_and_relations_are_seen_from_both_sides(office, api, pages, tmp_path):
    case, client = make_case(office), api(office.clerk)
    first = case.documents.get()

    def add_version(pk, content):
        data = {"files": sent(content=content), "changes": "po uwagach"}
        return client.post(f"/api/v1/documents/{pk}/new-version/", data, format="multipart")

    second = add_version(first.pk, b"2").json()
    third = add_version(second["id"], b"3").json()

    assert (third["title"], third["metadata"]["status"]["version"], third["cases"]) == (
        "Pismo 1",
        "3",
        [case.pk],
    )
    assert add_version(first.pk, b"4").status_code == 400
    assert "późniejsza wersja" in text_of(pages(office.clerk).get(f"/documents/{first.pk}/"))
    xml = judged_package([case], tmp_path).xml_of(Document.objects.get(pk=second["id"]))
    assert f"{first.identifier}</wartosc></identyfikator><typ>jestWersja<" in xml
    assert f"{third['identifier']}</wartosc></identyfikator><typ>maWersje<" in xml

    client.post(f"/api/v1/documents/{first.pk}/relate/", {"type": "maCzesc", "target": third["id"]})
    client.post(f"/api/v1/documents/{third['id']}/relate/", {"type": "jestCzescia", "target": first.pk})
    relations = client.get(f"/api/v1/document-relations/?document={first.pk}").json()["results"]
    assert [relation["type"] for relation in relations] == ["jestWersja", "maCzesc"]
    assert "Jest częścią" in text_of(pages(office.clerk).get(f"/documents/{third['id']}/"))
    assert client.post(f"/api/v1/document-relations/{relations[1]['id']}/delete/").status_code == 204

    close_case(office.clerk, case)
    assert add_version(third["id"], b"4").status_code == 400
    assert client.post(f"/api/v1/document-relations/{relations[0]['id']}/delete/").status_code == 400


def test_a_relation_offers_its_removal_exactly_where_that_would_work(office, pages):
    case, closed = make_case(office, documents=0), make_case(office, documents=0)
    letter, foreign = make_document(office.clerk, case), make_case(office, actor=office.other_clerk)
    share_case(office.other_clerk, foreign, user=office.clerk)
    share_case(office.clerk, case, user=office.other_clerk)
    for home in (case, closed):
        relate(office.clerk, make_document(office.clerk, home), target=letter, type="odnosiSieDo")
    relate(office.other_clerk, foreign.documents.get(), target=letter, type="odnosiSieDo")
    assign(office.clerk, letter, user=office.colleague)
    close_case(office.clerk, closed)
    client = pages(office.clerk)
    urls = [
        f"/document-relations/{relation.pk}/delete/" for relation in DocumentRelation.objects.order_by("pk")
    ]

    working = [client.get(url).status_code == 200 for url in urls]

    assert working == [True, False, False, False]
    for page in ("/document-relations/", f"/documents/{letter.pk}/"):
        shown = client.get(page).text
        assert [url in shown for url in urls] == working


def test_a_case_shows_each_note_under_its_letter(office, pages):
    case = make_case(office, documents=2)
    assign(office.head, case.documents.earliest("pk"), user=office.clerk)

    page = pages(office.clerk).get(f"/cases/{case.pk}/").text

    assert page.index("Pismo 1") < page.index("↳ Dekretacja: Anna Clerk") < page.index("Pismo 2")


def test_a_suggested_document_bears_its_day_in_poland(office, pages):
    with clock.at(datetime(2024, 12, 31, 23, 30, tzinfo=UTC)):
        make_document(office.clerk, None)

    [suggested] = pages(office.clerk).get("/suggest/documents").json()

    assert suggested["label"] == "Pismo (01.01.2025)"


def test_the_page_of_documents_leaves_notes_out_until_asked_and_the_api_never(office, pages, api):
    assign(office.head, make_case(office).documents.get(), user=office.clerk)
    client, titles = pages(office.clerk), ("Pismo 1", "Dekretacja: Anna Clerk")

    for query, shown in (("", [True, False]), ("?notes=", [True, True]), ("?notes=only", [False, True])):
        page = client.get(f"/documents/{query}").text
        assert [title in page for title in titles] == shown
    assert "/documents/list.pdf?notes=without" in client.get("/documents/").text
    assert api(office.clerk).get("/api/v1/documents/").json()["count"] == 2


def test_a_history_names_a_related_document_to_those_who_may_see_it(office, pages):
    case, secret = make_case(office), make_case(office, documents=0, is_restricted=True)
    letter, other = case.documents.get(), make_document(office.clerk, secret, "Skarga sąsiada")
    relate(office.clerk, letter, target=other, type="odnosiSieDo")

    for url in (f"/documents/{letter.pk}/", f"/cases/{case.pk}/"):
        assert "Odnosi się do: Skarga sąsiada" in pages(office.clerk).get(url).text
        page = pages(office.colleague).get(url).text
        assert f"Odnosi się do: {other.identifier}" in page
        assert "Skarga sąsiada" not in page
