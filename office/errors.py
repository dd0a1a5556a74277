import errno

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


def is_disk_full(error: BaseException) -> bool:
    return isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT)
