from playwright.sync_api import expect

from tests.browser.steps import follow, from_menu, go, press, write
from tests.factories import make_case, make_document


def test_the_menu_and_a_list_stay_as_they_were_left(office, browser):
    wanted, other = make_case(office, title="Targowisko"), make_case(office, title="Parking")
    page = browser(office.clerk)
    press(page.locator("nav.side").get_by_text("Kancelaria"))
    from_menu(page, "Sprawy")
    expect(page.get_by_role("link", name="Spis spraw")).to_be_hidden()

    write(page, "q", "targ")
    go(page.get_by_role("button", name="Filtruj"))
    follow(page, wanted.sign)
    follow(page, "Sprawy", within="nav.trail")
    expect(page.locator("#id_q")).to_have_value("targ")
    expect(page.locator("main")).not_to_contain_text(other.sign)

    page.set_viewport_size({"width": 390, "height": 800})
    expect(page.locator("#id_state")).to_be_hidden()
    press(page.get_by_role("button", name="Więcej filtrów"))
    expect(page.locator("#id_state")).to_be_focused()


def test_a_second_click_sends_nothing_even_from_a_form_with_a_field_named_method(office, browser):
    letter = make_document(office.clerk, make_case(office, documents=0))
    page = browser(office.clerk)
    page.goto(f"/documents/{letter.pk}/send/")
    form = page.locator("form:has([name=method])")

    goes = "form => form.dispatchEvent(new Event('submit', {bubbles: true, cancelable: true}))"
    assert [form.evaluate(goes) for _click in range(2)] == [True, False]
