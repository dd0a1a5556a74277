import hashlib
import io
import json

from django.core.files.uploadedfile import SimpleUploadedFile
from lxml import etree
from openpyxl import load_workbook

from formats.package.validator import validate_package
from tests.crawl import crawl
from tests.factories import content_of, make_case, run_jobs
from tests.formats.metadata_samples import official_versions
from tests.formats.test_metadata_reading import mutations
from tests.shared import shared
from tests.transfer.exchange.foreign import members_for, packed, uploaded
from transfer.exchange.services import exports, imports


def sent(path):
    return SimpleUploadedFile(path.name, path.read_bytes())


def test_the_whole_validator_agrees_with_the_governments_schemas_on_seeded_mutations(tmp_path):
    files = {f"metadane/{number}.xml": etree.tostring(root) for number, root in enumerate(mutations())}
    report = validate_package(packed(tmp_path / "p.tar", files))
    expected = {name: tuple(official_versions(xml)) for name, xml in files.items()}
    assert len(files) > 600
    assert report.versions == expected
    at_fault = {found.path for found in report.faults if found.rule in ("schema", "court-package")}
    assert at_fault == {name for name, met in expected.items() if not met}


def test_a_check_reports_each_fault_to_its_author_and_keeps_no_package(
    office, api, tmp_path, committed, data_folder
):
    members = members_for({"X.100.1.2020": {"documents": [{}, {}]}})
    members["sprawy/0.xml"] = members["sprawy/0.xml"].replace(b"2020-04-01", b"1.04.2020")
    del members["dokumenty/X.100.1.2020-1.txt"]
    path = packed(tmp_path / "moja paczka.tar", members)
    sums = f"{'0' * 64}  inna.tar\n{hashlib.sha256(path.read_bytes()).hexdigest()}  moja paczka.tar\n"
    client = api(office.liaison)

    def checked(**fields):
        with committed():
            answer = client.post(
                "/api/v1/package-checks/", {"package": sent(path), **fields}, format="multipart"
            )
            run_jobs()
        check = client.get(f"/api/v1/package-checks/{answer.data['id']}/").data
        query = f"package_check={check['id']}&level=fault"
        return check, {
            row["rule"]: row for row in client.get(f"/api/v1/package-findings/?{query}").data["results"]
        }

    check, faults = checked(
        spis=SimpleUploadedFile("spis.xml", b"<nie-spis/>"),
        checksum_file=SimpleUploadedFile("sumy.txt", sums.encode()),
    )
    assert (check["is_valid"], faults.keys()) == (False, {"schema", "no-document", "spis-unreadable"})
    assert check["versions"] == {"": 1, "2006, 1.6, 1.7": 2}
    line = members["sprawy/0.xml"].partition(b"1.04.2020")[0].count(b"\n") + 1
    assert (faults["schema"]["path"], faults["schema"]["line"]) == ("sprawy/0.xml", line)
    assert "RRRR-MM-DD" in faults["schema"]["mend"]
    url = f"/api/v1/package-checks/{check['id']}/"
    report = content_of(client.get(f"{url}report.json"))
    assert json.loads(report)["versions"]["sprawy/0.xml"] == []
    assert [file.read_bytes() for file in (data_folder / "files").glob("*/*")] == [report]
    sheet = load_workbook(io.BytesIO(content_of(client.get(f"{url}report.xlsx")))).active
    assert any("no-document" in row for row in sheet.values)
    assert api(office.manager).get(url).status_code == 404
    assert api(office.manager).get("/api/v1/package-findings/").data["results"] == []

    schemas = [
        path for path in shared("data/xsd").glob("*.xsd") if path.stem not in ("Metadane", "Metadane-1.6")
    ]
    check, faults = checked(checksum="0" * 64, schemas=[sent(schema) for schema in schemas])
    assert (check["versions"], faults["checksum"]["path"]) == ({"": 1, "1.7": 2}, "moja paczka.tar")

    check, faults = checked(schemas=[SimpleUploadedFile("pusty.xsd", b"<a/>")])
    assert (check["state"], str(data_folder) in check["problem"]) == ("failed", False)


def test_every_page_opens(office, api, pages, tmp_path):
    path = packed(tmp_path / "p.tar", members_for({"X.100.1.2020": {"qualification": None}}))
    api(office.manager).post("/api/v1/package-checks/", {"package": sent(path)}, format="multipart")
    first, _second = (imports.upload_package(office.manager, package=uploaded(path)) for _ in range(2))
    exports.export_case(office.manager, make_case(office))
    run_jobs()
    imports.order_load(office.manager, first)
    run_jobs()
    for start in ("/package-checks/", "/package-imports/", "/exports/", "/package-findings/"):
        assert list(crawl(pages(office.manager), start, only=start))
