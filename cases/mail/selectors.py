from typing import TypeVar

from django.db.models import Exists, F, OuterRef, Prefetch, Q, QuerySet

from cases.flow.models import Assignment, AssignmentState
from cases.mail.models import Contact, IncomingItem, Original, OutgoingItem
from cases.models import Case, Filing
from cases.selectors.documents import seen_cases
from cases.selectors.visibility import few_document_ids, is_visible_document
from formats.text import fold, single_line
from office.models import User
from office.queries import MAX_SEARCH_WORDS, Among
from office.rights import READ_RECORDS
from office.selectors import units_led_by, units_of

Entry = TypeVar("Entry", IncomingItem, OutgoingItem, Original)
# A mail room makes most entries, so the newest are found at once without gathering.
MANY_OWN_ENTRIES = 100_000
# Up to this many, all of a unit's entries are checked for a restricted case at once.
SOME_OWN_ENTRIES = 5_000
# In rows.
FIRST_PAGES = 200


def visible_entries(user: User, model: type[Entry]) -> QuerySet[Entry]:
    """Those of documents that the user may read, which have `is_readable`, and those that their unit made.

    A mail room keeps its register after the letters have gone to other units, unless to a restricted case.
    """
    if not READ_RECORDS.held_by(user):
        return model.objects.none()
    return _dressed(user, model.objects.filter(is_visible_document(user) | _is_own(user)))


def listed_entries(user: User, model: type[Entry], depth: int) -> QuerySet[Entry]:
    """The same, gathered from the few documents that a clerk sees."""
    made = model.objects.filter(unit__in=units_of(user) | units_led_by(user)).values("pk")
    if made[MANY_OWN_ENTRIES:].exists() or (ids := few_document_ids(user, depth)) is None:
        return visible_entries(user, model)
    if depth < FIRST_PAGES and made[SOME_OWN_ENTRIES:].exists():
        # Checked newest first, so only until the page is full. Not `Among`: each entry is looked for in a hash.
        return _dressed(user, model.objects.filter(Q(document__in=ids) | _is_own(user)))
    ways = [model.objects.filter(way).values("pk") for way in (Q(Among(F("document"), ids)), _is_own(user))]
    return _dressed(user, model.objects.filter(Among(F("pk"), ways[0].union(ways[1], all=True))))


def _is_own(user: User) -> Q:
    # Asked as a range, it is looked up in the small index of restricted cases. Asked for equality, SQLite would read
    # each case's row, and PostgreSQL every filing.
    restricted = Case.objects.filter(pk__gte=OuterRef("case"), pk__lte=OuterRef("case"), is_restricted=True)
    # The second condition adds nothing, but keeps PostgreSQL from gathering all restricted documents for one page.
    filings = Filing.objects.filter(document=OuterRef("document"), document__gte=OuterRef("document"))
    is_restricted = Exists(filings.filter(Exists(restricted)))
    return Q(unit__in=units_of(user) | units_led_by(user)) & Q(~is_restricted)


def _dressed(user: User, entries: QuerySet[Entry]) -> QuerySet[Entry]:
    entries = entries.annotate(is_readable=is_visible_document(user))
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
