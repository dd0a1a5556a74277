from playwright.sync_api import expect

from formats.content import samples
from office import clock
from tests.browser.steps import act, choose, submit
from tests.factories import make_case
from tests.shared import check_package
from tests.transfer.packages import members_of


def test_from_registering_a_document_to_the_confirmed_transfer(office, browser, tmp_path):
    year, letter = clock.today().year, samples.text_pdf("Zarządzenie", "Ustala się regulamin targowiska.")
    left_out = make_case(office, closed=year - 12)
    page = browser(office.clerk)
    page.get_by_role("link", name="Sprawy", exact=True).click()
    act(page, "Nowa sprawa")
    choose(page, "jrwa_class", "zarzadzenia")
    page.fill("#id_title", "Regulamin targowiska")
    submit(page)
    case_url, sign = page.url, page.locator("h1").inner_text()
    act(page, "Dodaj dokument")
    page.set_input_files(
        "#id_files", {"name": "zarządzenie.pdf", "mimeType": "application/pdf", "buffer": letter}
    )
    page.fill("#id_title", "Zarządzenie nr 1")
    submit(page)
    page.goto(case_url)
    act(page, "Zakończ sprawę")
    submit(page)

    page = browser(office.liaison)
    step = page.locator(".steps [aria-current]")
    page.get_by_role("link", name="rozpocznij przekazanie").click()
    page.get_by_text("Więcej szczegółów").click()
    page.fill("#id_due_by", f"{year + 11}-01-01")
    page.fill("#id_agreement", "Pismo archiwum państwowego O-II.402.1")
    submit(page)
    transfer_url = page.url
    page.get_by_role("link", name="Przeszukaj listę").click()
    page.get_by_role("checkbox", name=left_out.sign).check()
    page.get_by_role("button", name="Usuń z listy").click()
    page.fill("#id_reason", "Pojedzie w następnym przekazaniu")
    submit(page)
    page.goto(transfer_url)
    expect(step).to_have_text("Paczka i dokumenty")

    act(page, "Przygotuj przekazanie")
    expect(step).to_have_text("Wysłanie")
    for name in ("paczka.tar", "spis.xml"):
        with page.expect_download() as download:
            page.get_by_role("link", name=name, exact=True).click()
        download.value.save_as(tmp_path / download.value.suggested_filename)
    assert check_package(tmp_path / "paczka.tar", tmp_path / "spis.xml") == "1 documents, 1 cases: 0 faults"
    assert letter in members_of(tmp_path / "paczka.tar").values()

    for label, then in (
        ("Odnotuj wysłanie", "Odpowiedź"),
        ("Odnotuj akceptację", "Wydanie akt"),
        ("Odnotuj wydanie akt", "Potwierdzenie"),
    ):
        act(page, label)
        submit(page)
        expect(step).to_have_text(then)
    act(page, "Odnotuj potwierdzenie")
    page.set_input_files(
        "#id_letter", {"name": "potwierdzenie.pdf", "mimeType": "application/pdf", "buffer": letter}
    )
    submit(page)
    expect(page.get_by_role("row", name=sign)).to_contain_text("Przekazana")
    act(page, "Włącz dokumenty do nowej sprawy")
    choose(page, "jrwa_class", "0162")
    submit(page)
    expect(page.locator("main")).to_contain_text("Pisemne potwierdzenie (potwierdzenie.pdf)")
    page.goto(transfer_url)
    expect(page.locator("#what-next")).to_contain_text("Przekazanie jest zakończone")
