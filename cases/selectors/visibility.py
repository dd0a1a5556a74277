"""What a user may see and work on. Every list, count, search and download starts here."""

from django.db.models import Exists, OuterRef, Q, QuerySet

from cases.models import Case, CaseState, Document, DocumentFile, Filing, Grant
from office import clock
from office.models import User
from office.rights import AUDIT, KEEP_ARCHIVE, READ_RECORDS, WORK_ON_RECORDS
from office.selectors import units_led_by, units_of


class Reach:
    """A user's people, units and grants, as conditions on cases and documents."""

    def __init__(self, user: User, *, to_edit: bool = False) -> None:
        self.people = [person.pk for person in user.acts_for]
        self.units, self.led_units = units_of(user), units_led_by(user)
        grants = Grant.objects.filter(Q(user__in=self.people) | Q(unit__in=self.units))
        grants = grants.filter(Q(expires_on=None) | Q(expires_on__gte=clock.today()))
        self.grants = grants.filter(can_edit=True) if to_edit else grants
        self.keeps_archive = KEEP_ARCHIVE.held_by(user) and not to_edit

    def cases(self) -> Q:
        reached = (
            Q(clerk__in=self.people)
            | Q(unit__in=self.units, is_restricted=False)
            | Q(unit__in=self.led_units)
            | Q(pk__in=self.grants.exclude(case=None).values("case"))
        )
        if self.keeps_archive:
            # A restricted case reaches the archivists when it is closed, since they must then dispose of it.
            reached |= Q(is_restricted=False) | ~Q(state=CaseState.OPEN)
        return reached

    def documents(self) -> Q:
        filings = Filing.objects.filter(document=OuterRef("pk"))
        in_reached_case = Exists(Case.objects.filter(self.cases(), filings__document=OuterRef("pk")))
        loose = Q(~Exists(filings))
        if not self.keeps_archive:
            loose &= Q(registered_by__in=self.people) | Q(unit__in=self.units | self.led_units)
        granted = self.grants.exclude(document=None).values("document")
        return Q(in_reached_case) | loose | Q(pk__in=granted) | Q(parent__in=granted)


def visible_cases(user: User) -> QuerySet[Case]:
    if not READ_RECORDS.held_by(user):
        return Case.objects.none()
    return Case.objects.all() if AUDIT.held_by(user) else Case.objects.filter(Reach(user).cases())


def visible_documents(user: User) -> QuerySet[Document]:
    if not READ_RECORDS.held_by(user):
        return Document.objects.none()
    return Document.objects.all() if AUDIT.held_by(user) else Document.objects.filter(Reach(user).documents())


def visible_files(user: User) -> QuerySet[DocumentFile]:
    return DocumentFile.objects.filter(Exists(visible_documents(user).filter(pk=OuterRef("document"))))


def workable_cases(user: User) -> QuerySet[Case]:
    """The cases that are the user's to work on, whatever their state."""
    if not WORK_ON_RECORDS.held_by(user):
        return Case.objects.none()
    return Case.objects.all() if user.is_system else Case.objects.filter(Reach(user, to_edit=True).cases())


def workable_documents(user: User) -> QuerySet[Document]:
    if not WORK_ON_RECORDS.held_by(user):
        return Document.objects.none()
    every = Document.objects.all()
    return every if user.is_system else every.filter(Reach(user, to_edit=True).documents())
