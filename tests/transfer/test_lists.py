import io
import zipfile
from datetime import date

import pytest
from python_calamine import CalamineWorkbook

from cases.jrwa.models import Jrwa, JrwaState
from cases.models import Case, Document, DocumentFile, Filing
from cases.services import access, lifecycle, qualification
from cases.services.documents import describe
from cases.services.imported import save_imported_cases
from office import clock
from office.changes import change
from office.errors import Refused
from tests.factories import content_of, make_case, make_document, run_jobs, upload
from tests.shared import check_package
from tests.transfer import steps
from transfer.models import Transfer
from transfer.selectors.lists import cases_of
from transfer.selectors.obstacles import obstacles
from transfer.services import building, course, drafting, winding_up


def folder(office, category="A", year=1990, **values):
    case = Case(
        kind="folder", medium="paper", title="Protokoły sesji", class_heading="Sesje", category=category, year=year,
        opened_on=date(year, 1, 1), closed_on=date(year, 12, 31), volumes=3, **values,
    )  # fmt: skip
    with change():
        save_imported_cases(office.system, [case])
    return case


def test_the_check_names_everything_in_the_way_and_where_to_mend_it(office, api, pages, long_ago):
    sound, reopened, lowered, delayed, encrypted, fileless, undated, anonymous = (
        make_case(office, closed=long_ago) for _ in range(8)
    )
    transfer = drafting.draft_transfer(office.liaison)
    lifecycle.reopen_case(office.clerk, reopened, reason="Nowe pismo")
    qualification.requalify(office.manager, lowered, category="B50", reason="Ekspertyza")
    qualification.set_transfer_term(office.liaison, delayed, transfer_term=20, reason="Uzgodnienie")
    # As an import may leave them.
    DocumentFile.objects.filter(document__cases=encrypted).update(is_encrypted=True)
    DocumentFile.objects.filter(document__cases=fileless).delete()
    whole = anonymous.documents.get().entered()
    metadata = anonymous.documents.get().metadata
    Document.objects.filter(cases=anonymous).update(metadata=metadata | {"creators": []})
    Document.objects.filter(cases=undated).update(metadata=metadata | {"dates": []}, dated="")

    found = api(office.liaison).get(f"/api/v1/transfers/{transfer.pk}/check/").json()["obstacles"]

    texts = {item["case"]: item["text"] for item in found}
    expected = {
        reopened: "wznowiono", lowered: "B50", delayed: "20 pełnych lat", encrypted: "zaszyfrowany", fileless: "plik",
        undated: "data", anonymous: "twórca",
    }  # fmt: skip
    assert len(found) == 7 and all(words in texts[case.pk] for case, words in expected.items()), texts
    browser = pages(office.liaison)
    page = browser.get(f"/transfers/{transfer.pk}/").text
    assert f'href="/documents/{anonymous.documents.get().pk}/"' in page and "/prepare/" not in page
    sheet = CalamineWorkbook.from_filelike(
        io.BytesIO(content_of(browser.get(f"/transfers/{transfer.pk}/check.xlsx")))
    )
    assert {case.sign for case in expected} <= {row[0] for row in sheet.get_sheet_by_index(0).to_python()}
    with pytest.raises(Refused, match=encrypted.sign):
        building.order_build(office.liaison, transfer)

    describe(office.liaison, anonymous.documents.get(), metadata=whole, reason="Uzupełnienie")
    browser.post(f"/transfers/{transfer.pk}/remove-blocked/")
    assert set(cases_of(transfer)) == {sound, anonymous}
    assert not list(obstacles(transfer))


def test_a_reopened_restricted_case_shows_only_its_sign(office, pages, long_ago):
    case = make_case(office, title="Poufny tytuł", closed=long_ago, is_restricted=True)
    transfer = drafting.draft_transfer(office.liaison)
    lifecycle.reopen_case(office.clerk, case, reason="Nowe pismo")
    DocumentFile.objects.update(is_encrypted=True)

    page = pages(office.liaison).get(f"/transfers/{transfer.pk}/").text

    assert case.sign in page and "Poufny" not in page and "Pismo 1" not in page and "pismo.txt" not in page


def test_a_missing_recipient_is_told_before_the_papers_are_prepared(office, pages, long_ago):
    make_case(office, closed=long_ago)
    browser = pages(office.liaison)
    assert "elektroniczne: 1, papierowe: 0" in browser.get("/transfers/new/").text

    transfer = drafting.draft_transfer(office.liaison, recipient="")

    assert "wskaż odbiorcę" in browser.get(f"/transfers/{transfer.pk}/").text


def winding_up_of(office):
    details = {"legal_basis": "Uchwała", "successor": "Gmina Nowa", "history": "Dzieje"}
    return winding_up.begin_winding_up(office.liaison, ends_on=date(2030, 12, 31), **details)


def test_a_case_closed_to_the_liaison_never_enters_a_successors_package(office, pages):
    make_case(office)
    later_restricted = make_case(office, title="Poufny tytuł")
    reopened = make_case(office, "1431", title="Poufny tytuł", closed=clock.today(), is_restricted=True)
    winding_up.order_division(office.liaison, winding_up_of(office))
    run_jobs()
    transfer = Transfer.objects.get()
    access.restrict_case(office.clerk, later_restricted, is_restricted=True)
    lifecycle.reopen_case(office.clerk, reopened, reason="Nowe pismo")

    with pytest.raises(Refused, match="ograniczon"):
        building.order_build(office.liaison, transfer)

    page = pages(office.liaison).get(f"/transfers/{transfer.pk}/").text
    assert later_restricted.sign in page and reopened.sign in page and "Poufny" not in page
    drafting.take_out_blocked(office.liaison, transfer)
    assert transfer.case_count == 1


def test_a_winding_up_offers_only_the_steps_that_would_do_something(office, pages):
    make_case(office)
    folder(office, "")
    url, browser = f"/winding-up/{winding_up_of(office).pk}/", pages(office.liaison)
    assert f"{url}divide/" in browser.get(url).text

    browser.post(f"{url}divide/")
    run_jobs()

    page = browser.get(url).text
    assert f"{url}divide/" not in page and "Zlecono podział akt" in page and "kategorią: 1." in page
    successors = Transfer.objects.get()
    listed = browser.get(f"/transfer-items/?transfer={successors.pk}").text
    assert "/transfer-items/remove/" in listed and "/pass-to-successor/" not in listed
    with pytest.raises(Refused):
        winding_up.pass_to_successor(office.liaison, successors.items.all(), reason="Potrzebna")


def test_a_large_year_is_split_between_cases(office, api, long_ago, tmp_path):
    with clock.at(date(long_ago, 5, 5)):
        cases = [make_case(office, documents=0) for _ in range(5)]
        for case, kilobytes in zip(cases, (400, 400, 400, 2500, 10), strict=True):
            for _half in range(2):
                make_document(office.clerk, case, files=[upload("a.bin", bytes(kilobytes * 500))])
            lifecycle.close_case(office.clerk, case)

    def parts():
        return [
            [cases.index(case) for case in cases_of(one).order_by("pk")]
            for one in Transfer.objects.order_by("pk")
        ]

    first = drafting.draft_transfer(office.liaison, max_size_mb=2, container="zip")
    assert parts() == [[0, 1, 2], [3], [4]]
    assert (
        api(office.liaison).post(f"/api/v1/transfers/{first.pk}/split/", {"max_size_mb": 1}).status_code
        == 200
    )
    assert parts() == [[0, 1], [3], [4], [2]]
    package = steps.paper(steps.build(office.liaison, first), "paczka.zip")
    assert len(package) <= 2**20
    assert {member.compress_type for member in zipfile.ZipFile(io.BytesIO(package)).infolist()} == {
        zipfile.ZIP_STORED
    }


def test_records_go_early_only_by_agreement(office, api, long_ago):
    due, early, too_early = (make_case(office, closed=long_ago + years) for years in (0, 2, 3))
    client, next_year = api(office.liaison), date(clock.today().year + 1, 1, 1)

    assert "agreement" in client.post("/api/v1/transfers/", {"due_by": next_year}).json()["errors"]
    transfer = drafting.draft_transfer(office.liaison)
    assert (
        client.post(f"/api/v1/cases/{early.pk}/add-to-transfer/", {"transfer": transfer.pk}).status_code
        == 400
    )
    client.patch(f"/api/v1/transfers/{transfer.pk}/", {"due_by": next_year, "agreement": "Pismo AP 1/26"})
    client.post(f"/api/v1/transfers/{transfer.pk}/add-due/")
    assert set(cases_of(transfer)) == {due, early}

    qualification.set_transfer_term(office.liaison, too_early, transfer_term=2, reason="Uzgodnienie")
    client.post(f"/api/v1/cases/{too_early.pk}/add-to-transfer/", {"transfer": transfer.pk})
    assert set(cases_of(transfer)) == {due, early, too_early}


def test_the_spis_counts_as_the_archive_does_when_a_document_names_another_case(office, long_ago, tmp_path):
    first, second = (make_case(office, closed=long_ago) for _ in range(2))
    document = first.documents.get()
    imported = [{"type": "znak sprawy", "code": second.sign, "description": "Z innego systemu"}]
    Document.objects.filter(pk=document.pk).update(metadata=document.metadata | {"groupings": imported})

    steps.save_papers(steps.prepared(office.liaison), tmp_path)

    assert not Filing.objects.filter(case=second, document=document).exists()
    check_package(tmp_path / "paczka.tar", tmp_path / "spis.xml")


def test_paper_has_its_own_term_list_and_spis_and_no_package(office, long_ago):
    electronic = make_case(office, closed=long_ago)
    old = folder(office, sign="Or 0051", dates_as_typed="1988-1990", shelf_mark="3/14")
    unsigned, lent = folder(office), folder(office, is_on_loan=True)
    folder(office, year=clock.today().year - 25)

    assert list(cases_of(drafting.draft_transfer(office.liaison))) == [electronic]
    transfer = drafting.draft_transfer(office.liaison, medium="paper")
    assert set(cases_of(transfer)) == {old, unsigned, lent}
    assert [found.case for found in obstacles(transfer)] == [lent]
    drafting.take_out_blocked(office.liaison, transfer)
    steps.confirmed(office.liaison, steps.build(office.liaison, transfer))

    assert steps.names(transfer) == {
        "wniosek.pdf",
        "spis.pdf",
        "spis.xlsx",
        "wykaz.xml",
        "zmiany-organizacyjne.pdf",
    }
    assert "Or 0051 Sesje Protokoły sesji 1988-1990 A 3 3/14" in steps.text_of(
        steps.paper(transfer, "spis.pdf")
    )
    assert set(Case.objects.filter(state="transferred")) == {old, unsigned}


def test_winding_up_divides_everything(office, api, pages, long_ago, tmp_path):
    old, recent, needed = (make_case(office, closed=long_ago + years) for years in (0, 8, 9))
    kept, running = make_case(office, "1431", closed=long_ago + 9), make_case(office)
    restricted = make_case(office, is_restricted=True)
    paper_a, paper_b, undecided = folder(office, year=2020), folder(office, "B50"), folder(office, "")
    client = api(office.liaison)
    details = {
        "ends_on": "2030-12-31",
        "legal_basis": "Uchwała 1/30",
        "successor": "Gmina Nowa",
        "history": "Od 1973 r.",
    }
    url = f"/api/v1/winding-up/{client.post('/api/v1/winding-up/', details).json()['id']}/"
    assert client.post(url + "divide/").status_code == 202
    run_jobs()

    def pass_on(case):
        item = Case.objects.get(pk=case.pk).transfer_item
        return client.post(f"/api/v1/transfer-items/pass-to-successor/?id={item.pk}", {"reason": "Potrzebna"})

    assert pass_on(old).status_code == 400
    assert pass_on(needed).json() == {"count": 1}
    transfers = {(one.destination, one.medium): one for one in Transfer.objects.all()}
    assert {key: set(cases_of(one)) for key, one in transfers.items()} == {
        ("state_archive", "electronic"): {old, recent},
        ("state_archive", "paper"): {paper_a},
        ("successor", "electronic"): {kept, running, needed},
        ("successor", "paper"): {paper_b},
    }
    page = pages(office.liaison).get(url.removeprefix("/api/v1")).text
    assert "przekazaniem: 2." in page and "dostępem: 1." in page and f"/cases/{undecided.pk}/" in page
    assert restricted.sign not in page
    assert client.post(url + "cancel/", {"reason": "Zmiana"}).status_code == 400

    for destination, summary in (
        ("state_archive", "2 documents, 2 cases"),
        ("successor", "3 documents, 3 cases"),
    ):
        transfer = steps.build(office.liaison, transfers[destination, "electronic"])
        steps.save_papers(transfer, tmp_path)
        assert check_package(tmp_path / "paczka.tar", tmp_path / "spis.xml").startswith(summary)
        assert "Od 1973 r." in steps.text_of(steps.paper(transfer, "dzieje-podmiotu.pdf"))
        steps.confirmed(office.liaison, transfer)
    assert "protokol.pdf" in steps.names(transfer) and "wniosek.xml" not in steps.names(transfer)
    assert set(Case.objects.filter(transferred_to="Gmina Nowa")) == {kept, running, needed}


def test_a_winding_up_is_called_off_once_its_transfers_are_withdrawn(office, api):
    make_case(office, closed=clock.today())
    client = api(office.liaison)
    details = {
        "ends_on": "2030-12-31",
        "legal_basis": "Uchwała",
        "successor": "Gmina Nowa",
        "history": "Dzieje",
    }
    url = f"/api/v1/winding-up/{client.post('/api/v1/winding-up/', details).json()['id']}/"
    client.post(url + "divide/")
    run_jobs()
    transfer = steps.build(office.liaison, Transfer.objects.get())

    client.patch(url, {"history": "Dzieje poprawione"})
    assert "dzieje-podmiotu.pdf" not in steps.names(transfer)
    course.withdraw_transfer(office.liaison, transfer, reason="Uchwałę uchylono")
    assert client.post(url + "cancel/", {"reason": "Uchwałę uchylono"}).status_code == 204


def test_a_draft_warns_that_no_jrwa_would_go_with_it(office, pages):
    make_case(office, closed=2010)
    transfer = drafting.draft_transfer(office.liaison, medium="electronic")
    page, warning = f"/transfers/{transfer.pk}/", "zabraknie wykazu akt"
    assert warning not in pages(office.liaison).get(page).text

    Jrwa.objects.update(state=JrwaState.RETIRED)

    assert warning in pages(office.liaison).get(page).text
