"""Run as a program: imports the product once, and forks a process for each order on standard input.

Importing is most of what a start costs, and the suite starts hundreds of processes.
"""

import gc
import json
import os
import signal
import sys
import traceback
from datetime import timedelta
from importlib import import_module

PRELOADED = (
    "ndap_rm.wsgi",
    "ndap_rm.urls",
    "ndap_rm.server",
    "ndap_rm.installation",
    "celery.worker.consumer",
    "kombu.transport.redis",
    "tests.faults.inside",
    "tests.faults.traps",
)


def set_timers(seconds):
    """The scheduler's tick, the wait before a job is sent again, and the pause after a full disk."""
    from django.conf import settings

    from office.jobs import queue, runner

    settings.TICK_SECONDS = settings.CELERY_BEAT_SCHEDULE["tick"]["schedule"] = seconds
    queue.RESEND_AFTER = runner.PAUSE = timedelta(seconds=seconds)


def shrink_batches():
    """So that a dozen records take three commits."""
    from archive.services import loading
    from disposal.services import destroying
    from transfer.exchange.importing import loading as package_loading

    loading.BATCH = package_loading.BATCH = destroying.CASES_AT_ONCE = 5


def obey(order):
    from ndap_rm.cli import main
    from tests.faults import inside, traps

    for descriptor, path in enumerate((os.devnull, order["out"], order["log"])):
        os.dup2(os.open(path, os.O_RDWR | os.O_CREAT | os.O_APPEND, 0o600), descriptor)
    set_timers(order["timers"])
    if order["trap"]:
        traps.Trap(**order["trap"]).set()
    name, *arguments = order["arguments"]
    if name != "inside":
        return main(order["arguments"])
    print(json.dumps(getattr(inside, arguments[0])(*arguments[1:])))
    return 0


def start(order):
    if pid := os.fork():
        return pid
    status = 1
    try:
        status = obey(order)
    except SystemExit as exit_:
        status = exit_.code
    except BaseException:
        traceback.print_exc()
    finally:
        sys.stdout.flush()
        os._exit(status if isinstance(status, int) else 1)


def state_of(pid):
    changed, status = os.waitpid(pid, os.WNOHANG | os.WUNTRACED)
    if not changed:
        return None
    return "frozen" if os.WIFSTOPPED(status) else os.waitstatus_to_exitcode(status)


def serve():
    from django.db.migrations.loader import MigrationLoader

    from formats.i18n import RESOURCES
    from ndap_rm.catalogue import compile_if_stale

    compile_if_stale(RESOURCES / "locale")
    for module in PRELOADED:
        import_module(module)
    MigrationLoader(None)
    shrink_batches()
    gc.freeze()
    living = set()
    try:
        for order in map(json.loads, sys.stdin):
            if "pid" not in order:
                living.add(answer := start(order))
            elif isinstance(answer := state_of(order["pid"]), int):
                living.remove(order["pid"])
            print(json.dumps(answer), flush=True)
    finally:
        for pid in living:
            os.kill(pid, signal.SIGKILL)


if __name__ == "__main__":
    serve()
