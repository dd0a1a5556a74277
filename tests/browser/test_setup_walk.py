from playwright.sync_api import expect

from office.accounts.services.setup import issue_setup_link
from office.services.founding import found_body
from tests.browser.steps import act, choose, submit
from tests.factories import make_case, make_document, upload
from tests.office.accounts.steps import NEW_PASSWORD, TWICE, app_code

JRWA = "symbol,haslo,kategoria\n0,Zarządzanie,\n00,Organy gminy,\n000,Sesje rady,A\n"
MARKING_PAGE = b'<svg xmlns="http://www.w3.org/2000/svg"><script>localStorage.ran = "yes"</script></svg>'


def watched(page):
    """The list of what the content security policy refuses on this page."""
    refused = []
    page.on(
        "console", lambda message: "Content Security Policy" in message.text and refused.append(message.text)
    )
    return refused


def fill_in(page, **values):
    for name, value in values.items():
        page.fill(f"#id_{name}", value)
    submit(page)


def test_from_the_printed_link_to_a_clerk_who_signs_in_with_a_code(browser):
    found_body(name="Urząd Gminy Żółkowo", city="Żółkowo")
    page = browser()
    refused = watched(page)
    page.goto(issue_setup_link())
    fill_in(page, street="Rynek", regon="123")
    expect(page.get_by_role("alert")).to_contain_text("REGON")
    expect(page.locator("#id_street")).to_have_value("Rynek")
    fill_in(page, regon="123456785")
    fill_in(page, first_name="Ola", last_name="Lis", post="informatyk", username="olis", **TWICE)
    page.set_input_files("#id_file", {"name": "jrwa.csv", "mimeType": "text/csv", "buffer": JRWA.encode()})
    submit(page)
    page.locator("main .heading .primary").click()
    submit(page)

    page.goto("/")
    page.get_by_role("link", name="Dodaj komórki organizacyjne").click()
    fill_in(page, symbol="OR", name="Referat Organizacyjny")
    page.goto("/")
    page.get_by_role("link", name="Dodaj osoby").click()
    choose(page, "unit", "organiz")
    page.check("[name=roles][value=clerk]")
    fill_in(page, first_name="Jan", last_name="Kos", post="inspektor", username="jkos")
    act(page, "Wydaj link do hasła")
    submit(page)
    link = page.locator("[data-secret]").inner_text()
    page.goto("/sign-in-policy/")
    act(page, "Edytuj")
    page.check("[name=two_factor_roles][value=clerk]")
    submit(page)

    page.goto(link)
    fill_in(page, **TWICE)
    fill_in(page, username="jkos", password=NEW_PASSWORD)
    assert page.get_by_alt_text("Kod QR").evaluate("picture => picture.naturalWidth") > 100
    fill_in(page, code=app_code(page.locator("[data-key]").inner_text()))
    page.get_by_role("link", name="Mam je zapisane").click()
    page.goto("/cases/new/")
    choose(page, "jrwa_class", "sesje")
    fill_in(page, title="Pierwsza sesja")
    expect(page.locator("h1")).to_contain_text("OR.000.1.")

    page.goto("/api/docs/")
    page.locator("#operations-acceptances-acceptances_list .opblock-summary-control").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"results": []')
    assert refused == []


def test_an_uploaded_page_is_downloaded_and_does_not_run(office, browser):
    files = [upload("rysunek.svg", MARKING_PAGE), upload("strona.html", MARKING_PAGE)]
    document = make_document(office.clerk, make_case(office, documents=0), files=files)
    page = browser(office.clerk)

    for file in document.files.all():
        with page.expect_download() as download:
            page.evaluate("address => { location = address }", f"/files/{file.pk}/content")
        assert download.value.path().read_bytes() == MARKING_PAGE
    assert page.evaluate("localStorage.length") == 0
