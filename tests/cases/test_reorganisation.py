import pypdfium2
import pytest

from cases.models import Case, CaseLink, Direction
from cases.selectors.visibility import visible_cases
from cases.services.opening import group_for
from cases.services.qualification import requalify
from cases.services.reorganisation import close_unit, pass_on_cases
from office import jobs
from office.errors import Refused
from office.models import Job, Unit, User
from office.services.units import create_unit, edit_unit
from tests.factories import content_of, make_case, make_document, run_jobs


def kept(case):
    case.refresh_from_db()
    return [
        case.sign,
        case.unit_symbol,
        case.unit_name,
        case.metadata,
        [d.metadata for d in case.documents.all()],
    ]


def test_a_merger_passes_open_cases_on_and_leaves_old_records_unchanged(office, api):
    closed, running = (
        make_case(office, closed=2020),
        make_case(office, "1431", title="Żwirownia", documents=2),
    )
    requalify(office.clerk, running, category="B50", reason="Precedens")
    group = group_for(office.clerk, office.classes["1610"])
    make_document(office.clerk, group)
    before = [kept(closed), kept(running)]

    answer = api(office.administrator).post(
        f"/api/v1/units/{office.unit.pk}/close/", {"successor": office.other_unit.pk}
    )
    run_jobs()

    assert answer.status_code == 202
    assert [kept(closed), kept(running)] == before
    assert (running.state, Case.objects.get(pk=group.pk).state) == ("closed", "closed")
    new = CaseLink.objects.get(earlier=running, kind="reorganisation").later
    assert (new.sign, new.state, new.category) == (f"GK.1431.1.{new.year}", "open", "B50")
    assert set(new.documents.all()) == set(running.documents.all())
    assert new.clerk == office.clerk and new.clerk.unit == office.other_unit
    assert {closed, running, new} <= set(visible_cases(office.other_clerk))

    protocol = content_of(api(office.manager).get(f"/api/v1/units/{office.unit.pk}/hand-over.pdf"))
    text = pypdfium2.PdfDocument(protocol)[0].get_textpage().get_text_range()
    assert all(part in text for part in (running.sign, "Żwirownia", new.sign))


def test_an_incomplete_case_passes_on_once_and_waits_to_be_completed(office, pages):
    case = make_case(office, documents=0)
    make_document(office.clerk, case, direction=Direction.INCOMING)
    close_unit(office.manager, office.unit, successor=office.other_unit)
    run_jobs()
    jobs.run_here(jobs.start(office.manager, pass_on_cases, unit_id=office.unit.pk))

    assert Case.objects.filter(state="open").count() == 2
    assert case.sign in pages(office.other_head).get(f"/units/{office.unit.pk}/").text


def test_a_unit_with_people_needs_a_successor(office):
    with pytest.raises(Refused):
        close_unit(office.administrator, office.unit)

    assert Unit.objects.get(pk=office.unit.pk).is_working and not Job.objects.filter(kind="cases.pass_on")


def test_a_subunit_that_takes_over_does_not_become_its_own_parent(office):
    middle = create_unit(office.administrator, symbol="OR-I", name="Oddział", parent=office.unit)
    heir = create_unit(office.administrator, symbol="OR-I-A", name="Zespół", parent=middle)
    sibling = create_unit(office.administrator, symbol="OR-II", name="Kadry", parent=office.unit)

    close_unit(office.administrator, office.unit, successor=heir)

    parents = dict(Unit.objects.values_list("pk", "parent"))
    assert [parents[unit.pk] for unit in (middle, heir, sibling)] == [None, middle.pk, heir.pk]


def test_renaming_a_unit_changes_only_later_cases(office):
    old = make_case(office)
    before = kept(old)

    edit_unit(office.administrator, office.unit, symbol="WO", name="Wydział Obsługi")

    assert kept(old) == before
    assert make_case(office, actor=User.objects.get(pk=office.clerk.pk)).sign.startswith("WO.0050.1.")


def test_only_the_head_of_its_unit_passes_a_single_case_on(office, api):
    case = make_case(office)
    url, body = f"/api/v1/cases/{case.pk}/pass-on/", {"unit": office.other_unit.pk}

    assert api(office.clerk).post(url, body).status_code == 403
    assert api(office.head).post(url, body).json()["state"] == "closed"
    assert [(new.unit_symbol, new.clerk) for new in visible_cases(office.other_head)] == [("GK", None)]


def test_a_case_without_a_class_stays_open_and_does_not_stop_the_others(office, api):
    classless, ordinary = make_case(office), make_case(office)
    # As an imported case may be, once it is reopened.
    Case.objects.filter(pk=classless.pk).update(jrwa_class=None, class_symbol="")
    refused = api(office.head).post(f"/api/v1/cases/{classless.pk}/pass-on/", {"unit": office.other_unit.pk})
    assert refused.status_code == 400

    close_unit(office.administrator, office.unit, successor=office.other_unit)
    run_jobs()

    assert [link.earlier for link in CaseLink.objects.all()] == [ordinary]
    assert Case.objects.get(pk=classless.pk).is_open
