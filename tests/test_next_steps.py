"""Pages that tell the liaison and the administrator what comes next."""

from datetime import date

from lxml import html

from cases.jrwa.services import drafts
from formats.package.rules import FAULTS, WARNINGS
from office import jobs
from office.integrity.verification import start_verification, verification
from office.models import Job
from tests.factories import make_case, run_jobs
from transfer.exchange.views.rule_names import RULE_NAMES
from transfer.models import Transfer
from transfer.papers.letters import subject_of
from transfer.services.winding_up import begin_winding_up


def links_of(response):
    return html.fromstring(response.content).xpath("//main//a/@href")


def test_a_draft_jrwa_waits_for_those_who_may_adopt_it(office, pages):
    draft = drafts.copy_jrwa(office.administrator, office.jrwa, name="Nowy")
    url = f"/jrwa/{draft.pk}/"
    liaison, administrator = pages(office.liaison), pages(office.administrator)

    assert url in links_of(liaison.get("/"))
    assert url not in links_of(administrator.get("/"))
    assert "Przyjmie go archiwista" in administrator.get(url).text
    page = liaison.get(url)
    assert "Przyjmie go archiwista" not in page.text
    assert f"/jrwa-classes/?jrwa={draft.pk}&is_leaf=on" in links_of(page)


def test_the_comparison_marks_a_counterpart_that_shares_only_its_symbol(office, pages):
    draft = drafts.copy_jrwa(office.liaison, office.jrwa, name="Nowy")
    drafts.edit_class(office.liaison, draft.classes.get(symbol="1610"), symbol="1610", heading="Coś innego")

    page = pages(office.liaison).get(f"/jrwa-mappings/?jrwa={draft.pk}")

    marked = html.fromstring(page.content).xpath("//tr[contains(., 'tylko po symbolu')]")
    assert ["Coś innego" in row.text_content() for row in marked] == [True]
    assert f"/jrwa/{draft.pk}/" in links_of(page)


def test_an_administrator_adds_people_from_their_units_page(office, pages):
    url, member = f"/units/{office.unit.pk}/", f"/users/{office.clerk.pk}/"
    new = f"/users/new/?unit={office.unit.pk}"

    assert {member, new} <= set(links_of(pages(office.administrator).get(url)))
    assert {member, new} & set(links_of(pages(office.auditor).get(url))) == {member}


def test_closing_a_unit_names_its_heads_and_leads_to_the_protocol(office, pages):
    make_case(office)
    url = f"/units/{office.unit.pk}/"
    administrator, liaison = pages(office.administrator), pages(office.liaison)
    assert f"sprawy: {office.head}." in administrator.get(f"{url}close/").text

    administrator.post(f"{url}close/", {"successor": office.other_unit.pk})
    run_jobs()

    assert "Protokół drukuje z tej strony archiwista" in administrator.get(url).text
    assert 'href="/units/"' in liaison.get("/").text
    assert html.fromstring(liaison.get(url).content).xpath("//p/a/@href").count(f"{url}hand-over.pdf") == 1


def test_integrity_checks_are_found_among_the_jobs_and_say_whether_files_were_read(office, pages):
    make_case(office)
    weekly = jobs.start(office.administrator, verification)
    run_jobs()
    full = start_verification(office.administrator)
    run_jobs()
    client = pages(office.administrator)

    listed = set(links_of(client.get("/jobs/?kind=office.verify")))

    assert {job for job in Job.objects.all() if f"/jobs/{job.pk}/" in listed} == {weekly, full}
    assert Job.objects.count() > 2
    assert "nie odczytywała plików" in client.get(f"/jobs/{weekly.pk}/").text
    assert "Każdy plik odczytano" in client.get(f"/jobs/{full.pk}/").text


def test_the_liaisons_own_duties_come_first_and_include_a_winding_up(office, pages):
    make_case(office)
    winding_up = begin_winding_up(
        office.liaison, ends_on=date(2030, 1, 1), legal_basis="Uchwała", successor="Gmina", history="Dzieje"
    )

    assert links_of(pages(office.liaison).get("/"))[0] == f"/winding-up/{winding_up.pk}/"


def test_papers_speak_of_one_year_in_the_singular():
    def subject(last_year):
        return subject_of(Transfer(first_day=date(2011, 1, 5), last_day=date(last_year, 6, 1)))

    assert "za rok 2011," in subject(2011)
    assert "za lata 2011–2012," in subject(2012)


def test_every_rule_of_the_validator_has_a_name():
    assert RULE_NAMES.keys() == FAULTS.keys() | WARNINGS.keys()
