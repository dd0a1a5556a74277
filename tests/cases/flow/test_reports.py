import io
from datetime import date

import pypdfium2
from python_calamine import CalamineWorkbook

from cases.description import SENDER_REFERENCE
from cases.flow.services.assigning import assign
from cases.selectors.timeline import events_of_case
from cases.services.documents import describe, read_file
from cases.services.filing import move_document, relate
from cases.services.lifecycle import annul_case, close_case
from cases.services.opening import open_subseries
from formats.metadata.model import EventDate, Identifier, Title
from office import clock
from tests.cases.flow.letters import incoming
from tests.factories import content_of, make_case


def sheet(response):
    return CalamineWorkbook.from_filelike(io.BytesIO(content_of(response))).get_sheet_by_index(0).to_python()


def printed(response):
    pages = pypdfium2.PdfDocument(content_of(response))
    return " ".join(" ".join(page.get_textpage().get_text_range() for page in pages).split())


def test_the_timeline_follows_a_document_until_it_leaves_and_no_further(office, api):
    case, hidden = make_case(office, documents=0), make_case(office, is_restricted=True)
    letter = incoming(office.clerk, case)
    assign(office.head, letter, user=office.clerk)
    read_file(office.clerk, letter.files.get()).close()
    move_document(office.clerk, letter, case=case, to_case=hidden, reason="Inna sprawa")
    describe(
        office.clerk, letter, metadata=letter.entered().model_copy(update={"title": Title(text="TAJNE")})
    )

    response = api(office.colleague).get(f"/api/v1/cases/{case.pk}/timeline/")

    events = response.json()["results"]
    assert [event["action"] for event in events] == [
        "case.opened", "document.registered", "document.filed", "assignment.made", "document.unfiled",
    ]  # fmt: skip
    assert (events[3]["actor_post"], events[3]["document_identifier"]) == ("kierownik", letter.identifier)
    assert "TAJNE" not in response.text
    assert "document.described" in events_of_case(hidden).values_list("action", flat=True)
    assert api(office.colleague).get(f"/api/v1/cases/{hidden.pk}/timeline/").status_code == 404


def test_the_metryka_says_the_same_on_screen_on_paper_and_in_a_spreadsheet(office, pages):
    case = make_case(office, title="=Wycinka #drzew", documents=0)
    letter = incoming(office.clerk, case)
    assign(office.head, letter, user=office.clerk, instructions="Proszę o oględziny")
    close_case(office.clerk, case)
    client = pages(office.clerk)

    rows = sheet(client.get(f"/cases/{case.pk}/metryka.xlsx"))
    text = printed(client.get(f"/cases/{case.pk}/metryka.pdf"))

    actions = [row for row in rows if isinstance(row[0], float)]
    assert [row[0] for row in actions] == [1, 2, 3, 4, 5, 6]
    assert actions[3][2:6] == ["Anna Head, kierownik", "Zadekretowano", letter.identifier, letter.title]
    assert any("=Wycinka #drzew" in str(row[0]) for row in rows)
    for wanted in (case.sign, "=Wycinka #drzew", "Zadekretowano", "oględziny"):
        assert wanted in text
        assert wanted in client.get(f"/cases/{case.pk}/").text
    assert pages(office.other_clerk).get(f"/cases/{case.pk}/metryka.pdf").status_code == 404


def test_the_metryka_names_changes_and_relations_in_words(office, pages):
    case = make_case(office, documents=2)
    first, second = case.documents.order_by("pk")
    describe(office.clerk, first, metadata=first.entered().model_copy(update={"title": Title(text="Inny")}))
    relate(office.clerk, second, target=first, type="odnosiSieDo")

    *_earlier, described, related = sheet(pages(office.clerk).get(f"/cases/{case.pk}/metryka.xlsx"))

    assert (described[-1], related[-1]) == ("Tytuł", f"Odnosi się do: {first.title}")


def test_the_spis_spraw_works_for_any_period_and_level(office, pages, api):
    with clock.at(date(2024, 3, 1)):
        asked = make_case(office, title="Na wniosek", documents=0)
        incoming(
            office.clerk,
            asked,
            identifiers=[Identifier(type=SENDER_REFERENCE, value="JŻ/7")],
            dates=[EventDate(type="stworzony", on="2024-02-27")],
        )
        group = open_subseries(office.clerk, jrwa_class=office.classes["0050"], title="Grupa")
        annul_case(office.clerk, make_case(office, documents=0), reason="Pomyłka")
        make_case(office, subseries=group)
        make_case(office, title="TAJNE", is_restricted=True)
        make_case(office, "1431")
    with clock.at(date(2024, 9, 1)):
        incoming(office.clerk, make_case(office, "0002", title="Własna"))
    make_case(office, closed=2023)
    client, query = pages(office.colleague), f"?year=2024&unit={office.unit.pk}&class_symbol=00"

    rows = sheet(client.get(f"/spis-spraw/list.xlsx{query}"))

    listed = [row for row in rows if isinstance(row[0], float)]
    assert [row[1] for row in listed] == [
        "OR.0002.1.2024",
        "OR.0050.1.2024",
        "OR.0050.2.1.2024",
        "OR.0050.3.2024",
    ]
    assert listed[0][3:6] == ["", "", ""]
    assert listed[1][:7] == [2, asked.sign, "Na wniosek", "Józef Żak", "JŻ/7", "27.02.2024", date(2024, 3, 1)]
    assert listed[3][-1] == "Anulowana"
    text = printed(client.get(f"/spis-spraw/list.pdf{query}"))
    for wanted in (
        "Rok: 2024",
        "00 Organy gminy",
        "Referat Organizacyjny",
        "JŻ/7",
        f"{clock.today():%d.%m.%Y}",
    ):
        assert wanted in text
    page = client.get(f"/spis-spraw/{query}").text
    assert "Józef Żak" in page and "TAJNE" not in page + text
    period = api(office.colleague).get("/api/v1/spis-spraw/?since=2024-04-01&until=2024-12-31").json()
    assert [row["title"] for row in period["results"]] == ["Własna"]
