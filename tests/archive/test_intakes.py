from datetime import date

import pytest
from django.core.exceptions import PermissionDenied

from archive import tasks
from archive.models import Intake
from archive.services import intakes
from cases import signals
from cases.models import Case
from cases.services.access import share_case
from cases.services.lifecycle import reopen_case
from office import clock, jobs
from office.errors import Refused
from office.models import Notice, Unit
from tests.archive.lists import csv_of, loaded, pdf_text
from tests.factories import make_case, run_jobs


@pytest.fixture
def paper(office):
    for symbol in ("1431", "0002"):
        office.classes[symbol].kept_on_paper = True
        office.classes[symbol].save()
    return [make_case(office, symbol, title=title, documents=0, closed=year) for symbol, title, year in (
        ("1431", "Pierwsza", 2019), ("1431", "Druga", 2020), ("1431", "Młoda", 2025), ("0002", "Sesja", 2019),
    )]  # fmt: skip


def archived():
    return set(Case.objects.exclude(archived_on=None))


def test_electronic_cases_pass_after_two_full_years_and_the_unit_then_only_reads(office, paper, pages):
    case = make_case(office, closed=date(2023, 12, 31))
    for day, expected in ((date(2025, 12, 31), set()), (date(2026, 1, 1), {case})):
        with clock.at(day):
            jobs.run_here(jobs.start(office.system, tasks.take_in))
        assert archived() == expected
    assert pages(office.clerk).get(f"/cases/{case.pk}/").status_code == 200
    with pytest.raises(Refused):
        reopen_case(office.clerk, case, reason="x")
    with pytest.raises(PermissionDenied):
        share_case(office.head, case, user=office.other_clerk)


def test_a_closed_units_cases_pass_at_once(office):
    own, _other = (
        make_case(office, actor=actor, closed=clock.today()) for actor in (office.clerk, office.other_clerk)
    )
    signals.unit_closed.send(Unit, actor=office.administrator, unit=office.unit)
    run_jobs()
    assert archived() == {own}


def test_the_head_hands_electronic_cases_over_early(office):
    case, reopened = (make_case(office, closed=clock.today()) for _ in range(2))
    intake = intakes.prepare_intake(
        office.clerk, unit=office.unit, medium="electronic", closed_until=clock.today().year
    )
    with pytest.raises(PermissionDenied):
        intakes.submit(office.clerk, intake)
    intakes.submit(office.head, intake)
    reopen_case(office.clerk, reopened, reason="Nowe pismo")
    with pytest.raises(Refused, match=reopened.sign):
        intakes.accept(office.manager, intake)
    intakes.send_back(office.manager, intake, remarks="Sprawa jest otwarta")
    intakes.remove_item(office.clerk, intake.items.get(case=reopened))
    intakes.submit(office.head, intake)
    intakes.accept(office.manager, intake)
    assert (archived(), intake.number) == ({case}, None)


def test_paper_comes_with_a_spis_that_is_returned_mended_and_accepted(office, paper, api, pages):
    loaded(office.manager, csv_of(["", "Stara", "1990", "A", 1, "", ""]), spis_number=56)
    clerk, archivist = api(office.clerk), api(office.manager)
    assert clerk.post("/api/v1/intakes/", {"unit": office.other_unit.pk}).status_code == 400
    made = clerk.post("/api/v1/intakes/", {"closed_until": 2023}).json()
    url = f"/api/v1/intakes/{made['id']}/"
    assert made["item_count"] == 2
    assert clerk.post("/api/v1/intakes/", {"closed_until": 2023}).json()["item_count"] == 0
    assert api(office.other_head).get(url).status_code == 404
    assert clerk.post(f"{url}add-case/", {"case": paper[3].pk}).status_code == 400
    folder = {"sign": "OR.2150", "title": "Umowy", "dates": "2015-2016", "category": "A", "volumes": 3}
    assert clerk.post(f"{url}add-folder/", folder).status_code == 400
    assert clerk.post(f"{url}add-folder/", folder | {"category": "B10"}).json()["volume_count"] == 5
    assert archivist.post(f"{url}accept/").status_code == 400

    assert clerk.post(f"{url}submit/").json()["head_name"] == str(office.head)
    assert Notice.objects.filter(user=office.manager).exists()
    added = Case.objects.get(title="Umowy")
    correction = (
        f"/api/v1/folders/{added.pk}/",
        {"dates": "2015-2017", "reason": "Uwagi", "shelf_mark": "1/1"},
    )
    assert clerk.patch(*correction).status_code == 403
    assert clerk.post(f"{url}accept/").status_code == 403
    archivist.post(f"{url}return/", {"remarks": "Popraw daty"})
    assert "Popraw daty" in pages(office.clerk).get(f"/intakes/{made['id']}/").text
    assert clerk.patch(*correction).json()["shelf_mark"] == ""
    first = clerk.get(f"/api/v1/intake-items/?intake={made['id']}").json()["results"][0]
    clerk.post(f"/api/v1/intake-items/{first['id']}/remove/")
    clerk.post(f"{url}submit/")

    assert archivist.post(f"{url}accept/", {"number": 56}).status_code == 400
    assert archivist.post(f"{url}accept/", {"location": "regał 4"}).json()["number"] == 57
    shelved = Case.objects.filter(location="regał 4", archived_on=clock.today()).order_by("shelf_mark")
    assert list(shelved.values_list("shelf_mark", "title")) == [("57/1", "Druga"), ("57/2", "Umowy")]
    spis = pdf_text(clerk.get(f"{url}spis.pdf"))
    for text in ("nr 57", office.unit.name, "OR.1431.1.2020", "2015-2017", str(office.manager)):
        assert text in spis
    assert "57/1–2" in pdf_text(archivist.get(f"{url}box-labels.pdf"))

    earlier = {
        "number": 57,
        "accepted_on": "2001-05-04",
        "unit_name": "Wydział Rolny",
        "item_count": 1,
        "volume_count": 1,
    }
    assert archivist.post("/api/v1/intake-register/", earlier).status_code == 400
    noted = archivist.post("/api/v1/intake-register/", earlier | {"number": 55}).json()
    archivist.patch(f"/api/v1/intakes/{noted['id']}/", {"number": 56})
    wykaz = archivist.get("/api/v1/intake-register/").json()["results"]
    assert [(row["number"], row["item_count"], row["volume_count"]) for row in wykaz] == [
        (56, 1, 1),
        (57, 2, 4),
    ]


def test_a_unit_cannot_shorten_the_period_of_an_imported_folder_by_putting_it_on_a_spis(office, api):
    loaded(office.manager, csv_of(["OR.2120", "Akta osobowe", "1990", "B50", 1, "", ""]), in_archive=False)
    case = intakes.prepare_intake(office.clerk, unit=office.unit, closed_until=2023).items.get().case
    assert (
        api(office.clerk).patch(f"/api/v1/folders/{case.pk}/", {"category": "B5", "reason": "x"}).status_code
        == 403
    )


def test_a_spis_does_not_show_a_restricted_case_to_the_rest_of_the_unit(office, paper, pages):
    make_case(office, "1431", title="Poufna", documents=0, closed=2019, is_restricted=True)
    intake = intakes.prepare_intake(office.head, unit=office.unit, closed_until=2023)
    url = f"/intakes/{intake.pk}/"
    assert "Poufna" in pages(office.head).get(url).text
    assert "Poufna" not in pages(office.colleague).get(url).text
    for paper_name in ("spis.pdf", "folder-labels.pdf"):
        assert pages(office.colleague).get(url + paper_name).status_code == 403
    intakes.cancel(office.head, intake)
    assert intakes.prepare_intake(office.head, unit=office.unit, closed_until=2023).item_count == 3
    assert Intake.objects.filter(state="cancelled").count() == 1
