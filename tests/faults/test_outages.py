"""Redis or PostgreSQL goes away, and workers meet on one job."""

import os
import signal

import pytest
import redis

from tests.faults import trials, works
from tests.faults.sites import SOON
from tests.processes import wait_until

pytestmark = pytest.mark.processes

IN_MID_PACKAGE = ("open in open", 5)


def test_redis_restarts_empty(large):
    work, clerk = works.ExportJob(large), large.office["clerks"][0]
    large.reset()
    large.serve()
    worker = large.start_worker(timers=SOON)
    broker = redis.Redis.from_url(large.redis.url)
    wait_until(lambda: any(client["cmd"] == "brpop" for client in broker.client_list()))
    os.kill(worker.pid, signal.SIGSTOP)
    worker.await_trap()
    # Only now: a worker frozen in the middle of a tick would keep the turn to write.
    large.start("scheduler", timers=SOON)
    work.order()
    assert large.count("office_job WHERE state = 'queued' AND sent_at IS NOT NULL") == 1

    large.redis.stop()
    try:
        assert works.send(large, clerk, "bez-redisa").status_code == 201
        ready = large.request("GET", "/ready")
        assert (ready.status_code, ready.json()["broker"]) == (200, False)
    finally:
        large.redis.start()
    worker.thaw()

    wait_until(large.is_idle)
    assert trials.outcome(work)["transfer.package_built"] == 1
    works.require_kept_once(large, "bez-redisa")


def test_postgresql_crashes_during_a_destruction_and_people_are_told(large):
    work, clerk = trials.begin(works.Destruction, large), large.office["clerks"][0]
    cookies = large.inside("session_cookie", "clerk")
    large.serve()
    assert large.request("GET", "/cases/", cookies=cookies, allow_redirects=False).status_code == 200
    worker = work.start(timers=SOON, trap=trials.trap(work, "UPDATE cases_document", 3))
    worker.await_trap()
    large.start("scheduler", timers=SOON)
    wait_until(lambda: redis.Redis.from_url(large.redis.url).llen("celery"))

    large.postgresql.stop()
    try:
        worker.thaw()
        page, answer = large.request("GET", "/cases/", cookies=cookies), works.send(large, clerk, "pismo")
        assert (page.status_code, answer.status_code) == (503, 503) and answer.headers["Retry-After"]
        assert "<h1>The database does not answer" in page.text and "database" in answer.json()["detail"]
        assert [large.request("GET", path).status_code for path in ("/health", "/ready")] == [200, 503]
        assert "DATABASE_URL" in large.run("verify", status=1).log.read_text()
    finally:
        large.postgresql.start()

    assert large.request("GET", "/cases/", cookies=cookies, allow_redirects=False).status_code == 200
    trials.await_end(work, worker)
    trials.require_usual_outcome(work)


def test_postgresql_crashes_during_an_upload(large):
    work = trials.begin(works.Upload, large)
    server = work.start(trap=trials.trap(work, "INSERT cases_filing", 2))
    server.await_trap()

    large.postgresql.stop()
    server.thaw()
    refusal = work.sending.exception()
    large.postgresql.start()

    assert "The database does not answer" in str(refusal) and work.acknowledged == ["pierwszy"]
    work.send_the_rest()
    trials.require_usual_outcome(work)


@pytest.mark.parametrize(
    ("site", "loses_its_session"), [("small", False), ("large", False), ("large", True)], indirect=["site"]
)
def test_a_second_worker_leaves_a_job_to_the_first(site, loses_its_session):
    work = trials.begin(works.ExportJob, site)
    first = work.start(trap=trials.trap(work, *IN_MID_PACKAGE))
    first.await_trap()
    if loses_its_session:
        site.postgresql.stop()
        site.postgresql.start()

    second = work.start(timers=SOON, trap={"scope": "run"})
    if site.name == "PostgreSQL":
        site.start("scheduler", timers=SOON)
    # Each delivery of the job tries its lock.
    wait_until(lambda: len(second.steps()) >= 6)
    assert set(second.steps()) == {"open in _in_data_folder"}
    first.thaw()

    trials.await_end(work, first)
    # Without its session the first gives up, and either worker may get the job next.
    assert ("OperationalError" in first.log.read_text()) == loses_its_session
    assert loses_its_session or "INSERT transfer_transferpaper" not in second.steps()
    trials.require_usual_outcome(work)
