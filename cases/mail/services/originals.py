"""The skład chronologiczny (instrukcja kancelaryjna § 17 and § 20-23)."""

from datetime import date

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from cases.mail import events
from cases.mail.models import Fate, Original, PaperStore
from cases.models import CaseState, Document
from cases.selectors.visibility import visible_documents
from cases.services.filing import check_handle
from cases.services.holds import require_unheld
from cases.services.lifecycle import require_reason
from formats.text import single_line
from office import audit, clock
from office.changes import change, lock, next_number
from office.errors import Refused
from office.models import User
from office.rights import KEEP_ARCHIVE, WORK_ON_RECORDS
from office.selectors import units_of

FIRST_STORE = "Skład chronologiczny"


def _first_store() -> PaperStore:
    return PaperStore.objects.order_by("pk").first() or PaperStore.objects.create(name=FIRST_STORE)


@change()
def add_store(actor: User, *, name: str) -> PaperStore:
    KEEP_ARCHIVE.require(actor)
    if not (name := single_line(name)) or PaperStore.objects.filter(name=name).exists():
        raise Refused(_("Give a name that is not yet on the list."), field="name")
    store = PaperStore.objects.create(name=name)
    audit.record(actor, events.STORE_ADDED, store, name=name)
    return store


def _take_place(actor: User, original: Original, section: str, store: PaperStore) -> Original:
    original.store, original.section, original.year = store, section, clock.today().year
    original.number = next_number(f"paper:{store.pk}:{section}:{original.year}")
    original.archived_on = None
    original.save()
    audit.record(actor, events.ORIGINAL_SHELVED, original, shelved_as=original.place)
    return original


def put_away(actor: User, document: Document, section: str, store: PaperStore | None) -> Original:
    """Inside a change whose service has checked who may."""
    original = Original(document=document, unit=actor.unit, registered_by=actor)
    return _take_place(actor, original, section, store or _first_store())


def check_shelve(actor: User, document: Document) -> None:
    check_handle(actor, document)
    if document.parent_id or Original.objects.filter(document=document).exists():
        raise Refused(_("The paper already has its place."))


@change()
def shelve(actor: User, document: Document, *, section: str, store: PaperStore | None = None) -> Original:
    check_shelve(actor, lock(document))
    return put_away(actor, document, section, store)


def _check_keep(actor: User, original: Original) -> None:
    WORK_ON_RECORDS.require(actor)
    is_keeper = original.unit_id in units_of(actor) and not original.archived_on
    if not (KEEP_ARCHIVE.held_by(actor) or is_keeper):
        raise PermissionDenied(_("Only the unit that keeps this paper, or an archivist, can do this."))
    if original.left_on:
        raise Refused(_("The paper is no longer in the store."))


def check_on_shelf(actor: User, original: Original) -> None:
    _check_keep(actor, original)
    if original.borrower_id:
        raise Refused(_("It is on loan."))


@change()
def move(actor: User, original: Original, *, section: str, store: PaperStore | None = None) -> None:
    """To the end of another part or store, as after it has been scanned in full."""
    check_on_shelf(actor, lock(original))
    if (section, store or original.store) == (original.section, original.store):
        raise Refused(_("The paper is already there."), field="section")
    _take_place(actor, original, section, store or original.store)


@change()
def lend(actor: User, original: Original, *, borrower: User, return_by: date) -> None:
    check_on_shelf(actor, lock(original))
    if (
        original.awaits_destruction
        or not visible_documents(borrower).filter(pk=original.document_id).exists()
    ):
        raise Refused(_("This person may not read the document."), field="borrower")
    if return_by < clock.today():
        raise Refused(_("The date cannot be in the past."), field="return_by")
    original.borrower, original.return_by = borrower, return_by
    original.save()
    audit.record(actor, events.ORIGINAL_LENT, original, borrower=borrower, return_by=return_by)


def check_take_back(actor: User, original: Original) -> None:
    _check_keep(actor, original)
    if not original.borrower_id:
        raise Refused(_("The paper is not on loan."))


@change()
def take_back(actor: User, original: Original) -> None:
    check_take_back(actor, lock(original))
    audit.record(actor, events.ORIGINAL_RETURNED, original, borrower=original.borrower)
    original.borrower = original.return_by = None
    original.save()


def fate_of(original: Original) -> Fate:
    """The paper follows its record, so it cannot be noted as destroyed while the record lives."""
    if original.awaits_destruction:
        return Fate.DESTROYED
    is_transferred = original.document.cases.filter(state=CaseState.TRANSFERRED).exists()
    return Fate.TRANSFERRED if is_transferred else Fate.WITHDRAWN


@change()
def release(actor: User, original: Original, *, reason: str = "") -> None:
    check_on_shelf(actor, lock(original))
    original.fate = fate_of(original)
    if original.fate == Fate.WITHDRAWN:
        require_reason(reason)
        for case in original.document.cases.all():
            require_unheld(case)
    # Nothing would erase a reason that is given after the record was.
    kept_reason = "" if original.awaits_destruction else reason
    original.left_on, original.awaits_destruction = clock.today(), False
    original.save()
    audit.record(actor, events.ORIGINAL_RELEASED, original, fate=original.fate, reason=kept_reason)
