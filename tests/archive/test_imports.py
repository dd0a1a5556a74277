import io
import json
from datetime import date, timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from archive import tasks
from archive.models import DoubtfulRow, ImportState, RegisterImport
from archive.services import folders, imports, intakes, loading
from cases.jrwa.models import JrwaClass
from cases.models import Case
from cases.services.erasure import destroy_cases
from cases.services.holds import hold_case
from formats.tables import limits
from office import clock, jobs
from office.changes import change, lock
from office.errors import Refused
from office.models import StoredFile, Unit
from tests.archive.lists import HEADER, csv_of, loaded, mend, previewed, tables_holding
from tests.factories import content_of, run_jobs
from tests.formats.table_files import as_csv, as_docx, as_ods, as_xls, as_xlsx

INVOICES = ["Fn.3201", "Faktury", "2010", "B5", 2, "regał 1", ""]
MINUTES = ["OR.0002", "Protokoły", "1998 r.", "A", 1, "", ""]
OPEN_ENDED = ["", "Najem", "2005-", "B10", 1, "", ""]


def test_a_list_is_previewed_loaded_mended_and_loaded_again(office, api, pages, committed, data_folder):
    client, browser = api(office.manager), pages(office.manager)
    data = csv_of(
        INVOICES,
        MINUTES,
        ["GBLI. 7331-22/09", "Warunki zabudowy", "2009-2010, 2012", "be-10", "", '"', ""],
        ["", "Bez znaku i kategorii", "3 III 2009", "", "", "", ""],
        ["OR.0002", "Kopie protokołów", "2001", "B2", 1, "", ""],
        ["Fn.3201", "Spalone", "1995", "B5", 1, "", "12.03.2015"],
        ["Or.0052", "Oddane", "1975", "A", 1, "", "1.02.2003"],
        OPEN_ENDED,
    )
    file = SimpleUploadedFile("spis.csv", data)
    made = client.post("/api/v1/register-imports/", {"file": file}, format="multipart").json()
    url = f"/register-imports/{made['id']}/"
    run_jobs()
    shown = client.get(f"/api/v1{url}").json()
    assert (shown["state"], shown["new_count"], shown["doubtful_count"]) == ("preview", 7, 1)
    assert "Warunki zabudowy" in browser.get(url).text
    assert not Case.objects.exists()

    with committed():
        assert (
            client.post(f"/api/v1{url}load/", {"spis_number": 57, "location": "piwnica"}).status_code == 200
        )
        run_jobs()
    cases = Case.objects.order_by("pk")
    assert list(cases.values_list("sign", "category", "state", "due_action", "due_from", "shelf_mark")) == [
        ("Fn.3201", "B5", "closed", "disposal", date(2016, 1, 1), "57/1"),
        ("OR.0002", "A", "closed", "transfer", date(2024, 1, 1), "57/2"),
        ("GBLI. 7331-22/09", "BE10", "closed", "appraisal", date(2023, 1, 1), "57/3"),
        ("", "", "closed", "undecided", None, "57/4"),
        ("OR.0002", "B2", "closed", "disposal", date(2004, 1, 1), "57/5"),
        ("Fn.3201", "B5", "destroyed", "none", None, "57/6"),
        ("Or.0052", "A", "transferred", "none", None, "57/7"),
    ]
    assert [case.location for case in cases[:2]] == ["regał 1", "piwnica"]
    assert (cases[1].unit, cases[1].jrwa_class) == (office.unit, office.classes["0002"])
    assert cases[4].jrwa_class.jrwa.state == "historical"
    assert not cases.filter(archived_on=None).exists()
    assert not StoredFile.objects.exists()
    assert not [path for path in data_folder.rglob("*") if path.is_file() and b"Faktury" in path.read_bytes()]
    assert not tables_holding("Spalone")
    assert "due=disposal" in browser.get(url).text

    to_mend = content_of(client.get(f"/api/v1{url}doubtful.xlsx"))
    untouched = previewed(office.manager, to_mend, "do-poprawy.xlsx")
    assert (untouched.new_count, untouched.doubtful_count) == (0, 1)
    imports.abandon(office.manager, untouched)
    mended = mend(to_mend, "Daty skrajne", "2005-2007")
    second = previewed(office.manager, mended, "do-poprawy.xlsx")
    client.post(f"/api/v1/register-imports/{second.pk}/load/")
    run_jobs()
    assert cases.filter(title="Najem", shelf_mark="57/8", location="piwnica").exists()
    assert not DoubtfulRow.objects.exists()

    with change():
        destroy_cases(office.manager, {lock(cases[0]): "1/2026"})
    run_jobs()
    assert not tables_holding("Faktury")
    for again in (data, mended, data.replace(b"2005-", b"2005-2007")):
        assert previewed(office.manager, again).new_count == 0
    assert cases.count() == 8


@pytest.mark.parametrize("save", [as_xlsx, as_xls, as_ods, as_docx])
def test_every_form_of_file_gives_the_same_folder(office, save):
    loaded(office.manager, save([["Spis"], HEADER, ["1", *map(str, INVOICES)]]), "spis")
    found = Case.objects.values_list("sign", "title", "closed_on", "category", "volumes", "kind", "medium")
    assert list(found) == [("Fn.3201", "Faktury", date(2010, 12, 31), "B5", 2, "folder", "paper")]


def test_a_spis_spraw_gives_paper_cases_that_may_still_be_in_the_unit(office):
    rows = [
        ["Znak sprawy", "Tytuł sprawy", "Data wszczęcia", "Data ostatecznego załatwienia", "Kat."],
        ["OR.1431.7.2015", "Wniosek", "2015-03-01", "2015-04-01", "B5"],
    ]
    loaded(office.manager, as_csv(rows), in_archive=False)
    case = Case.objects.get()
    assert (case.kind, case.medium, case.number, case.intake_from) == ("case", "paper", 7, date(2018, 1, 1))


def test_a_row_identical_with_another_files_is_the_same_folder_unless_the_archivist_says_otherwise(office):
    loaded(office.manager, csv_of(INVOICES, INVOICES))
    second = csv_of(MINUTES, INVOICES)
    assert (loaded(office.manager, second).loaded_count, Case.objects.count()) == (1, 3)
    for added in (1, None):
        register = previewed(office.manager, second)
        if added:
            imports.load_register(office.manager, register, add_identical=True)
            run_jobs()
        else:
            with pytest.raises(Refused):
                imports.load_register(office.manager, register, add_identical=True)
        assert Case.objects.filter(title="Faktury").count() == 3
        assert Case.objects.filter(title="Protokoły").count() == 1


def test_the_original_file_mended_and_loaded_again_settles_its_doubtful_rows(office):
    data = csv_of(INVOICES, MINUTES, OPEN_ENDED)
    loaded(office.manager, data)
    loaded(office.manager, csv_of(INVOICES, ["", "Inny spis o tej samej nazwie", "2001", "A", 1, "", ""]))
    assert DoubtfulRow.objects.count() == 1
    assert loaded(office.manager, data.replace(b"2005-", b"2005")).loaded_count == 1
    assert not DoubtfulRow.objects.exists()


def test_two_previews_of_one_list_load_it_once(office):
    both = [previewed(office.manager, csv_of(INVOICES, MINUTES)) for _ in range(2)]
    for register in both:
        imports.load_register(office.manager, register)
    run_jobs()
    assert Case.objects.count() == 2


def test_the_columns_can_be_corrected(office, api, pages):
    rows = [
        ["Lp.", "Tytuł teczki", "Kiedy", "Daty skrajne", "Kat."],
        [1, "Faktury", "2010-2020", "2010", "B5"],
    ]
    register = previewed(office.manager, as_csv(rows))
    url, client = f"/register-imports/{register.pk}/map-columns/", api(office.manager)
    assert "3. Kiedy" in pages(office.manager).get(url).text
    for wrong in ({"dates": 2}, {"dates": 9}, {"title": None}):
        assert client.post(f"/api/v1{url}", wrong).status_code == 400
    assert client.post(f"/api/v1{url}", {"dates": 3}).status_code == 200
    run_jobs()
    with pytest.raises(Refused):
        imports.load_register(office.manager, register, revision=1)
    imports.load_register(office.manager, register)
    run_jobs()
    assert Case.objects.get().due_from == date(2026, 1, 1)


def test_a_load_that_breaks_off_goes_on_without_duplicates(office, monkeypatch):
    register = previewed(office.manager, csv_of(INVOICES, INVOICES, MINUTES))
    imports.load_register(office.manager, register, add_identical=True)
    monkeypatch.setattr(loading, "BATCH", 1)

    def crash(done, total):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        loading.load(office.manager, register, crash)
    assert Case.objects.count() == 1
    run_jobs()
    register.refresh_from_db()
    assert (Case.objects.count(), register.loaded_count) == (3, 3)


def test_values_longer_than_their_fields_are_kept_whole_in_the_remarks(office):
    sign, place = "Z" * 300, "półka " * 100
    loaded(office.manager, csv_of([sign, "Tytuł", str(clock.today().year), "B5", 1, place, ""]))
    case = Case.objects.get()
    assert sign in case.remarks and place.strip() in case.remarks
    assert case.closed_on <= clock.today()


def test_an_untouched_import_is_taken_back_without_a_trace(office):
    units, classes = Unit.objects.count(), JrwaClass.objects.count()
    data = csv_of(INVOICES, MINUTES, OPEN_ENDED)
    register = loaded(office.manager, data)
    imports.take_back(office.manager, register)
    run_jobs()
    assert (Case.objects.count(), Unit.objects.count(), JrwaClass.objects.count()) == (0, units, classes)
    assert not tables_holding("Faktury") and not tables_holding("Najem")
    assert loaded(office.manager, data).loaded_count == 2
    call_command("verify")


@pytest.mark.parametrize("touch", ["edit", "hold", "spis"])
def test_an_import_that_was_worked_on_stays(office, touch):
    register = loaded(office.manager, csv_of(MINUTES, INVOICES), in_archive=False)
    case = Case.objects.get(category="A")
    if touch == "edit":
        folders.shelve(office.manager, case, location="regał 2", volumes=1)
    elif touch == "hold":
        hold_case(office.manager, case, kind="other", reason="spór")
    else:
        intakes.prepare_intake(office.clerk, unit=office.unit, is_archival=True, closed_until=2020)
    with pytest.raises(Refused, match=r"OR\.0002"):
        imports.take_back(office.manager, register)


@pytest.mark.parametrize(("route", "role"), [("disposals", "manager"), ("transfers", "liaison")])
def test_an_import_with_a_folder_on_a_disposal_list_or_in_a_transfer_stays(office, api, route, role):
    register = loaded(office.manager, csv_of(MINUTES, INVOICES))
    assert api(getattr(office, role)).post(f"/api/v1/{route}/", {"medium": "paper"}).status_code == 201
    run_jobs()
    assert not Case.objects.exclude(revision=1).exists()
    with pytest.raises(Refused):
        imports.take_back(office.manager, register)


def test_a_folder_touched_after_the_order_to_take_back_stays(office):
    register = loaded(office.manager, csv_of(MINUTES, INVOICES))
    imports.take_back(office.manager, register)
    hold_case(office.manager, Case.objects.get(category="A"), kind="other", reason="spór")
    run_jobs()
    assert [case.title for case in Case.objects.all()] == ["Protokoły"]


def test_what_nobody_comes_back_for_is_deleted(office, committed):
    previewed(office.manager, csv_of(INVOICES))
    loaded(office.manager, csv_of(MINUTES, OPEN_ENDED))
    for days, left in ((6, [True, True]), (8, [False, True]), (31, [False, False])):
        with clock.at(clock.now() + timedelta(days=days)), committed():
            jobs.run_here(jobs.start(office.system, tasks.forget_registers))
        assert [bool(tables_holding(title)) for title in ("Faktury", "Najem")] == left
        assert StoredFile.objects.exists() == left[0]


def test_bad_files_and_other_roles_are_refused(office, pages, monkeypatch):
    register = previewed(office.manager, b"%PDF-1.7 ...", "skan.pdf")
    assert (register.state, register.stored) == (ImportState.UNREADABLE, None)
    assert "XLSX" in pages(office.manager).get(f"/register-imports/{register.pk}/").text
    with pytest.raises(PermissionDenied):
        previewed(office.head, csv_of(INVOICES))
    assert pages(office.clerk).get("/doubtful-rows/").status_code == 403
    monkeypatch.setattr(limits, "MAX_BYTES", 10)
    file = SimpleUploadedFile("spis.csv", csv_of(INVOICES))
    assert pages(office.manager).post("/register-imports/new/", {"file": file}).status_code == 400


def test_the_command_loads_reports_and_takes_corrections(office, tmp_path):
    def run(*arguments, status=0):
        out, errors, code = io.StringIO(), io.StringIO(), 0
        try:
            call_command("import_register", path, "--json", *arguments, stdout=out, stderr=errors)
        except CommandError as error:
            code = error.returncode
        assert code == status
        return json.loads(out.getvalue() or "{}"), errors.getvalue()

    path, to_mend = tmp_path / "spis.csv", tmp_path / "do-poprawy.xlsx"
    path.write_bytes(csv_of(INVOICES, MINUTES, OPEN_ENDED).decode().encode("cp1250"))
    result, errors = run("--dry-run", status=1)
    assert (result["loaded"], result["rows"][1]["title"]) == (2, "Protokoły")
    assert "spis.csv:4: " in errors and not RegisterImport.objects.exists()
    assert run("--doubtful", to_mend, status=1)[0]["loaded"] == 2
    assert run(status=1)[0]["known"] == 2
    path.write_bytes(mend(to_mend.read_bytes(), "Daty skrajne", "2005"))
    assert run()[0]["loaded"] == 1

    path.write_bytes(as_csv([["Lp.", "Tytuł", "Kiedy", "Kat."], [1, "Mapy", "1990", "A"]]))
    run(status=1)
    assert run("--column", "dates=3")[0]["loaded"] == 1
    assert Case.objects.count() == 4
