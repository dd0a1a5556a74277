"""The chain's head, kept outside the database: a chain cut short is otherwise still a whole chain."""

import re
import uuid
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.db import connection, transaction

from office.models import AuditEvent

Head = tuple[int, str]


def _path() -> Path:
    return Path(settings.DATA_FOLDER, "audit-head")


def last_known() -> Head | None:
    with suppress(FileNotFoundError):
        if found := re.fullmatch(rb"([0-9]{1,18}) ([0-9a-f]{64})\n", _path().read_bytes()):
            return int(found[1]), found[2].decode()
    return None


def is_in_chain(head: Head) -> bool:
    return AuditEvent.objects.filter(id=head[0], hash=head[1]).exists()


def advance() -> None:
    known = last_known()
    if known and not is_in_chain(known):
        return  # It is the evidence, for `verify`.
    if head := AuditEvent.objects.order_by("-id").values_list("id", "hash").first():
        # Not flushed: an older head is still a true one.
        partial = _path().with_suffix(f".{uuid.uuid4().hex}")
        try:
            partial.write_text(f"{head[0]} {head[1]}\n")
            with suppress(FileNotFoundError):
                partial.replace(_path())
        finally:
            partial.unlink(missing_ok=True)


def clear_drafts() -> None:
    """What a killed process left. A living one that loses its draft only leaves an older head in place."""
    for draft in _path().parent.glob(f"{_path().name}.{'[0-9a-f]' * 32}"):
        draft.unlink(missing_ok=True)


def advance_on_commit() -> None:
    if all(waiting[1] is not advance for waiting in connection.run_on_commit):
        transaction.on_commit(advance, robust=True)
