import csv
import io
from datetime import date, timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from cases.jrwa.models import Jrwa, JrwaClass
from cases.jrwa.selectors import current_jrwa, filing_classes
from cases.jrwa.services import drafts, versions
from cases.models import Case
from cases.services.opening import open_case
from office import clock, jobs
from office.errors import Refused
from office.models import AuditEvent
from office.services.founding import found_body
from tests.crawl import crawl
from tests.factories import content_of, make_case, run_jobs, upload
from tests.shared import check_package, shared

MESSY = """Jednolity rzeczowy wykaz akt

Symbol;Hasło klasyfikacyjne;Kategoria archiwalna;Uwagi
0;Zarządzanie;;
00;Żądania mieszkańców;b-5;
01;Umowy;B10;okres przechowywania liczy się od wygaśnięcia umowy
02;Bez kategorii;;
"""


def rows_of(text):
    return [row[:3] for row in csv.reader(io.StringIO(text))]


@pytest.mark.parametrize(("name", "irregular_lines"), [("wojewoda-2011.json", 2), ("gmina-1999.csv", 49)])
def test_a_real_list_is_loaded_and_exported_as_expected(db, tmp_path, name, irregular_lines):
    found_body(name="Urząd", city="Łódź")
    source, warnings = shared(f"data/jrwa/{name}"), io.StringIO()

    call_command("import_jrwa", source, stdout=io.StringIO(), stderr=warnings)
    call_command("export_jrwa", "-o", tmp_path / "jrwa.csv")
    call_command("export_jrwa", "--format", "xml", "-o", tmp_path / "wykaz.xml")

    expected = source.with_suffix(".expected.csv").read_text(encoding="utf-8")
    exported = rows_of((tmp_path / "jrwa.csv").read_text(encoding="utf-8"))
    assert exported[0] == ["symbol", "haslo", "kategoria"]
    assert sorted(exported) == sorted(rows_of(expected))
    assert len(warnings.getvalue().splitlines()) >= irregular_lines
    check_package("--xml", tmp_path / "wykaz.xml")


def test_a_dry_run_and_a_file_that_is_no_jrwa_change_nothing(office, tmp_path):
    (tmp_path / "jrwa.csv").write_text(MESSY, encoding="cp1250")
    (tmp_path / "list.csv").write_text("imię;nazwisko\nJan;Kowalski\n")

    call_command(
        "import_jrwa", tmp_path / "jrwa.csv", "--dry-run", stdout=io.StringIO(), stderr=io.StringIO()
    )
    with pytest.raises(CommandError) as refusal:
        call_command("import_jrwa", tmp_path / "list.csv")

    assert refusal.value.returncode == 1
    assert list(Jrwa.objects.all()) == [office.jrwa] and not AuditEvent.objects.exists()


def test_the_preview_shows_irregular_rows_and_nothing_is_in_force_until_adopted(office, pages):
    client = pages(office.manager)

    preview = client.post(
        "/jrwa/new/", {"file": SimpleUploadedFile("nowy.csv", MESSY.encode("cp1250"))}, follow=True
    )

    draft = Jrwa.objects.get(name="nowy")
    assert "Żądania mieszkańców" in preview.text
    assert [(remark["line"], remark["symbol"]) for remark in draft.remarks] == [(7, "02")]
    assert list(draft.classes.order_by("symbol").values_list("category", "needs_review")) == [
        ("", False), ("B5", False), ("B10", True), ("", False),
    ]  # fmt: skip
    assert current_jrwa() == office.jrwa
    with pytest.raises(Refused):
        open_case(office.clerk, jrwa_class=draft.classes.get(symbol="00"), title="Sprawa")
    visited = [url for url, _page in crawl(client, f"/jrwa/{draft.pk}/", only="/jrwa")]
    assert f"/jrwa/{draft.pk}/adopt/" in visited


def test_classes_are_found_without_polish_letters(office, api):
    found = api(office.clerk).get("/api/v1/jrwa-classes/?q=ZARZADZENIA wojta").json()["results"]

    assert [item["symbol"] for item in found] == ["0050"]


def test_a_draft_is_edited_and_then_locked(office, api):
    client = api(office.manager)
    draft = client.post(f"/api/v1/jrwa/{office.jrwa.pk}/copy/", {"name": "Nowy"}).json()["id"]
    added = client.post(
        f"/api/v1/jrwa/{draft}/classes/", {"symbol": "14310", "heading": "Ponowne", "category": "a"}
    )
    edit = f"/api/v1/jrwa-classes/{added.json()['id']}/"

    assert client.patch(edit, {"symbol": "0050"}).json()["errors"].keys() == {"symbol"}
    assert client.patch(edit, {"heading": "Ponowne wykorzystanie"}).json()["category"] == "A"
    former_leaf = JrwaClass.objects.get(jrwa=draft, symbol="1431")
    assert (former_leaf.is_leaf, former_leaf.category, added.json()["parent"]) == (False, "", former_leaf.pk)

    client.post(f"/api/v1/jrwa/{draft}/adopt/", {"in_force_from": clock.today().isoformat()})
    assert client.patch(edit, {"category": "Bc"}).status_code == 400
    assert b"14310,Ponowne wykorzystanie,A" in content_of(client.get(f"/api/v1/jrwa/{draft}/jrwa.csv"))


def test_a_new_version_leaves_old_cases_alone_and_proposes_the_higher_category(office, api):
    raised, lowered = make_case(office, "1431", closed=2015), make_case(office, "1510", closed=2015)
    this_year = make_case(office, "0050")
    text = "symbol;hasło;kategoria\n0050;Zarządzenia wójta;A\n77;Udostępnianie informacji publicznej;A\n1510;Skargi;B2"
    draft = drafts.import_jrwa(office.manager, file=upload("nowy.csv", text.encode()))
    tomorrow = clock.today() + timedelta(days=1)
    versions.adopt(office.manager, draft, in_force_from=tomorrow)
    assert current_jrwa() == office.jrwa

    with clock.at(tomorrow):
        jobs.start(office.system, jobs.kinds.KINDS["jrwa.bring_into_force"])
        run_jobs()
        following = open_case(
            office.clerk,
            jrwa_class=filing_classes().get(symbol="0050"),
            title="Nowa",
            opened_on=this_year.opened_on,
        )

    def state(case):
        return Case.objects.values_list("sign", "jrwa_class", "category", "due_action").get(pk=case.pk)

    assert Jrwa.objects.get(pk=office.jrwa.pk).in_force_until == clock.today()
    assert following.number == this_year.number + 1
    assert state(lowered) == ("OR.1510.1.2015", office.classes["1510"].pk, "BE10", "appraisal")
    assert state(raised) == ("OR.1431.1.2015", office.classes["1431"].pk, "B5", "undecided")
    accepted = api(office.manager).post("/api/v1/category-proposals/accept/", {"reason": "Nowy JRWA"})
    assert accepted.json() == {"count": 1}
    assert state(raised)[2:] == ("A", "transfer")
    assert Case.objects.get(pk=raised.pk).due_from == date(2026, 1, 1)


def test_an_archivists_counterpart_outlasts_later_edits(office, api):
    draft = drafts.copy_jrwa(office.manager, office.jrwa, name="Nowy")
    mapping = draft.mappings.get(symbol="1610")
    chosen = draft.classes.get(symbol="0002")

    api(office.manager).patch(f"/api/v1/jrwa-mappings/{mapping.pk}/", {"new": chosen.pk})
    drafts.add_class(office.manager, draft, symbol="3", heading="Finanse", category="B5")

    assert list(draft.mappings.filter(symbol="1610").order_by("difference").values_list("new__symbol", "difference")) == [
        ("1610", "added"), ("0002", "category"),
    ]  # fmt: skip
