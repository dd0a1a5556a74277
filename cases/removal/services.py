"""The one procedure, besides disposal, by which a document leaves (poz. 1518 § 6 pkt 3 b-d)."""

from django.core.exceptions import PermissionDenied
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cases.models import CaseState, Document, DocumentFile
from cases.removal import events
from cases.removal.models import Ground, Removal
from cases.removal.selectors import APPROVE_REMOVAL, removals_to_decide
from cases.selectors.visibility import visible_documents
from cases.services.custody import require_in_custody
from cases.services.erasure import remove_document
from cases.services.filing import check_handle, require_kept
from cases.services.holds import require_unheld
from cases.services.lifecycle import require_reason
from office import approvals, audit
from office.changes import change, lock
from office.errors import Refused
from office.models import User, Verdict
from office.notices import notify
from office.rights import KEEP_ARCHIVE, WORK_ON_RECORDS
from office.selectors import holders_of


def require_removable(document: Document) -> None:
    """Checked when removal is asked for, and again when it is approved."""
    require_kept(document)
    for case in document.cases.exclude(state=CaseState.DESTROYED):
        require_in_custody(case)
        require_unheld(case)


def check_request(actor: User, document: Document) -> None:
    if not (KEEP_ARCHIVE.held_by(actor) and visible_documents(actor).filter(pk=document.pk).exists()):
        check_handle(actor, document)
    require_removable(document)
    if document.removals.filter(verdict=Verdict.PENDING).exists():
        raise Refused(_("Its removal has already been requested."))


def approvers_of(removal: Removal) -> list[User]:
    return [
        user
        for user in holders_of(APPROVE_REMOVAL)
        if removals_to_decide(user).filter(pk=removal.pk).exists()
    ]


def _tell(people: list[User], message: str, removal: Removal) -> None:
    notify(people, message, reverse("removals:detail", args=[removal.pk]), number=removal.pk)


@change()
def request_removal(
    actor: User, document: Document, *, ground: str, reason: str, legal_basis: str = ""
) -> Removal:
    check_request(actor, lock(document))
    require_reason(reason)
    if ground not in Ground.values:
        raise Refused(_("Choose one of the grounds."), field="ground")
    if ground == Ground.LAW and not legal_basis.strip():
        raise Refused(_("Name the provision, judgment or decision that requires it."), field="legal_basis")
    removal = Removal.objects.create(
        document=document,
        ground=ground,
        legal_basis=legal_basis,
        reason=reason,
        requested_by=actor,
        requested_by_name=str(actor),
        requested_by_post=actor.post,
    )
    if not (approvers := approvers_of(removal)):
        raise Refused(
            _(
                "Nobody else could approve this: it takes a head of the unit or an archivist who can see "
                "the document. If the case is restricted, share it with one first."
            )
        )
    audit.record(
        actor, events.REMOVAL_REQUESTED, removal, ground=ground, legal_basis=legal_basis, reason=reason
    )
    _tell(approvers, gettext_noop("Request for removal no. %(number)s awaits your decision."), removal)
    return removal


def check_decide(actor: User, removal: Removal) -> None:
    APPROVE_REMOVAL.require(actor)
    approvals.require_second_person(actor, removal)
    if not removals_to_decide(actor).filter(pk=removal.pk).exists():
        raise PermissionDenied(
            _("Only an archivist, or the head of the unit while the case is open, can decide this.")
        )


def check_approve(actor: User, removal: Removal) -> None:
    check_decide(actor, removal)
    require_removable(removal.document)


@change()
def approve(actor: User, removal: Removal, *, remarks: str = "") -> None:
    """Erases at once, and for good."""
    check_approve(actor, lock(removal))
    document = lock(removal.document)
    removal.file_count = DocumentFile.objects.filter(
        Q(document=document) | Q(document__in=document.annotations.all())
    ).count()
    approvals.decide(actor, removal, Verdict.APPROVED, remarks)
    remove_document(actor, document)
    # After the erasure, which empties the details of all earlier events.
    audit.record(
        actor,
        events.REMOVAL_APPROVED,
        removal,
        ground=removal.ground,
        legal_basis=removal.legal_basis,
        reason=removal.reason,
        requested_by_name=removal.requested_by_name,
        remarks=remarks,
    )
    _tell(
        [removal.requested_by],
        gettext_noop("Request for removal no. %(number)s has been carried out."),
        removal,
    )


@change()
def reject(actor: User, removal: Removal, *, remarks: str) -> None:
    check_decide(actor, lock(removal))
    approvals.decide(actor, removal, Verdict.REJECTED, remarks)
    audit.record(actor, events.REMOVAL_REJECTED, removal, remarks=remarks)
    _tell(
        [removal.requested_by], gettext_noop("Request for removal no. %(number)s has been refused."), removal
    )


def check_withdraw(actor: User, removal: Removal) -> None:
    WORK_ON_RECORDS.require(actor)
    approvals.require_pending(removal)
    if removal.requested_by not in actor.acts_for:
        raise PermissionDenied(_("Only the person who asked can withdraw the request."))


@change()
def withdraw(actor: User, removal: Removal) -> None:
    check_withdraw(actor, lock(removal))
    approvals.decide(actor, removal, Verdict.WITHDRAWN)
    audit.record(actor, events.REMOVAL_WITHDRAWN, removal)
