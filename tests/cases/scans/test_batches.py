import io
import zipfile
from datetime import timedelta

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from cases.scans.models import BatchScan, ScanBatch
from cases.scans.services import batch_work, batches
from cases.scans.tasks import expire_batches
from cases.services import erasure
from cases.services.lifecycle import close_case
from formats.scans.files import write_scan
from ndap_rm.demo.chapters.scans import tell
from ndap_rm.demo.story import Story
from office import clock, jobs
from office.changes import change, lock
from office.errors import Refused
from office.models import StoredFile
from tests.factories import content_of, make_case, run_jobs, upload
from tests.formats.scan_files import OBLIGATORY, blank_scan, exiftool, signed_pdf


@pytest.fixture
def scan(tmp_path):
    def make(name, **values):
        write_scan(blank_scan(tmp_path / name), tmp_path / name, OBLIGATORY | values)
        return (tmp_path / name).read_bytes()

    return make


def test_a_batch_is_checked_mended_and_registered(office, api, pages, scan, tmp_path, committed):
    case, clerk = make_case(office, documents=0), api(office.clerk)
    files = {
        "10.tif": scan("10.tif"),
        "2.tif": scan("2.tif", Title="<b>Druga</b>"),
        "3.pdf": signed_pdf(tmp_path / "3.pdf").read_bytes(),
        "4.jpg": scan("4.jpg")[:-300],
    }
    uploads = [SimpleUploadedFile(name, data) for name, data in files.items()]
    batch = clerk.post("/api/v1/scan-batches/", {"files": uploads}, format="multipart").json()["id"]
    url = f"/api/v1/scan-batches/{batch}/"
    assert clerk.post(f"{url}register/", {"case": case.pk, "despite_faults": True}).status_code == 400
    run_jobs()

    def first_faults():
        rows = clerk.get(f"/api/v1/batch-scans/?batch={batch}&verdict=faults").json()["results"]
        return {row["name"]: row["findings"][0]["rule"] for row in rows}

    assert first_faults() == {
        "10.tif": "duplicate_number",
        "2.tif": "duplicate_number",
        "3.pdf": "missing_obligatory",
        "4.jpg": "unreadable",
    }
    stranger = api(office.colleague)
    assert [stranger.get(url).status_code, stranger.get(f"{url}scans.zip").status_code] == [404, 404]
    assert stranger.get("/api/v1/batch-scans/").json()["results"] == []
    browser = pages(office.clerk)
    assert "&lt;b&gt;Druga" in browser.get(f"/scan-batches/{batch}/").text
    for row in BatchScan.objects.all():
        for address in (f"/batch-scans/{row.pk}/", f"/batch-scans/{row.pk}/record/"):
            assert browser.get(address, follow=True).status_code == 200

    wrong = SimpleUploadedFile("v.csv", b"plik;ImageNumber\n2.tif;5\n10.tif;zero")
    assert "wiersz 3" in clerk.post(f"{url}values/", {"sheet": wrong}, format="multipart").json()["detail"]
    assert not BatchScan.objects.filter(verdict="waiting").exists()
    report = openpyxl.load_workbook(io.BytesIO(content_of(clerk.get(f"{url}report.xlsx"))))
    header, _tenth, second, pdf, _jpeg = list(report.active.rows)[2:]
    number = [cell.value for cell in header].index("ImageNumber")
    second[number].value, pdf[number].value = 7002, 7003
    report.save(saved := io.BytesIO())
    sheet = SimpleUploadedFile("raport.xlsx", saved.getvalue())
    assert clerk.post(f"{url}values/", {"sheet": sheet}, format="multipart").status_code == 202
    with committed():
        run_jobs()
    assert first_faults() == {"3.pdf": "not_written", "4.jpg": "unreadable"}
    assert not BatchScan.objects.exclude(remarks="").exists()
    packed = zipfile.ZipFile(io.BytesIO(content_of(clerk.get(f"{url}scans.zip"))))
    assert [name for name, data in files.items() if packed.read(name) != data] == ["2.tif"]
    assert exiftool(packed.extract("2.tif", tmp_path / "zip"))[0]["ExifIFD:ImageNumber"] == 7002

    rows = {row.name: f"/api/v1/batch-scans/{row.pk}/" for row in BatchScan.objects.all()}
    for address, values in (
        (rows["10.tif"] + "record/", {"Title": "Dziesiąta"}),
        (rows["4.jpg"] + "remove/", {}),
    ):
        assert clerk.post(address, values).status_code in (202, 204)
        run_jobs()
    assert "despite_faults" in clerk.post(f"{url}register/", {"case": case.pk}).json()["errors"]
    foreign = make_case(office, actor=office.other_clerk, documents=0)
    assert "case" in clerk.post(f"{url}register/", {"case": foreign.pk}).json()["errors"]
    assert clerk.post(f"{url}register/", {"case": case.pk, "despite_faults": True}).status_code == 202
    with committed():
        run_jobs()
    assert [document.title for document in case.documents.order_by("pk")] == [
        "<b>Druga</b>",
        "3",
        "Dziesiąta",
    ]
    assert (clerk.get(url).json()["registered_count"], BatchScan.objects.count()) == (3, 0)
    assert StoredFile.objects.count() == 3
    assert str(case) in browser.get(f"/scan-batches/{batch}/").text

    batch = batches.add_scans(office.clerk, files=[upload("again.tif", files["10.tif"])]).pk
    run_jobs()
    assert first_faults() == {"again.tif": "duplicate_number"}


def test_an_interrupted_registration_goes_on_and_its_batch_goes_with_the_case(office, scan):
    with clock.at(clock.today().replace(year=2010, day=1)):
        case = make_case(office, "1431", documents=0)
        files = [upload(f"{number}.tif", scan("a.tif", ImageNumber=number)) for number in (10, 9, 1)]
        batch = batches.add_scans(office.clerk, files=files)
        with pytest.raises(Refused, match=r"9\.tif"):
            run_jobs()
            batches.add_scans(office.clerk, batch, files=[upload("9.tif")])

        def stop(done, total):
            raise KeyboardInterrupt

        with pytest.raises(KeyboardInterrupt):
            batch_work.register(office.clerk, batch, case, False, stop)
        batches.order_registration(office.clerk, batch, case=case, as_one_document=True)
        run_jobs()
        names = [[file.name for file in document.files.all()] for document in case.documents.order_by("pk")]
        assert names == [["1.tif"], ["9.tif", "10.tif"]]
        close_case(office.clerk, case)
    with change():
        erasure.destroy_cases(office.manager, {lock(case): "1/2026"})
    assert not ScanBatch.objects.exists()


def test_an_unregistered_batch_expires_after_a_warning(office, pages, scan, committed, data_folder):
    with clock.at(clock.today() - timedelta(days=29)):
        batches.add_scans(office.clerk, files=[upload("a.tif", scan("a.tif"))])
        run_jobs()
    assert "w ciągu tygodnia" in pages(office.clerk).get("/").text
    for days, left in ((0, 1), (1, 0)):
        with clock.at(clock.today() + timedelta(days=days)), committed():
            jobs.run_here(jobs.start(office.system, expire_batches))
        assert ScanBatch.objects.count() == len(list(data_folder.glob("files/*/*"))) == left


def test_the_demo_leaves_a_delivery_to_mend(office):
    office.classes["0050"].symbol = "420"
    office.classes["0050"].save()
    people = {"referent": office.clerk, "archiwista": office.manager, "koordynator": office.liaison}
    tell(Story(clock.today(), people=people))
    scans = BatchScan.objects.filter(batch__created_by=office.manager).order_by("name")
    assert [scan.verdict for scan in scans] == ["sound", "faults", "faults", "faults", "warnings"]
