"""Locks that end with the process that holds them, so that work resumes at once after a kill."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from django.conf import settings
from django.db import Error, connection
from filelock import FileLock, Timeout


@contextmanager
def exclusive(kind: str, number: int = 0, *, wait: bool = False) -> Iterator[bool]:
    """Yield whether this thread, of all the installation's processes, holds the lock."""
    take = _in_postgresql if connection.vendor == "postgresql" else _in_data_folder
    with take(kind, number, wait) as held:
        yield held


@contextmanager
def _in_postgresql(kind: str, number: int, wait: bool) -> Iterator[bool]:
    key = [zlib.crc32(kind.encode()) >> 1, number % 2**31]
    with connection.cursor() as cursor:
        function = "pg_advisory_lock" if wait else "pg_try_advisory_lock"
        cursor.execute(f"SELECT {function}(%s::int, %s::int)", key)
        held = wait or cursor.fetchone()[0]
    try:
        yield held
    finally:
        if held:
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
