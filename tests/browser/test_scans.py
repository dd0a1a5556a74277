from playwright.sync_api import expect

from tests.browser.steps import act, choose, submit
from tests.factories import make_case
from tests.shared import shared


def test_a_clerk_mends_a_scan_registers_it_and_views_it_with_its_record(office, browser):
    case = make_case(office, title="Kroniki flisaków", documents=0)
    page = browser(office.clerk)
    page.get_by_role("link", name="Partie skanów", exact=True).click()
    act(page, "Prześlij skany")
    page.set_input_files("#id_files", shared("data/scans/incomplete.tif"))
    submit(page)
    expect(page.locator("td", has_text="Title: Brak elementu obligatoryjnego")).to_be_visible()

    page.get_by_role("link", name="incomplete.tif").click()
    act(page, "Zmień metadane skanu")
    page.fill("#id_Title", "Żegluga na Narwi")
    page.fill("#id_ImageNumber", "12")
    submit(page)
    expect(page.locator(".scan-record")).to_contain_text("Żegluga na Narwi")
    expect(page.locator("[data-job]")).to_have_count(0)

    page.locator("main").get_by_role("link", name="Partia skanów nr").click()
    act(page, "Zarejestruj w sprawie")
    choose(page, "case", "Kroniki")
    submit(page)
    page.locator("main").get_by_role("link", name=str(case)).click()
    page.get_by_role("link", name="Żegluga na Narwi").first.click()
    expect(page.locator("h1")).to_have_text("Żegluga na Narwi")
    expect(page.locator(".scan-record")).to_contain_text("Żółkiewska, Jaśmina")
    page.get_by_text("Pozostałe metadane skanu").click()
    expect(page.get_by_text("Zakłady Optyczne Łoś")).to_be_visible()

    page.goto(f"/files/{case.documents.get().files.get().pk}/view/")
    picture = page.locator("main img").first
    expect(picture).to_have_js_property("naturalWidth", 96)
    expect(picture).to_have_js_property("naturalHeight", 64)
