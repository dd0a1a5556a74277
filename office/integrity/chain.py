from collections.abc import Iterator

from django.utils.translation import gettext as _

from office import audit
from office.models import AuditEvent
from office.queries import in_batches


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
