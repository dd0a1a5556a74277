"""Which records a transfer holds, and which it may take."""

from datetime import date

from django.db.models import F, Q, QuerySet

from cases.models import Case, CaseState, DueAction
from cases.retention import TRANSFER_TERMS
from cases.selectors.due import with_proposals
from cases.selectors.visibility import visible_cases
from office import clock
from office.models import User
from transfer.models import PaperKind, Transfer, TransferPaper, TransferState

SPIS_ORDER = ("unit_symbol", "class_symbol", "year", "number", "pk")


def cases_of(transfer: Transfer) -> QuerySet[Case]:
    return Case.objects.filter(transfer_item__transfer=transfer)


def unlisted(cases: QuerySet[Case]) -> QuerySet[Case]:
    """Those that the body holds, and that are in no transfer."""
    return cases.filter(state__in=(CaseState.OPEN, CaseState.CLOSED), is_frozen=False, transfer_item=None)


def due_for_transfer(by: date | None = None) -> Q:
    return Q(due_action=DueAction.TRANSFER, due_from__lte=max(by or date.min, clock.today()))


def waiting_for_transfer(user: User) -> QuerySet[Case]:
    return unlisted(visible_cases(user)).filter(due_for_transfer())


def past_the_statutory_term(medium: str) -> Q:
    """Archival records, whatever term was agreed for them."""
    end = date(clock.today().year - TRANSFER_TERMS[medium], 1, 1)
    return Q(category="A", state=CaseState.CLOSED, closed_on__lt=end) & ~Q(latest_document_on__gte=end)


def belonging_in(transfer: Transfer) -> Q:
    """The condition that a record may go with this transfer, which need not be saved."""
    if not transfer.is_for_archive:
        # Poz. 1518 § 16 ust. 1: a successor gets no archival records whose term has passed.
        undecided = Q(category="") | Q(pk__in=with_proposals(Case.objects.all()).values("pk"))
        too_old = due_for_transfer() | past_the_statutory_term(transfer.medium)
        # Every archivist can read a package, and none may read a restricted case until it is closed.
        readable = Q(state=CaseState.CLOSED) | Q(state=CaseState.OPEN, is_restricted=False)
        fits = readable & ~too_old & ~undecided
    elif transfer.winding_up_id:
        fits = Q(state=CaseState.CLOSED, category="A")
    else:
        fits = due_for_transfer(transfer.due_by)
    return fits & Q(medium=transfer.medium)


def changed_cases(transfer: Transfer) -> QuerySet[Case]:
    """Those that changed since the last build began."""
    return Case.objects.filter(~Q(revision=F("transfer_item__revision")), transfer_item__transfer=transfer)


def is_stale(transfer: Transfer) -> bool:
    """A sent transfer never is: its cases are frozen."""
    is_built = transfer.state in (TransferState.READY, TransferState.REJECTED) or (
        transfer.state == TransferState.DRAFT and bool(transfer.sha256)
    )
    return is_built and changed_cases(transfer).exists()


def paper_of(transfer: Transfer, kind: PaperKind) -> TransferPaper | None:
    return transfer.papers.filter(kind=kind).select_related("stored").first()


def papers_in_order(transfer: Transfer) -> list[TransferPaper]:
    return sorted(transfer.papers.all(), key=lambda paper: (PaperKind.values.index(paper.kind), paper.pk))


def overdue() -> QuerySet[Transfer]:
    return Transfer.objects.filter(state=TransferState.HANDED_OVER, confirmation_due_on__lt=clock.today())
