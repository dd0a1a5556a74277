import re

from playwright.sync_api import expect

from cases.jrwa.selectors import current_jrwa
from cases.models import Case
from office.accounts.services.setup import issue_setup_link
from office.selectors import working_units
from office.services.founding import found_body
from tests.archive.lists import mend, messy_workbook
from tests.browser.steps import act, choose, submit
from tests.disposal.procedure import pdf_text
from tests.office.accounts.steps import NEW_PASSWORD, TWICE

LONG_JOB = 300_000


def fill_in(page, **values):
    for name, value in values.items():
        page.fill(f"#id_{name}", value)
    submit(page)


def downloaded(page, label):
    with page.expect_download() as download:
        page.get_by_role("link", name=label, exact=True).click(timeout=LONG_JOB)
    return download.value.path().read_bytes()


def colleague(browser, administrator, role, **person):
    """The page of somebody whom the administrator has just given an account."""
    administrator.goto("/users/new/")
    administrator.check(f"[name=roles][value={role}]")
    fill_in(administrator, **person)
    act(administrator, "Wydaj link do hasła")
    submit(administrator)
    page = browser()
    page.goto(administrator.locator("[data-secret]").inner_text())
    fill_in(page, **TWICE)
    fill_in(page, username=person["username"], password=NEW_PASSWORD)
    return page


def load(page, name, content, ready, doubtful):
    page.set_input_files(
        "#id_file", {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    )
    submit(page)
    expect(page.locator(".tally b")).to_contain_text([str(ready), str(doubtful), "0"], timeout=LONG_JOB)
    act(page, "Wczytaj spis")
    submit(page)
    expect(page.get_by_role("heading", name="Spis jest wczytany")).to_be_visible(timeout=LONG_JOB)


def test_from_an_empty_installation_through_a_messy_spreadsheet_to_an_application_for_disposal(browser):
    found_body(name="Urząd Gminy Żółkowo", city="Żółkowo")
    administrator = browser()
    administrator.goto(issue_setup_link())
    fill_in(administrator, street="Rynek", state_archive="Archiwum Państwowe w Łodzi")
    fill_in(administrator, first_name="Ola", last_name="Lis", post="informatyk", username="olis", **TWICE)
    people = {"first_name": "Teresa", "post": "archiwista"}
    page = colleague(
        browser, administrator, "records_manager", last_name="Sikora", username="tsikora", **people
    )
    member = colleague(
        browser, administrator, "archive_liaison", last_name="Czajka", username="tczajka", **people
    )

    page.get_by_role("link", name="Zacznij tutaj").click()
    load(page, "spis.xlsx", messy_workbook(2_000), ready=1992, doubtful=8)
    expect(page.get_by_role("link", name="Można już brakować")).to_contain_text("996")
    mended = mend(downloaded(page, "Pobierz wiersze do poprawy"), "Daty skrajne", "1990-2005")
    page.get_by_role("link", name="Wczytaj poprawiony plik").click()
    load(page, "poprawione.xlsx", mended, ready=8, doubtful=0)
    assert Case.objects.filter(location="regał 1").count() == Case.objects.count() == 2_000

    page.get_by_role("link", name="Rozpocznij brakowanie").click()
    submit(page)
    act(page, "Wskaż komisję")
    choose(page, "chair", "sikora")
    page.get_by_role("checkbox", name="Czajka").check()
    submit(page)
    for assessor in (member, page):
        assessor.goto(page.url)
        act(assessor, "Oceń spis")
        assessor.check("[name=agrees][value=true]")
        submit(assessor)

    application = pdf_text(
        downloaded(page, "Wniosek o wyrażenie zgody na brakowanie dokumentacji niearchiwalnej")
    )
    assert "Urząd Gminy Żółkowo" in application and "Archiwum Państwowe w Łodzi" in application
    assert re.search(r"\b1 ?000\b", application)
    spis = pdf_text(downloaded(page, "Spis dokumentacji niearchiwalnej kategorii B"))
    listed = {int(number) for number in re.findall(r"(?:księgowe, tom|obecności nr) (\d+)", spis)}
    assert listed == {number for number in range(1, 2_001) if number % 4 in (1, 2)}
    assert "osobowe" not in spis and "sesji" not in spis
    assert not current_jrwa() and not working_units()
