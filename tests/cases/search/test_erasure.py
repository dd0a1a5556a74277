from pathlib import Path

import pytest
from django.db import connection

from cases.content import inspecting
from cases.content.models import FileContent
from cases.models import Case
from cases.search import fulltext, indexing
from cases.search.models import AddedText, CaseEntry, DocumentEntry
from cases.search.selectors import Search
from cases.services import erasure
from cases.services.lifecycle import close_case, edit_case
from office import clock
from office.changes import change, lock
from tests.factories import make_case, make_document, run_jobs, upload

# The index stores only the end of a word that begins like the one before it, so the ends are looked for.
MARKER = "qzxjvkwmarker"


def filled_case(office, symbol):
    with clock.at(clock.today().replace(year=2010, day=1)):
        case = make_case(office, symbol, title=f"a{MARKER}", documents=0)
        document = make_document(
            office.clerk, case, f"Pismo b{MARKER}", [upload("a.txt", f"c{MARKER}".encode())]
        )
        with change():
            indexing.set_text(document, "scan", f"d{MARKER}")
        run_jobs()
        edit_case(office.clerk, case, title=f"e{MARKER}")
        close_case(office.clerk, case)
    run_jobs()
    return case, document


def test_no_erased_word_stays_in_the_sqlite_file(transactional_db, office, monkeypatch):
    if connection.vendor != "sqlite":
        pytest.skip("PostgreSQL keeps dead rows until it is vacuumed")
    monkeypatch.setattr(fulltext, "PAGES_IN_MERGE_STEP", 2)
    case, _document = filled_case(office, "1431")
    words = " ".join(f"w{number * 7919}" for number in range(20_000))
    survivor = make_document(office.clerk, None, files=[upload("a.txt", words.encode())])
    run_jobs()
    database = Path(connection.settings_dict["NAME"])

    def traces():
        connection.cursor().execute("PRAGMA wal_checkpoint(PASSIVE)")
        return sum(
            path.read_bytes().count(MARKER.encode()) for path in database.parent.glob(f"{database.name}*")
        )

    with change():
        erasure.destroy_cases(office.manager, {lock(case): "1/2026"})
    connection.cursor().execute("PRAGMA wal_checkpoint(TRUNCATE)")
    assert traces(), "FTS5 is expected to keep the words until it is purged"
    run_jobs()

    assert not traces()
    assert Search(office.clerk, "w7919").document_ids(9) == [survivor.pk]
    assert Search(office.manager, case.sign).case_ids(9) == [case.pk]
    for index in ("search_caseentry_index", "search_documententry_index"):
        connection.cursor().execute(f"INSERT INTO {index} ({index}, rank) VALUES ('integrity-check', 1)")


def test_destruction_erases_all_that_was_derived_at_once(office):
    case, _document = filled_case(office, "1431")
    with change():
        erasure.destroy_cases(office.manager, {lock(case): "1/2026"})
    for _moment in ("at once", "after the jobs"):
        assert not any(model.objects.exists() for model in (CaseEntry, DocumentEntry, AddedText, FileContent))
        run_jobs()


def test_after_its_files_are_removed_a_document_is_found_by_its_metadata_alone(office):
    case, document = filled_case(office, "0050")
    Case.objects.update(state="transferred", due_action="none")
    with change():
        erasure.remove_transferred_files(office.liaison, lock(case))
    run_jobs()

    found = [Search(office.clerk, letter + MARKER).document_ids(9) for letter in "bcd"]
    assert found == [[document.pk], [], []]
    assert not FileContent.objects.exists()


@pytest.mark.parametrize(("module", "slow_step"), [(indexing, "_document_tokens"), (inspecting, "_inspect")])
def test_what_is_erased_while_a_job_reads_it_is_not_saved(office, monkeypatch, module, slow_step):
    document = make_document(office.clerk, None)
    read = getattr(module, slow_step)

    def read_then_erase(argument):
        result = read(argument)
        with change():
            erasure.remove_document(office.manager, lock(document))
        return result

    monkeypatch.setattr(module, slow_step, read_then_erase)
    run_jobs()

    assert not DocumentEntry.objects.exists()
    assert not FileContent.objects.exists()
