"""Many people at once on SQLite."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.faults import trials, works

pytestmark = pytest.mark.processes


def test_twenty_clerks_write_during_an_export_without_an_error(small):
    work, clerks = works.ExportCommand(small), small.office["clerks"]
    work.prepare()
    server = small.serve()
    export = work.start(trap=trials.trap(work, "open in open", 5))
    export.await_trap()
    together = threading.Barrier(len(clerks), timeout=150)
    # All write once while the export stands in mid-package, and again while it goes on.
    half_way = threading.Barrier(len(clerks), action=export.thaw, timeout=150)

    def write(clerk):
        answers = []
        for barrier in (together, half_way):
            barrier.wait()
            case = {"jrwa_class": small.office["jrwa_class"], "title": "W tłoku"}
            answers.append(small.request("POST", "/api/v1/cases/", clerk, json=case))
            answers.append(works.send(small, clerk, f"pismo-{clerk['case']}-{len(answers)}", 1000))
        return [answer.status_code for answer in answers]

    with ThreadPoolExecutor(len(clerks)) as office:
        assert list(office.map(write, clerks)) == [[201] * 4] * 20

    assert export.wait() == 0
    numbers = small.rows("SELECT number FROM cases_case WHERE title = 'W tłoku' ORDER BY 1")
    assert numbers == [(number,) for number in range(21, 61)]
    assert '"level": "error"' not in server.log.read_text()
    trials.outcome(work)
    for clerk in clerks:
        for turn in (1, 3):
            works.require_kept_once(small, f"pismo-{clerk['case']}-{turn}", 1000)
