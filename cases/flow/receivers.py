"""Keeps dekretacje and akceptacje in step with documents, cases and people."""

from collections.abc import Sequence
from typing import Any

from django.db.models import Q
from django.dispatch import receiver
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cases import signals
from cases.flow.models import LIVE, Acceptance, AcceptanceStep, Assignment, AssignmentState, WaitingLetter
from cases.flow.services import accepting, ending, people
from cases.flow.services.assigning import refresh_waiting
from cases.mail.signals import document_sending
from cases.models import Case, Direction, Document
from office import audit, clock
from office.errors import Refused
from office.models import AuditEvent, User, Verdict
from office.signals import user_deactivated


@receiver(signals.document_described)
def note_arrival(document: Document, **kwargs: Any) -> None:
    refresh_waiting(document)


@receiver(signals.document_filed)
def note_filing(document: Document, **kwargs: Any) -> None:
    if document.direction == Direction.INCOMING:
        WaitingLetter.objects.filter(document=document).delete()


@receiver(signals.case_closing)
def settle_work(actor: User, case: Case, **kwargs: Any) -> None:
    pending = Acceptance.objects.filter(verdict=Verdict.PENDING, document__filings__case=case)
    if waiting := pending.select_related("document", "awaits").first():
        raise Refused(
            _("“%(title)s” still waits for the acceptance of %(person)s.")
            % {"title": waiting.document, "person": waiting.awaits}
        )
    ending.finish_with_case(actor, case)


@receiver(document_sending)
def stop_unaccepted(document: Document, **kwargs: Any) -> None:
    accepting.require_sendable(document)


@receiver(user_deactivated)
def hand_work_back(actor: User, user: User, **kwargs: Any) -> None:
    """Nothing may go on waiting for somebody who has left."""
    reason = _("The account of %(person)s has been deactivated.") % {"person": user}
    for assignment in Assignment.objects.filter(user=user, state__in=LIVE).order_by("-pk"):
        assignment.refresh_from_db()
        if assignment.state == AssignmentState.OPEN:
            ending.send_back(actor, assignment, reason)
    for acceptance in Acceptance.objects.filter(steps__approver=user, steps__verdict=Verdict.PENDING):
        accepting.call_off(actor, acceptance, reason)
        message = gettext_noop("%(person)s has deactivated somebody who was to accept your document.")
        people.tell(actor, [acceptance.requested_by], message, acceptance)


@receiver(signals.document_erasing)
def erase(documents: Sequence[Document], **kwargs: Any) -> None:
    """Who and when stay; what was said goes, with the letter or with the note that says the same."""
    WaitingLetter.objects.filter(document__in=documents).delete()
    of_letters = Assignment.objects.filter(document__in=documents)
    of_letters.filter(state__in=LIVE).update(state=AssignmentState.WITHDRAWN, ended_at=clock.now())
    of_letters.update(instructions="", remarks="")
    acceptances = Acceptance.objects.filter(document__in=documents)
    acceptances.filter(verdict=Verdict.PENDING).update(verdict=Verdict.WITHDRAWN, awaits=None)
    acceptances.update(content_digest="", title="", correspondent="", comment="")
    steps = AcceptanceStep.objects.filter(acceptance__in=acceptances)
    steps.filter(verdict=Verdict.PENDING).update(verdict=Verdict.WITHDRAWN)
    steps.update(remarks="")
    if alone := _notes_without_their_letters(documents):
        _erase_notes(alone)


def _notes_without_their_letters(documents: Sequence[Document]) -> list[Document]:
    going = {document.pk for document in documents}
    return [note for note in documents if note.parent_id and note.parent_id not in going]


def _erase_notes(notes: Sequence[Document]) -> None:
    assignments = Assignment.objects.filter(Q(note__in=notes) | Q(withdrawal_note__in=notes))
    steps = AcceptanceStep.objects.filter(note__in=notes)
    assignments.update(instructions="", remarks="")
    steps.update(remarks="")
    for model, ids in (
        (Assignment, assignments.values_list("pk", flat=True)),
        (Acceptance, steps.values_list("acceptance", flat=True)),
    ):
        subjects = [str(pk) for pk in ids]
        audit.erase_details(
            AuditEvent.objects.filter(subject_type=model._meta.label_lower, subject_id__in=subjects)
        )
