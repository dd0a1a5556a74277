"""Counting requests. Each web process counts for itself, so that no other service has to be up."""

import threading
import time

from django.core.cache.backends.locmem import LocMemCache

COUNTS = LocMemCache("rates", {"OPTIONS": {"MAX_ENTRIES": 20_000}})
_turn = threading.Lock()


def seconds_to_wait(key: str, limit: int, period: int = 60) -> float:
    """Count one more request. 0 while it is within `limit` for the period that the first one began."""
    with _turn:
        now = time.monotonic()
        count, ends = COUNTS.get(key, (0, now + period))
        COUNTS.set(key, (count + 1, ends), timeout=ends - now)
    return 0 if count < limit else max(ends - now, 1)
