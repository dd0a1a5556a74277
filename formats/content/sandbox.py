"""Runs a function in a child process with limits on time and memory, so no file can stop a worker.

Children are kept between calls, because loading the format signatures is slow. They are started with
`subprocess`, which works in Celery's prefork pool, where `multiprocessing` does not.
"""

import atexit
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from formats.errors import FormatError
from formats.i18n import current_language
from formats.i18n import gettext as _

MAX_SECONDS = 60
MAX_MEMORY_BYTES = 1536 * 1024 * 1024
MAX_CHILDREN = 3

Result = TypeVar("Result")


class LimitExceeded(FormatError):
    """The child ran out of time or memory, or crashed."""


class _Child:
    def __init__(self) -> None:
        start = "import sys; sys.path[:] = sys.argv[2:]; from formats.content.child import serve; serve()"
        paths = [str(Path(__file__).resolve().parents[2]), *filter(None, sys.path)]
        # The product's passwords and keys stay out of the process that reads strangers' files.
        kept = ("PATH", "TMPDIR", "TEMP", "SYSTEMROOT", "LD_LIBRARY_PATH", "PYTHONHOME", "LANG", "LC_ALL")
        self.process = subprocess.Popen(
            [sys.executable, "-c", start, str(os.getpid()), *paths],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={name: os.environ[name] for name in kept if name in os.environ},
            start_new_session=True,
        )
        self.timed_out = False

    def ask(self, request: bytes, seconds: float) -> tuple[str, Any]:
        assert self.process.stdin and self.process.stdout
        timer = threading.Timer(seconds, self._expire)
        timer.daemon = True
        timer.start()
        try:
            self.process.stdin.write(request)
            self.process.stdin.flush()
            return pickle.load(self.process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            return ("timeout" if self.timed_out else "crash"), None
        finally:
            timer.cancel()
            timer.join()

    def _expire(self) -> None:
        self.timed_out = True
        self._kill()

    def _kill(self) -> None:
        if self.process.returncode is None:
            with suppress(OSError, AttributeError):
                os.killpg(self.process.pid, signal.SIGKILL)  # With any tool that it has started.
            self.process.kill()

    def stop(self) -> None:
        self._kill()
        self.process.wait()
        for pipe in filter(None, (self.process.stdin, self.process.stdout)):
            with suppress(OSError):
                pipe.close()


class _Pool:
    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        """Also run after a fork: the children belong to the process that started them."""
        self.idle: list[_Child] = []
        self.places = threading.Semaphore(MAX_CHILDREN)

    def take(self) -> _Child:
        with suppress(IndexError):
            while (child := self.idle.pop()).process.poll() is not None:
                child.stop()
            return child
        return _Child()

    def close(self) -> None:
        with suppress(IndexError):
            while True:
                self.idle.pop().stop()


_pool = _Pool()
atexit.register(_pool.close)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_pool.reset)


def run_limited(function: Callable[..., Result], *arguments: object, seconds: float = MAX_SECONDS) -> Result:
    """Call a module-level function in a child. Whatever a file makes go wrong there is a `FormatError`."""
    request = pickle.dumps(pickle.dumps((function, arguments, current_language(), seconds)))
    with _pool.places:
        child, outcome = _pool.take(), "interrupted"
        try:
            outcome, value = child.ask(request, seconds)
        finally:
            if outcome in ("done", "refused", "failed") and not child.timed_out:
                _pool.idle.append(child)
            else:
                child.stop()
    if outcome == "done":
        return value
    raise _error(outcome, value, seconds)


def _error(outcome: str, detail: str, seconds: float) -> Exception:
    if outcome == "refused":
        return FormatError(detail)
    if outcome == "not installed":
        return ImportError(detail)
    if outcome == "failed":
        return FormatError(_("The file is damaged and cannot be read (%(detail)s).") % {"detail": detail})
    if outcome == "timeout":
        return LimitExceeded(_("Reading the file was stopped after %(seconds)s s.") % {"seconds": seconds})
    message = _("Reading the file was stopped: it is damaged, or needs more than %(limit)s MB of memory.")
    return LimitExceeded(message % {"limit": MAX_MEMORY_BYTES >> 20})
