"""Ways in which a held record could get out from under its hold."""

from datetime import date

import pytest

from archive.services import imports
from cases.jrwa.models import Jrwa, JrwaClass
from cases.jrwa.services.versions import adopt
from cases.mail.services import originals
from cases.models import Case
from cases.selectors.due import holds_on, under_hold
from cases.services.filing import file_document, move_document
from cases.services.holds import hold_case, hold_class, release_hold
from cases.services.lifecycle import close_case
from cases.services.opening import open_case
from disposal.services import lists
from office import clock
from office.errors import Refused
from office.models import Notice
from tests.archive.lists import csv_of, loaded
from tests.disposal.procedure import destroyed, make_folder, ordered
from tests.factories import make_case, run_jobs
from tests.transfer import steps
from transfer.services import removal

WHY = {"kind": "litigation", "reason": "Pozew"}


def renumber(office, symbols):
    """Adopt a JRWA in which these classes keep their headings under other symbols."""
    jrwa = Jrwa.objects.create(name=f"JRWA {Jrwa.objects.count() + 1}")
    for old in JrwaClass.objects.filter(jrwa__state="current", is_leaf=True):
        symbol = symbols.get(old.symbol, old.symbol)
        JrwaClass.objects.create(jrwa=jrwa, symbol=symbol, heading=old.heading, category=old.category)
    adopt(office.manager, jrwa)
    return {item.symbol: item for item in jrwa.classes.all()}


def held():
    found = set(Case.objects.filter(under_hold()))
    assert found == {case for case in Case.objects.all() if holds_on(case).exists()}
    return found


def test_a_hold_on_a_class_follows_it_through_every_renumbering(office):
    old, unrelated = make_case(office, "1431", closed=2010), make_case(office, "1610", closed=2010)
    renumber(office, {"1431": "3000", "1610": "1431"})
    latest = renumber(office, {"3000": "4000"})
    new = open_case(office.clerk, jrwa_class=latest["4000"], title="Nowa")

    hold = hold_class(office.manager, jrwa_class=latest["4000"], **WHY)
    assert held() == {old, new}
    assert [item.case for item in lists.draft_list(office.manager).listed] == [unrelated]

    release_hold(office.manager, hold, reason="Wyrok")
    hold_class(office.manager, jrwa_class=office.classes["1"], **WHY)
    assert held() == {old, new, unrelated}


def test_a_document_does_not_leave_a_held_case(office):
    case, short = make_case(office), make_case(office, "1610")
    document, hold = case.documents.get(), hold_case(office.head, case, **WHY)

    with pytest.raises(Refused, match=case.sign):
        move_document(office.clerk, document, case=case, to_case=short, reason="Pomyłka")

    assert list(document.cases.all()) == [case]
    release_hold(office.head, hold, reason="Wyrok")
    move_document(office.clerk, document, case=case, to_case=short, reason="Pomyłka")


def test_the_paper_original_of_a_held_record_stays_in_the_store(office):
    case = make_case(office)
    original = originals.shelve(office.clerk, case.documents.get(), section="not_scanned")
    hold = hold_case(office.head, case, **WHY)

    with pytest.raises(Refused, match=case.sign):
        originals.release(office.clerk, original, reason="Zwrot")

    release_hold(office.head, hold, reason="Wyrok")
    originals.release(office.clerk, original, reason="Zwrot")


def test_an_import_is_not_taken_back_from_under_a_hold_on_its_class(office):
    register = loaded(office.manager, csv_of(["OR.1431", "Wnioski", "2001", "B5", 1, "", ""]))
    imports.take_back(office.manager, register)
    hold_class(office.manager, jrwa_class=office.classes["1431"], **WHY)
    run_jobs()
    assert Case.objects.get().title == "Wnioski"


def test_a_held_transferred_case_keeps_the_last_copy_of_a_shared_file(office):
    with clock.at(date(2005, 5, 5)):
        archival, expiring = make_case(office), make_case(office, "1431")
        shared = archival.documents.get()
        file_document(office.clerk, shared, case=expiring)
        for case in (archival, expiring):
            close_case(office.clerk, case)
    transfer = steps.confirmed(office.liaison, steps.prepared(office.liaison))
    removal.approve_removal(
        office.manager, removal.request_removal(office.liaison, transfer, reason="Miejsce")
    )
    run_jobs()
    hold_case(office.manager, archival, **WHY)

    destroyed(office)

    assert Case.objects.get(pk=expiring.pk).state == "destroyed" and shared.files.get().stored


def test_a_hold_on_paper_that_is_released_for_destruction_warns_whoever_destroys_it(office):
    folder, other = make_folder(office), make_case(office)
    disposal = destroyed(office, ordered(office, medium="paper"))
    Notice.objects.all().delete()

    hold_case(office.head, other, **WHY)
    assert not Notice.objects.exists()
    hold_case(office.liaison, folder, **WHY)
    assert Notice.objects.get(user=office.manager).url == f"/disposals/{disposal.pk}/"
