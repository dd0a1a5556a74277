from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest
from django.db import connection

from cases.models import Case, Direction
from cases.services import lifecycle, succession
from cases.services.access import share_case
from cases.services.opening import open_case, open_subseries
from office import clock
from office.errors import Refused
from office.models import AuditEvent
from tests.factories import make_case, make_document, make_office


def test_signs_run_by_unit_class_and_year_in_four_and_five_parts(office):
    with clock.at(date(2024, 5, 6)):
        first = make_case(office, documents=0)
        group = open_subseries(office.clerk, jrwa_class=office.classes["0050"], title="Targowisko")
        signs = [
            make_case(office, documents=0, **options).sign
            for options in (
                {"subseries": group},
                {"subseries": group},
                {},
                {"actor": office.other_clerk},
                {"symbol": "1431"},
                {"opened_on": date(2023, 12, 30)},
            )
        ]

    assert [first.sign, *signs] == [
        "OR.0050.1.2024", "OR.0050.2.1.2024", "OR.0050.2.2.2024", "OR.0050.3.2024", "GK.0050.1.2024",
        "OR.1431.1.2024", "OR.0050.1.2023",
    ]  # fmt: skip


def test_the_number_of_an_annulled_case_is_not_used_again(office):
    lifecycle.annul_case(office.clerk, make_case(office, documents=0), reason="Pomyłka")

    assert make_case(office).number == 2


def test_clerks_who_open_cases_at_once_get_one_number_each(transactional_db):
    office = make_office()

    def open_ten(_clerk):
        try:
            return [
                open_case(office.clerk, jrwa_class=office.classes["0050"], title="S").number
                for _ in range(10)
            ]
        finally:
            connection.close()

    with ThreadPoolExecutor(8) as clerks:
        numbers = [number for own in clerks.map(open_ten, range(8)) for number in own]

    assert sorted(numbers) == list(range(1, 81))
    assert AuditEvent.objects.filter(action="case.opened").count() == 80


def test_only_a_final_class_takes_cases(office, api):
    answer = api(office.clerk).post("/api/v1/cases/", {"jrwa_class": office.classes["00"].pk, "title": "S"})

    assert answer.json()["errors"].keys() == {"jrwa_class"} and not Case.objects.exists()


def test_the_qualification_says_what_when_and_by_whom_and_changes_with_a_reason(office, api):
    with clock.at(date(2024, 5, 6)):
        case = make_case(office, "1431")
    assert (case.category, case.qualified_on) == ("B5", date(2024, 5, 6))
    assert case.qualified_by["units"][0]["employee"]["surname"] == "Clerk"
    url = f"/api/v1/cases/{case.pk}/requalify/"

    assert api(office.manager).post(url, {"category": "BE 10"}).json()["errors"].keys() == {"reason"}
    api(office.manager).post(url, {"category": "BE 10", "reason": "Spór"})

    case.refresh_from_db()
    assert (case.category, case.qualified_on) == ("BE10", clock.today())
    assert case.qualified_by["units"][0]["employee"]["surname"] == "Manager"
    assert "Spór" in AuditEvent.objects.get(action="case.requalified").details_json


def test_an_incomplete_case_stays_open_and_says_what_is_missing(office, api):
    case = make_case(office, documents=0)
    make_document(office.clerk, case, "Podanie", direction=Direction.INCOMING)

    answer = api(office.clerk).post(f"/api/v1/cases/{case.pk}/close/")

    assert "„Podanie”" in answer.json()["detail"] and "twórca" in answer.json()["detail"]
    assert Case.objects.get().is_open


@pytest.mark.parametrize(
    "attempt",
    [
        lambda office, case: make_document(office.clerk, case),
        lambda office, case: lifecycle.edit_case(office.clerk, case, title="Inna"),
        lambda office, case: lifecycle.hand_over(office.clerk, case, clerk=office.colleague),
        lambda office, case: lifecycle.close_case(office.clerk, case),
        lambda office, case: succession.reclassify_case(
            office.clerk, case, jrwa_class=office.classes["1610"], reason="Krócej"
        ),
    ],
)
def test_a_closed_case_cannot_be_changed_even_from_a_stale_page(office, attempt):
    stale = make_case(office)
    lifecycle.close_case(office.clerk, Case.objects.get())
    before = Case.objects.values().get()

    with pytest.raises(Refused):
        attempt(office, stale)

    assert Case.objects.values().get() == before


def test_the_second_of_two_editors_is_told(office, api):
    case = make_case(office)
    url = f"/api/v1/cases/{case.pk}/"

    first = api(office.clerk).patch(url, {"title": "Pierwszy", "revision": case.revision})
    second = api(office.colleague).patch(url, {"title": "Drugi", "revision": case.revision})

    assert (first.status_code, second.status_code, Case.objects.get().title) == (200, 409, "Pierwszy")


def test_a_wrong_class_and_a_restart_give_cross_linked_cases(office):
    wrong = make_case(office, "1610", documents=2)
    documents = set(wrong.documents.all())

    right = succession.reclassify_case(
        office.clerk, wrong, jrwa_class=office.classes["0050"], reason="Pomyłka"
    )
    lifecycle.close_case(office.clerk, right)
    again = succession.restart_case(office.clerk, right, jrwa_class=office.classes["0050"], title="Od nowa")

    assert (wrong.state, right.category, set(right.documents.all())) == ("annulled", "A", documents)
    assert right.earlier_links.get().earlier == wrong and right.later_links.get().later == again


def test_a_wrong_class_corrected_by_the_head_leaves_the_case_with_its_clerk(office, api, pages):
    case = make_case(office, is_restricted=True)
    share_case(office.clerk, case, user=office.other_clerk, can_edit=True)
    correction = {"jrwa_class": office.classes["1431"].pk, "reason": "Pomyłka"}
    assert "/reclassify/" not in pages(office.other_clerk).get(f"/cases/{case.pk}/").text

    new = api(office.head).post(f"/api/v1/cases/{case.pk}/reclassify/", correction).json()

    assert (new["clerk"], new["clerk_name"]) == (office.clerk.pk, str(office.clerk))
    assert api(office.clerk).get(f"/api/v1/cases/{new['id']}/").status_code == 200


def test_whoever_is_handed_a_case_is_told(office, api, pages):
    case = make_case(office)

    api(office.head).post(f"/api/v1/cases/{case.pk}/hand-over/", {"clerk": office.colleague.pk})

    assert f"Anna Head przekazuje Ci sprawę {case}." in pages(office.colleague).get("/notices/").text
