"""The one source of the time, so that the demo and the tests can live through years."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date, datetime, time

from django.utils import timezone

from formats.dates import WARSAW, local_day

_pretended: ContextVar[datetime | None] = ContextVar("now", default=None)


def now() -> datetime:
    return _pretended.get() or timezone.now()


def today() -> date:
    return local_day(now())


@contextmanager
def at(moment: date | datetime) -> Iterator[None]:
    """Act as if it were `moment`, in this thread only."""
    exact = moment if isinstance(moment, datetime) else datetime.combine(moment, time(10), WARSAW)
    token = _pretended.set(exact)
    try:
        yield
    finally:
        _pretended.reset(token)
