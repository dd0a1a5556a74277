import os
import signal
from datetime import timedelta

import pytest

from cases.models import Case, Document
from cases.scans.description import completed
from cases.scans.models import OrderedCopy, ScanRecord
from cases.scans.services import copies, records
from cases.services import erasure
from cases.services.documents import attach_files, register_document
from formats.content import samples, sandbox
from formats.metadata.model import Creator, EventDate, Metadata, Title
from formats.metadata.parties import Institution
from formats.scans.files import read_scan
from office import clock, jobs, store
from office.changes import change, lock
from office.models import AuditEvent, Job
from tests.factories import content_of, make_case, run_jobs, upload
from tests.formats.scan_files import exiftool, pixels, signed_pdf
from tests.shared import shared
from tests.transfer.packages import judged_package

TITLE = "Żegluga na Narwi: dzieje flisaków łomżyńskich"


def sample(name="complete.tif"):
    return upload(name, shared(f"data/scans/{name}").read_bytes())


def test_the_record_fills_in_what_the_clerk_left_out(office, api, pages, tmp_path):
    case = make_case(office, documents=0)
    filled = register_document(office.clerk, case, files=[sample("complete.djvu"), sample("incomplete.pdf")])
    metadata = filled.entered()
    assert (filled.title, filled.dated) == (TITLE, "1895-03-17")
    assert [str(creator.party) for creator in metadata.creators] == ["Jaśmina Żółkiewska", "Łukasz Bąk"]
    assert [language.code for language in metadata.languages] == ["pol", "lat"]
    assert metadata.alternative_titles[0] == Title(text="Rafting on the Narew", language="eng")
    assert "flisactwo" in metadata.subjects.topics

    typed = Metadata(
        title=Title(text="Mój tytuł"),
        creators=[Creator(party=Institution(name="Muzeum"))],
        dates=[EventDate(type="stworzony", on="2020")],
    )
    kept = register_document(office.clerk, case, files=[sample()], metadata=typed).entered()
    assert (kept.title, kept.creators, kept.dates) == (typed.title, typed.creators, typed.dates)
    assert kept.description == metadata.description != ""

    letter = register_document(office.clerk, case, files=[upload("list.pdf", samples.text_pdf("Dokument1"))])
    broken = register_document(office.clerk, case, files=[upload("zły.tif", b"II*\x00\xff\xff\xff\x7f")])
    assert (letter.title, broken.title) == ("list", "zły")
    run_jobs()
    members = judged_package([case], tmp_path).members
    assert any(TITLE.encode() in data for name, data in members.items() if name.startswith("metadane"))

    clerk = pages(office.clerk)
    assert "Zakłady Optyczne Łoś" in clerk.get(f"/documents/{filled.pk + 1}/").text
    assert f"/scan-records/{filled.files.last().pk}/" in clerk.get(f"/documents/{filled.pk}/").text
    assert "Location: Brak" in clerk.get(f"/scan-records/{filled.files.last().pk}/").text
    assert "scan-record" not in clerk.get(f"/documents/{letter.pk}/").text
    listed = api(office.clerk).get(f"/api/v1/scan-records/?document={filled.pk}&image_number=410701").json()
    assert [row["record"]["PageName"] for row in listed["results"]] == ["Karta tytułowa 1/48"] * 2
    assert api(office.other_clerk).get("/api/v1/scan-records/").json()["results"] == []
    # The scanning software is in the record alone, not in the document's metadata.
    assert "Mój tytuł" in clerk.get("/search/", {"q": "Skanuś"}).text
    assert "Mój tytuł" not in pages(office.other_clerk).get("/search/", {"q": "Skanuś"}).text


def test_a_scan_attached_later_fills_the_gaps_too(office, pages):
    case = make_case(office, documents=0)
    Case.objects.update(medium="paper")
    document = register_document(office.clerk, case, metadata=Metadata(title=Title(text="List")))
    attach_files(office.clerk, document, files=[sample("complete.jpg")])
    document.refresh_from_db()
    assert (document.title, document.entered().description[:6]) == ("List", "Zażółć")
    form = pages(office.clerk).get(f"/files/{document.files.get().pk}/scan-copy/").context["form"]
    assert (form["PageName"].value(), form["case"].value()) == ("Karta tytułowa 1/48", case.pk)


def test_whatever_a_record_holds_gives_valid_metadata():
    tomorrow = (clock.today() + timedelta(days=1)).isoformat()
    record = {
        "Title": ["ą" * 30_000, "drugi"],
        "Creator": [f"Twórca {number}\n" for number in range(5_000)],
        "Description": {"de": "x" * 30_000},
        "Language": ["polski", "PL"],
        "Date": [tomorrow, "[między 1809 a 1812]"],
        "ImageNumber": "brak",
    }
    metadata = completed(Metadata(), record)
    assert Metadata.model_validate(metadata.model_dump()) == metadata
    assert metadata.date_of("stworzony").on == "1812"
    assert [(language.code, language.name) for language in metadata.languages] == [
        ("", "polski"),
        ("pol", ""),
    ]


@pytest.mark.skipif(not hasattr(signal, "SIGSTOP"), reason="needs POSIX signals")
def test_a_reader_that_hangs_does_not_hold_up_the_registration(office, monkeypatch):
    sandbox._pool.close()
    read_scan(shared("data/scans/complete.tif"))
    os.kill(sandbox._pool.idle[0].process.pid, signal.SIGSTOP)
    monkeypatch.setattr(records, "FIRST_LOOK_SECONDS", 1)
    document = register_document(office.clerk, files=[sample()])
    assert (document.title, ScanRecord.objects.get().is_read) == ("complete", False)
    run_jobs()
    assert ScanRecord.objects.get().image_number == 410701


def test_writing_makes_a_related_copy_and_erasure_leaves_nothing(office, api, tmp_path):
    case = make_case(office, "1431", documents=0)
    original = register_document(office.clerk, case, files=[sample()])
    file, url = original.files.get(), f"/api/v1/files/{original.files.get().pk}/scan-copy/"
    clerk = api(office.clerk)
    assert api(office.other_clerk).post(url, {"Label": "x"}).status_code == 404
    assert api(office.auditor).post(url, {"Label": "x"}).status_code == 403
    assert "ImageNumber" in clerk.post(url, {"ImageNumber": 0}).json()["errors"]
    assert clerk.post(url, {}).status_code == clerk.post(url, {"Label": "x", "case": None}).status_code == 400
    assert (
        clerk.post(url, {"PageName": "Znacznik ósmy", "Rating": None, "History.Changed": "\ntło"}).status_code
        == 202
    )
    run_jobs()

    copy = Document.objects.exclude(pk=original.pk).get()
    relation = copy.relations_from.get()
    assert (relation.type, relation.target, copy.cases.get()) == ("jestWersja", original, case)
    assert copy.entered().status.version == "2"
    assert store.fault_of(file.stored) == ""
    (tmp_path / "copy.tif").write_bytes(content_of(clerk.get(f"/api/v1/files/{copy.files.get().pk}/content")))
    assert exiftool(tmp_path / "copy.tif")[0]["IFD0:PageName"] == "Znacznik ósmy"
    assert pixels(tmp_path / "copy.tif") == pixels(shared("data/scans/complete.tif"))
    expected = file.scan_record.record | {"PageName": "Znacznik ósmy", "History.Changed": ["", "tło"]}
    del expected["Rating"]
    assert copy.files.get().scan_record.record == expected

    copies.order_copy(office.clerk, file, changes={"Label": "Znacznik"}, case=case)
    with change():
        for document in (original, copy):
            erasure.remove_document(office.manager, lock(document))
    run_jobs()
    assert (ScanRecord.objects.count(), OrderedCopy.objects.count(), Document.objects.count()) == (0, 0, 2)
    left = [*AuditEvent.objects.values_list("details_json"), *Job.objects.values_list("parameters", "result")]
    assert "Znacznik" not in str(left)


def test_a_signed_pdf_gets_no_copy_even_before_it_is_inspected(office, api, tmp_path):
    document = register_document(
        office.clerk, files=[upload("a.pdf", signed_pdf(tmp_path / "a.pdf").read_bytes())]
    )
    job = copies.order_copy(office.clerk, document.files.get(), changes={"Title": "Nowy"})
    jobs.run(job.pk)
    job.refresh_from_db()
    assert (job.state, "podpis" in job.error.lower(), Document.objects.count()) == ("failed", True, 1)
    run_jobs()
    refusal = api(office.clerk).post(f"/api/v1/files/{document.files.get().pk}/scan-copy/", {"Title": "Nowy"})
    assert (refusal.status_code, refusal.json()["detail"]) == (400, job.error)
