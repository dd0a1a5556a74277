import pytest

from cases.models import Case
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


def test_a_paper_folder_belongs_to_the_paper_holdings_and_is_among_cases_only_on_request(office, pages, api):
    folder = make_case(office, title="Stara teczka", closed=2001)
    Case.objects.filter(pk=folder.pk).update(kind="folder", medium="paper")
    client = pages(office.manager)

    assert "Stara teczka" not in client.get("/cases/").text
    assert all("Stara teczka" in client.get(f"/cases/?kind={kind}").text for kind in ("", "folder"))
    assert api(office.manager).get("/api/v1/cases/").json()["count"] == 1
    for url in (f"/cases/{folder.pk}/", f"/cases/{folder.pk}/hold/"):
        assert client.get(url).context["trail"][0].url == "/folders/"
