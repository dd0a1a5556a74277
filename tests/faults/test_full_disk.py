"""The disk of the database, the files and TMPDIR fills up."""

import re

import pytest

from tests.faults import trials, works
from tests.faults.disks import filled, small_disk
from tests.faults.sites import SOON
from tests.processes import wait_until

pytestmark = pytest.mark.processes

SMALL_UPLOAD = 300_000


@pytest.fixture
def cramped(small):
    with small_disk(small):
        yield small


def test_people_are_told_nothing_is_half_saved_and_work_goes_on_when_there_is_room(cramped):
    site, clerk = cramped, cramped.office["clerks"][0]
    site.reset()
    cookies = site.inside("session_cookie", "clerk")
    site.serve()
    assert works.send(site, clerk, "przed", SMALL_UPLOAD).status_code == 201
    wait_until(site.is_idle)
    form = site.request("GET", "/cases/new/", cookies=cookies)
    case = {"jrwa_class": site.office["jrwa_class"], "title": "Bez miejsca"}
    typed = case | {"csrfmiddlewaretoken": re.search(r'csrfmiddlewaretoken" value="(\w+)"', form.text)[1]}
    cookies |= form.cookies.get_dict()

    with filled(site, leaving=SMALL_UPLOAD // 2):
        answers = [works.send(site, clerk, "po", size) for size in (SMALL_UPLOAD, works.LARGE_UPLOAD)]
    with filled(site):
        answers.append(site.request("POST", "/api/v1/cases/", clerk, json=case))
        page = site.request("POST", "/cases/new/", cookies=cookies, data=typed)
        assert site.request("GET", "/api/v1/cases/", clerk).status_code == 200

    assert [(answer.status_code, "disk is full" in answer.json()["detail"]) for answer in answers] == [
        (507, True)
    ] * 3
    assert "disk is full" in page.text and 'value="Bez miejsca"' in page.text
    assert not site.count("cases_case WHERE title = 'Bez miejsca'") and not list(site.data.glob("incoming/*"))
    assert works.send(site, clerk, "po", SMALL_UPLOAD).status_code == 201
    trials.outcome(works.Work(site))
    for key in ("przed", "po"):
        works.require_kept_once(site, key, SMALL_UPLOAD)


@pytest.mark.parametrize(
    ("kind", "moment"),
    [
        (works.ExportJob, ("open in open", 5)),
        (works.ExportJob, ("open in write_xlsx", 3)),
        (works.RegisterJob, ("INSERT archive_importedrow", 2)),
        (works.Destruction, ("UPDATE cases_document", 3)),
    ],
)
def test_a_job_waits_for_room_and_goes_on_by_itself(cramped, kind, moment):
    work = trials.begin(kind, cramped)
    worker = work.start(timers=SOON, trap=trials.trap(work, *moment))
    worker.await_trap()

    with filled(cramped):
        worker.thaw()
        wait_until(lambda: re.search(rf"\({kind.scope}\) (waits|failed)", worker.log.read_text()))
        assert not work.is_done(worker)

    trials.await_end(work, worker)
    trials.require_usual_outcome(work)


@pytest.mark.parametrize(
    ("kind", "moment"), [(works.Backup, ("open in open", 9)), (works.ExportCommand, ("open in open", 5))]
)
def test_a_command_says_so_and_can_be_run_again(cramped, kind, moment):
    work = trials.begin(kind, cramped)
    command = work.start(trap=trials.trap(work, *moment))
    command.await_trap()

    with filled(cramped):
        command.thaw()
        assert command.wait() == 1
    assert "The disk is full" in command.log.read_text().splitlines()[-1] and not list(cramped.out.iterdir())

    cramped.run(*work.command())
    trials.require_usual_outcome(work)
