import hashlib
import io
import zipfile
from datetime import date, timedelta

import pytest
from django.core.management import call_command
from django.http import HttpResponse
from python_calamine import CalamineWorkbook

from cases.models import Case
from cases.services import lifecycle, qualification
from cases.services.documents import describe
from cases.services.filing import file_document
from cases.services.holds import hold_case, release_hold
from formats.metadata.model import Title
from office import audit, clock, jobs
from office.errors import Refused
from office.models import Notice, Unit
from tests.crawl import crawl
from tests.factories import content_of, make_case, make_document, run_jobs, upload
from tests.formats import test_xades
from tests.shared import check_package
from tests.transfer import steps
from transfer.models import FileRemoval, Transfer
from transfer.services import course, drafting, removal


class OwnPages:
    """Keeps a crawl within the pages of transfers."""

    def __init__(self, client):
        self.client = client

    def get(self, url, **options):
        is_own = url.startswith(("/transfer", "/file-removals/", "/winding-up/"))
        return self.client.get(url, **options) if is_own else HttpResponse("<p>Elsewhere</p>")


def test_the_whole_procedure_through_the_api(office, api, pages, tmp_path, long_ago, monkeypatch):
    due = make_case(office, title="Żółć & <gęś>", documents=2, closed=long_ago)
    left_out, later_term, exempt = (make_case(office, closed=long_ago) for _ in range(3))
    make_case(office, closed=long_ago + 2)
    make_case(office, "1431", closed=long_ago)
    qualification.set_transfer_term(office.liaison, later_term, transfer_term=30, reason="Uzgodnienie")
    qualification.set_transfer_term(office.liaison, exempt, transfer_exempt=True, reason="Przepis odrębny")
    Unit.objects.filter(pk=office.unit.pk).update(name="Biuro Rady")
    client = api(office.liaison)

    assert api(office.manager).post("/api/v1/transfers/").status_code == 403
    assert api(office.clerk).get("/api/v1/transfers/").status_code == 403
    drafted = client.post("/api/v1/transfers/", {"reference": "OR.0163.1.2026"}).json()
    url, transfer = f"/api/v1/transfers/{drafted['id']}/", Transfer.objects.get()
    items = client.get(f"/api/v1/transfer-items/?transfer={transfer.pk}").json()["results"]
    assert [item["sign"] for item in items] == [due.sign, left_out.sign]
    client.post(f"/api/v1/transfer-items/remove/?id={items[1]['id']}", {"reason": "Potrzebna w urzędzie"})
    assert client.get(url + "check/").json() == {"is_stale": False, "obstacles": []}
    assert client.post(url + "send/").status_code == 400
    assert client.post(url + "prepare/").status_code == 202
    assert client.patch(url, {"reference": "w trakcie"}).status_code == 400
    run_jobs()

    shown = client.get(url).json()
    for paper in shown["papers"]:
        (tmp_path / paper["name"]).write_bytes(content_of(client.get(paper["url"])))
    package = (tmp_path / "paczka.tar").read_bytes()
    assert check_package(tmp_path / "paczka.tar", tmp_path / "spis.xml") == "2 documents, 1 cases: 0 faults"
    for name in ("spis.xml", "wykaz.xml", "wniosek.xml"):
        check_package("--xml", tmp_path / name)
    assert (
        tmp_path / "paczka.tar.sha256"
    ).read_text() == f"{hashlib.sha256(package).hexdigest()}  paczka.tar\n"
    zipped = zipfile.ZipFile(io.BytesIO(content_of(client.get(url + "papers.zip"))))
    assert {name: zipped.read(name) for name in zipped.namelist()} == {
        name: (tmp_path / name).read_bytes() for name in steps.names(transfer) - {"paczka.tar"}
    }
    resumed = client.get(url + "package", headers={"Range": "bytes=1000-"})
    assert (resumed.status_code, content_of(resumed)) == (206, package[1000:])
    wniosek = steps.text_of(tmp_path / "wniosek.pdf")
    for fact in (
        "Archiwum Państwowe w Łodzi",
        "Rynek 1",
        "Pozycje spisu 1",
        "1 MB",
        "OR.0163.1.2026",
        "Jan Wójcicki",
    ):
        assert fact in wniosek
    assert "Żółć & <gęś>" in steps.text_of(tmp_path / "spis.pdf")
    day = date(long_ago, 6, 30)
    rows = CalamineWorkbook.from_path(tmp_path / "spis.xlsx").get_sheet_by_index(0).to_python()
    assert rows[-1] == [1, due.sign, "Zarządzenia wójta", due.title, day, day, 2, ""]
    note = steps.text_of(tmp_path / "zmiany-organizacyjne.pdf")
    assert "Referat Organizacyjny" in note and "późniejsza nazwa: Biuro Rady" in note

    def attach_signature():
        (tmp_path / "signing").mkdir(exist_ok=True)
        signature = io.BytesIO(test_xades.sign(tmp_path / "signing"))
        signature.name = "podpis.xades"
        return client.post(url + "sign/", {"file": signature}, format="multipart")

    assert attach_signature().json()["errors"].keys() == {"file"}
    monkeypatch.setattr(test_xades, "PACKAGE", package)
    assert attach_signature().json()["signer"] == "Żaneta Łoś"
    carrier = {
        "carrier_protection": "Dane osobowe",
        "carrier_devices": "Nagrywarka BD",
        "carrier_label": "P-7",
    }
    assert client.post(url + "describe-carrier/", carrier).status_code == 200
    described = steps.text_of(steps.paper(transfer, "opis-nosnika.pdf"))
    assert all(
        fact in described for fact in (*carrier.values(), office.body.name, f"{clock.today():%d.%m.%Y}")
    )
    assert "nie ocenia" in pages(office.liaison).get(f"/transfers/{transfer.pk}/").text

    assert client.post(url + "send/").json()["state"] == "sent"
    with pytest.raises(Refused):
        lifecycle.reopen_case(office.clerk, due, reason="Nowe pismo")
    assert client.post(url + "confirm/", {"confirmation_reference": "za wcześnie"}).status_code == 400
    assert client.post(url + "accept/", {"answered_on": "2001-01-01"}).status_code == 400
    client.post(url + "accept/")
    client.post(url + "hand-over/")
    assert client.post(url + "withdraw/", {"reason": "Za późno"}).status_code == 400
    assert client.post(url + "request-removal/", {"reason": "Za wcześnie"}).status_code == 400
    assert client.post(url + "confirm/").json()["errors"].keys() == {"confirmation_reference"}
    letter = io.BytesIO(b"Potwierdzam")
    letter.name = "potwierdzenie.txt"
    assert (
        client.post(url + "confirm/", {"letter": letter}, format="multipart").json()["state"] == "confirmed"
    )
    run_jobs()

    due.refresh_from_db()
    assert (due.state, due.transferred_on, due.transferred_to) == (
        "transferred",
        clock.today(),
        office.body.state_archive,
    )
    filed = client.post(url + "file-papers/", {"jrwa_class": office.classes["0162"].pk}).json()
    kept = set(Case.objects.get(pk=filed["id"]).documents.values_list("files__name", flat=True))
    assert (
        kept
        == steps.names(transfer) - {"paczka.tar"}
        >= {"potwierdzenie.txt", "paczka.tar.xades", "spis.pdf"}
    )
    assert [event.action.partition(".")[2] for event in audit.events_of(transfer).order_by("pk")] == [
        "drafted", "items_removed", "build_ordered", "package_built", "prepared", "package_read", "package_read",
        "signed", "carrier_described", "sent", "accepted", "handed_over", "confirmed", "papers_filed",
    ]  # fmt: skip
    second = client.post("/api/v1/transfers/").json()
    assert list(Case.objects.filter(transfer_item__transfer=second["id"])) == [left_out]
    removal.request_removal(office.liaison, transfer, reason="Potwierdzono")
    visited = [address for address, _page in crawl(OwnPages(pages(office.liaison)), "/transfers/")]
    assert f"/transfers/{second['id']}/withdraw/" in visited


def test_a_changed_or_rejected_transfer_must_be_prepared_again(office, api, tmp_path, long_ago):
    case, liaison = make_case(office, closed=long_ago), office.liaison
    document = case.documents.get()
    transfer = steps.prepared(liaison)
    url = f"/api/v1/transfers/{transfer.pk}/"

    def retitle(title):
        metadata = document.entered().model_copy(update={"title": Title(text=title)})
        describe(liaison, document, metadata=metadata, reason="Uzupełnienie")

    retitle("Tytuł poprawiony")
    assert api(liaison).get(url + "check/").json()["is_stale"]
    assert [api(liaison).get(url + name).status_code for name in ("package", "papers.zip")] == [400, 400]
    with pytest.raises(Refused, match="zmieniły się"):
        course.record_sending(liaison, transfer, sent_on=clock.today())
    steps.build(liaison, transfer)
    assert "Tytuł poprawiony".encode() in steps.paper(transfer, "paczka.tar")

    package = transfer.papers.get(kind="package")
    drafting.edit_transfer(liaison, transfer, recipient="Archiwum Akt Nowych")
    assert steps.names(transfer) == {"paczka.tar", "paczka.tar.sha256"}
    steps.hand_over(liaison, steps.build(liaison, transfer))
    assert transfer.papers.get(kind="package") == package
    with pytest.raises(Refused):
        retitle("Po wysłaniu")

    course.record_rejection(
        liaison,
        transfer,
        answered_on=clock.today(),
        remarks="Zły tytuł",
        ade_number=77,
        letter=upload("Spis.pdf", b"Uwagi"),
    )
    zipped = zipfile.ZipFile(io.BytesIO(content_of(api(liaison).get(url + "papers.zip"))))
    assert zipped.read("spis.pdf").startswith(b"%PDF") and zipped.read("Spis~2.pdf") == b"Uwagi"
    with pytest.raises(Refused):
        course.record_sending(liaison, transfer, sent_on=clock.today())
    retitle("Po odrzuceniu")
    steps.build(liaison, transfer)
    assert b"<id_rodzica>77<" in steps.paper(transfer, "wniosek.xml")
    steps.save_papers(transfer, tmp_path)
    check_package("--xml", tmp_path / "wniosek.xml")

    course.record_sending(liaison, transfer, sent_on=clock.today())
    course.withdraw_transfer(liaison, transfer, reason="Pomyłka")
    assert not {name for name in steps.names(transfer) if name.startswith(("paczka", "spis"))}
    retitle("Po wycofaniu")
    assert drafting.draft_transfer(liaison).case_count == 1


@pytest.mark.parametrize(
    ("medium", "last_day"), [("electronic", date(2025, 2, 28)), ("paper", date(2024, 5, 29))]
)
def test_an_overdue_confirmation_is_recalled_once_a_month(office, pages, medium, last_day):
    Case.objects.filter(pk=make_case(office, closed=1990).pk).update(medium=medium)
    with clock.at(date(2024, 2, 29)):
        transfer = steps.hand_over(office.liaison, steps.prepared(office.liaison, medium=medium))

    def reminders(days_late):
        Notice.objects.update(read_at=clock.now())
        with clock.at(last_day + timedelta(days=days_late)):
            jobs.run_here(jobs.start(office.system, course.remind))
        return Notice.objects.filter(user=office.liaison, values__number=transfer.number).count()

    assert [reminders(days) for days in (0, 1, 2, 31)] == [0, 1, 1, 2]
    assert "Przekazania bez potwierdzenia w terminie" in pages(office.liaison).get("/").text


def test_files_go_only_on_a_second_persons_word(office, api, long_ago, committed, data_folder):
    def stored(marker):
        return sum(marker in path.read_bytes() for path in data_folder.glob("files/*/*"))

    with clock.at(date(long_ago, 3, 1)):
        plain, held, outside = (make_case(office, documents=0) for _ in range(3))
        make_document(office.clerk, plain, files=[upload(content=b"only-here")])
        make_document(office.clerk, held, files=[upload(content=b"under-hold")])
        file_document(
            office.clerk, make_document(office.clerk, plain, files=[upload(content=b"in-two")]), case=outside
        )
        for case in (plain, held):
            lifecycle.close_case(office.clerk, case)
    transfer = steps.confirmed(office.liaison, steps.prepared(office.liaison))
    assert stored(b"only-here") == 2

    def ask():
        asked = api(office.liaison).post(
            f"/api/v1/transfers/{transfer.pk}/request-removal/", {"reason": "Miejsce"}
        )
        return f"/api/v1/file-removals/{asked.json()['id']}/"

    url = ask()
    assert api(office.liaison).post(url + "withdraw/").json()["verdict"] == "withdrawn"
    url = ask()
    assert api(office.liaison).post(url + "approve/").status_code == 403
    api(office.manager).post(url + "reject/", {"remarks": "Jeszcze nie"})
    assert api(office.manager).post(url + "approve/").status_code == 400
    api(office.manager).post(ask() + "approve/")
    hold = hold_case(office.manager, held, kind="litigation", reason="Spór")
    with committed():
        run_jobs()

    assert [stored(marker) for marker in (b"only-here", b"under-hold", b"in-two")] == [0, 1, 1]
    assert FileRemoval.objects.latest("pk").cases_held == 1
    assert "paczka.tar" not in steps.names(transfer) and "spis.pdf" in steps.names(transfer)
    release_hold(office.manager, hold, reason="Wyrok")
    api(office.manager).post(ask() + "approve/")
    with committed():
        run_jobs()
    assert stored(b"under-hold") == 0
    call_command("verify", stdout=io.StringIO())
