"""Transfer, where it meets access control, the paper store and the archive's report."""

from datetime import date

import pytest

from archive.selectors.figures import yearly_figures
from cases.mail.services import originals
from cases.selectors.visibility import visible_documents
from cases.services.access import restrict_case
from cases.services.filing import file_document
from cases.services.holds import hold_case
from cases.services.qualification import set_transfer_term
from formats.ade import read_spis
from formats.metadata.model import Access, Metadata
from office import clock
from office.errors import Refused
from tests.factories import make_case, make_document, run_jobs
from tests.transfer import steps
from tests.transfer.packages import judged_package
from transfer.models import Transfer, TransferItem
from transfer.services import course, winding_up


def wind_up(office):
    begun = winding_up.begin_winding_up(
        office.liaison, ends_on=clock.today(), legal_basis="Uchwała", successor="Gmina Nowa", history="Dzieje"
    )
    winding_up.order_division(office.liaison, begun)
    run_jobs()


def test_a_restricted_case_closes_its_documents_however_they_came_into_it(office, pages, tmp_path):
    restricted, later, ordinary = make_case(office, is_restricted=True), make_case(office), make_case(office)
    filed, earlier = make_document(office.clerk, None), later.documents.get()
    published = make_document(office.clerk, later, metadata=Metadata(access=Access(level="wszystko")))
    file_document(office.clerk, filed, case=restricted)
    restrict_case(office.clerk, later, is_restricted=True)

    package = judged_package([restricted, later, ordinary], tmp_path)

    levels = {
        filed: "niedostepne",
        earlier: "niedostepne",
        published: "wszystko",
        ordinary.documents.get(): "metadane",
    }
    for document, level in levels.items():
        assert f"<dostepnosc>{level}<" in package.xml_of(document)
        shown = pages(office.clerk).get(f"/documents/{document.pk}/metadata.json").json()
        assert shown["access"]["level"] == level


def test_the_filed_spis_does_not_show_restricted_titles_to_the_liaisons_unit(office):
    make_case(office, title="TAJNE", closed=2010, is_restricted=True)
    transfer = steps.confirmed(office.liaison, steps.prepared(office.liaison))

    filed = course.file_transfer_papers(office.liaison, transfer, jrwa_class=office.classes["0162"])

    assert visible_documents(office.liaison).filter(cases=filed).exists()
    assert not visible_documents(office.colleague).filter(cases=filed).exists()


def test_transferred_documents_are_marked_and_their_paper_is_called_for(office, api, pages):
    gone, stays = make_case(office, closed=2010).documents.get(), make_case(office).documents.get()
    paper, _other = (originals.shelve(office.clerk, item, section="not_scanned") for item in (gone, stays))
    steps.confirmed(office.liaison, steps.prepared(office.liaison))
    run_jobs()
    browser, client = pages(office.liaison), api(office.liaison)

    marks = {row["id"]: row["is_transferred"] for row in client.get("/api/v1/documents/").json()["results"]}
    assert marks == {gone.pk: True, stays.pk: False}
    assert "Przekazany do archiwum państwowego" in browser.get(f"/documents/{gone.pk}/").text
    assert "Przekazany do archiwum państwowego" not in browser.get(f"/documents/{stays.pk}/").text
    for url in ("/documents/", "/search/?q=pismo"):
        assert browser.get(url).text.count(">Przekazana<") == 1, url
    assert "/originals/?state=to_transfer" in browser.get("/").text
    assert [row["id"] for row in client.get("/api/v1/originals/?state=to_transfer").json()["results"]] == [
        paper.pk
    ]


def test_what_a_successor_takes_is_not_reported_as_sent_to_the_state_archive(office, pages):
    make_case(office, closed=2020)
    passed = make_case(office, "1431", closed=clock.today())
    wind_up(office)
    for transfer in Transfer.objects.all():
        steps.confirmed(office.liaison, steps.build(office.liaison, transfer))

    figures = yearly_figures(clock.today().year, 30)

    assert figures["transferred"]["cases"] == figures["passed_to_successor"]["cases"] == 1
    page = pages(office.liaison).get(f"/documents/{passed.documents.get().pk}/").text
    assert "Przekazany następcy" in page and "Przekazany do archiwum państwowego" not in page


def test_a_successor_is_told_of_holds_and_of_periods_that_count_from_an_event(office):
    held, _contract, _plain = (make_case(office, symbol, closed=2020) for symbol in ("1431", "2150", "1610"))
    wind_up(office)
    steps.build(office.liaison, Transfer.objects.get())
    hold_case(office.head, held, kind="litigation", reason="Pozew")

    spis = read_spis(steps.paper(steps.build(office.liaison, Transfer.objects.get()), "spis.xml"))

    assert [row.notes for row in spis] == [
        "kat. B5; brakowanie wstrzymane",
        "kat. Bc",
        "kat. B10; okres liczy się od: wygaśnięcie umowy (jeszcze nie odnotowano)",
    ]


def test_a_longer_agreed_term_gives_a_successor_no_records_older_than_ten_years(office):
    case = make_case(office, closed=clock.today().year - 11)
    set_transfer_term(office.liaison, case, transfer_term=30, reason="Uzgodnienie")
    wind_up(office)

    with pytest.raises(Refused, match=case.sign):
        winding_up.pass_to_successor(office.liaison, TransferItem.objects.all(), reason="Potrzebna")


def test_the_wniosek_and_the_carriers_description_hold_every_prescribed_fact(office):
    make_case(office, closed=date(2010, 5, 5))
    transfer, today = steps.prepared(office.liaison), f"{clock.today():%d.%m.%Y}"

    wniosek, carrier = (
        steps.text_of(steps.paper(transfer, name)) for name in ("wniosek.pdf", "opis-nosnika.pdf")
    )

    for fact in (
        "Urząd Gminy Żółkowo, Rynek 1, 00-001 Żółkowo", f"Żółkowo, {today}", "Archiwum Państwowe w Łodzi",
        f"Data sporządzenia spisu {today}", "Pozycje spisu 1", "1 MB", "Jan Wójcicki",
    ):  # fmt: skip
        assert fact in wniosek
    assert wniosek.count("Urząd Gminy Żółkowo") >= 3
    for fact in (
        str(transfer),
        "Urząd Gminy Żółkowo",
        "materiały archiwalne za rok 2010",
        "ndap-rm",
        transfer.sha256[:16],
    ):
        assert fact in carrier
