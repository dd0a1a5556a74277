from playwright.sync_api import expect

from tests.browser.steps import act, from_menu, submit
from tests.shared import check_package, shared


def test_an_archivist_checks_imports_and_exports_another_systems_package(office, browser, tmp_path):
    package = shared("data/packages/ade-kit-2020.tar")
    page = browser(office.manager)
    from_menu(page, "Sprawdzanie paczek")
    act(page, "Sprawdź paczkę")
    page.set_input_files("#id_package", package)
    submit(page)
    expect(page.locator("#findings tr", has_text="Polska").first).to_contain_text("„PL”")

    from_menu(page, "Import paczek")
    act(page, "Importuj paczkę")
    page.set_input_files("#id_package", package)
    submit(page)
    expect(page.locator("tr", has_text="DKN.406.5.2013").first).to_contain_text("BE5")
    expect(page.locator("li", has_text="Poradnictwo metodyczne")).to_be_visible()
    act(page, "Zaimportuj dokumentację")
    submit(page)
    page.get_by_role("link", name="DKN.406.5.2013").click()
    expect(page.get_by_text("Poprawiono przy imporcie:")).to_be_visible()

    act(page, "Eksportuj do innego systemu")
    submit(page)
    with page.expect_download() as download:
        page.locator("section").get_by_role("link", name="Paczka (tar)").click()
    download.value.save_as(tmp_path / "paczka.tar")
    assert check_package(tmp_path / "paczka.tar").endswith("1 cases: 0 faults")
