import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import billiard
import pytest

from formats.content.sandbox import MAX_CHILDREN, MAX_MEMORY_BYTES, LimitExceeded, run_limited
from formats.dates import parse_vague_date
from formats.errors import FormatError
from formats.i18n import language


def test_the_child_is_kept_after_a_refusal_given_in_the_callers_language():
    child = run_limited(os.getpid)
    with pytest.raises(FormatError, match="nie jest datą"):
        run_limited(parse_vague_date, "x")
    with language("en"), pytest.raises(FormatError, match="is not a date"):
        run_limited(parse_vague_date, "x")
    run_limited(print, "noise")
    assert run_limited(os.getpid) == child != os.getpid()


@pytest.mark.parametrize(
    ("call", "seconds", "message"),
    [
        ((time.sleep, 60), 0.2, "po 0.2 s"),
        ((os.abort,), 30, "uszkodzony"),
        ((bytes, MAX_MEMORY_BYTES), 30, "pamięci"),
    ],
)
def test_a_hang_a_crash_or_greed_costs_only_the_child(call, seconds, message):
    child = run_limited(os.getpid)
    with pytest.raises(LimitExceeded, match=message):
        run_limited(*call, seconds=seconds)
    with pytest.raises(ProcessLookupError):
        os.kill(child, 0)
    assert run_limited(abs, -1) == 1


def test_threads_get_their_own_answers():
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(lambda n: run_limited(abs, -n), range(100))) == list(range(100))
        assert len(set(pool.map(lambda _n: run_limited(os.getpid), range(50)))) <= MAX_CHILDREN


def test_a_prefork_worker_starts_its_own_child():
    run_limited(os.getpid)
    ours, theirs = billiard.Pipe()
    worker = billiard.Process(target=lambda: theirs.send(run_limited(os.getppid)), daemon=True)
    worker.start()
    assert ours.poll(30)
    assert ours.recv() == worker.pid
    worker.join()
    assert run_limited(os.getppid) == os.getpid()


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_busy_child_dies_with_its_parent():
    script = (
        "import os, threading, time; from formats.content.sandbox import run_limited;"
        "print(run_limited(os.getpid), flush=True);"
        "threading.Timer(0.2, os.kill, (os.getpid(), 9)).start(); run_limited(time.sleep, 50)"
    )
    root = Path(__file__).parents[3]
    child = int(subprocess.run([sys.executable, "-c", script], capture_output=True, cwd=root).stdout)

    def running():
        try:
            return ") Z " not in Path(f"/proc/{child}/stat").read_text()
        except OSError:
            return False

    deadline = time.monotonic() + 20
    while running() and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not running()
