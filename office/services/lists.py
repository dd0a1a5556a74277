"""Taking a list out of the system."""

from django_stubs_ext import StrOrPromise

from office import audit, events
from office.changes import change
from office.models import AuditEvent, User


@change()
def note_download(actor: User, title: StrOrPromise) -> AuditEvent:
    return audit.record(actor, events.LIST_EXPORTED, actor, list=title)
