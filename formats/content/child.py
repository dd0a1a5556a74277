"""The child's side of `sandbox`: sets its own limits, then answers requests until its parent is gone."""

import math
import os
import pickle
import signal
import sys
import threading
import time
from contextlib import suppress

from formats.content.sandbox import MAX_MEMORY_BYTES
from formats.errors import FormatError
from formats.i18n import language

_GRACE_SECONDS = 5


def _limit_memory() -> None:
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        # Not RLIMIT_AS: the Go runtime in pygfried reserves far more addresses than it uses.
        resource.setrlimit(resource.RLIMIT_DATA, (MAX_MEMORY_BYTES, MAX_MEMORY_BYTES))


def _follow_parent(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.25)
    os.killpg(0, signal.SIGKILL)


def _alarm(seconds: int) -> None:
    """The kernel ends an orphan even while it is stuck in code that lets no other thread run."""
    if hasattr(signal, "alarm"):
        signal.alarm(seconds)


def _answer(request: bytes) -> tuple[str, object]:
    try:
        function, arguments, code, seconds = pickle.loads(request)
        _alarm(math.ceil(seconds) + _GRACE_SECONDS)
        with language(code):
            return "done", function(*arguments)
    except FormatError as error:
        return "refused", str(error)
    except MemoryError:
        return "memory", None
    except ImportError as error:
        return "not installed", str(error)
    except Exception as error:
        return "failed", type(error).__name__  # Its text may hold a path on the server.
    finally:
        _alarm(0)


def serve() -> None:
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # A library that prints must not garble the replies.
    _limit_memory()
    if hasattr(os, "killpg"):
        threading.Thread(target=_follow_parent, args=(int(sys.argv[1]),), daemon=True).start()
    with suppress(EOFError):
        while True:
            pickle.dump(_answer(pickle.load(sys.stdin.buffer)), replies)
            replies.flush()
