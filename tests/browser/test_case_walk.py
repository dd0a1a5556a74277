from playwright.sync_api import expect

from tests.browser.steps import act, choose, submit


def test_a_clerk_opens_a_case_and_keeps_what_was_typed_after_an_error(office, browser):
    page = browser(office.clerk)
    page.get_by_role("link", name="Sprawy", exact=True).click()
    act(page, "Nowa sprawa")
    choose(page, "jrwa_class", "zarzadzenia")
    page.fill("#id_title", "Regulamin targowiska")
    page.get_by_text("Więcej szczegółów").click()
    page.fill("#id_opened_on", "2999-01-01")
    submit(page)
    expect(page.get_by_role("alert")).to_contain_text("Data nie może być z przyszłości")
    expect(page.locator("#id_title")).to_have_value("Regulamin targowiska")

    page.fill("#id_opened_on", "2024-03-01")
    submit(page)
    expect(page.locator("h1")).to_have_text("OR.0050.1.2024")
