import pytest
from lxml import html

from office.models import Role
from office.web.navigation import LONGEST_SECTION, MENU
from tests.factories import make_case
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
    assert unfolded(page(pages(office.manager))) == ["Archiwum zakładowe", "Brakowanie"]


def test_the_home_page_starts_the_day_s_work_and_shows_no_empty_column(office, pages):
    make_case(office)

    tree = page(pages(office.clerk))

    assert set(tree.xpath("//*[@class='heading']//a/@href")) == {"/cases/new/", "/incoming/new/"}
    headings = tree.xpath("//th/text()")
    assert "Data wszczęcia" in headings and "Data zakończenia" not in headings
    assert not page(pages(office.auditor)).xpath("//*[@class='heading']//a")
