"""Celery workers that are killed, one after another, each at a step where none was killed before.

python -m tests.disposal.dying_workers DATABASE DATA_FOLDER JOB STEPS_FILE
"""

import os
import signal
import sys
import threading
import time
import traceback
from pathlib import Path

import django
from django.conf import settings


def die_at_new_steps(steps):
    """A step is a commit, or a file's renaming or deletion: just before it, and just after."""
    from django.db.backends.base.base import BaseDatabaseWrapper

    from office import audit

    def where():
        stack = traceback.extract_stack()
        own = [frame for frame in stack if "site-packages" not in frame.filename]
        names = [
            frame.name for frame in own if Path(frame.filename).parent.name in ("services", "office", "jobs")
        ]
        if "_work" in names:
            return f"in {'/'.join(names)} at event {audit.head()[0]}"
        return "of the claim" if "run" in names else ""

    def reach(step):
        if step not in steps.read_text().splitlines():
            with steps.open("a") as out:
                print(step, file=out)
            os.kill(os.getpid(), signal.SIGKILL)

    def watch(owner, name):
        original = getattr(owner, name)

        def watched(*arguments, **options):
            if place := where():
                reach(f"before {name} {place}")
            result = original(*arguments, **options)
            if place:
                reach(f"after {name} {place}")
            return result

        setattr(owner, name, watched)

    watch(BaseDatabaseWrapper, "commit")
    watch(Path, "unlink")
    watch(Path, "replace")


def work(job_id, steps):
    from celery.signals import task_postrun

    from ndap_rm.server import new_worker
    from office.jobs import queue
    from office.tasks import run_job

    handled = []
    task_postrun.connect(lambda **_: handled.append(1), weak=False)
    # Jobs that this one orders are left for later, so that only one runs here.
    queue._send = lambda job_id: None
    die_at_new_steps(steps)
    run_job.delay(job_id)
    run_job.delay(job_id)
    threading.Thread(target=new_worker().start, daemon=True).start()
    while len(handled) < 2:
        time.sleep(0.01)
    os._exit(0)


def main(database, folder, job_id, steps):
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    settings.DATABASES["default"]["NAME"], settings.DATA_FOLDER = database, Path(folder)
    django.setup()
    # Imported once, so that each worker starts at once.
    import typst  # noqa: F401
    import xlsxwriter  # noqa: F401
    from django.urls import get_resolver

    from disposal.services import destroying
    from ndap_rm.server import new_worker
    from office.jobs import runner

    get_resolver().url_patterns  # noqa: B018
    os.environ["CELERY_SKIP_CHECKS"] = "1"
    new_worker()
    destroying.CASES_AT_ONCE = 2
    # The limit on deaths without progress is for a job that kills its own worker.
    runner.MAX_ATTEMPTS = 1_000
    while True:
        if not (child := os.fork()):
            work(int(job_id), Path(steps))
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        if status != -signal.SIGKILL:
            return status


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
