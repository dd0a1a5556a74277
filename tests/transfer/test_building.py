import io
import subprocess
from datetime import date

import pytest
from django.core.management import CommandError, call_command

from cases.jrwa.models import Jrwa
from cases.models import Case, DocumentFile
from cases.services import erasure, lifecycle, qualification
from cases.services.filing import move_document
from formats.package.validator import validate_package
from office import clock, jobs, store
from office.changes import change, lock
from office.errors import Refused
from office.models import Body, Job
from tests.factories import make_case, make_document, run_jobs, upload
from tests.shared import check_package
from tests.transfer import steps
from transfer.models import Transfer
from transfer.selectors.obstacles import findings
from transfer.services import building, course, drafting, keeping

MARKER = "znacznik-tresci"


def export(folder, *options):
    out, err = io.StringIO(), io.StringIO()
    call_command("export_transfer", "--out", folder, *options, stdout=out, stderr=err)
    return out.getvalue(), err.getvalue()


def marked_case(office, year):
    with clock.at(date(year, 3, 1)):
        case = make_case(office, title=MARKER)
        document = make_document(office.clerk, case, files=[upload(content=MARKER.encode() * 2)])
        lifecycle.close_case(office.clerk, case)
    return case, document


def holding(data_folder, text):
    return [path for path in data_folder.rglob("*") if path.is_file() and text.encode() in path.read_bytes()]


def test_a_destroyed_case_leaves_no_copy_in_a_package_or_spis(office, long_ago, committed, data_folder):
    case, _document = marked_case(office, long_ago)
    make_case(office, closed=long_ago)
    transfer = steps.prepared(office.liaison)
    assert len(holding(data_folder, MARKER)) == 3
    qualification.requalify(office.manager, case, category="Bc", reason="Ekspertyza")

    with committed(), change():
        erasure.destroy_cases(office.system, {lock(case): ""})

    transfer.refresh_from_db()
    assert (transfer.state, transfer.case_count, steps.names(transfer)) == ("draft", 1, set())
    assert not holding(data_folder, MARKER)


@pytest.mark.parametrize("moved_first", [False, True])
def test_a_removed_document_leaves_no_copy_in_a_package(
    office, long_ago, committed, data_folder, moved_first
):
    case, document = marked_case(office, long_ago)
    steps.prepared(office.liaison)
    if moved_first:
        lifecycle.reopen_case(office.clerk, case, reason="Pomyłka")
        move_document(office.clerk, document, case=case, to_case=make_case(office), reason="Pomyłka")

    with committed(), change():
        erasure.remove_document(office.system, lock(document))

    assert not holding(data_folder, MARKER * 2)


def test_nothing_is_erased_from_a_sent_transfer(office, long_ago):
    _case, document = marked_case(office, long_ago)
    course.record_sending(office.liaison, steps.prepared(office.liaison), sent_on=clock.today())
    with pytest.raises(Refused, match="wysłanym przekazaniu"), change():
        erasure.remove_document(office.system, lock(document))


def test_a_change_during_the_build_leaves_no_package(office, long_ago, committed, data_folder):
    case, _document = marked_case(office, long_ago)
    transfer = drafting.draft_transfer(office.liaison)

    def edit(_done, _total):
        lifecycle.edit_case(office.liaison, case, title="Nowy tytuł", reason="Poprawka")

    with committed(), pytest.raises(Refused, match="w międzyczasie"):
        jobs.run_here(building.order_build(office.liaison, transfer), edit)

    assert not steps.names(transfer) and len(holding(data_folder, MARKER * 2)) == 1
    assert "Nowy tytuł".encode() in steps.paper(steps.build(office.liaison, transfer), "paczka.tar")
    assert not Job.objects.filter(state="failed").exists()


def test_every_damaged_file_is_listed_and_a_restore_mends_it(office, long_ago):
    cases = [make_case(office, closed=long_ago) for _ in range(3)]
    paths = []
    for case in cases[1:]:
        with store.local_path(DocumentFile.objects.get(document__cases=case).stored) as path:
            paths.append(path)
    content = paths[0].read_bytes()
    paths[0].write_bytes(content.upper())
    paths[1].unlink()
    transfer = drafting.draft_transfer(office.liaison)

    with pytest.raises(Refused, match="pliki: 2") as refusal:
        steps.build(office.liaison, transfer)

    transfer.refresh_from_db()
    assert [found.case for found in findings(transfer)] == cases[1:]
    assert "pismo.txt" not in str(refusal.value) and not steps.names(transfer)
    for path in paths:
        path.write_bytes(content)
    assert not list(findings(steps.build(office.liaison, transfer)))


def test_a_crash_among_the_papers_keeps_the_package(office, long_ago, monkeypatch):
    make_case(office, closed=long_ago)
    transfer = drafting.draft_transfer(office.liaison)
    job = building.order_build(office.liaison, transfer)

    def die(*_arguments):
        raise SystemExit

    with monkeypatch.context() as patch, pytest.raises(SystemExit):
        patch.setattr(building, "write_papers", die)
        jobs.run(job.pk)
    package = transfer.papers.get(kind="package")
    (keeping.work_folder(transfer) / ".parts-left").mkdir(parents=True)
    run_jobs()

    assert transfer.papers.get(kind="package") == package and "spis.pdf" in steps.names(transfer)
    assert not keeping.work_folder(transfer).exists()


def test_the_command_resumes_mends_and_refuses(office, long_ago, tmp_path):
    out = tmp_path / "wynik" / "żółty"
    with pytest.raises(CommandError, match="Nie ma akt w tej postaci"):
        export(out)
    Body.objects.update(state_archive="")
    make_case(office, closed=long_ago)
    encrypted = make_case(office, closed=long_ago)
    DocumentFile.objects.filter(document__cases=encrypted).update(is_encrypted=True)
    with pytest.raises(CommandError, match="--skip-blocked"):
        export(out)
    assert not list(out.iterdir())

    listed, warnings = export(out, "--skip-blocked")

    assert sorted(listed.splitlines()) == sorted(map(str, out.iterdir()))
    assert encrypted.sign in warnings and "nie wskazano odbiorcy" in warnings
    transfer = Transfer.objects.get()
    with pytest.raises(Refused, match="nie wskazano odbiorcy"):
        course.record_sending(office.liaison, transfer, sent_on=clock.today())
    package = transfer.papers.get(kind="package")
    with store.local_path(package.stored) as path:
        assert path.samefile(out / "paczka.tar")
    export(out)
    assert transfer.papers.get(kind="package") == package

    with (out / "paczka.tar").open("r+b") as linked:
        linked.truncate(2000)
    export(out)
    assert check_package(out / "paczka.tar", out / "spis.xml") == "1 documents, 1 cases: 0 faults"
    assert Transfer.objects.count() == 1


def test_a_folder_and_a_zip_where_so_agreed(office, long_ago, tmp_path, monkeypatch):
    def across_file_systems(*_paths):
        raise OSError(18, "Invalid cross-device link")

    monkeypatch.setattr("os.link", across_file_systems)
    make_case(office, closed=long_ago, documents=2)
    for container, name, checksums in (
        ("folder", "paczka", "paczka.sha256"),
        ("zip", "paczka.zip", "paczka.zip.sha256"),
    ):
        out = tmp_path / container
        export(out, "--container", container)
        subprocess.run(["sha256sum", "--check", "--quiet", checksums], cwd=out, check=True)
        report = validate_package(out / name, spis=out / "spis.xml")
        assert (report.faults, report.documents) == ([], 2)
        assert not list(out.glob(".*")) and not (out / "paczka.tar").exists()


def test_preparing_anew_takes_the_bodys_new_details_and_every_jrwa_used(office, api, long_ago):
    make_case(office, closed=long_ago)
    older = make_case(office, closed=long_ago)
    retired = Jrwa.objects.create(name="JRWA 1999", state="retired")
    old_class = retired.classes.create(symbol="0151", heading="Dawne zarządzenia", category="A")
    Case.objects.filter(pk=older.pk).update(jrwa_class=old_class)
    transfer = steps.prepared(office.liaison)
    first_package = transfer.papers.get(kind="package")
    Body.objects.update(head_name="Maria Nowa")
    url = f"/api/v1/transfers/{transfer.pk}/"

    assert api(office.liaison).post(url + "prepare/").status_code == 400
    assert (
        api(office.liaison).post(url + "prepare-again/", headers={"Accept-Language": "en"}).status_code == 202
    )
    run_jobs()

    application = steps.text_of(steps.paper(transfer, "wniosek.pdf"))
    assert "Maria Nowa" in application and "wnoszę o przejęcie" in application
    assert transfer.papers.get(kind="package") != first_package
    assert b"0050" in steps.paper(transfer, "wykaz.xml") and b"Dawne" in steps.paper(transfer, "wykaz-2.xml")
