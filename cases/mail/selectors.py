from typing import TypeVar

from django.db.models import Exists, OuterRef, Prefetch, Q, QuerySet

from cases.flow.models import Assignment, AssignmentState
from cases.mail.models import Contact, IncomingItem, Original, OutgoingItem
from cases.models import Filing
from cases.selectors.documents import seen_cases
from cases.selectors.visibility import visible_documents
from formats.text import fold, single_line
from office.models import User
from office.queries import MAX_SEARCH_WORDS
from office.rights import READ_RECORDS
from office.selectors import units_led_by, units_of

Entry = TypeVar("Entry", IncomingItem, OutgoingItem, Original)


def visible_entries(user: User, model: type[Entry]) -> QuerySet[Entry]:
    """Those of documents that the user may read, which have `is_readable`, and those that their unit made.

    A mail room keeps its register after the letters have gone to other units, unless to a restricted case.
    """
    if not READ_RECORDS.held_by(user):
        return model.objects.none()
    is_readable = Exists(visible_documents(user).filter(pk=OuterRef("document")))
    is_restricted = Exists(Filing.objects.filter(document=OuterRef("document"), case__is_restricted=True))
    is_own = Q(unit__in=units_of(user) | units_led_by(user))
    entries = model.objects.filter(is_readable | (is_own & ~is_restricted)).annotate(is_readable=is_readable)
    return entries.select_related("document").prefetch_related(seen_cases(user, "document__cases"))


def with_assignees(items: QuerySet[IncomingItem]) -> QuerySet[IncomingItem]:
    """Fetch at once what `assignees_of` reads."""
    standing = Assignment.objects.exclude(state__in=(AssignmentState.WITHDRAWN, AssignmentState.RETURNED))
    names = standing.only("document", "assignee_name").order_by("pk")
    return items.prefetch_related(Prefetch("document__assignments", names, to_attr="standing_assignments"))


def assignees_of(item: IncomingItem) -> list[str]:
    """To whom the letter went (instrukcja kancelaryjna § 40 ust. 3)."""
    assignments = getattr(item.document, "standing_assignments", ()) if item.document.is_kept else ()
    return list(dict.fromkeys(assignment.assignee_name for assignment in assignments))


def contacts_matching(contacts: QuerySet[Contact], text: str) -> QuerySet[Contact]:
    for word in fold(single_line(text)).split()[:MAX_SEARCH_WORDS]:
        digits = word.replace("-", "")
        contacts = contacts.filter(Q(words__contains=word) | Q(words__contains=digits or word))
    return contacts
