from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.test.utils import CaptureQueriesContext

from cases.models import Case
from cases.services.filing import file_document
from cases.services.holds import hold_case, hold_class, release_hold
from cases.services.lifecycle import close_case, reopen_case
from cases.services.qualification import requalify
from cases.services.succession import relate_cases
from disposal import tasks
from disposal.models import Stage
from disposal.services import items, lists, review, settling
from office import clock, jobs
from office.errors import Refused
from office.models import Notice, Role, Substitution, Verdict
from tests.disposal.procedure import approved, make_folder, outcomes_of, rows, to_commission
from tests.factories import make_case, make_user, run_jobs


def listed(disposal):
    return {item.case for item in disposal.listed}


def test_a_list_takes_only_what_is_due_unheld_and_matching(office):
    year = clock.today().year
    due, old = make_case(office, "1431", closed=year - 6), make_case(office, "1431", closed=2012)
    other_unit = make_case(office, "1431", closed=2012, actor=office.other_clerk)
    short, be = make_case(office, "1610", closed=year - 1), make_case(office, "1510", closed=2012)
    held, folder = make_case(office, "1431", closed=2012), make_folder(office)
    holds = [hold_case(office.head, held, kind=kind, reason="Spór") for kind in ("litigation", "inspection")]
    for symbol, closed in (
        ("1431", year - 5),
        ("1431", None),
        ("0050", 2000),
        ("2600", 2000),
        ("2150", 2000),
    ):
        make_case(office, symbol, closed=closed)

    def drafted(**criteria):
        disposal = lists.draft_list(office.manager, **criteria)
        found = listed(disposal)
        lists.cancel(office.manager, disposal, reason="Próba")
        return found

    assert drafted() == {due, old, other_unit, short, be}
    assert drafted(medium="paper") == {folder}
    assert drafted(year_from=2013, year_to=year - 2) == {due}
    assert drafted(unit=office.other_unit) == {other_unit}
    assert drafted(class_symbol="15") == drafted(category="BE") == drafted(category="BE10") == {be}
    assert drafted(category="B") == {due, old, other_unit}
    assert be not in drafted(with_appraisal=False)
    release_hold(office.head, holds[0], reason="Wyrok")
    assert held not in drafted()
    release_hold(office.manager, holds[1], reason="Koniec kontroli")
    assert held in drafted()
    hold_class(office.manager, jrwa_class=office.classes["1"], kind="inspection", reason="NIK")
    for medium in ("electronic", "paper"):
        with pytest.raises(Refused):
            drafted(medium=medium)


def test_a_record_is_on_one_list_at_a_time_and_a_list_has_a_limit(office, monkeypatch):
    first, second = make_folder(office), make_folder(office)
    with pytest.raises(PermissionDenied):
        lists.draft_list(office.liaison, medium="paper")
    with monkeypatch.context() as patch, pytest.raises(Refused, match="najwyżej 1"):
        patch.setattr(items, "MAX_ITEMS", 1)
        lists.draft_list(office.manager, medium="paper")
    disposal = lists.draft_list(office.manager, medium="paper")
    assert disposal.number == f"1/{clock.today().year}"
    lists.exclude_items(office.manager, rows(disposal, first))
    with pytest.raises(Refused):
        lists.add_due(office.manager, disposal)
    later = lists.draft_list(office.manager, medium="paper")
    assert (listed(disposal), listed(later)) == ({second}, {first})
    with pytest.raises(Refused, match="innym spisie"):
        lists.put_back(office.manager, rows(disposal, first))
    lists.cancel(office.manager, later, reason="Pomyłka")
    requalify(office.manager, first, category="BE5", reason="Błąd w spisie")
    assert lists.put_back(office.manager, rows(disposal, first)) == 1
    assert rows(disposal, first).values_list("section", "needs_appraisal", "state").get() == (
        "BE",
        True,
        "listed",
    )


def test_all_but_three_survives_paging_and_filtering_at_a_fixed_cost(office, pages):
    def cost_of_page():
        with CaptureQueriesContext(connection) as queries:
            assert client.get(address).status_code == 200
        return len(queries)

    client = pages(office.manager)
    make_folder(office)
    disposal = lists.draft_list(office.manager, medium="paper")
    address = f"/disposal-items/?disposal={disposal.pk}"
    cost = cost_of_page()
    for number in range(119):
        make_folder(office, f"Teczka {number}", year=2000 + number % 10)
    lists.add_due(office.manager, disposal)
    assert cost_of_page() == cost

    ids = list(disposal.items.order_by("pk").values_list("pk", flat=True))
    for pk in (ids[0], ids[60], ids[119]):
        assert client.post(f"/disposal-items/exclude/?disposal={disposal.pk}&id={pk}").status_code == 302
    client.post(f"/disposal-items/exclude/?disposal={disposal.pk}&year=2003")
    assert disposal.listed.count() == 120 - 3 - 12
    client.post(f"/disposal-items/put-back/?disposal={disposal.pk}&year=2003")
    assert set(disposal.items.filter(state="dropped").values_list("pk", flat=True)) == {
        ids[0],
        ids[60],
        ids[119],
    }
    page = pages(office.manager).get(f"{address}&state=listed&page=3").content.decode()
    assert page.count('name="id"') == 17
    assert "→ 01.01.2015" in page


def test_the_scheduler_tells_the_records_manager_when_more_is_due(office):
    def notices_on(day):
        with clock.at(day):
            jobs.sweep()
            job = jobs.start(office.system, tasks.find_due)
            jobs.run_here(job)
        return [
            (notice.user, notice.values) for notice in Notice.objects.filter(url="/disposals/").order_by("pk")
        ]

    make_case(office, "1431", closed=2015)
    assert notices_on(date(2020, 12, 31)) == []
    assert notices_on(date(2021, 1, 2)) == [(office.manager, {"count": 1})]
    Notice.objects.update(read_at=clock.now())
    assert len(notices_on(date(2021, 1, 4))) == 1


def test_a_head_asks_for_a_longer_period_and_a_second_person_decides(office, monkeypatch):
    monkeypatch.setattr(settling, "AT_ONCE", 1)
    kept, dropped, going = (make_case(office, "1431", closed=2015) for _ in range(3))
    foreign = make_case(office, "1431", closed=2015, actor=office.other_clerk)
    disposal = lists.draft_list(office.manager)
    with pytest.raises(Refused, match="opinie"):
        review.appoint_commission(office.manager, disposal, chair=office.head, members=[office.manager])
    review.ask_opinions(office.manager, disposal, extension_approver=office.other_head)
    assert {notice.user for notice in Notice.objects.all()} == {office.head, office.other_head}

    def ask(*cases, category="B25"):
        return review.request_extension(
            office.head, rows(disposal, *cases), category=category, reason="Trwa umowa"
        )

    for cases, category in (([kept, foreign], "B25"), ([kept], "B2"), ([kept], "B"), ([kept], "B6")):
        with pytest.raises(Refused):
            ask(*cases, category=category)
    rejected, extension = ask(going), ask(kept, dropped)
    lists.exclude_items(office.manager, rows(disposal, dropped), reason="Później")
    for person in (office.head, office.manager):
        with pytest.raises(PermissionDenied):
            review.decide_extension(person, extension, verdict=Verdict.APPROVED)
    with pytest.raises(Refused, match="wydłużenie"):
        to_commission(office, disposal)
    review.decide_extension(office.other_head, rejected, verdict=Verdict.REJECTED, remarks="Umowa wygasła")
    review.decide_extension(office.other_head, extension, verdict=Verdict.APPROVED)
    # Until the job has given it its category, no other list can take it.
    with pytest.raises(Refused):
        lists.draft_list(office.manager)
    run_jobs()
    assert set(Case.objects.filter(category="B25", due_from=date(2041, 1, 1))) == {kept, dropped}
    assert listed(disposal) == {going, foreign}

    with pytest.raises(Refused, match="zastrzeżenia"):
        review.give_opinion(office.head, disposal, agrees=False)
    review.give_opinion(office.head, disposal, agrees=True)
    assert dict(disposal.opinions.values_list("unit__symbol", "agrees")) == {"OR": True, "GK": None}
    with pytest.raises(Refused, match="Brakuje"):
        review.appoint_commission(office.manager, disposal, chair=office.head, members=[office.manager])


def test_every_member_assesses_in_person_and_approval_freezes_the_list(office):
    stays, reopened, disputed = (make_case(office, "1431", closed=2015) for _ in range(3))
    disposal = lists.draft_list(office.manager)
    review.ask_opinions(office.manager, disposal)
    review.give_opinion(office.head, disposal, agrees=True)
    for members in ([], [office.manager], [office.administrator]):
        with pytest.raises(Refused):
            review.appoint_commission(office.manager, disposal, chair=office.manager, members=members)
    review.appoint_commission(office.manager, disposal, chair=office.manager, members=[office.head])
    Substitution.objects.create(
        absent=office.head, deputy=office.colleague, starts_on=clock.today(), ends_on=clock.today()
    )
    with pytest.raises(PermissionDenied):
        review.assess(office.colleague, disposal, agrees=True)
    for _ in range(2):
        review.assess(office.manager, disposal, agrees=True)
    review.assess(office.head, disposal, agrees=False, remarks=f"{disputed} jest potrzebna")
    assert disposal.state == Stage.COMMISSION

    lists.exclude_items(office.manager, rows(disposal, disputed), reason="Uwaga komisji")
    reopen_case(office.clerk, reopened, reason="Odwołanie")
    review.assess(office.head, disposal, agrees=True)
    assert disposal.state == Stage.APPROVED
    assert outcomes_of(disposal) == {stays: "listed", reopened: "changed", disputed: "excluded"}
    assert list(disposal.items.exclude(position=None).values_list("case", "position")) == [(stays.pk, 1)]
    make_case(office, "1431", closed=2014)
    for grow in (
        lambda: lists.add_due(office.manager, disposal),
        lambda: lists.put_back(office.manager, rows(disposal, disputed)),
        lambda: lists.return_to_draft(office.manager, disposal, reason="Jeszcze jedna"),
    ):
        with pytest.raises(Refused, match="etapie"):
            grow()


def test_a_return_to_draft_forgets_what_was_said(office):
    make_case(office, "1431", closed=2015)
    disposal = lists.draft_list(office.manager)
    to_commission(office, disposal)
    review.assess(office.head, disposal, agrees=True)
    lists.return_to_draft(office.manager, disposal, reason="Brakuje rocznika")
    to_commission(office, disposal)
    review.assess(office.manager, disposal, agrees=True)
    assert disposal.state == Stage.COMMISSION


def test_the_review_shows_related_cases_and_opens_no_case_to_outsiders(office, pages, api):
    with clock.at(date(2015, 3, 2)):
        linked, sharing, plain = (make_case(office, "1431", title=f"Sprawa Nowaka {n}") for n in range(3))
        lasting = make_case(office, "0050")
        relate_cases(office.clerk, lasting, other=linked)
        relate_cases(office.clerk, plain, other=sharing)
        file_document(office.clerk, sharing.documents.get(), case=lasting)
        for case in (linked, sharing, plain):
            close_case(office.clerk, case)
    foreign = make_case(office, "1431", closed=2015, actor=office.other_clerk)
    disposal = lists.draft_list(office.manager)

    def seen(user, query=""):
        return api(user).get(f"/api/v1/disposal-items/?{query}").json()["results"]

    assert {row["case"] for row in seen(office.manager, "show=related")} == {linked.pk, sharing.pk}
    for case in (linked, sharing):
        assert (
            lasting.sign
            in pages(office.manager).get(f"/disposal-items/{rows(disposal, case).get().pk}/").text
        )
    assert seen(office.head) == []
    review.ask_opinions(office.manager, disposal)
    assert [row["case"] for row in seen(office.other_head)] == [foreign.pk]
    outsider = make_user("outsider", Role.CLERK, unit=office.other_unit)
    assert seen(outsider) == []
    assert pages(outsider).get(f"/disposals/{disposal.pk}/").status_code == 404
    review.appoint_commission(
        office.manager, disposal, chair=office.head, members=[outsider], reason="Termin"
    )
    assert {row["title"] for row in seen(outsider)} == {"Sprawa", office.classes["1431"].heading}
    assert seen(outsider, "q=nowaka") == []
    assert len(seen(office.head, "q=nowaka")) == 3


def test_events_and_periods_are_recorded_in_bulk(office, api):
    contracts = [make_case(office, "2150", closed=2010) for _ in range(2)]
    bare, folder = make_case(office, "2600", closed=2010), make_folder(office, category="")
    client, event, period = (
        api(office.manager),
        {"trigger_on": "2012-05-01"},
        {"category": "b 5", "reason": "Przepis"},
    )
    assert api(office.clerk).post("/api/v1/due/record-trigger/?class_symbol=2150", event).status_code == 403
    for route, body in (
        ("record-trigger/?action=undecided", event),
        ("record-trigger/?class_symbol=2150", {"trigger_on": "2999-01-01"}),
        ("set-period/?action=undecided", period),
        (f"set-period/?id={bare.pk}", period | {"category": "B"}),
    ):
        assert client.post(f"/api/v1/due/{route}", body).status_code == 400
    assert client.post("/api/v1/due/record-trigger/?class_symbol=2150", event).json() == {"count": 2}
    assert client.post("/api/v1/due/set-period/?action=undecided", period).json() == {"count": 2}
    due = dict(Case.objects.filter(due_action="disposal").values_list("pk", "due_from__year"))
    assert due == {contracts[0].pk: 2023, contracts[1].pk: 2023, bare.pk: 2016, folder.pk: 2016}
    assert listed(approved(office)) == {*contracts, bare}
