"""The opinions of heads of units, their requests for a longer period, and the komisja's assessment."""

from collections.abc import Iterable

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cases.services.lifecycle import require_reason
from disposal import events
from disposal.models import Disposal, DisposalItem, Extension, ItemState, Member, Opinion, Stage
from disposal.models.review import Voice
from disposal.selectors.selection import lapses
from disposal.selectors.visibility import opinions_to_give
from disposal.services.items import (
    chain_head,
    check_stage,
    chosen,
    drop_matching,
    number_items,
    page_of,
    require_items,
    require_stage,
    signs_of,
)
from disposal.services.outcomes import keep_longer, longer_category
from disposal.services.papers import order_application
from office import approvals, audit, clock
from office.changes import change, lock
from office.errors import Refused
from office.models import Unit, User, Verdict
from office.notices import notify
from office.rights import DISPOSE, LEAD_UNIT, WORK_ON_RECORDS
from office.selectors import heads_of, holders_of, units_led_by

MAX_MEMBERS = 30


def _tell(people: Iterable[User], message: str, disposal: Disposal) -> None:
    notify(people, message, page_of(disposal), number=disposal.number)


def _drop_lapsed(actor: User, disposal: Disposal) -> None:
    drop_matching(actor, disposal, disposal.listed, lapses())
    require_items(disposal)


def _heads(disposal: Disposal) -> dict[Unit, list[User]]:
    """Of the units whose records are listed. A unit that is long gone may have nobody to ask."""
    units = Unit.objects.filter(pk__in=disposal.listed.values("case__unit")).order_by("symbol")
    return {unit: heads for unit in units if (heads := heads_of(unit))}


def check_ask_opinions(actor: User, disposal: Disposal) -> None:
    check_stage(actor, disposal, Stage.DRAFT)
    require_items(disposal)
    if not _heads(disposal):
        raise Refused(_("None of the units on this list has a head to ask. Send it to the commission."))


@change()
def ask_opinions(actor: User, disposal: Disposal, *, extension_approver: User | None = None) -> None:
    check_ask_opinions(actor, lock(disposal))
    _drop_lapsed(actor, disposal)
    heads = _heads(disposal)
    Opinion.objects.bulk_create(Opinion(disposal=disposal, unit=unit) for unit in heads)
    disposal.state, disposal.extension_approver = Stage.OPINIONS, extension_approver
    disposal.save()
    audit.record(actor, events.OPINIONS_ASKED, disposal, units=[unit.symbol for unit in heads])
    everyone = (head for people in heads.values() for head in people)
    _tell(everyone, gettext_noop("Disposal list %(number)s waits for your opinion."), disposal)


def _speak(actor: User, voice: Voice, agrees: bool, remarks: str) -> None:
    if not agrees and not remarks.strip():
        raise Refused(_("Say what you object to."), field="remarks")
    voice.agrees, voice.remarks, voice.given_at = agrees, remarks, clock.now()
    voice.name, voice.post = str(actor), actor.post
    voice.save()


def check_give_opinion(actor: User, disposal: Disposal) -> None:
    LEAD_UNIT.require(actor)
    require_stage(disposal, Stage.OPINIONS)
    if not opinions_to_give(actor, disposal):
        raise PermissionDenied(_("No records of your unit are on this list."))


@change()
def give_opinion(actor: User, disposal: Disposal, *, agrees: bool, remarks: str = "") -> None:
    """It can be changed until the list goes to the komisja."""
    check_give_opinion(actor, lock(disposal))
    opinions = opinions_to_give(actor, disposal)
    for opinion in opinions:
        _speak(actor, opinion, agrees, remarks)
    units = [opinion.unit.symbol for opinion in opinions]
    audit.record(actor, events.OPINION_GIVEN, disposal, units=units, agrees=agrees, remarks=remarks)
    if not disposal.opinions.filter(agrees=None).exists():
        _tell([disposal.author], gettext_noop("All opinions on disposal list %(number)s are in."), disposal)


def check_request_extension(actor: User, disposal: Disposal) -> None:
    LEAD_UNIT.require(actor)
    require_stage(disposal, Stage.OPINIONS)


def _deciders(extension: Extension) -> list[User]:
    """The named approver; the records managers if there is none, or none who can decide this request."""
    approver = extension.disposal.extension_approver
    if approver and approver.pk != extension.requested_by_id and WORK_ON_RECORDS.held_by(approver):
        return [approver]
    return [user for user in holders_of(DISPOSE) if user.pk != extension.requested_by_id]


@change()
def request_extension(actor: User, rows: QuerySet[DisposalItem], *, category: str, reason: str) -> Extension:
    LEAD_UNIT.require(actor)
    disposal, items = chosen(rows)
    check_request_extension(actor, disposal)
    if items.exclude(case__unit__in=units_led_by(actor)).exists():
        raise Refused(_("You can ask only about the records of your own unit."))
    require_reason(reason)
    extension = Extension.objects.create(
        disposal=disposal, category=longer_category(items, category), reason=reason, requested_by=actor
    )
    link = Extension.items.through
    ids = list(items.values_list("pk", flat=True))
    link.objects.bulk_create((link(extension=extension, disposalitem_id=pk) for pk in ids), batch_size=2_000)
    # The reason speaks of the records, so it stays off the list's events and is erased with them.
    details = {"new_category": extension.category, "items": len(ids), "signs": signs_of(items)}
    audit.record(actor, events.EXTENSION_REQUESTED, disposal, **details)
    message = gettext_noop(
        "A request for a longer period on disposal list %(number)s waits for your decision."
    )
    _tell(_deciders(extension), message, disposal)
    return extension


def check_decide_extension(actor: User, extension: Extension) -> None:
    approvals.require_second_person(actor, extension)
    if actor not in _deciders(extension):
        raise PermissionDenied(_("Somebody else is to decide this request."))


@change()
def decide_extension(actor: User, extension: Extension, *, verdict: str, remarks: str = "") -> None:
    check = approvals.require_requester if verdict == Verdict.WITHDRAWN else check_decide_extension
    check(actor, lock(extension))
    disposal = lock(extension.disposal)
    approvals.decide(actor, extension, verdict, remarks)
    outcome = extension.get_verdict_display()
    audit.record(actor, events.EXTENSION_DECIDED, disposal, new_category=extension.category, outcome=outcome)
    if verdict == Verdict.APPROVED:
        items = disposal.items.filter(pk__in=extension.items.values("pk"))
        # Those taken off meanwhile get the longer period too, or the next list would take them.
        dropped = items.filter(state=ItemState.DROPPED, unsettled_by=None)
        dropped.update(new_category=extension.category, unsettled_by=actor, remarks=extension.reason)
        keep_longer(actor, disposal, items, extension.category, remarks=extension.reason)
    if verdict != Verdict.WITHDRAWN:
        message = gettext_noop(
            "Your request for a longer period on disposal list %(number)s has been decided."
        )
        _tell([extension.requested_by], message, disposal)


def check_appoint(actor: User, disposal: Disposal) -> None:
    check_stage(actor, disposal, Stage.DRAFT, Stage.OPINIONS, Stage.COMMISSION)
    require_items(disposal)
    if disposal.state == Stage.DRAFT and _heads(disposal):
        raise Refused(_("Ask the heads of units for their opinions first."))
    if disposal.extensions.filter(verdict=Verdict.PENDING).exists():
        raise Refused(_("Requests for a longer period must be decided first."))


@change()
def appoint_commission(
    actor: User,
    disposal: Disposal,
    *,
    chair: User,
    members: Iterable[User],
    basis: str = "",
    reason: str = "",
) -> None:
    """Name the komisja, or name it anew. `reason` says why missing opinions are not waited for."""
    check_appoint(actor, lock(disposal))
    people = list(dict.fromkeys([chair, *members]))
    # With two or more, the list's author can never approve it alone.
    if not 2 <= len(people) <= MAX_MEMBERS:
        raise Refused(
            _("A commission has from 2 to %(limit)s members, the chair included.") % {"limit": MAX_MEMBERS},
            field="members",
        )
    if not all(WORK_ON_RECORDS.held_by(lock(person)) and not person.is_system for person in people):
        raise Refused(_("Every member must be an active user who works on records."), field="members")
    if (
        disposal.state == Stage.OPINIONS
        and disposal.opinions.filter(agrees=None).exists()
        and not reason.strip()
    ):
        raise Refused(
            _("Some opinions are missing. Wait for them, or say why you go on without."), field="reason"
        )
    _drop_lapsed(actor, disposal)
    disposal.members.all().delete()
    Member.objects.bulk_create(
        Member(disposal=disposal, user=person, is_chair=person == chair, name=str(person), post=person.post)
        for person in people
    )
    disposal.state, disposal.commission_basis = Stage.COMMISSION, basis
    disposal.save()
    audit.record(actor, events.COMMISSION_APPOINTED, disposal, members=list(map(str, people)), reason=reason)
    message = gettext_noop(
        "Disposal list %(number)s waits for your assessment as a member of the commission."
    )
    _tell((person for person in people if person != actor), message, disposal)


def check_assess(actor: User, disposal: Disposal) -> None:
    WORK_ON_RECORDS.require(actor)
    require_stage(disposal, Stage.COMMISSION)
    # In person: no deputy speaks for a member.
    if not disposal.members.filter(user=actor).exists():
        raise PermissionDenied(_("You are not a member of this commission."))


@change()
def assess(actor: User, disposal: Disposal, *, agrees: bool, remarks: str = "") -> None:
    """When every member agrees, the list is approved and frozen, and its papers are written."""
    check_assess(actor, lock(disposal))
    _speak(actor, disposal.members.get(user=actor), agrees, remarks)
    audit.record(actor, events.ASSESSED, disposal, agrees=agrees, remarks=remarks)
    if not agrees:
        message = gettext_noop("A member of the commission objects to disposal list %(number)s.")
        _tell([disposal.author], message, disposal)
    elif all(disposal.members.values_list("agrees", flat=True)):
        _approve(actor, disposal)


def _approve(actor: User, disposal: Disposal) -> None:
    _drop_lapsed(actor, disposal)
    number_items(disposal)
    audit.record(actor, events.APPROVED, disposal, items=disposal.listed.count())
    disposal.state, disposal.approved_on, disposal.chain_at_approval = (
        Stage.APPROVED,
        clock.today(),
        chain_head(),
    )
    order_application(disposal.author, disposal)
    _tell([disposal.author], gettext_noop("The commission has approved disposal list %(number)s."), disposal)
