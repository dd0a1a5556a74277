import errno
import sqlite3
from collections.abc import Iterator

from django.db import InterfaceError, OperationalError
from django_stubs_ext import StrOrPromise

from formats.errors import FormatError


class Refused(Exception):
    """A change that the input or the record's state does not allow. `field` names the input at fault."""

    def __init__(self, *reasons: StrOrPromise, field: str | None = None) -> None:
        self.reasons = [str(reason) for reason in reasons]
        self.field = field
        super().__init__(" ".join(self.reasons))


class Conflict(Refused):
    """Somebody else changed the record first."""


# Their text is meant for the user.
REFUSALS = (Refused, FormatError)


_SQLITE_FULL = (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_SHMSIZE)
_SQLITE_AWAY = (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN)
_POSTGRESQL_FULL = "53100"
# A broken connection, a lack of resources, a turn that did not come, a server that stops or starts.
_POSTGRESQL_AWAY = ("08", "53", "55P03", "57P")


def _with_causes(error: BaseException | None) -> Iterator[BaseException]:
    """Libraries wrap an error in their own, and cleaning up after it may raise another."""
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        yield error
        error = error.__cause__ or error.__context__


def is_disk_full(error: BaseException | None) -> bool:
    return any(
        (isinstance(cause, OSError) and cause.errno in (errno.ENOSPC, errno.EDQUOT))
        or getattr(cause, "sqlite_errorcode", None) in _SQLITE_FULL
        or getattr(cause, "sqlstate", None) == _POSTGRESQL_FULL
        for cause in _with_causes(error)
    )


def is_database_away(error: BaseException | None) -> bool:
    """As against a statement that would fail again."""
    for cause in _with_causes(error):
        if isinstance(cause, OperationalError | InterfaceError):
            if code := getattr(cause.__cause__, "sqlite_errorcode", None):
                return code & 0xFF in _SQLITE_AWAY
            state = getattr(cause.__cause__, "sqlstate", None)
            return state is None or state.startswith(_POSTGRESQL_AWAY)
    return False
