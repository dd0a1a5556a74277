"""Whether a notice was read is its reader's own business, and no part of the audit trail."""

from django.db.models import QuerySet

from office import clock
from office.models import Notice, User


def mark_all_read(actor: User, notices: QuerySet[Notice]) -> int:
    return notices.filter(user=actor, read_at=None).update(read_at=clock.now())
