from datetime import timedelta

from playwright.sync_api import expect

from cases.models import Case
from formats.content import samples
from office import clock
from tests.browser.steps import act, choose, submit
from tests.transfer.packages import judged_package

LETTER, REPLY = "Wniosek o zwołanie sesji", "Odpowiedź w sprawie sesji"


def attach(page, title):
    file = {"name": "pismo.pdf", "mimeType": "application/pdf", "buffer": samples.text_pdf(title)}
    page.set_input_files("#id_files", file)
    page.fill("#id_title", title)


def follow(page, name):
    page.locator("main").get_by_role("link", name=name).first.click()


def test_a_letter_goes_from_arrival_through_dekretacja_and_an_accepted_reply_to_the_closed_case(
    office, browser, tmp_path
):
    registry, head, clerk = browser(office.colleague), browser(office.head), browser(office.other_clerk)

    registry.get_by_role("navigation").get_by_role("link", name="Przesyłki wpływające").click()
    act(registry, "Zarejestruj wpływ")
    attach(registry, LETTER)
    registry.fill("#id_party_name", "Żak")
    submit(registry)
    expect(registry.locator("h1")).to_have_text(LETTER)

    head.goto("/")
    follow(head, "Pisma do dekretacji")
    follow(head, LETTER)
    act(head, "Dekretuj")
    choose(head, "user", "other_clerk")
    head.fill("#id_instructions", "Proszę przygotować odpowiedź.")
    head.fill("#id_deadline", str(clock.today() + timedelta(days=14)))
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
    attach(clerk, REPLY)
    submit(clerk)
    reply_page = clerk.url
    act(clerk, "Przekaż do akceptacji")
    clerk.get_by_label("Stopień 2").select_option(str(office.head.pk))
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
    metryka.locator("summary").click()
    expect(metryka.locator("tbody tr")).to_contain_text(
        ["Zadekretowano", "Przekazano do akceptacji", "Other_head", "Anna Head", "Wykonano dekretację"]
    )
    clerk.get_by_role("link", name="Moja praca").click()
    expect(clerk.locator("main")).not_to_contain_text(LETTER)
    package = judged_package([Case.objects.get(sign=sign)], tmp_path)
    assert package.summary.startswith("5 documents")
