import os
import sqlite3
import subprocess
import sys
from contextlib import closing, suppress

import pytest

from tests.processes import MANAGE, Installation, wait_until
from tests.servers import Redis

FILL_AND_START = """
import io
from archive.preservation.services.checks import start_check
from office import store
from office.selectors import system_user
with store.receiving(io.BytesIO(b"%d" % number) for number in range(100)) as rows:
    for row in rows:
        row.save()
start_check(system_user())
"""
# What the scheduler does once a message is overdue, without the wait.
SEND_AGAIN = """
from office.jobs import sweep
from office.models import Job
Job.objects.update(sent_at=None)
sweep()
"""


def writing_end(pipe):
    """None until somebody reads the pipe."""
    with suppress(OSError):
        return os.fdopen(os.open(pipe, os.O_WRONLY | os.O_NONBLOCK), "wb")


@pytest.mark.processes
def test_two_workers_share_a_check_and_one_takes_over_from_the_other(tmp_path):
    folder, workers = tmp_path / "office", []

    def value(query):
        with closing(sqlite3.connect(folder / "ndap-rm.sqlite3", timeout=60)) as database:
            return database.execute(query).fetchone()[0]

    def start_worker():
        command = [
            sys.executable,
            "-m",
            "celery",
            "-A",
            "ndap_rm",
            "worker",
            "--pool=solo",
            "--without-mingle",
        ]
        name = f"--hostname=reader{len(workers)}"
        workers.append(
            subprocess.Popen(
                [*command, name], env=office.environment, cwd=MANAGE.parent, stdout=subprocess.DEVNULL
            )
        )

    with Redis() as redis:
        office = Installation(folder, REDIS_URL=redis.url)
        office.run("init", "--name", "Urząd", "--city", "Żółkowo")
        office.run("shell", "-c", FILL_AND_START)
        # A pipe in the place of the very first file holds up whoever reads it.
        first = min(folder.glob("files/*/*"))
        content = first.read_bytes()
        first.unlink()
        os.mkfifo(first)
        try:
            start_worker()
            with wait_until(lambda: writing_end(first)):
                start_worker()
                office.run("shell", "-c", SEND_AGAIN)
                wait_until(lambda: value("SELECT sum(is_done) FROM preservation_checkpart") == 15)
                assert value("SELECT finished_at FROM preservation_checksumcheck") is None
                workers[0].kill()
                workers[0].wait()
            first.unlink()
            first.write_bytes(content)
            office.run("shell", "-c", SEND_AGAIN)
            wait_until(lambda: value("SELECT finished_at FROM preservation_checksumcheck"))
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()

    assert value("SELECT file_count FROM preservation_checksumcheck") == 100
    assert value("SELECT count(*) FROM preservation_filefault") == 0
