from playwright.sync_api import expect

from cases.mail.models import IncomingItem
from cases.mail.services.contacts import add_contact
from tests.browser.steps import act, submit
from tests.factories import make_case

DROP = """(name) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File(["Tresc wniosku."], name));
  document.querySelector("h1").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


def test_a_letter_is_registered_on_one_screen_from_the_keyboard_and_then_described_in_full(office, browser):
    case = make_case(office, documents=0)
    add_contact(office.clerk, name="Żak", first_name="Anna", town="Łódź", street="Polna", pesel="44051401359")
    add_contact(office.clerk, name="Starostwo", town="Kutno", nip="8567346215")
    page = browser(office.clerk)
    page.get_by_role("link", name="Przesyłki wpływające", exact=True).click()
    act(page, "Zarejestruj wpływ")
    expect(page.locator("#id_files")).to_be_focused()
    expect(page.get_by_role("button", name="Zarejestruj", exact=True)).to_be_in_viewport(ratio=1)

    def tab_to(field, text):
        for _press in range(8):
            page.keyboard.press("Tab")
            if page.evaluate("document.activeElement.id") == f"id_{field}":
                return page.keyboard.type(text)
        raise AssertionError(f"The Tab key does not reach {field}.")

    page.evaluate(DROP, "wniosek.txt")
    tab_to("title", "Wniosek o wycinkę")
    tab_to("party_name", "staro")
    page.get_by_role("option", name="Starostwo, Kutno").wait_for()
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.locator("#id_party_nip")).to_have_value("8567346215")
    page.fill("#id_party_name", "zak lo")
    expect(page.locator("#id_party_nip")).to_have_value("")
    expect(page.get_by_role("option", name="Anna Żak, Polna, Łódź")).to_be_visible()
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    tab_to("dated", "31.02.2024")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("31.02.2024")
    expect(page.locator(".chosen")).to_contain_text("wniosek.txt")
    page.fill("#id_dated", "3 III 2024")
    tab_to("reference", "AŻ/7")
    tab_to("case", case.sign)
    page.wait_for_selector("#id_case-options [aria-selected=true]")
    page.keyboard.press("Enter")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text("Wniosek o wycinkę")
    item = IncomingItem.objects.get()
    expect(page.locator("main")).to_contain_text(item.sign)
    assert (item.reference, item.document.dated, item.document.cases.get()) == ("AŻ/7", "2024-03-03", case)
    assert item.document.entered().creators[0].party.ids[0].value == "44051401359"

    act(page, "Edytuj metadane")
    page.get_by_role("button", name="Dodaj: Odbiorca", exact=True).click()
    recipient = page.locator("[data-element=Recipient]").last
    expect(recipient.get_by_role("combobox", name="Nazwisko")).to_be_hidden()
    recipient.get_by_role("combobox", name="Nazwa").fill("staro")
    page.get_by_role("option", name="Starostwo, Kutno").click()
    for name in ("Wydział", "Referat"):
        recipient.get_by_role("button", name="Dodaj: Jednostka").click()
        page.keyboard.type(name)
    page.get_by_role("button", name="Dodaj: Uprawnienia").click()
    page.get_by_role("button", name="Usuń: Uprawnienia").click()
    page.get_by_label("Dostępny po", exact=True).fill("2050")
    submit(page)
    page.get_by_text("Wszystkie elementy").click()
    expect(page.locator(".metadata dl")).to_contain_text("Dostępny po: 2050")
    item.document.refresh_from_db()
    added = item.document.entered().recipients[-1].party
    assert (str(added), added.ids[0].value, added.addresses[0].town) == (
        "Referat, Wydział, Starostwo", "8567346215", "Kutno",
    )  # fmt: skip
