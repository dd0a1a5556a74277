"""Locks that end with the process that holds them, so that work resumes at once after a kill."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from django.conf import settings
from django.db import Error, OperationalError, connection
from filelock import FileLock, Timeout


@contextmanager
def exclusive(kind: str, number: int = 0, *, wait: bool = False) -> Iterator[bool]:
    """Yield whether this thread, of all the installation's processes, holds the lock."""
    # PostgreSQL's lock reaches other hosts, but ends with the connection, while its holder may still be
    # writing in the data folder. The file's lock keeps this host's other processes out until it has left.
    with _in_data_folder(kind, number, wait) as held:
        if held and connection.vendor == "postgresql":
            with _in_postgresql(kind, number, wait) as held_everywhere:
                yield held_everywhere
        else:
            yield held


@contextmanager
def _in_postgresql(kind: str, number: int, wait: bool) -> Iterator[bool]:
    key = [zlib.crc32(kind.encode()) >> 1, number % 2**31]
    with connection.cursor() as cursor:
        function = "pg_advisory_lock" if wait else "pg_try_advisory_lock"
        cursor.execute(f"SELECT {function}(%s::int, %s::int)", key)
        held = wait or cursor.fetchone()[0]
    if not held:
        yield False
        return
    session = connection.connection

    def require_same_session(execute: Any, *arguments: Any) -> Any:
        # Django connects anew by itself after a transaction that failed.
        if connection.connection is not session:
            raise OperationalError(f"The lock {kind} was lost with the connection.")
        return execute(*arguments)

    with connection.execute_wrapper(require_same_session):
        try:
            yield True
        finally:
            # A broken connection has released the lock already.
            with suppress(Error), connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_unlock(%s::int, %s::int)", key)


@contextmanager
def _in_data_folder(kind: str, number: int, wait: bool) -> Iterator[bool]:
    # Numbers share files, so that the folder stays small; a rare clash only delays one of the two.
    lock = FileLock(settings.DATA_FOLDER / "locks" / f"{kind}-{number % 1024}")
    with suppress(Timeout):
        lock.acquire(blocking=wait)
    try:
        yield lock.is_locked
    finally:
        lock.release()
