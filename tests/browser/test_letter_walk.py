from datetime import timedelta

import pytest
from playwright.sync_api import expect

from cases.models import Case
from formats.content import samples
from office import clock
from tests.browser.steps import (
    act,
    attach,
    choose,
    follow,
    from_menu,
    press,
    select,
    submit,
    write,
)
from tests.transfer.packages import judged_package

LETTER, REPLY = "Wniosek o zwołanie sesji", "Odpowiedź w sprawie sesji"

pytestmark = pytest.mark.usefixtures("keyboard_only")


def enter(page, title):
    attach(page, "files", "pismo.pdf", samples.text_pdf(title))
    write(page, "title", title)


def test_a_letter_goes_from_arrival_through_dekretacja_and_an_accepted_reply_to_the_closed_case(
    office, browser, tmp_path
):
    registry, head, clerk = browser(office.colleague), browser(office.head), browser(office.other_clerk)

    from_menu(registry, "Przesyłki wpływające")
    act(registry, "Zarejestruj wpływ")
    enter(registry, LETTER)
    write(registry, "party_name", "Żak")
    submit(registry)
    expect(registry.locator("h1")).to_have_text(LETTER)

    head.goto("/")
    follow(head, "Pisma do dekretacji")
    follow(head, LETTER)
    act(head, "Dekretuj")
    choose(head, "user", "other_clerk")
    write(head, "instructions", "Proszę przygotować odpowiedź.")
    write(head, "deadline", str(clock.today() + timedelta(days=14)))
    submit(head)
    expect(head.get_by_role("status")).to_have_text("Zadekretowano")

    clerk.goto("/")
    follow(clerk, "Nowe dekretacje")
    follow(clerk, LETTER)
    expect(clerk.locator(".facts").first).to_contain_text("Proszę przygotować odpowiedź.")
    follow(clerk, "Przejdź do dokumentu")
    act(clerk, "Załóż sprawę")
    choose(clerk, "jrwa_class", "sesje")
    submit(clerk)
    sign = f"GK.0002.1.{clock.today().year}"
    expect(clerk.locator("h1")).to_have_text(sign)
    case_page = clerk.url

    follow(clerk, LETTER)
    act(clerk, "Przygotuj odpowiedź")
    enter(clerk, REPLY)
    submit(clerk)
    reply_page = clerk.url
    act(clerk, "Przekaż do akceptacji")
    select(clerk.get_by_label("Stopień 2"), str(office.head.pk))
    submit(clerk)

    clerk.goto(case_page)
    act(clerk, "Zakończ sprawę")
    submit(clerk)
    expect(clerk.get_by_role("alert")).to_contain_text("czeka jeszcze na akceptację")

    for approver in (browser(office.other_head), head):
        approver.goto("/")
        follow(approver, "Do mojej akceptacji")
        follow(approver, REPLY)
        act(approver, "Zaakceptuj")
        submit(approver)
        expect(approver.get_by_role("status")).to_have_text("Zaakceptowano")

    clerk.goto(reply_page)
    act(clerk, "Zarejestruj wysyłkę")
    submit(clerk)
    clerk.goto(case_page)
    act(clerk, "Zakończ sprawę")
    submit(clerk)
    expect(clerk.locator(".subheading")).to_contain_text("Zakończona")

    metryka = clerk.locator("section", has=clerk.get_by_role("heading", name="Metryka sprawy"))
    press(metryka.locator("summary"))
    expect(metryka.locator("tbody tr")).to_contain_text(
        ["Zadekretowano", "Przekazano do akceptacji", "Other_head", "Anna Head", "Wykonano dekretację"]
    )
    from_menu(clerk, "Moja praca")
    expect(clerk.locator("main")).not_to_contain_text(LETTER)
    package = judged_package([Case.objects.get(sign=sign)], tmp_path)
    assert package.summary.startswith("5 documents")
