import errno
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import connection

from office import clock, health, jobs
from office.errors import Refused
from office.jobs.kinds import KINDS, JobKind
from office.jobs.runner import MAX_ATTEMPTS, PAUSE
from office.models import Job
from office.selectors import system_user


@pytest.fixture
def order(monkeypatch):
    def start(work, **options):
        monkeypatch.setitem(KINDS, "trial", JobKind("trial", work, None))
        return jobs.start(system_user(), KINDS["trial"], **options)

    return start


def outcome(job):
    jobs.run(job.pk)
    job.refresh_from_db()
    return job.state


def test_a_job_delivered_to_two_workers_at_once_and_again_later_is_done_once(transactional_db, order):
    started, second_has_left, calls = threading.Event(), threading.Event(), []

    def work(run):
        calls.append(run.job.pk)
        started.set()
        assert second_has_left.wait(60)

    def deliver():
        jobs.run(job.pk)
        connection.close()

    job = order(work)
    with ThreadPoolExecutor(1) as other_worker:
        other_worker.submit(deliver)
        assert started.wait(60)
        jobs.run(job.pk)
        second_has_left.set()

    assert (outcome(job), calls) == ("done", [job.pk])


def test_a_job_left_running_by_a_dead_worker_resumes_but_not_for_ever(db, order):
    job = order(lambda run: {"count": 3})
    Job.objects.update(state="running", attempts=1)
    assert (outcome(job), job.result) == ("done", {"count": 3})

    Job.objects.update(state="running", attempts=MAX_ATTEMPTS)
    assert outcome(job) == "failed"


def test_a_deferred_job_waits_and_can_be_called_off(db, order):
    later = clock.now() + timedelta(days=7)
    job = order(lambda run: pytest.fail("it ran"), run_after=later)
    assert outcome(job) == "queued"

    jobs.call_off(job)
    with clock.at(later):
        assert outcome(job) == "cancelled"


def test_a_job_waits_out_a_full_disk(db, order):
    faults = [OSError(errno.ENOSPC, "No space left on device")]

    def work(run):
        if faults:
            raise faults.pop()

    job = order(work)
    assert (outcome(job), outcome(job)) == ("queued", "queued")
    with clock.at(clock.now() + PAUSE):
        assert outcome(job) == "done"


@pytest.mark.parametrize(("fault", "is_shown"), [(Refused("Kowalski"), True), (KeyError("Kowalski"), False)])
def test_a_failed_job_says_why_and_an_administrator_retries_it(office, api, order, fault, is_shown):
    faults = [fault]

    def work(run):
        if faults:
            raise faults.pop()

    job = order(work)
    assert (outcome(job), "Kowalski" in job.error) == ("failed", is_shown)

    assert api(office.clerk).post(f"/api/v1/jobs/{job.pk}/retry/").status_code == 404
    api(office.administrator).post(f"/api/v1/jobs/{job.pk}/retry/")
    assert (outcome(job), job.error) == ("done", "")


def test_a_failure_is_recalled_until_it_is_acknowledged_or_its_work_is_ordered_again(office, pages, order):
    def fail(run, number):
        raise Refused("Nie")

    def recalled():
        listed = client.get("/api/v1/jobs/?needs_attention=true").json()["results"]
        assert ("needs_attention" in client.get("/").text) == bool(listed)
        return {job["id"] for job in listed}

    client = pages(office.administrator)
    first, second = order(fail, number=1), order(fail, number=2)
    assert (outcome(first), outcome(second), recalled()) == ("failed", "failed", {first.pk, second.pk})

    order(fail, number=1)
    client.post(f"/jobs/{second.pk}/acknowledge/")
    assert recalled() == set()

    client.post(f"/jobs/{second.pk}/retry/")
    assert (outcome(second), recalled()) == ("failed", {second.pk})


def test_the_administrator_is_told_of_a_full_disk(office, pages, order, monkeypatch):
    def work(run):
        raise OSError(errno.ENOSPC, "No space left on device")

    client, lines = pages(office.administrator), ("Zadania wstrzymane", "mniej niż 1 GB")
    monkeypatch.setattr(health, "free_bytes", lambda: 5 * 2**30)
    home = client.get("/").text
    assert "5,0\xa0GB" in home and not any(line in home for line in lines)

    outcome(order(work))
    monkeypatch.setattr(health, "free_bytes", lambda: 0)
    assert all(line in client.get("/").text for line in lines)


def test_the_sweep_starts_each_scheduled_job_once_in_its_period(db):
    tidying = Job.objects.filter(kind="office.tidy")
    jobs.sweep()
    assert outcome(tidying.get()) == "done"
    jobs.sweep()
    assert tidying.count() == 1

    with clock.at(clock.now() + timedelta(days=1, seconds=1)):
        jobs.sweep()
    assert tidying.count() == 2
