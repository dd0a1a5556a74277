import hashlib
from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied

from archive.preservation.models import Procedure, SampleItem
from archive.preservation.selectors import standing_faults
from archive.preservation.services import reviews
from cases.flow.services.assigning import assign
from cases.removal import services as removal
from formats.content import samples
from office import clock, jobs
from office.errors import Refused
from tests.archive.preservation.files import path_of, run_own_jobs
from tests.cases.flow.test_reports import printed
from tests.crawl import crawl
from tests.factories import content_of, make_case, make_document, upload


def test_the_draw_can_be_worked_out_again_from_its_seed(office):
    case = make_case(office, documents=12)
    documents = list(case.documents.all())
    assign(office.head, documents[0], user=office.colleague)
    for document in documents:
        # Faulty files are not opened, which keeps this test quick.
        path_of(document.files.get().stored).unlink()
    with pytest.raises(PermissionDenied):
        reviews.start_review(office.administrator)

    review = reviews.start_review(office.manager, sample_size=4)
    with pytest.raises(Refused):
        reviews.start_review(office.manager)
    with pytest.raises(Refused):
        reviews.conclude(office.manager, review, conclusions="Za wcześnie")
    run_own_jobs()
    # Delivered again after a crash, the job draws nothing new.
    jobs.jobs_of(review).update(state="running")
    run_own_jobs()

    review.refresh_from_db()
    documents.sort(key=lambda item: hashlib.sha256(f"{review.seed}:{item.identifier}".encode()).digest())
    assert sorted(item.document_id for item in review.items.all()) == sorted(
        item.pk for item in documents[:4]
    )
    assert (review.population, review.state, standing_faults().count()) == (12, "tested", 4)


def test_a_review_tests_each_file_and_its_report_outlives_the_documents(office, pages, api):
    case = make_case(office, documents=0, is_restricted=True)
    contents = {
        "sound": ("TAJNE.pdf", samples.text_pdf("Pismo", "Treść")),
        "unreadable": ("urwany.pdf", b"%PDF-1.7\nurwany"),
        "damaged": ("zmieniony.txt", b"Tekst"),
    }
    documents = {
        outcome: make_document(office.clerk, case, "TAJNE", files=[upload(*file)])
        for outcome, file in contents.items()
    }
    documents["intact"] = make_document(
        office.clerk, make_case(office, documents=0), files=[upload("a.dwg", b"AC1027\0")]
    )
    path_of(documents["damaged"].files.get().stored).write_bytes(b"Tekst.")
    client, manager = pages(office.manager), api(office.manager)
    assert "tegoroczny przegląd" in client.get("/").text

    review = manager.post("/api/v1/preservation-reviews/").json()
    run_own_jobs()

    items = {item.outcome: item for item in SampleItem.objects.all()}
    assert {outcome: item.document for outcome, item in items.items()} == documents
    page = client.get(f"/preservation-reviews/{review['id']}/").text
    assert "a.dwg" in page and "TAJNE" not in page
    assert manager.post(f"/api/v1/sampled-files/{items['sound'].pk}/legible/").status_code == 403
    assert manager.post(f"/api/v1/sampled-files/{items['intact'].pk}/legible/").json()["is_legible"]
    route = f"/api/v1/preservation-reviews/{review['id']}"
    assert manager.get(f"{route}/report.pdf").status_code == 400
    manager.post(f"{route}/conclude/", {"conclusions": "Wymienić dysk.", "needs_move": True})
    assert manager.post(f"/api/v1/sampled-files/{items['intact'].pk}/illegible/").status_code == 400
    removal.approve(
        office.head, removal.request_removal(office.clerk, documents["sound"], ground="mistake", reason="x")
    )

    assert b"pdfaid:part" in content_of(manager.get(f"{route}/report.pdf"))
    text = printed(api(office.auditor).get(f"{route}/report.pdf"))
    for wanted in (
        review["seed"],
        documents["sound"].identifier,
        "Wymienić dysk.",
        "image/vnd.dwg",
        "Anna Manager",
    ):
        assert wanted in text
    assert "TAJNE" not in text
    home = client.get("/").text
    assert "tegoroczny przegląd" not in home and "Zaplanuj przeniesienie" in home
    with clock.at(clock.today() + timedelta(days=366)):
        assert "tegoroczny przegląd" in client.get("/").text


def test_the_procedure_keeps_its_versions_and_calls_for_its_review(office, pages, api):
    make_case(office)
    client, today = pages(office.manager), clock.today()
    assert "Zapisz procedurę" in client.get("/").text
    route = "/api/v1/preservation-procedures/"
    assert api(office.manager).post(route, {"review_on": str(today)}).status_code == 400
    assert api(office.auditor).post(route).status_code == 403

    order = upload("zarzadzenie.txt", b"Zarzadzam").content
    order.name = "zarzadzenie.txt"
    fields = {
        "text": "Pierwsza <b>wersja",
        "sample_size": 7,
        "review_on": today + timedelta(days=10),
        "file": order,
    }
    first = api(office.manager).post(route, fields, format="multipart").json()
    assert "Przejrzyj procedurę" in client.get("/").text
    second = api(office.manager).post(route).json()

    assert (second["text"], second["sample_size"], Procedure.objects.count()) == ("Pierwsza <b>wersja", 7, 2)
    assert "Przejrzyj procedurę" not in client.get("/").text
    assert "Pierwsza &lt;b&gt;wersja" in client.get(f"/preservation-procedures/{first['id']}/").text
    assert content_of(client.get(f"/preservation-procedures/{first['id']}/order")) == b"Zarzadzam"
    assert "Pierwsza <b>wersja" in printed(
        client.get(f"{route}{second['id']}/procedure.pdf".removeprefix("/api/v1"))
    )
    assert reviews.start_review(office.manager).sample_size == 7


def test_the_formats_are_counted_again_when_files_have_come(office, pages, api):
    case, client = make_case(office, documents=2), pages(office.administrator)

    def held():
        client.get("/formats-held/")
        run_own_jobs()
        rows = api(office.administrator).get("/api/v1/formats-held/").json()["results"]
        return [(row["media_type"], row["file_count"], row["size"], row["outlook"]) for row in rows]

    assert held() == [("text/plain", 2, 24, "open")]
    assert "data-job" not in client.get("/formats-held/").text
    make_document(office.clerk, case, files=[upload("a.rtf", b"{\\rtf1}")])
    assert held()[1] == ("application/rtf", 1, 7, "watch")
    assert "/storage-moves/new/" in [url for url, _page in crawl(client, "/preservation/", per_shape=1)]
