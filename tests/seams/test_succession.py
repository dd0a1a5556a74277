"""What must go on, and what must go, when a new case takes the place of an old one."""

import io
from datetime import date, timedelta

import pytest
from django.core.management import call_command

from archive.services import folders, withdrawals
from cases.flow.services import accepting
from cases.flow.services.assigning import assign
from cases.mail.services.registers import send_document
from cases.models import Case
from cases.removal import services as removal
from cases.removal.models import Removal
from cases.selectors.due import holds_on
from cases.services.holds import hold_case, hold_class
from cases.services.lifecycle import annul_case, close_case, edit_case, reopen_case
from cases.services.qualification import requalify
from cases.services.reorganisation import close_unit, pass_on
from cases.services.succession import reclassify_case
from office import clock
from office.errors import Refused
from office.models import AuditEvent
from tests.cases.flow.letters import draft, fresh, incoming
from tests.disposal.procedure import destroyed
from tests.factories import make_case, make_document, run_jobs


def successor_of(case):
    return case.later_links.get().later


def merge(office):
    close_unit(office.manager, office.unit, successor=office.other_unit)
    run_jobs()


def withdrawn_folder(office):
    folder = folders.add_folder(
        office.manager, title="Sesje", dates="1995", category="A", volumes=0, unit=office.unit
    )
    withdrawals.approve(office.manager, withdrawals.request_withdrawal(office.head, folder, reason="Skarga"))
    return fresh(folder)


def test_a_hold_passes_on_with_its_case(office):
    empty, filled = make_case(office, documents=0), make_case(office, "1431")
    hold_case(office.head, empty, kind="litigation", reason="Pozew")
    by_class = hold_class(office.manager, jrwa_class=office.classes["1431"], kind="inspection", reason="NIK")

    merge(office)

    [carried] = holds_on(successor_of(empty))
    assert (carried.kind, carried.reason, carried.placed_by) == ("litigation", "Pozew", office.head)
    assert list(holds_on(successor_of(filled))) == [by_class]


def test_unfinished_work_goes_on_in_the_successor(office):
    case = make_case(office, documents=0)
    letter = incoming(office.clerk, case)
    work = assign(office.head, letter, unit=office.unit, deadline=clock.today() + timedelta(days=3))
    unsent, waiting, sent = (draft(office.clerk, case, title) for title in ("Projekt", "Decyzja", "Wezwanie"))
    send_document(office.clerk, sent)
    acceptance = accepting.request_acceptance(office.clerk, waiting, approvers=[office.head])

    merge(office)

    clerk, new = fresh(office.clerk), successor_of(case)
    assert (fresh(case).state, fresh(work).state) == ("closed", "open")
    assert set(case.documents.filter(parent=None)) == {letter, sent}
    accepting.accept(fresh(office.head), fresh(acceptance))
    for reply in (unsent, waiting):
        send_document(clerk, reply)
    close_case(clerk, new)
    assert fresh(work).state == "done"


def test_a_case_in_a_sent_transfer_does_not_pass_on(office):
    case = make_case(office)
    Case.objects.filter(pk=case.pk).update(is_frozen=True)
    merge(office)
    assert list(Case.objects.all()) == [case]


def test_paper_withdrawn_from_the_archive_cannot_vanish_as_an_empty_case(office):
    folder = withdrawn_folder(office)
    with pytest.raises(Refused):
        annul_case(office.clerk, folder, reason="Pusta")
    merge(office)
    assert (fresh(folder).state, fresh(folder).due_action) == ("closed", "transfer")


def test_correcting_the_class_is_no_way_to_shorten_retention(office):
    case = make_case(office, "1431", closed=2015)
    requalify(office.manager, case, category="A", reason="Precedens")
    reopen_case(office.clerk, case, reason="Pomyłka")
    edit_case(office.clerk, case, title="Sprawa", remarks="Mapa w tubie")

    new = reclassify_case(office.clerk, case, jrwa_class=office.classes["1610"], reason="Pomyłka")

    assert (fresh(new).category, fresh(new).remarks) == ("A", "Mapa w tubie")
    with pytest.raises(Refused):
        close_case(office.clerk, new, closed_on=date(2015, 6, 30))


def test_destruction_erases_the_annulled_cases_that_had_the_same_title(office):
    with clock.at(date(2015, 3, 2)):
        first = make_case(office, "1610", title="TAJNE", description="TAJNE")
        stray = make_document(office.clerk, first)
        removal.approve(
            office.head, removal.request_removal(office.clerk, stray, ground="mistake", reason="TAJNE")
        )
        second = reclassify_case(office.clerk, first, jrwa_class=office.classes["2600"], reason="TAJNE")
        third = reclassify_case(office.clerk, second, jrwa_class=office.classes["1431"], reason="TAJNE")
        close_case(office.clerk, third)
        living = make_case(office, title="Zostaje", documents=0)
        pass_on(office.head, living, unit=office.other_unit)
    run_jobs()

    destroyed(office)

    assert "TAJNE" not in str(
        [*Case.objects.values(), *AuditEvent.objects.values(), *Removal.objects.values()]
    )
    assert [fresh(case).state for case in (first, second, third)] == ["annulled", "annulled", "destroyed"]
    assert fresh(living).title == "Zostaje"
    call_command("verify", stdout=io.StringIO())
