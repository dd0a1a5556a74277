"""Moments too narrow to hit from outside a process."""

import io
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import OperationalError, connection

from office import jobs, store, tasks
from office.changes import change, next_number
from office.errors import is_database_away
from office.locks import exclusive
from office.models import Job, StoredFile
from office.selectors import system_user

on_postgresql = pytest.mark.skipif(connection.vendor != "postgresql", reason="about PostgreSQL's sessions")


def in_another_session(function):
    def call():
        try:
            return function()
        finally:
            connection.close()

    thread = ThreadPoolExecutor(1)
    future = thread.submit(call)
    thread.shutdown(wait=False)
    return future


@on_postgresql
def test_a_lock_reaches_another_host_and_whoever_has_lost_it_can_write_no_more(
    transactional_db, settings, tmp_path
):
    def take():
        with exclusive("trial") as held:
            return held

    with exclusive("trial") as held:
        settings.DATA_FOLDER = tmp_path / "another-host"
        assert held and not in_another_session(take).result()

        connection.close()

        with pytest.raises(OperationalError, match="lost") as refusal:
            system_user()
        assert is_database_away(refusal.value)
    assert system_user()


@on_postgresql
def test_a_change_whose_turn_does_not_come_is_refused_as_an_outage(transactional_db, settings):
    settings.CHANGE_WAIT_SECONDS = 1
    number = change()(lambda: next_number("trial"))

    with change():
        refusal = in_another_session(number).exception(60)

    assert is_database_away(refusal)
    assert in_another_session(number).result() == 1


def test_bytes_stay_while_their_commit_is_in_doubt(transactional_db):
    """A connection that breaks during COMMIT tells its client nothing, and the server may still carry it out."""
    saved, has_looked = threading.Event(), threading.Event()

    def commit_slowly():
        with change():
            stored.save(force_insert=True)
            saved.set()
            has_looked.wait(1)

    with store.receiving([io.BytesIO(b"Tresc")]) as [stored]:
        commit = in_another_session(commit_slowly)
        assert saved.wait(60)
    has_looked.set()
    commit.result()

    assert store.fault_of(StoredFile.objects.get()) == ""


def test_a_saved_change_does_not_pass_for_a_failed_one(transactional_db):
    def break_after_the_commit(execute, sql, *arguments):
        if has_committed:
            raise OperationalError
        return execute(sql, *arguments)

    actor, has_committed = system_user(), []
    with (
        connection.execute_wrapper(break_after_the_commit),
        store.receiving([io.BytesIO(b"Tresc")]) as [stored],
        change(),
    ):
        connection.on_commit(lambda: has_committed.append(True))
        stored.save(force_insert=True)
        jobs.start(actor, tasks.tidy)

    assert Job.objects.get().sent_at is None and store.fault_of(stored) == ""


def test_a_statement_that_cannot_work_fails_its_job_and_is_not_taken_for_an_outage(
    transactional_db, monkeypatch
):
    def work():
        connection.cursor().execute("SELECT * FROM nothing")

    monkeypatch.setattr(store, "clear_abandoned", work)
    jobs.run(jobs.start(system_user(), tasks.tidy).pk)

    assert Job.objects.get().state == "failed"
