from datetime import timedelta

import pytest
from playwright.sync_api import expect

from cases.models import Case
from disposal.models import Disposal
from office import clock, jobs
from office.models import Job
from tests import factories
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
from tests.disposal.procedure import pdf_text
from tests.factories import make_case

pytestmark = pytest.mark.usefixtures("keyboard_only")


def from_home(page, duty):
    page.goto("/")
    follow(page, duty)


def on_item(page, case, label):
    follow(page, "Przejrzyj pozycje")
    tick(page.get_by_role("checkbox", name=case.sign))
    go(page.get_by_role("button", name=label))


def back_to_list(page):
    follow(page, "Brakowanie 1/", within="nav.trail")


def agree(page, label):
    act(page, label)
    tick(page.locator("[name=agrees][value=true]"))
    submit(page)


def paper(page, title):
    return pdf_text(download(page, title).path().read_bytes())


def test_a_disposal_goes_through_all_its_roles(browser):
    office = factories.make_office()
    goes, excluded, longer, held, archival = (
        make_case(office, "1431", title=f"Wniosek o informację nr {number}", closed=2015)
        for number in range(1, 6)
    )
    be = make_case(office, "1510", title="Skarga na stan drogi", closed=2010)

    manager = browser(office.manager)
    from_home(manager, "Dokumentacja do brakowania")
    follow(manager, "Sporządź spis dokumentacji elektronicznej")
    submit(manager)
    on_item(manager, excluded, "Wyłącz ze spisu")
    submit(manager)
    expect(manager.locator("main table")).to_contain_text("B5: zakończenie w 2015")
    back_to_list(manager)
    act(manager, "Poproś o opinie")
    submit(manager)

    head = browser(office.head)
    from_home(head, "wyraź opinię")
    on_item(head, longer, "Wnioskuj o wydłużenie okresu")
    write(head, "category", "B25")
    write(head, "reason", "Trwa projekt")
    submit(head)
    from_home(head, "wyraź opinię")
    agree(head, "Wyraź opinię")

    from_home(manager, "Wniosek o wydłużenie okresu")
    act(manager, "Zatwierdź wydłużenie")
    submit(manager)
    from_home(manager, "wskaż komisję")
    act(manager, "Wskaż komisję")
    choose(manager, "chair", "Manager")
    tick(manager.get_by_label("Anna Clerk"))
    submit(manager)
    agree(manager, "Oceń spis")
    expect(manager.locator(".subheading")).to_contain_text("W ocenie komisji")

    member = browser(office.clerk)
    from_home(member, "oceń spis")
    agree(member, "Oceń spis")

    from_home(manager, "zapisz odpowiedź")
    assert "Archiwum Państwowe w Łodzi" in paper(
        manager, "Wniosek o wyrażenie zgody na brakowanie dokumentacji niearchiwalnej"
    )
    spis = paper(manager, "Spis dokumentacji niearchiwalnej kategorii B")
    assert [case.sign in spis for case in (goes, excluded, longer)] == [True, False, False]
    paper(manager, "Protokół oceny dokumentacji niearchiwalnej")
    on_item(manager, archival, "Przekwalifikuj do kategorii A")
    write(manager, "reason", "AP.510.7")
    submit(manager)
    back_to_list(manager)
    on_item(manager, be, "Zapisz wynik ekspertyzy")
    tick(manager.get_by_label("Można zniszczyć"))
    write(manager, "reference", "AP.511.2")
    submit(manager)
    back_to_list(manager)
    act(manager, "Zapisz zgodę")
    write(manager, "number", "AP.510.7")
    write(manager, "issued_on", clock.today().isoformat())
    attach(manager, "document", "zgoda.txt", "Wyrażam zgodę.".encode())
    submit(manager)
    act(manager, "Zleć zniszczenie")
    expect(manager.locator("main")).to_contain_text("nieodwracalnie")
    submit(manager)
    expect(manager.get_by_role("link", name="Odwołaj zniszczenie")).to_be_visible()

    head.goto(f"/cases/{held.pk}/")
    act(head, "Wstrzymaj brakowanie")
    write(head, "reason", "Pozew")
    submit(head)
    manager.reload()

    # A week passes, and the scheduler sends the job to the worker.
    ended = clock.now() - timedelta(minutes=1)
    Disposal.objects.update(destroy_after=ended)
    Job.objects.filter(kind="disposal.destroy").update(run_after=ended)
    manager.reload()
    expect(manager.get_by_role("progressbar")).to_be_visible()
    jobs.sweep()
    protocol = paper(manager, "Protokół zniszczenia dokumentacji niearchiwalnej")
    assert f"{held.sign} Brakowanie wstrzymane" in protocol
    assert set(Case.objects.filter(state="destroyed")) == {goes, be}
    act(manager, "Włącz dokumenty do nowej sprawy")
    submit(manager)

    auditor = browser(office.auditor)
    from_menu(auditor, "Spisy do brakowania")
    follow(auditor, "Brakowanie 1/")
    expect(auditor.locator("main .heading .actions")).to_be_empty()
    follow(auditor, "OR.0162.1.")
    expect(auditor.locator("main")).to_contain_text("Protokół zniszczenia")
