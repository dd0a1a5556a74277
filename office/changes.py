"""The transaction in which every change is made."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from django.conf import settings
from django.db import connection, models, transaction
from django.utils.translation import gettext as _

from office.errors import Conflict
from office.memory import remembering
from office.models import Counter

M = TypeVar("M", bound=models.Model)

_WRITER_LOCK = 0x6E646170


@contextmanager
def change() -> Iterator[None]:
    """One transaction, with no other change running beside it. Also a decorator: `@change()`.

    The audit chain orders all changes anyway. Taking its turn first, as SQLite's immediate transactions
    do, leaves no deadlock and no gap between a check and its change. Keep slow work outside.
    """
    with remembering(False), transaction.atomic():
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute(
                    "SELECT pg_advisory_xact_lock(%s, 0) FROM set_config('lock_timeout', %s, true)",
                    [_WRITER_LOCK, f"{settings.CHANGE_WAIT_SECONDS}s"],
                )
        yield


def lock(record: M) -> M:
    """Lock the row and bring `record` up to date, in place."""
    model = type(record)
    try:
        record.refresh_from_db(from_queryset=model._base_manager.select_for_update(no_key=True))
    except model.DoesNotExist:  # type: ignore[attr-defined]
        raise Conflict(_("Somebody has just deleted this.")) from None
    return record


def require_revision(record: Any, revision: int | None) -> None:
    """Refuse an edit that began before somebody else's was saved."""
    if revision is not None and revision != record.revision:
        raise Conflict(
            _(
                "Somebody else changed this record while you were editing it. Open it again to see their change."
            )
        )


def assign(record: models.Model, **values: object) -> dict[str, dict[str, object]]:
    """Set the fields, unsaved; return those that differ, as details for the audit event."""
    differences = {}
    for field, value in values.items():
        if (before := getattr(record, field)) != value:
            differences[field] = {"from": before, "to": value}
            setattr(record, field, value)
    return differences


def next_number(series: str) -> int:
    """The next number of a series, never given twice. Call it inside a change."""
    counter, _created = Counter.objects.select_for_update().get_or_create(series=series)
    counter.last += 1
    counter.save(update_fields=["last"])
    return counter.last
