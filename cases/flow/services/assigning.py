"""Making a dekretacja, and passing it on (instrukcja kancelaryjna § 24 and § 25)."""

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from datetime import date

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cases.flow import events
from cases.flow.models import LIVE, Assignment, AssignmentState, Purpose, WaitingLetter
from cases.flow.selectors import held_by
from cases.flow.services import notes, people
from cases.models import Direction, Document, DocumentFile
from cases.services.access import give_access
from cases.services.documents import receiving_files
from cases.services.filing import check_handle
from formats.metadata.parties import Division, Party
from formats.text import multi_line
from office import audit, clock
from office.changes import change, lock
from office.errors import Conflict, Refused
from office.models import Unit, User
from office.rights import WORK_ON_RECORDS
from office.selectors import body_as_party, user_as_party
from office.store import Upload

MAX_DEPTH = 20
MAX_AT_ONCE = 50
KIND = "Dekretacja"
RELATION = "jestDekretacja"


@dataclass(frozen=True)
class Order:
    """What a dekretacja says. A blank purpose or deadline is worked out from the assignments before it."""

    user: User | None
    unit: Unit | None
    purpose: str
    instructions: str
    deadline: date | None
    parent: Assignment | None = None

    @property
    def assignee(self) -> str:
        return str(self.user or self.unit)

    def party(self) -> Party:
        if self.user:
            return user_as_party(self.user)
        return body_as_party().model_copy(
            update={"units": [Division(name=self.unit.name)] if self.unit else []}
        )


def workers_of(unit: Unit) -> list[User]:
    return [member for member in unit.members.filter(is_active=True) if WORK_ON_RECORDS.held_by(member)]


def holders_of_assignment(assignment: Assignment) -> list[User]:
    return workers_of(assignment.unit) if assignment.unit else list(filter(None, [assignment.user]))


def require_holder(actor: User, assignment: Assignment) -> None:
    WORK_ON_RECORDS.require(actor)
    if not Assignment.objects.filter(held_by(actor), pk=assignment.pk).exists():
        raise PermissionDenied(_("This assignment is somebody else's."))


def require_live(assignment: Assignment) -> None:
    if not assignment.is_live:
        raise Refused(_("This assignment has already ended."))


def received_by(actor: User, document: Document) -> Assignment | None:
    """The assignment, if any, by which somebody else put the document in the actor's hands."""
    held = document.assignments.filter(held_by(actor), state__in=LIVE).exclude(assigned_by=actor)
    held = held.order_by("-pk")
    return held.filter(purpose=Purpose.LEAD).first() or held.first()


def check_assign(actor: User, document: Document) -> None:
    check_handle(actor, document)
    notes.check_takes_notes(document)
    if not received_by(actor, document):
        people.require_may_show(actor, document)


def check_pass_on(actor: User, assignment: Assignment) -> None:
    require_holder(actor, assignment)
    require_live(assignment)
    notes.check_takes_notes(assignment.document)


def usual_purpose(document: Document, parent: Assignment | None) -> str:
    """There is one lead (§ 25); whoever comes after them co-operates."""
    if parent and parent.purpose != Purpose.LEAD:
        return parent.purpose
    leads = document.assignments.filter(purpose=Purpose.LEAD, state__in=LIVE, parent=parent)
    return Purpose.COOPERATION if leads.exists() else Purpose.LEAD


def _require_assignee(order: Order) -> None:
    if (order.user is None) == (order.unit is None):
        raise Refused(_("Choose either a person or a unit."), field="user")
    if order.user:
        people.require_colleague(order.user, "user")
    if order.unit and not (order.unit.is_working and workers_of(order.unit)):
        raise Refused(_("Nobody in this unit works on cases."), field="unit")


def _checked(actor: User, document: Document, order: Order) -> Order:
    """The order as it applies to this document, or a refusal."""
    if order.parent:
        check_pass_on(actor, order.parent)
    else:
        check_assign(actor, document)
    parent = order.parent or received_by(actor, document)
    _require_assignee(order)
    if not (parent and order.user and parent.unit_id and order.user.unit_id == parent.unit_id):
        people.require_may_show(actor, document)
    if document.assignments.filter(state=AssignmentState.OPEN, user=order.user, unit=order.unit).exists():
        raise Refused(_("%(person)s already has this document to work on.") % {"person": order.assignee})
    usual = usual_purpose(document, parent)
    if order.purpose == Purpose.LEAD and usual != Purpose.LEAD:
        raise Refused(_("Somebody else is to settle it. Only one assignment can lead."), field="purpose")
    if not (parent and order.deadline == parent.deadline):
        people.require_not_past(order.deadline)
    if parent and parent.depth >= MAX_DEPTH:
        raise Refused(_("The document has been passed on too many times. Return it instead."))
    if parent and parent.deadline and order.deadline and order.deadline > parent.deadline:
        raise Refused(
            _("A further assignment cannot put off the deadline, which is %(day)s.")
            % {"day": f"{parent.deadline:%d.%m.%Y}"},
            field="deadline",
        )
    deadline = order.deadline or (parent.deadline if parent else None)
    return replace(order, parent=parent, purpose=order.purpose or usual, deadline=deadline)


def in_place_of(actor: User, assignment: Assignment | None) -> User | None:
    """The absent colleague whose assignment the actor handles."""
    absent = assignment.user if assignment else None
    return absent if absent in actor.acts_for[1:] else None


def _note_file(actor: User, document: Document, order: Order) -> Upload:
    with translation.override("pl"):
        lines = [
            ("Dekretuje", notes.signed(actor, in_place_of(actor, order.parent))),
            ("Otrzymuje", notes.signed(order.user) if order.user else order.unit),
            ("Tryb", str(Purpose(order.purpose).label)),
            ("Termin", order.deadline and f"{order.deadline:%d.%m.%Y}"),
            ("Dyspozycja", order.instructions),
            ("Dalsza do dekretacji", order.parent and order.parent.note.identifier),
        ]
    return notes.note_file("dekretacja.txt", KIND, document, lines)


def _make(actor: User, document: Document, order: Order, files: Sequence[DocumentFile]) -> Assignment:
    title = f"{KIND}: {order.assignee}"
    assignment = Assignment.objects.create(
        document=document,
        note=notes.add_note(
            actor, document, files, kind=KIND, title=title, relation=RELATION, addressee=order.party()
        ),
        parent=order.parent,
        depth=order.parent.depth + 1 if order.parent else 0,
        user=order.user,
        unit=order.unit,
        purpose=order.purpose,
        instructions=order.instructions,
        deadline=order.deadline,
        assigned_by=actor,
        assignee_name=order.assignee,
        assigned_by_name=str(actor),
        assigned_by_post=actor.post,
        seen_at=clock.now() if order.user == actor else None,
        grant=give_access(
            actor, document, user=order.user, unit=order.unit, can_edit=order.purpose != Purpose.INFORMATION
        ),
    )
    if (parent := order.parent) and parent.purpose == order.purpose:
        parent.state, parent.seen_at = AssignmentState.PASSED_ON, parent.seen_at or clock.now()
        parent.save()
    audit.record(
        actor,
        events.ASSIGNED,
        assignment,
        assignee_name=order.assignee,
        purpose=order.purpose,
        deadline=order.deadline,
        instructions=order.instructions,
        in_place_of=in_place_of(actor, order.parent),
    )
    refresh_waiting(document)
    message = gettext_noop("%(person)s has assigned a document to you or your unit.")
    people.tell(actor, holders_of_assignment(assignment), message, assignment)
    return assignment


def _assign_all(actor: User, documents: Sequence[Document], order: Order) -> list[Assignment]:
    order = replace(order, instructions=multi_line(order.instructions))
    planned = [(document, _checked(actor, document, order)) for document in documents]
    with ExitStack() as stack:
        received = [stack.enter_context(receiving_files([_note_file(actor, *plan)])) for plan in planned]
        with change():
            for row in filter(None, (order.user, order.unit, order.parent)):
                lock(row)
            made = []
            for (document, plan), files in zip(planned, received, strict=True):
                # The note was written before the change, and must still say what is true.
                if (checked := _checked(actor, lock(document), order)) != plan:
                    raise Conflict(_("Somebody has just changed this document's assignments. Try again."))
                made.append(_make(actor, document, checked, files))
            return made


def assign(
    actor: User,
    document: Document,
    *,
    user: User | None = None,
    unit: Unit | None = None,
    purpose: str = "",
    instructions: str = "",
    deadline: date | None = None,
) -> Assignment:
    """From somebody to whom the document was assigned, this is a further dekretacja, bound by that one."""
    return _assign_all(actor, [document], Order(user, unit, purpose, instructions, deadline))[0]


def assign_many(
    actor: User,
    documents: QuerySet[Document],
    *,
    user: User | None = None,
    unit: Unit | None = None,
    purpose: str = "",
    instructions: str = "",
    deadline: date | None = None,
) -> int:
    """All of them, or none."""
    chosen = list(documents[: MAX_AT_ONCE + 1])
    if len(chosen) > MAX_AT_ONCE:
        raise Refused(_("Assign at most %(limit)s letters at once.") % {"limit": MAX_AT_ONCE})
    return len(_assign_all(actor, chosen, Order(user, unit, purpose, instructions, deadline)))


def pass_on(
    actor: User,
    assignment: Assignment,
    *,
    user: User | None = None,
    unit: Unit | None = None,
    purpose: str = "",
    instructions: str = "",
    deadline: date | None = None,
) -> Assignment:
    order = Order(user, unit, purpose, instructions, deadline, assignment)
    return _assign_all(actor, [assignment.document], order)[0]


def refresh_waiting(document: Document) -> None:
    """Inside a change that may have given an incoming letter a home or a lead, or taken one away."""
    if document.direction != Direction.INCOMING:
        return
    leads = document.assignments.filter(purpose=Purpose.LEAD, state__in=LIVE)
    if document.is_kept and not document.filings.exists() and not leads.exists():
        WaitingLetter.objects.bulk_create([WaitingLetter(document=document)], ignore_conflicts=True)
    else:
        WaitingLetter.objects.filter(document=document).delete()
