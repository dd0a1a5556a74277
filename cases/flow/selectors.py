"""Whose work is what. Each list is narrowed to the documents that the user may see."""

from django.db.models import F, Q, QuerySet

from cases.flow.models import LIVE, Acceptance, Assignment, AssignmentState, WaitingLetter
from cases.models import Document
from cases.selectors.visibility import few_document_ids, is_visible_document, workable_loose_documents
from office import audit, clock
from office.models import User, Verdict
from office.queries import Among
from office.selectors import units_of

MOST_URGENT_FIRST = (F("deadline").asc(nulls_last=True), "pk")


def visible_assignments(user: User) -> QuerySet[Assignment]:
    return Assignment.objects.filter(is_visible_document(user)).select_related("document")


def listed_assignments(user: User, depth: int) -> QuerySet[Assignment]:
    if (ids := few_document_ids(user, depth)) is None:
        return visible_assignments(user)
    return Assignment.objects.filter(Among(F("document"), ids)).select_related("document")


def visible_acceptances(user: User) -> QuerySet[Acceptance]:
    found = Acceptance.objects.filter(is_visible_document(user))
    return found.select_related("document", "awaits", "requested_by")


def held_by(user: User) -> Q:
    """The condition that an assignment is to the user, a colleague they stand in for, or their unit."""
    return Q(user__in=user.acts_for) | Q(unit__in=units_of(user))


def overdue() -> Q:
    return Q(state__in=LIVE, deadline__lt=clock.today())


def assignments_to_do(user: User) -> QuerySet[Assignment]:
    found = visible_assignments(user).filter(held_by(user), state=AssignmentState.OPEN)
    return found.order_by(*MOST_URGENT_FIRST)


def assignments_given(user: User) -> QuerySet[Assignment]:
    found = visible_assignments(user).filter(assigned_by__in=user.acts_for, state__in=LIVE)
    return found.order_by(*MOST_URGENT_FIRST)


def decided_by(user: User) -> Q:
    """The condition that it is the user's turn. A deputy does not accept what they asked for themselves."""
    return Q(awaits__in=user.acts_for) & (Q(awaits=user) | ~Q(requested_by=user))


def acceptances_to_decide(user: User) -> QuerySet[Acceptance]:
    return visible_acceptances(user).filter(decided_by(user)).order_by(*MOST_URGENT_FIRST)


def acceptances_asked(user: User) -> QuerySet[Acceptance]:
    found = visible_acceptances(user).filter(requested_by__in=user.acts_for, verdict=Verdict.PENDING)
    return found.order_by(*MOST_URGENT_FIRST)


def waiting_letters(user: User) -> QuerySet[Document]:
    return workable_loose_documents(user).filter(pk__in=WaitingLetter.objects.values("document"))


def content_digest(document: Document) -> str:
    """The SHA-256 of the lines that `sha256sum` prints for the document's files, in their order."""
    return audit.digest("".join(f"{file.sha256}  {file.name}\n" for file in document.files.all()))
