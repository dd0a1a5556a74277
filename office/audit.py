"""The append-only, hash-chained audit trail (poz. 1518 § 6 pkt 6)."""

import hashlib
import json
import secrets
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, date
from typing import Any

from django.db import connection, models, transaction
from django_stubs_ext import StrOrPromise

from office import clock
from office.inserting import insert
from office.integrity import anchor
from office.models import AuditEvent, User

GENESIS = "0" * 64
SEAL = "_seal"

LABELS: dict[str, StrOrPromise] = {}
# For details that are not named after a field of the event's subject.
DETAIL_LABELS: dict[str, StrOrPromise] = {}
# For details that hold codes: an unbound field with their label and choices.
DETAIL_FIELDS: dict[str, models.Field[Any, Any]] = {}


@dataclass(frozen=True)
class Event:
    """A kind of event. Each app declares its own in `events.py`; the code never changes."""

    code: str
    label: StrOrPromise

    def __post_init__(self) -> None:
        LABELS[self.code] = self.label


_CANONICAL = json.JSONEncoder(
    sort_keys=True,
    ensure_ascii=False,
    separators=(",", ":"),
    default=lambda other: other.isoformat() if isinstance(other, date) else str(other),
)


def canonical(value: object) -> str:
    return _CANONICAL.encode(value)


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def link_hash(previous: str, event: AuditEvent) -> str:
    moment = event.at.astimezone(UTC).isoformat(timespec="microseconds")
    who = [event.actor_id, event.actor_name, event.actor_post]
    what = [event.action, event.subject_type, event.subject_id, event.case_id, event.document_id]
    return digest(canonical([previous, event.id, moment, *who, *what, event.details_digest]))


def seal_of(subject: Any) -> str:
    return digest(canonical(subject.sealed_state()))


def head() -> tuple[int, str]:
    """The last event's number and hash."""
    return AuditEvent.objects.order_by("-id").values_list("id", "hash").first() or (0, GENESIS)


def record(actor: User, event: Event, subject: models.Model, /, **details: object) -> AuditEvent:
    """Append an event, after the subject was saved and inside the same change."""
    return record_many(actor, event, [(subject, details)])[0]


def record_in(
    actor: User, event: Event, subject: models.Model, case_id: int, /, **details: object
) -> AuditEvent:
    """As `record`, for what happens to a document in one of its cases."""
    return record_many(actor, event, [(subject, details)], case_id)[0]


def record_many(
    actor: User,
    event: Event,
    entries: Iterable[tuple[models.Model, dict[str, Any]]],
    in_case: int | None = None,
) -> list[AuditEvent]:
    """Append one event for each subject, with its details.

    A subject that belongs to a case or a document says so in `audit_scope()`, which returns their ids;
    the event is then in their timeline, and its details are erased with them. A subject's `sealed_state()`
    is digested into the event, so that a change made behind the product's back can be found.
    """
    if not connection.in_atomic_block:
        raise RuntimeError("An audit event must be written inside office.changes.change().")
    number, previous = head()
    rows, actor_name = [], str(actor)
    for subject, details in entries:
        number += 1
        case_id, document_id = subject.audit_scope() if hasattr(subject, "audit_scope") else (None, None)
        if hasattr(subject, "sealed_state"):
            details = {**details, SEAL: seal_of(subject)}
        row = AuditEvent(
            id=number,
            at=clock.now(),
            actor_id=actor.pk,
            actor_name=actor_name,
            actor_post=actor.post,
            action=event.code,
            subject_type=subject._meta.label_lower,
            subject_id=str(subject.pk),
            case_id=in_case or case_id,
            document_id=document_id,
            details_json=canonical(details),
            salt=secrets.token_hex(16),
        )
        row.details_digest = digest(row.salt + row.details_json)
        row.hash = previous = link_hash(previous, row)
        rows.append(row)
    anchor.advance_on_commit()
    insert(AuditEvent, [vars(row) for row in rows])
    for row in rows:
        row._state.adding, row._state.db = False, connection.alias
    return rows


def erase_details(events: models.QuerySet[AuditEvent]) -> None:
    """Forget what the events said. Their salted digests stay, so the chain is whole."""
    # The database's trigger lets the update through only beside this row.
    with transaction.atomic(savepoint=False), connection.cursor() as cursor:
        cursor.execute("INSERT INTO office_erasure VALUES (1)")
        events.exclude(details_json="").update(details_json="", salt="")
        cursor.execute("DELETE FROM office_erasure")


def details_of(event: AuditEvent) -> dict[str, Any]:
    details = json.loads(event.details_json or "{}")
    details.pop(SEAL, None)
    return dict(details)


def events_of(subject: models.Model) -> models.QuerySet[AuditEvent]:
    return AuditEvent.objects.filter(subject_type=subject._meta.label_lower, subject_id=str(subject.pk))
