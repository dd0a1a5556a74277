import zipfile
from datetime import date

import pytest
from django.core.management import CommandError

from cases.models import Case, Document, DocumentRelation, DueAction
from cases.services import erasure, qualification
from office import clock
from office.changes import change, lock
from office.models import AuditEvent, StoredFile, Unit
from tests.factories import content_of, make_case, run_jobs
from tests.shared import check_package, shared
from tests.transfer.exchange.foreign import imported, members_for, packed, qualified, run, uploaded
from tests.transfer.packages import members_of
from transfer.exchange.importing import loading
from transfer.exchange.models import Finding, Origin, PackageImport
from transfer.exchange.services import checking, exports, imports


@pytest.mark.parametrize(("name", "documents"), [("ade-kit-2020.tar", 17), ("ezd-puw-2021.tar", 5)])
def test_a_real_package_imports_once_and_leaves_again_without_a_fault(
    office, pages, tmp_path, name, documents
):
    path = shared(f"data/packages/{name}")
    assert imported(path, "--dry-run")["new_document_count"] == documents
    assert not Case.objects.exists()
    assert not Unit.objects.filter(is_historical=True).exists()

    result = imported(path)
    assert (result["new_case_count"], result["undecided_count"]) == (2, 0)
    assert any("jestDekretacją" in finding["message"] for finding in result["findings"])
    again = imported(path)
    assert (again["new_case_count"], again["new_document_count"]) == (0, 0)
    assert (Case.objects.count(), Document.objects.count()) == (2, documents)

    case = Case.objects.order_by("sign").first()
    assert (case.sign, case.state, case.category, case.closed_on, case.due_from, case.class_heading) in [
        ("DKN.406.5.2013", "closed", "BE5", date(2013, 2, 14), date(2019, 1, 1), "Poradnictwo metodyczne"),
        ("0401-TEST.000.2.2020", "closed", "A", date(2020, 6, 5), date(2031, 1, 1), "Własne komisje, zespoły i grupy robocze"),
    ]  # fmt: skip
    assert case.unit.is_historical
    assert case.jrwa_class.jrwa.state == "historical"
    notes = Document.objects.filter(kind="Dekretacja")
    assert notes.count() == DocumentRelation.objects.filter(type="jestDekretacja").count() > 0
    assert not DocumentRelation.objects.filter(type="maDekretacje").exists()

    given, client = members_of(path), pages(office.manager)
    note = notes.exclude(parent=None).first()
    assert content_of(client.get(f"/documents/{note.pk}/original.xml")) == given[note.origin.path]
    assert content_of(client.get(f"/cases/{case.pk}/original.xml")) == given[case.origin.path]
    assert "jestDekretacją" in client.get(f"/documents/{note.pk}/").content.decode()
    assert pages(office.clerk).get(f"/cases/{case.pk}/original.xml").status_code == 404

    run("export_records", "--out", tmp_path / "out")
    assert check_package(tmp_path / "out/paczka.tar") == f"{documents} documents, 2 cases: 0 faults"
    contents = [
        sorted(content for member, content in members.items() if member.startswith("dokumenty/"))
        for members in (given, members_of(tmp_path / "out/paczka.tar"))
    ]
    assert contents[0] == contents[1]
    assert imported(tmp_path / "out/paczka.tar", "--dry-run")["new_document_count"] == 0
    run("verify")


def test_what_is_in_doubt_never_falls_due(office, tmp_path):
    def ending(until, on="2001-01-05"):
        return qualified("B5") | {"dates": [{"type": "daty skrajne", "on": on, "until": until}]}

    old = [{"dates": [{"type": "stworzony", "on": "2001-02-01"}]}]
    doubtful = {
        "X.100.1.2001": {"qualification": None},
        "X.100.2.2001": qualified("bezterminowo"),
        "X.100.3.2001": ending(None),
        "X.100.4.2001": ending("1900-01-01", on="1900-01-01"),
        "X.100.5.2001": ending("2000-01-01"),
        "X.100.6.2001": ending("2999-01-01"),
        "X.100.7.2001": qualified("B5") | {"documents": [qualified("A")]},
        "OR.2150.8.2001": qualified("B10"),
    }
    sound = {
        "X.100.9.2001": ending("2003") | {"documents": old},
        "X.100.10.2001": ending("2003-05-06"),
    }
    result = imported(packed(tmp_path / "p.tar", members_for(doubtful | sound)))
    assert result["undecided_count"] == len(doubtful)
    assert set(Case.objects.filter(due_action=DueAction.UNDECIDED).values_list("sign", flat=True)) == {
        *doubtful
    }
    # A vague end is its last day, and a later document counts.
    assert [Case.objects.get(sign=sign).due_from for sign in sound] == [date(2009, 1, 1), date(2026, 1, 1)]

    endless = Case.objects.get(sign="X.100.3.2001")
    assert "B5" in endless.origin.warnings[0]
    qualification.requalify(office.manager, endless, category="B5", reason="Sprawdzono")
    assert endless.due_from == date(clock.today().year + 6, 1, 1)


def test_a_taken_sign_is_numbered_and_a_later_package_adds_to_its_case(office, tmp_path):
    own = make_case(office, closed=2020)
    path = packed(tmp_path / "p.tar", members_for({own.sign: {}}))
    assert any(f"{own.sign} (2)" in finding["message"] for finding in imported(path)["findings"])
    later = packed(tmp_path / "q.tar", members_for({own.sign: {"documents": [{}, {}]}}))
    assert [imported(later)["new_document_count"] for _ in range(2)] == [1, 0]
    assert dict(Case.objects.values_list("sign", "document_count")) == {own.sign: 1, f"{own.sign} (2)": 2}

    run("export_records", "--out", tmp_path / "out")
    checked = checking.validate_package(tmp_path / "out/paczka.tar")
    assert not checked.counts
    run("verify")


def test_an_interrupted_import_shows_no_partial_case_and_resumes(office, tmp_path, monkeypatch, committed):
    cases = {"X.100.1.2020": {"documents": [{}] * 2}, "X.100.2.2020": {"documents": [{}] * 9}}
    path = packed(tmp_path / "p.tar", members_for(cases))
    monkeypatch.setattr(loading, "BATCH", 2)
    save, calls = loading._Loader._save_documents, []

    def cut_off(*arguments):
        save(*arguments)
        calls.append(1)
        if len(calls) == 3:
            raise KeyboardInterrupt

    monkeypatch.setattr(loading._Loader, "_save_documents", cut_off)
    with committed(), pytest.raises(KeyboardInterrupt):
        imported(path)
    assert (list(Case.objects.values_list("document_count", flat=True)), Document.objects.count()) == ([2], 6)

    with committed():
        imported(path)
    assert list(Case.objects.order_by("pk").values_list("document_count", flat=True)) == [2, 9]
    assert Document.objects.count() == StoredFile.objects.count() == 11
    assert (PackageImport.objects.get().state, PackageImport.objects.get().new_document_count) == ("done", 11)
    run("verify")


def test_an_unreadable_record_stops_the_import_until_it_is_let_go(office, api, tmp_path):
    members = members_for({"X.100.1.2020": {"documents": [{}, {}, {}]}})
    members["metadane/X.100.1.2020-1.txt.xml"] = b"<dokument"
    path = tmp_path / "p.zip"
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    path.write_bytes(
        path.read_bytes().replace("Treść X.100.1.2020-2".encode(), "Treść Y.100.1.2020-2".encode())
    )
    for refused in (path, packed(tmp_path / "up.tar", members | {"../x": b""}), tmp_path / "none.tar"):
        with pytest.raises(CommandError):
            imported(refused)

    client = api(office.manager)
    with path.open("rb") as package:
        url = f"/api/v1/package-imports/{client.post('/api/v1/package-imports/', {'package': package}, format='multipart').data['id']}/"
    run_jobs()
    assert (client.get(url).data["state"], client.get(url).data["unreadable_count"]) == ("preview", 2)
    assert client.post(f"{url}load/").status_code in (400, 409)
    assert api(office.clerk).post(f"{url}load/").status_code == 403
    assert not Case.objects.exists()
    assert client.post(f"{url}load/", {"skip_unreadable": True}).status_code == 200
    run_jobs()
    assert (client.get(url).data["state"], Case.objects.get().document_count) == ("done", 1)
    assert PackageImport.objects.get().stored is None

    not_a_package = imports.upload_package(office.manager, package=uploaded(tmp_path / "up.tar"))
    run_jobs()
    not_a_package.refresh_from_db()
    assert (not_a_package.state, not_a_package.stored) == ("failed", None)
    assert "../x" in not_a_package.problem


def test_every_copy_goes_with_a_destroyed_case_and_it_never_comes_back(
    office, tmp_path, committed, data_folder
):
    secret = {"title": {"text": "Sekretny tytuł"}}
    old = {"dates": [{"type": "stworzony", "on": "2001"}]}
    span = {"dates": [{"type": "daty skrajne", "on": "2001", "until": "2001"}]}
    members = members_for({"X.100.1.2001": qualified("B5") | secret | span | {"documents": [secret | old]}})
    members = {
        name.replace("-0", "-Sekretny"): xml.replace(b"stworzyl", "stworzył".encode())
        for name, xml in members.items()
    }
    path, other = packed(tmp_path / "Sekretny.tar", members), make_case(office)
    with committed():
        checking.order_check(office.manager, package=uploaded(path))
        imports.upload_package(office.manager, package=uploaded(path))
        run_jobs()
        imported(path)
        case = Case.objects.get(sign="X.100.1.2001")
        gone = [exports.export_case(office.manager, case), exports.export_office(office.manager)]
        stays = exports.export_case(office.manager, other)
        run_jobs()
        gone.append(exports.export_case(office.manager, case))

    def traces():
        rows = [*Finding.objects.values(), *PackageImport.objects.values(), *AuditEvent.objects.values()]
        rows += [origin | {"xml": bytes(origin["xml"])} for origin in Origin.objects.values()]
        files = [file.read_bytes() for file in (data_folder / "files").glob("*/*")]
        return sum("Sekretny" in str(row) for row in rows), sum(b"Sekretny" in file for file in files)

    assert min(traces()) > 3
    with committed():
        with change():
            erasure.destroy_cases(office.manager, {lock(case): "1/2026"})
        run_jobs()
    assert traces() == (0, 0)
    assert [bool(lock(export).discarded_on) for export in (*gone, stays)] == [True, True, True, False]
    assert imported(path)["new_document_count"] == 0
    assert not Document.objects.filter(title="Sekretny tytuł").exists()
    run("verify")
