"""What the pages and papers tell a records manager whose paper came from an old spreadsheet."""

from lxml import html

from archive.services import folders
from cases.models import Case
from cases.services.holds import hold_case
from disposal.services import lists, outcomes, papers, review
from office import clock
from tests.disposal.procedure import approved, destroyed, make_folder, pdf_text, rows, text_of, to_commission
from tests.factories import make_case, run_jobs


def test_folders_of_an_unknown_class_are_described_by_their_titles(office, pages):
    make_folder(office, "Wymiar podatku", sign="Fn.3110", class_symbol="3110", class_heading="", volumes=7)
    make_folder(office, "Poufna", sign="Fn.3110", class_symbol="3110", class_heading="", is_restricted=True)
    disposal = approved(office, medium="paper")
    client = pages(office.manager)

    application = text_of(disposal, "wniosek")
    assert "kategorii B: Wymiar podatku" in application and "Poufna" not in application
    assert "3110 akta wymienione w załączniku do spisu" in text_of(disposal, "spis")
    assert "np. Wymiar podatku" in client.get(f"/disposals/{disposal.pk}/").text
    printout = client.get(f"/disposal-items/list.pdf?disposal={disposal.pk}")
    assert f"7 W spisie {disposal.number}" in pdf_text(printout.getvalue())


def test_the_page_leads_from_an_appraisal_to_a_new_application(office, pages):
    make_folder(office, category="BE10")
    disposal = approved(office, medium="paper")
    client = pages(office.manager)

    def page():
        return client.get(f"/disposals/{disposal.pk}/").text

    assert "Przejdź do pozycji do ekspertyzy" in page()

    outcomes.record_appraisal(
        office.manager, disposal.items.all(), result="destroy", appraised_on=clock.today(), reference="AP.1"
    )
    assert "na zgodę: BE – 1." in client.get(f"/disposals/{disposal.pk}/record-refusal/").text
    assert "nadal wymaga zgody" in page() and "Przejdź do pozycji do ekspertyzy" not in page()

    papers.apply_again(office.manager, disposal)
    run_jobs()
    assert "Podpisz wniosek" in page() and "nadal wymaga zgody" not in page()


def test_a_list_that_waits_for_others_stays_on_the_home_page(office, pages):
    make_case(office, "1431", closed=2015)
    disposal = lists.draft_list(office.manager)
    client = pages(office.manager)

    review.ask_opinions(office.manager, disposal)
    assert "czeka na opinie kierowników" in client.get("/").text

    to_commission(office, disposal)
    assert "czeka na ocenę komisji" not in client.get("/").text

    review.assess(office.manager, disposal, agrees=True)
    assert "czeka na ocenę komisji" in client.get("/").text


def test_a_folder_without_a_sign_goes_by_its_shelf_mark(db):
    assert str(Case(pk=239, kind="folder", shelf_mark="11/36")) == "Teczka papierowa 11/36"


def test_holds_are_filtered_by_whether_they_are_in_force(office, pages):
    hold_case(office.manager, make_case(office, "1431"), kind="other", reason="Pozew sąsiada")
    client = pages(office.manager)

    shown = [client.get(f"/holds/?in_force={choice}").text for choice in ("unknown", "true", "false")]

    assert ["Pozew sąsiada" in page for page in shown] == [True, True, False]
    assert "Nieznany" not in shown[0]


def test_released_paper_is_not_printed_for_the_shredder_while_a_held_folder_is_on_the_list(office, pages):
    held, _other = make_folder(office), make_folder(office)
    disposal = destroyed(office, medium="paper")
    client, url = pages(office.manager), f"/disposals/{disposal.pk}/"
    hold_case(office.manager, held, kind="other", reason="Pozew")

    page = client.get(url).text
    assert "nie wolno już zniszczyć" in page and "list.pdf" not in page
    assert "odłóż akta" in client.get("/").text

    lists.exclude_items(office.manager, rows(disposal, held), reason="Pozew")
    assert "list.pdf" in client.get(url).text

    lists.exclude_items(office.manager, disposal.listed, reason="Pozew")
    assert "spis jest pusty" in client.get("/").text


def test_a_long_home_page_is_grouped_with_the_users_own_trade_first(office, pages):
    for year in range(2005, 2012):
        make_case(office, "1431", closed=year)
        lists.draft_list(office.manager)
    folders.add_folder(office.manager, title="Mapy", dates="2010")

    page = html.fromstring(pages(office.manager).get("/").content)

    groups = {group[0].text.strip(): group for group in page.xpath("//main//details[ul[@class='duties']]")}
    assert list(groups)[:2] == ["Brakowanie", "Archiwum zakładowe"]
    assert len(groups["Brakowanie"].xpath("self::*[@open]//a[starts-with(@href, '/disposals/')]")) == 7
