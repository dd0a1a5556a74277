"""A document's events, with related documents named by their titles."""

from collections.abc import Callable, Iterable

from django.http import HttpRequest

from cases.events import DOCUMENT_RELATED, DOCUMENT_UNRELATED
from cases.models import Document, DocumentState
from cases.selectors.timeline import events_of_document
from cases.selectors.visibility import visible_documents
from formats.metadata.labels import relation_types
from office import audit
from office.models import AuditEvent, User
from office.web.access import actor_of
from office.web.history import details_text, timeline

RELATING = (DOCUMENT_RELATED.code, DOCUMENT_UNRELATED.code)


def with_titles(user: User, events: Iterable[AuditEvent]) -> Callable[[AuditEvent], str]:
    """`details_text` for these events.

    The trail keeps only the other document's identifier, since its title may be erased, or not the user's to see.
    """
    details = {event.pk: audit.details_of(event) for event in events if event.action in RELATING}
    named = visible_documents(user).filter(
        state=DocumentState.KEPT, identifier__in={said["document"] for said in details.values() if said}
    )
    titles = dict(named.values_list("identifier", "title"))

    def text(event: AuditEvent) -> str:
        if not (said := details.get(event.pk)):
            return details_text(event)
        relation, other = said["relation"], said["document"]
        return f"{relation_types().get(relation, relation)}: {titles.get(other, other)}"

    return text


def history_panel(request: HttpRequest, document: Document) -> str | None:
    user = actor_of(request)
    return timeline(request, events_of_document(user, document), lambda shown: with_titles(user, shown))
