"""Akceptacja, in one or more steps (instrukcja kancelaryjna § 31-34)."""

from collections.abc import Sequence
from datetime import date

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cases.flow import events
from cases.flow.models import Acceptance, AcceptanceStep
from cases.flow.selectors import content_digest
from cases.flow.services import notes, people
from cases.models import CaseState, Document
from cases.selectors.documents import cases_holding, earlier_versions
from cases.services.access import give_access
from cases.services.documents import receiving_files, save_metadata
from cases.services.filing import check_handle
from formats.metadata.model import Creator, EventDate
from formats.metadata.values import MAX_ITEMS
from office import approvals, audit, clock
from office.changes import change, lock
from office.errors import Conflict, Refused
from office.models import User, Verdict
from office.rights import WORK_ON_RECORDS
from office.store import Upload

MAX_STEPS = 10
KIND = "Akceptacja"


def check_request(actor: User, document: Document) -> None:
    check_handle(actor, document)
    notes.check_takes_notes(document)
    people.require_may_show(actor, document)
    if not document.files.exists():
        raise Refused(_("There is nothing to accept: the document has no file."))
    if document.acceptances.filter(verdict=Verdict.PENDING).exists():
        raise Refused(_("The document is already waiting for acceptance."))


@change()
def request_acceptance(
    actor: User,
    document: Document,
    *,
    approvers: Sequence[User],
    comment: str = "",
    deadline: date | None = None,
) -> Acceptance:
    """`approvers` decide one after another. Somebody who signs their own letters names themselves."""
    check_request(actor, lock(document))
    if not 0 < len(approvers) <= MAX_STEPS or len(set(approvers)) < len(approvers):
        raise Refused(
            _("Choose from 1 to %(limit)s people, each of them once.") % {"limit": MAX_STEPS},
            field="approvers",
        )
    people.require_not_past(deadline)
    acceptance = Acceptance.objects.create(
        document=document,
        content_digest=content_digest(document),
        title=document.title,
        correspondent=document.correspondent,
        requested_by=actor,
        comment=comment,
        deadline=deadline,
    )
    for position, approver in enumerate(approvers, 1):
        people.require_colleague(lock(approver), "approvers")
        acceptance.steps.create(
            position=position, approver=approver, approver_name=str(approver), requested_by=actor
        )
    names = [str(approver) for approver in approvers]
    audit.record(
        actor, events.ACCEPTANCE_REQUESTED, acceptance, approvers=names, comment=comment, deadline=deadline
    )
    _turn_to(actor, acceptance, approvers[0])
    return acceptance


def _turn_to(actor: User, acceptance: Acceptance, approver: User) -> None:
    people.drop_access(actor, acceptance)
    acceptance.awaits, acceptance.grant = approver, give_access(actor, acceptance.document, user=approver)
    acceptance.save()
    people.tell(
        actor, [approver], gettext_noop("A document from %(person)s awaits your acceptance."), acceptance
    )


def _conclude(actor: User, acceptance: Acceptance, verdict: str) -> None:
    people.drop_access(actor, acceptance)
    acceptance.verdict, acceptance.awaits = verdict, None
    acceptance.save()
    acceptance.steps.filter(verdict=Verdict.PENDING).update(verdict=Verdict.WITHDRAWN)


def _require_pending(acceptance: Acceptance) -> None:
    if not acceptance.is_pending:
        raise Refused(_("This has already been decided."))


def check_decide(actor: User, acceptance: Acceptance) -> None:
    WORK_ON_RECORDS.require(actor)
    _require_pending(acceptance)
    if acceptance.awaits not in actor.acts_for:
        raise PermissionDenied(_("It is somebody else's turn to decide."))
    if actor != acceptance.awaits and actor.pk == acceptance.requested_by_id:
        raise PermissionDenied(_("Somebody other than the person who asked must decide."))
    notes.check_takes_notes(acceptance.document)


def _decide(
    actor: User, acceptance: Acceptance, verdict: str, remarks: str, signed: Sequence[Upload]
) -> None:
    check_decide(actor, acceptance)
    document, steps = acceptance.document, list(acceptance.steps.all())
    step = next(step for step in steps if step.approver == acceptance.awaits)
    absent = None if actor == step.approver else step.approver
    is_given = verdict == Verdict.APPROVED
    heading, place = KIND if is_given else "Odmowa akceptacji", f"{step.position}/{len(steps)}"
    lines = [
        ("Akceptuje" if is_given else "Odmawia", notes.signed(actor, absent)),
        ("Stopień", place),
        ("Uwagi", remarks),
        ("Adresat lub nadawca", document.correspondent),
    ]
    note = notes.note_file("akceptacja.txt" if is_given else "odmowa.txt", heading, document, lines)
    with receiving_files([note, *signed]) as files, change():
        check_decide(actor, lock(acceptance))
        if acceptance.awaits != step.approver:
            raise Conflict(_("This has already been decided."))
        if is_given and (
            content_digest(lock(document)) != acceptance.content_digest or acceptance.is_outdated
        ):
            raise Refused(
                _("The document has changed since it was sent for acceptance. It must be sent again.")
            )
        approvals.decide(actor, lock(step), verdict, remarks)
        step.note = notes.add_note(
            actor, document, files, kind=KIND, title=f"{heading}: {actor}", relation="odnosiSieDo"
        )
        step.save()
        audit.record(
            actor,
            events.ACCEPTED if is_given else events.ACCEPTANCE_REFUSED,
            acceptance,
            acceptance_step=place,
            in_place_of=absent,
            remarks=remarks,
            content_digest=acceptance.content_digest,
        )
        _go_on(actor, acceptance, verdict, steps[step.position :])


def _go_on(actor: User, acceptance: Acceptance, verdict: str, left: Sequence[AcceptanceStep]) -> None:
    if verdict == Verdict.APPROVED and left:
        _turn_to(actor, acceptance, left[0].approver)
        return
    _conclude(actor, acceptance, verdict)
    if verdict == Verdict.APPROVED:
        _write_into_metadata(actor, acceptance)
        message = gettext_noop("%(person)s has accepted your document.")
    else:
        message = gettext_noop("%(person)s has refused to accept your document.")
    people.tell(actor, [acceptance.requested_by], message, acceptance)


def _write_into_metadata(actor: User, acceptance: Acceptance) -> None:
    """Poz. 1517 § 2 ust. 2 pkt 2 counts those who accept a document among its creators."""
    document = lock(acceptance.document)
    if any(case.state not in (CaseState.OPEN, CaseState.DESTROYED) for case in cases_holding(document)):
        return  # A closed case does not change; the notes in the open one tell the same.
    entered = document.entered()
    creators = [
        Creator(role="zatwierdzil", party=creator.party)
        for step in acceptance.steps.all()
        if step.note and step.note.is_kept
        for creator in step.note.entered().creators[:1]
    ]
    accepted = EventDate(type="zaakceptowany", on=clock.today().isoformat())
    added = {
        "creators": [*entered.creators, *(new for new in creators if new not in entered.creators)][
            :MAX_ITEMS
        ],
        "dates": [*(event for event in entered.dates if event != accepted), accepted][:MAX_ITEMS],
    }
    save_metadata(actor, document, entered.model_copy(update=added))


def accept(
    actor: User, acceptance: Acceptance, *, remarks: str = "", signature: Upload | None = None
) -> None:
    """`signature` is what the approver's own signing program made; it is kept with the note."""
    _decide(actor, acceptance, Verdict.APPROVED, remarks, [signature] if signature else [])


def reject(actor: User, acceptance: Acceptance, *, remarks: str) -> None:
    _decide(actor, acceptance, Verdict.REJECTED, remarks, [])


def require_sendable(document: Document) -> None:
    """Not every letter needs acceptance. One that was put up for it, in any version, leaves only as accepted."""
    decided = Acceptance.objects.exclude(verdict=Verdict.WITHDRAWN)
    latest = decided.filter(document=document).order_by("pk").last()
    if latest is None:
        if decided.filter(document__in=earlier_versions(document)).exists():
            raise Refused(_("An earlier version went for acceptance, so this one must be accepted too."))
    elif latest.is_pending:
        raise Refused(_("The document is still waiting for acceptance."))
    elif latest.verdict == Verdict.REJECTED:
        raise Refused(_("Acceptance of this document was refused."))
    elif latest.is_outdated:
        raise Refused(_("The document has changed since it was sent for acceptance. It must be sent again."))


def check_withdraw(actor: User, acceptance: Acceptance) -> None:
    WORK_ON_RECORDS.require(actor)
    _require_pending(acceptance)
    if not people.speaks_for(actor, acceptance.requested_by):
        raise PermissionDenied(_("Only the person who asked can withdraw the request."))


def call_off(actor: User, acceptance: Acceptance, reason: str) -> None:
    """Inside a change whose service has checked who may."""
    _conclude(actor, acceptance, Verdict.WITHDRAWN)
    audit.record(actor, events.ACCEPTANCE_WITHDRAWN, acceptance, reason=reason)


@change()
def withdraw(actor: User, acceptance: Acceptance, *, reason: str = "") -> None:
    check_withdraw(actor, lock(acceptance))
    call_off(actor, acceptance, reason)
