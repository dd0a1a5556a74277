"""Freezes the product at a chosen step of its work, so that a test can do harm at exactly that moment.

A step is an SQL statement that writes, or an operation on a file of the installation. It is named like
`INSERT cases_case` or `os.rename in take`. Nothing of the product is replaced: these hooks only watch.
"""

import re
import signal
import sys
from collections import Counter
from pathlib import Path

from django.db.backends.signals import connection_created

from tests.processes import MANAGE

PRODUCT = str(MANAGE.parent)
FILE_EVENTS = {"open", "os.rename", "os.remove", "os.link", "shutil.rmtree"}
_ROWS = re.compile(r'\s*(INSERT|UPDATE|DELETE)(?: OR IGNORE)?(?: INTO| FROM)? "?(\w+)')
_SCHEMA = re.compile(r"\s*(CREATE|ALTER|DROP) ")


class Trap:
    """`scope` is a kind of job, or the name of a function. Each step within it is written to `trace`."""

    def __init__(self, root, trace, scope, step=None, occurrence=1):
        self.root, self.scope, self.moment = root, scope, (step, occurrence)
        self.trace = Path(trace).open("a", buffering=1)  # noqa: SIM115
        self.seen = Counter()

    def set(self):
        sys.addaudithook(self._on_event)
        connection_created.connect(self._on_connection, weak=False)

    def _on_connection(self, connection, **kwargs):
        if self._on_sql not in connection.execute_wrappers:
            connection.execute_wrappers.insert(0, self._on_sql)

    def _on_sql(self, execute, sql, *arguments):
        if (found := _ROWS.match(sql) or _SCHEMA.match(sql)) and self._caller():
            self._reach(" ".join(found.groups()))
        return execute(sql, *arguments)

    def _on_event(self, event, arguments):
        if event in FILE_EVENTS and str(arguments[0]).startswith(self.root) and (caller := self._caller()):
            self._reach(f"{event} in {caller}")

    def _caller(self):
        """The product's innermost function, if this thread is within the scope."""
        frame, caller = sys._getframe(), None
        while frame := frame.f_back:
            code = frame.f_code
            if code.co_filename.startswith(PRODUCT) and not re.match(
                "/tests|/\\.", code.co_filename[len(PRODUCT) :]
            ):
                caller = caller or code.co_name
                is_job = code.co_name == "_work" and code.co_filename.endswith("runner.py")
                if self.scope == (frame.f_locals["job"].kind if is_job else code.co_name):
                    return caller
        return None

    def _reach(self, step):
        self.seen[step] += 1
        self.trace.write(f"{step}\n")
        if (step, self.seen[step]) == self.moment:
            signal.raise_signal(signal.SIGSTOP)
