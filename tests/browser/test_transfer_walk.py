import pytest
from playwright.sync_api import expect

from formats.content import samples
from office import clock
from tests.browser.steps import (
    act,
    attach,
    choose,
    download,
    follow,
    from_menu,
    go,
    submit,
    tick,
    write,
)
from tests.factories import make_case
from tests.shared import check_package
from tests.transfer.packages import members_of

pytestmark = pytest.mark.usefixtures("keyboard_only")


def test_from_registering_a_document_to_the_confirmed_transfer(office, browser, tmp_path):
    year, letter = clock.today().year, samples.text_pdf("Zarządzenie", "Ustala się regulamin targowiska.")
    left_out = make_case(office, closed=year - 12)
    page = browser(office.clerk)
    from_menu(page, "Sprawy")
    act(page, "Nowa sprawa")
    choose(page, "jrwa_class", "zarzadzenia")
    write(page, "title", "Regulamin targowiska")
    submit(page)
    case_url, sign = page.url, page.locator("h1").inner_text()
    act(page, "Dodaj dokument")
    attach(page, "files", "zarządzenie.pdf", letter)
    write(page, "title", "Zarządzenie nr 1")
    submit(page)
    page.goto(case_url)
    act(page, "Zakończ sprawę")
    submit(page)

    page = browser(office.liaison)
    step = page.locator(".steps [aria-current]")
    follow(page, "rozpocznij przekazanie")
    write(page, "due_by", f"{year + 11}-01-01")
    write(page, "agreement", "Pismo archiwum państwowego O-II.402.1")
    submit(page)
    transfer_url = page.url
    follow(page, "Przeszukaj listę")
    tick(page.get_by_role("checkbox", name=left_out.sign))
    go(page.get_by_role("button", name="Usuń z listy"))
    write(page, "reason", "Pojedzie w następnym przekazaniu")
    submit(page)
    page.goto(transfer_url)
    expect(step).to_have_text("Paczka i pisma")

    act(page, "Przygotuj przekazanie")
    expect(step).to_have_text("Wysłanie")
    for name in ("paczka.tar", "spis.xml"):
        saved = download(page, name)
        saved.save_as(tmp_path / saved.suggested_filename)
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
    attach(page, "letter", "potwierdzenie.pdf", letter)
    submit(page)
    expect(page.get_by_role("row", name=sign)).to_contain_text("Przekazana")
    act(page, "Włącz dokumenty do nowej sprawy")
    choose(page, "jrwa_class", "0162")
    submit(page)
    expect(page.locator("main")).to_contain_text("Pisemne potwierdzenie (potwierdzenie.pdf)")
    page.goto(transfer_url)
    expect(page.locator("#what-next")).to_contain_text("Przekazanie jest zakończone")
