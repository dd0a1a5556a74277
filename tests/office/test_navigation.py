import pytest
from lxml import html

from cases.jrwa.models import Jrwa
from cases.services.filing import file_document
from cases.services.opening import open_subseries
from office.models import Role
from office.web.navigation import LONGEST_SECTION, MENU
from tests.disposal.procedure import pdf_text
from tests.factories import content_of, make_case, make_document
from tests.test_routes import PEOPLE


def page(client, url="/"):
    return html.fromstring(client.get(url).text)


def unfolded(tree):
    return tree.xpath("//details[@data-section][@open]/summary/text()")


@pytest.mark.parametrize("role", Role.values)
def test_the_menu_lists_each_page_once_in_short_sections(office, pages, role):
    tree = page(pages(getattr(office, PEOPLE[role])))

    held = {entry.route for entry in MENU if role in entry.right.roles and entry.section != "account"}
    assert len(tree.xpath("//nav[@class='side']//a[@href!='/']")) == len(held)
    assert max(map(len, tree.xpath("//nav[@class='side']//ul"))) <= LONGEST_SECTION


def test_a_role_finds_its_own_sections_unfolded_and_that_of_the_current_page(office, pages):
    clerk = pages(office.clerk)

    assert unfolded(page(clerk)) == ["Kancelaria"]
    assert unfolded(page(clerk, "/access-requests/new/")) == ["Kancelaria", "Archiwum zakładowe"]
    assert page(clerk, "/assignments/").xpath("//a[@aria-current]/text()") == ["Moja praca"]
    assert unfolded(page(pages(office.manager))) == ["Archiwum zakładowe", "Brakowanie"]


def test_the_home_page_starts_the_day_s_work_and_shows_no_empty_column(office, pages):
    make_case(office)

    tree = page(pages(office.clerk))

    assert set(tree.xpath("//*[@class='heading']//a/@href")) == {"/cases/new/", "/incoming/new/"}
    headings = tree.xpath("//th/text()")
    assert "Data wszczęcia" in headings and "Data zakończenia" not in headings
    assert not page(pages(office.auditor)).xpath("//*[@class='heading']//a")


def test_a_document_s_next_step_stands_out(office, pages):
    letter = make_document(office.clerk, None, "Wniosek", direction="incoming")

    def buttons(user):
        found = page(pages(user), f"/documents/{letter.pk}/").xpath("//*[@class='heading']/*/a")
        return [button.text for button in found], found[0].get("class")

    assert buttons(office.head)[0][0] == "Dekretuj"
    assert buttons(office.clerk)[0][:2] == ["Załóż sprawę", "Dołącz do sprawy"]
    file_document(office.clerk, letter, case=make_case(office))
    assert buttons(office.clerk) == (
        ["Przygotuj odpowiedź", "Wpisz do rejestru wpływów", "Dekretuj"],
        "button primary",
    )


def test_a_group_of_cases_is_found_by_its_title(office, pages):
    for title in ("Przyłącza", "Zjazdy"):
        open_subseries(office.clerk, jrwa_class=make_case(office).jrwa_class, title=title)

    assert page(pages(office.clerk), "/subseries/?q=zjazd").xpath("//td[@class='wide']/text()") == ["Zjazdy"]


def test_a_printed_list_names_its_filters(office, pages):
    make_case(office)

    printed = pages(office.clerk).get(f"/cases/list.pdf?state=open&mine=on&unit={office.clerk.unit_id}")

    assert "Stan: W toku; Komórka: OR – Referat Organizacyjny; Tylko moje: Tak" in pdf_text(
        content_of(printed)
    )


def test_without_a_jrwa_a_new_case_s_form_says_whom_to_ask(office, pages):
    client = pages(office.clerk)
    assert "Poproś archiwistę" not in client.get("/cases/new/").text

    Jrwa.objects.update(state="draft")

    assert "Poproś archiwistę" in client.get("/cases/new/").text
