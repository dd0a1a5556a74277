import io
import re
from datetime import date

import pikepdf
import pytest
from django.utils import translation
from lxml import html

from archive.models import YearlyReport
from archive.services import access_requests, accesses, folders, intakes, reports
from cases.models import Case
from cases.services.erasure import destroy_cases
from office import clock
from office.changes import change, lock
from office.errors import Refused
from office.web.resources import RESOURCES
from tests.archive.lists import csv_of, loaded, pdf_text, previewed
from tests.factories import content_of, make_case, run_jobs


def amounts(cases=0, folders=0, metres=0):
    return {"cases": cases, "groups": 0, "folders": folders, "metres": metres}


@pytest.fixture
def busy_year(office):
    """2025: three cases and a spis come in, one folder is lent twice, and old paper is typed in and thinned."""
    for symbol in ("0050", "1431", "1431"):
        make_case(office, symbol, closed=2022)
    with clock.at(date(2025, 5, 5)):
        intakes.take_in_due(office.system, lambda done, total: None)
        intake = intakes.prepare_intake(office.other_clerk, unit=office.other_unit)
        intakes.add_folder(
            office.other_clerk, intake, title="Drogi", dates="2020", category="B10", volumes=10
        )
        intakes.submit(office.other_clerk, intake)
        intakes.accept(office.manager, intake, location="regał 1")
        rows = [["", "Faktury", "2001", "B5", 5, "", ""], ["", "Sesje", "1970", "A", 4, "", "3.03.2025"]]
        loaded(office.manager, csv_of(*rows, ["", "Umowy", "2005-", "B5", 1, "", ""]))
        with change():
            destroy_cases(office.manager, {lock(Case.objects.get(title="Faktury")): "1/2025"})
        for form in ("copy", "loan"):
            asked = access_requests.request_access(office.other_head, case=intake.items.get().case, form=form)
            accesses.provide(office.manager, asked, case=asked.case, due_on=date(2025, 6, 1))
    with clock.at(date(2026, 1, 1)):
        make_case(office, closed=2023)
        intakes.take_in_due(office.system, lambda done, total: None)


def test_the_yearly_report_is_computed_printed_and_then_stays(office, busy_year, api, pages):
    client = api(office.manager)
    with clock.at(date(2026, 2, 1)):
        assert "/yearly-reports/new/" in pages(office.manager).get("/").text
        made = client.post("/api/v1/yearly-reports/", {"premises": "Piwnica", "volumes_per_metre": 20}).json()
        url = f"/api/v1/yearly-reports/{made['id']}/"
        assert client.post(f"{url}mark-sent/").status_code == 400
        run_jobs()
        figures = client.get(url).json()["figures"]
        by_unit = figures.pop("intake_by_unit")
        assert figures == {
            "taken_in_archival": amounts(1),
            "taken_in_other": amounts(2, 10, 0.5),
            "made_available": amounts(0, 10, 0.5),
            "transferred": amounts(0, 4, 0.2),
            "passed_to_successor": amounts(),
            "stores": [],
            "disposed_of": amounts(0, 5, 0.25),
            "held_archival": amounts(1),
            "held_other": amounts(2, 10, 0.5),
            "accesses": 2,
            "users": 1,
        }
        assert [(row["unit_symbol"], row["is_archival"], row["cases"], row["folders"]) for row in by_unit] == [
            ("GK", False, 0, 10), ("OR", True, 1, 0), ("OR", False, 2, 0),
        ]  # fmt: skip

        with translation.override("en"):
            reports.redraft_report(office.manager, YearlyReport.objects.get(), premises="Dwa pokoje")
        run_jobs()
        text = pdf_text(client.get(f"{url}report.pdf"))
        for expected in (
            "Sprawozdanie",
            "2025",
            "Dwa pokoje",
            "0,25",
            "Archiwum Państwowe w Łodzi",
            str(office.manager),
        ):
            assert expected in text
        with pikepdf.open(io.BytesIO(content_of(client.get(f"{url}report.pdf")))) as pdf:
            assert pdf.open_metadata().pdfa_status == "2B"
        assert client.post(f"{url}mark-sent/").json()["sent_on"] == "2026-02-01"
        assert client.patch(url, {"premises": "Inne"}).status_code == 400
        assert reports.year_to_report() is None

        running = reports.draft_report(
            office.manager, year=2026, archivist_name="A", archivist_post="B", premises="C"
        )
        run_jobs()
        with pytest.raises(Refused):
            reports.mark_sent(office.manager, running, sent_on=clock.today())


def test_the_chart_gives_cases_megabytes_and_metres_for_each_year(office, api, pages):
    Case.objects.filter(pk=make_case(office, closed=2020).pk).update(size=3 * 2**20)
    for dates, category, volumes in (("2001", "B5", 15), ("2025", "B5", 30), ("2025", "B100", 60)):
        folders.add_folder(office.manager, title="Teczka", dates=dates, category=category, volumes=volumes)
    with clock.at(date(2026, 6, 1)):
        assert [list(row.values()) for row in api(office.auditor).get("/api/v1/forecast/").json()] == [
            [None, "disposal", 1, 0, 0.5],
            [2031, "disposal", 1, 0, 1],
            [2031, "transfer", 1, 3, 0],
            [2126, "disposal", 1, 0, 2],
        ]
        browser = pages(office.manager)
        page = html.fromstring(browser.get("/forecast/?measure=metres").content)
        assert page.xpath("//rect/@width") == ["25.00%", "50.00%", "100.00%"]
        assert page.xpath("//tbody//th/text()") == ["Teraz", "2027–2030", "2031", "2032–2052", "2053+"]
        links = page.xpath("//table[@class='chart']//a")
        assert [link.text for link in links] == ["0,50", "1,00", "2,00"]
        assert [api(office.manager).get("/api/v1" + link.get("href")).json()["count"] for link in links] == [
            1,
            1,
            1,
        ]
    assert not page.xpath("//@style | //style | //script[not(@src)]")
    assert pages(office.clerk).get("/forecast/").status_code == 403


@pytest.mark.parametrize("role", ["manager", "other_head"])
def test_every_link_on_the_archives_pages_works(office, busy_year, pages, role):
    previewed(
        office.manager, csv_of(["", "Faktury", "2001", "B5", 5, "", ""], ["", "Mapy", "?", "", "", "", ""])
    )
    reports.draft_report(office.manager, year=2025, archivist_name="A", archivist_post="B", premises="C")
    intakes.prepare_intake(office.other_head, unit=office.other_unit)
    run_jobs()
    user = getattr(office, role)
    client, links = pages(user), set()
    for resource in RESOURCES.values():
        if type(resource).__module__.startswith("archive.views") and resource.right.held_by(user):
            for url in {resource.url(), *map(resource.url_of, resource.visible(user))}:
                links |= set(
                    html.fromstring(content_of(client.get(url))).xpath("//main//a/@href[starts-with(., '/')]")
                )
    shapes = {re.sub(r"\d+", "", link): link for link in sorted(links)}
    assert {"/intakes//add-folder/", "/access-requests//request.pdf", "/cases//metadata.xml"} <= shapes.keys()
    for link in shapes.values():
        assert client.get(link).status_code == 200, link
