import pytest

from cases.services.access import share_case
from cases.services.holds import hold_case
from tests.crawl import crawl
from tests.factories import make_case


@pytest.mark.parametrize("role", ["clerk", "manager"])
def test_no_link_leads_to_an_error(office, pages, role):
    case = make_case(office)
    make_case(office, "1431", closed=2015)
    share_case(office.clerk, case, user=office.other_clerk)
    hold_case(office.manager, case, kind="inspection", reason="Kontrola RIO")

    visited = [url for url, _response in crawl(pages(getattr(office, role)))]

    assert f"/cases/{case.pk}/close/" in visited
