from datetime import date

import pypdfium2
import pytest
from django.core.exceptions import PermissionDenied
from lxml import html

from archive.services import folders, intakes
from cases.models import Case
from cases.services.holds import hold_class
from office.errors import Refused
from tests.archive.lists import csv_of, loaded, pdf_text
from tests.factories import content_of


def test_a_folder_is_added_corrected_and_struck_out_by_hand(office, api):
    client = api(office.manager)
    described = {
        "sign": "OR.1431",
        "title": "Wnioski",
        "dates": "2012-2013, 2015",
        "category": "b-5",
        "volumes": 2,
    }
    for wrong in ({"dates": "od 2012"}, {"dates": "2990"}, {"sign": "OR.1431.1.2020"}, {"category": "C"}):
        assert client.post("/api/v1/folders/", described | wrong).status_code == 400
    assert api(office.clerk).post("/api/v1/folders/", described).status_code == 403
    made = client.post("/api/v1/folders/", described).json()
    assert (made["due_from"], made["unit"], made["class_heading"]) == (
        "2021-01-01", office.unit.pk, office.classes["1431"].heading,
    )  # fmt: skip

    url = f"/api/v1/folders/{made['id']}/"
    assert client.patch(url, {"dates": "2012-2024"}).status_code == 400
    edited = client.patch(url, {"dates": "2012-2024", "reason": "Przejrzano teczkę"}).json()
    assert (edited["due_from"], edited["title"], edited["volumes"]) == ("2030-01-01", "Wnioski", 2)
    assert (
        client.patch(url, {"title": "Inne", "reason": "x", "revision": made["revision"]}).status_code == 409
    )
    assert api(office.head).patch(url, {"title": "Inne", "reason": "x"}).status_code == 403

    assert (
        client.post(f"/api/v1/cases/{made['id']}/strike-out/", {"reason": "Dwa razy"}).json()["due_action"]
        == "none"
    )


def test_a_held_folder_cannot_slip_out_of_its_class(office):
    case = folders.add_folder(office.manager, sign="OR.1431", title="Wnioski", dates="2010", category="B5")
    hold_class(office.manager, jrwa_class=office.classes["1431"], kind="other", reason="kontrola")
    with pytest.raises(Refused):
        folders.edit_folder(office.manager, case, sign="OR.2600", title="Wnioski", dates="2010", reason="x")
    with pytest.raises(Refused):
        folders.strike_out(office.manager, case, reason="x")


def test_many_folders_are_shelved_and_labelled(office, api):
    rows = [["Fn.3201", f"Faktury {n}", 2010 + n, "B5", 1 + (n == 1), "", ""] for n in range(1, 6)]
    loaded(office.manager, csv_of(*rows), spis_number=7)
    client, cases = api(office.manager), list(Case.objects.order_by("pk"))
    assert client.get("/api/v1/folders/box-labels.pdf").status_code == 400

    client.post("/api/v1/folders/move/", {"location": "pudło 1"})
    client.post(f"/api/v1/folders/move/?id={cases[3].pk}", {"location": "pudło 2"})
    boxes = pdf_text(client.get("/api/v1/folders/box-labels.pdf"))
    assert "7/1–3, 7/5" in boxes and "7/4" in boxes and "2011–2015" in boxes
    covers = pdf_text(client.get(f"/api/v1/cases/{cases[0].pk}/folder-labels.pdf"))
    assert covers.count("Faktury 1") == 2 and "2/2" in covers
    assert client.get("/api/v1/folders/?location=pudlo+2").json()["results"][0]["closed_on"] == str(
        date(2014, 12, 31)
    )
    with pytest.raises(PermissionDenied):
        folders.move_folders(office.head, Case.objects.all(), location="gdzie indziej")


def test_a_corrected_sign_moves_the_folder_to_its_unit_unless_the_unit_was_chosen(office, api):
    described = {"title": "Drogi", "dates": "2010", "category": "B5"}
    by_sign = folders.add_folder(office.manager, sign="OR.1431", **described)
    chosen = folders.add_folder(office.manager, sign="Org.1431", unit=office.unit, **described)

    def unit_after(case, sign):
        url = f"/api/v1/folders/{case.pk}/"
        return api(office.manager).patch(url, {"sign": sign, "reason": "Pomyłka"}).json()["unit"]

    assert unit_after(by_sign, "OR.2600") == office.unit.pk
    assert unit_after(by_sign, "GK.2600") == office.other_unit.pk
    assert unit_after(chosen, "GK.2600") == office.unit.pk


def test_no_two_spisy_give_the_same_shelf_marks(office):
    folders.add_folder(office.manager, title="Mapy", dates="2010", shelf_mark="1/4")
    intake = intakes.prepare_intake(office.clerk, unit=office.unit)
    intakes.add_folder(office.clerk, intake, title="Wnioski", dates="2010", category="B5")
    intakes.submit(office.clerk, intake)
    intakes.accept(office.manager, intake)
    assert intake.number == 2

    with pytest.raises(Refused, match="tym numerze"):
        loaded(office.manager, csv_of(["", "Faktury", "2001", "B5", 1, "", ""]), spis_number=2)


def test_places_that_differ_only_in_case_get_one_label_each(office, api):
    for number, location in enumerate(("Pudło 1", "pudło 1", "Pudło 1"), 1):
        folders.add_folder(
            office.manager, title="Mapy", dates="2010", shelf_mark=f"7/{number}", location=location
        )

    assert "7/1, 7/3" in pdf_text(api(office.manager).get("/api/v1/folders/box-labels.pdf"))


def test_a_printed_list_gives_its_width_to_the_columns_that_have_text(office, api):
    location = "Magazyn w piwnicy budynku przy ulicy Ogrodowej 12, regał 4"
    folders.add_folder(office.manager, title="Mapy", dates="2010", location=location)

    printed = pypdfium2.PdfDocument(content_of(api(office.manager).get("/api/v1/folders/list.pdf")))

    assert location in printed[0].get_textpage().get_text_range(), "on one line"


def test_shelf_marks_sort_as_numbers(office, pages):
    marks = ["2/9", "2/10", "3/1", "11/1"]
    for mark in sorted(marks):
        folders.add_folder(office.manager, title="Mapy", dates="2010", shelf_mark=mark)

    page = html.fromstring(pages(office.manager).get("/folders/?sort=shelf_mark").content)

    assert page.xpath("//td[@data-label='Sygnatura archiwalna']/text()") == marks


def test_a_list_printed_without_its_tick_boxes_keeps_each_heading_over_its_column(office, pages):
    folders.add_folder(office.manager, title="Mapy", dates="2010")

    page = html.fromstring(pages(office.manager).get("/folders/").content)

    headings, cells = (row.xpath("*[not(@class='tick')]") for row in page.xpath("//tr"))
    assert page.xpath("//td[@class='tick']")
    assert [heading.text_content() for heading in headings[1:]] == [
        cell.get("data-label") for cell in cells[1:]
    ]
