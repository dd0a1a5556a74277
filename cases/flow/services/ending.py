"""Opening a dekretacja, and the three ways in which it ends."""

from django.core.exceptions import PermissionDenied
from django.db.models import Q
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cases.flow import events
from cases.flow.models import LIVE, Assignment, AssignmentState, Purpose
from cases.flow.selectors import held_by
from cases.flow.services import notes, people
from cases.flow.services.assigning import (
    KIND,
    RELATION,
    holders_of_assignment,
    in_place_of,
    refresh_waiting,
    require_holder,
    require_live,
)
from cases.models import Case, Document, LinkKind
from cases.services.documents import receiving_files
from cases.services.lifecycle import require_reason
from office import audit, clock
from office.changes import change, lock
from office.errors import Refused
from office.models import User
from office.rights import WORK_ON_RECORDS

EVENTS: dict[str, audit.Event] = {
    AssignmentState.DONE: events.ASSIGNMENT_DONE,
    AssignmentState.RETURNED: events.ASSIGNMENT_RETURNED,
    AssignmentState.WITHDRAWN: events.ASSIGNMENT_WITHDRAWN,
}


def check_hold_open(actor: User, assignment: Assignment) -> None:
    require_holder(actor, assignment)
    require_live(assignment)
    if assignment.state == AssignmentState.PASSED_ON:
        raise Refused(_("This assignment has been passed on, and ends with the further one."))


@change()
def acknowledge(actor: User, assignment: Assignment) -> None:
    """It is no longer new."""
    require_holder(actor, lock(assignment))
    if assignment.is_new:
        assignment.seen_at = clock.now()
        assignment.save()
        audit.record(actor, events.ASSIGNMENT_SEEN, assignment, in_place_of=in_place_of(actor, assignment))


def _end(actor: User, assignment: Assignment, state: str, remarks: str = "") -> None:
    assignment.state, assignment.remarks = state, remarks
    assignment.ended_at, assignment.ended_by_name = clock.now(), str(actor)
    people.drop_access(actor, assignment)
    assignment.save()
    audit.record(
        actor,
        EVENTS[state],
        assignment,
        assignee_name=assignment.assignee_name,
        remarks=remarks,
        in_place_of=in_place_of(actor, assignment),
    )


def end(actor: User, assignment: Assignment, state: str, remarks: str = "") -> None:
    """End a locked, live assignment, and carry that up to those that it passed on."""
    _end(actor, assignment, state, remarks)
    above = assignment.parent and lock(assignment.parent)
    while above and above.state == AssignmentState.PASSED_ON:
        states = set(above.further.filter(purpose=above.purpose).values_list("state", flat=True))
        if not states.isdisjoint(LIVE):
            break
        is_done = AssignmentState.DONE in states
        if is_done or (above.user and not above.user.is_active):
            above.state = AssignmentState.DONE if is_done else AssignmentState.RETURNED
            above.ended_at, above.ended_by_name = clock.now(), str(actor)
            people.drop_access(actor, above)
        else:
            above.state, above.seen_at = AssignmentState.OPEN, None
        above.save()
        above = above.parent and lock(above.parent)
    refresh_waiting(assignment.document)


def check_finish(actor: User, assignment: Assignment) -> None:
    check_hold_open(actor, assignment)
    if assignment.purpose == Purpose.LEAD and not assignment.document.filings.exists():
        raise Refused(_("First put the document in a case, or give it a class."))


@change()
def finish(actor: User, assignment: Assignment, *, remarks: str = "") -> None:
    check_finish(actor, lock(assignment))
    end(actor, assignment, AssignmentState.DONE, remarks)


def send_back(actor: User, assignment: Assignment, reason: str) -> None:
    end(actor, assignment, AssignmentState.RETURNED, reason)
    people.tell(
        actor, [assignment.assigned_by], gettext_noop("%(person)s has returned your assignment."), assignment
    )


@change()
def give_back(actor: User, assignment: Assignment, *, reason: str) -> None:
    """The assignee cannot correct a wrong dekretacja, only return it to its author."""
    check_hold_open(actor, lock(assignment))
    require_reason(reason)
    send_back(actor, assignment, reason)


def check_withdraw(actor: User, assignment: Assignment) -> None:
    WORK_ON_RECORDS.require(actor)
    if not people.speaks_for(actor, assignment.assigned_by):
        raise PermissionDenied(_("Only the author of an assignment can withdraw it."))
    require_live(assignment)


def _withdraw_further(actor: User, assignment: Assignment, reason: str, note: Document | None) -> None:
    for further in assignment.further.all():
        _withdraw_further(actor, further, reason, note)
        if further.is_live:
            further.withdrawal_note = note
            _end(actor, further, AssignmentState.WITHDRAWN, reason)


def withdraw(actor: User, assignment: Assignment, *, reason: str) -> None:
    """The first note stays in the records, and a second one says that it no longer holds."""
    check_withdraw(actor, assignment)
    require_reason(reason)
    document, title = assignment.document, "Wycofanie dekretacji"
    lines = [
        ("Wycofuje", notes.signed(actor)),
        ("Dekretacja", f"{assignment.assignee_name} ({assignment.note.identifier})"),
        ("Powód", reason),
    ]
    with receiving_files([notes.note_file("wycofanie.txt", title, document, lines)]) as files, change():
        check_withdraw(actor, lock(assignment))
        if notes.takes_notes(lock(document)):
            title = f"{title}: {assignment.assignee_name}"
            assignment.withdrawal_note = notes.add_note(
                actor, document, files, kind=KIND, title=title, relation=RELATION
            )
        _withdraw_further(actor, assignment, reason, assignment.withdrawal_note)
        end(actor, assignment, AssignmentState.WITHDRAWN, reason)


def finish_with_case(actor: User, case: Case) -> None:
    """Closing a case carries out what its own people were assigned. Another unit's work goes on."""
    own = held_by(actor)
    if case.clerk_id:
        own |= Q(user=case.clerk_id)
    if case.unit_id:
        own |= Q(unit=case.unit_id)
    waiting = Assignment.objects.filter(own, state=AssignmentState.OPEN, document__filings__case=case)
    # A case that is closed because it passed to another unit is not settled.
    going_on = Case.objects.filter(
        state="open", earlier_links__earlier=case, earlier_links__kind=LinkKind.REORGANISATION
    )
    for assignment in waiting.exclude(document__cases__in=going_on).order_by("pk"):
        holders = holders_of_assignment(assignment)
        # The letter may also be the matter of another open case of theirs.
        if not assignment.document.cases.filter(state="open", clerk__in=holders).exclude(pk=case.pk).exists():
            end(actor, assignment, AssignmentState.DONE)
