"""What a user may see and work on. Every list, count, search and download starts here."""

from typing import Any

from django.db.models import Exists, F, OuterRef, Q, QuerySet

from cases.models import Case, CaseState, Document, DocumentFile, Filing, Grant
from office import clock
from office.memory import remembered
from office.models import User
from office.queries import Among, OneOf
from office.rights import AUDIT, KEEP_ARCHIVE, READ_RECORDS, WORK_ON_RECORDS
from office.selectors import units_led_by, units_of

# In cases.
NARROW_REACH = 20_000
# The same, for a list that is read at least this many rows deep.
NARROW_WHEN_DEEP, DEEP = 250_000, 20_000


class Reach:
    """A user's people, units and grants, as conditions on cases and documents."""

    def __init__(self, user: User, *, to_edit: bool = False) -> None:
        self.people = [person.pk for person in user.acts_for]
        self.units, self.led_units = units_of(user), units_led_by(user)
        grants = Grant.objects.filter(Q(user__in=self.people) | Q(unit__in=self.units))
        grants = grants.filter(Q(expires_on=None) | Q(expires_on__gte=clock.today()))
        self.grants = grants.filter(can_edit=True) if to_edit else grants
        self.keeps_archive = KEEP_ARCHIVE.held_by(user) and not to_edit

    def _own_cases(self) -> list[Q]:
        return [
            Q(clerk__in=self.people),
            Q(unit__in=self.units, is_restricted=False),
            Q(unit__in=self.led_units),
        ]

    def _own_loose_documents(self) -> list[Q]:
        return [Q(registered_by__in=self.people), Q(unit__in=self.units | self.led_units)]

    def _granted(self, record: str) -> QuerySet[Grant, Any]:
        return self.grants.exclude(**{record: None}).values(record)

    def cases(self) -> Q:
        reached = Q(*self._own_cases(), Among(F("pk"), self._granted("case")), _connector=Q.OR)
        if self.keeps_archive:
            # A restricted case reaches the archivists when it is closed, since they must then dispose of it.
            reached = Q(is_restricted=False) | ~Q(state=CaseState.OPEN) | reached
        return reached

    def documents(self) -> Q:
        # As a range, since PostgreSQL would answer an equality by gathering all that the user sees, even for one page.
        filings = Filing.objects.filter(document__gte=OuterRef("pk"), document__lte=OuterRef("pk"))
        in_reached_case = Exists(
            filings.filter(Exists(Case.objects.filter(self.cases(), pk=OuterRef("case"))))
        )
        return Q(in_reached_case) | self.documents_by_themselves()

    def documents_by_themselves(self) -> Q:
        """Those reached through no case."""
        loose = is_loose()
        if not self.keeps_archive:
            loose &= Q(*self._own_loose_documents(), _connector=Q.OR)
        granted = self._granted("document")
        return loose | Q(pk__in=granted) | Q(parent__in=granted)

    def document_ids(self) -> QuerySet[Any]:
        """Those of `documents`, gathered from indexes; some come twice. Not for an archivist."""
        granted = self._granted("document")
        others = [*(is_loose() & way for way in self._own_loose_documents()), Q(parent__in=granted)]
        filed = Filing.objects.filter(Among(F("case"), self.case_ids())).values("document")
        return filed.union(granted, *(Document.objects.filter(way).values("pk") for way in others), all=True)

    def case_ids(self) -> QuerySet[Any]:
        """Likewise, those of `cases`."""
        return self._granted("case").union(
            *(Case.objects.filter(way).values("pk") for way in self._own_cases()), all=True
        )


def is_loose() -> Q:
    """The condition that a document is in no case."""
    return Q(is_filed=False) & Q(~Exists(Filing.objects.filter(document=OuterRef("pk"))))


@remembered
def narrow_reach(user: User, depth: int = 0) -> Reach | None:
    """That of a user who sees so little that a list finds it sooner by gathering than by sifting."""
    if not READ_RECORDS.held_by(user) or AUDIT.held_by(user) or (reach := Reach(user)).keeps_archive:
        return None
    most = NARROW_WHEN_DEEP if depth >= DEEP else NARROW_REACH
    return None if reach.case_ids()[most : most + 1] else reach


def few_document_ids(user: User, depth: int) -> QuerySet[Any] | None:
    return reach.document_ids() if (reach := narrow_reach(user, depth)) else None


def listed_cases(user: User, depth: int) -> QuerySet[Case]:
    reach = narrow_reach(user, depth)
    return Case.objects.filter(Among(F("pk"), reach.case_ids())) if reach else visible_cases(user)


def listed_documents(user: User, depth: int) -> QuerySet[Document]:
    ids = few_document_ids(user, depth)
    return visible_documents(user) if ids is None else Document.objects.filter(Among(F("pk"), ids))


@remembered
def visible_cases(user: User) -> QuerySet[Case]:
    if not READ_RECORDS.held_by(user):
        return Case.objects.none()
    return Case.objects.all() if AUDIT.held_by(user) else Case.objects.filter(Reach(user).cases())


@remembered
def visible_documents(user: User) -> QuerySet[Document]:
    if not READ_RECORDS.held_by(user):
        return Document.objects.none()
    return Document.objects.all() if AUDIT.held_by(user) else Document.objects.filter(Reach(user).documents())


@remembered
def is_visible_case(user: User, field: str = "case") -> OneOf:
    """A condition on rows that name a case. `case__in=visible_cases(user)` would first read every case."""
    return OneOf(field, visible_cases(user))


@remembered
def is_visible_document(user: User, field: str = "document") -> OneOf:
    return OneOf(field, visible_documents(user))


def visible_files(user: User) -> QuerySet[DocumentFile]:
    return DocumentFile.objects.filter(is_visible_document(user))


@remembered
def workable_cases(user: User) -> QuerySet[Case]:
    """The cases that are the user's to work on, whatever their state."""
    if not WORK_ON_RECORDS.held_by(user):
        return Case.objects.none()
    return Case.objects.all() if user.is_system else Case.objects.filter(Reach(user, to_edit=True).cases())


@remembered
def workable_documents(user: User) -> QuerySet[Document]:
    if not WORK_ON_RECORDS.held_by(user):
        return Document.objects.none()
    every = Document.objects.all()
    return every if user.is_system else every.filter(Reach(user, to_edit=True).documents())


def workable_loose_documents(user: User) -> QuerySet[Document]:
    """Those of `workable_documents` that are in no case, found without asking about cases."""
    if not WORK_ON_RECORDS.held_by(user):
        return Document.objects.none()
    loose = Document.objects.filter(is_loose())
    return loose if user.is_system else loose.filter(Reach(user, to_edit=True).documents_by_themselves())


@remembered
def is_workable(user: User, record: Case | Document) -> bool:
    if isinstance(record, Document) and workable_cases(user).filter(filings__document=record.pk).exists():
        return True  # The usual way, and much the cheaper to ask about.
    rows = workable_cases(user) if isinstance(record, Case) else workable_documents(user)
    return rows.filter(pk=record.pk).exists()
