from collections.abc import Iterator

from django.db import connection
from django.utils.translation import gettext as _

from office import audit
from office.integrity import anchor
from office.models import AuditEvent
from office.queries import in_batches

TRIGGERS = {"audit_no_update", "audit_no_delete", "audit_no_replace"}
_ACTIVE_TRIGGERS = {
    "sqlite": "SELECT name FROM sqlite_master WHERE type = 'trigger'",
    "postgresql": "SELECT tgname FROM pg_trigger WHERE tgenabled IN ('O', 'A') AND tgrelid = 'office_auditevent'::regclass",
}


def chain_faults() -> Iterator[str]:
    number, previous = 0, audit.GENESIS
    for batch in in_batches(AuditEvent.objects.all(), 2_000):
        for event in batch:
            intact = event.is_erased or event.details_digest == audit.digest(event.salt + event.details_json)
            if event.id != number + 1:
                yield _("Audit events are missing before number %(number)s.") % {"number": event.id}
            elif not intact or event.hash != audit.link_hash(previous, event):
                yield _("Audit event %(number)s has been changed.") % {"number": event.id}
            number, previous = event.id, event.hash


def head_faults(*printed: anchor.Head) -> Iterator[str]:
    """Against the head that is kept beside the database, and any that were printed on protocols."""
    for head in filter(None, (anchor.last_known(), *printed)):
        if not anchor.is_in_chain(head):
            yield _(
                "The audit trail once reached event %(number)s with the hash %(hash)s. It has been cut short or rewritten."
            ) % {"number": head[0], "hash": head[1]}


def trigger_faults() -> Iterator[str]:
    with connection.cursor() as cursor:
        cursor.execute(_ACTIVE_TRIGGERS[connection.vendor])
        active = {name for (name,) in cursor.fetchall()}
    for name in sorted(TRIGGERS - active):
        yield _("The database trigger %(name)s, which guards the audit trail, is missing or off.") % {
            "name": name
        }
