"""Drawing up a list, changing what is on it, and abandoning it."""

from collections.abc import Iterable
from typing import Any

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from cases.models import Case, DueAction, Medium
from cases.selectors.visibility import visible_cases
from cases.services.lifecycle import require_reason
from disposal import events
from disposal.annex import named_in, read_annex
from disposal.models import Disposal, DisposalItem, DropReason, ItemState, Stage
from disposal.selectors.selection import selectable
from disposal.services.items import check_stage, chosen, drop, put_on, signs_of
from office import audit, clock, jobs
from office.changes import change, lock, next_number
from office.errors import Refused
from office.models import Unit, User, Verdict
from office.queries import chunks
from office.rights import DISPOSE
from office.store import Upload


def _matching(
    actor: User,
    *,
    year_from: int | None = None,
    year_to: int | None = None,
    unit: Unit | None = None,
    class_symbol: str = "",
    category: str = "",
    with_appraisal: bool = True,
) -> QuerySet[Case]:
    conditions = {
        "year__gte": year_from,
        "year__lte": year_to,
        "unit": unit,
        "class_symbol__startswith": class_symbol,
        # A bare B or BE stands for all of its periods.
        "category__regex": f"^{category}[0-9]" if category in ("B", "BE") else "",
        "category": "" if category in ("B", "BE") else category,
        "due_action": "" if with_appraisal else DueAction.DISPOSAL,
    }
    return visible_cases(actor).filter(Q(**{name: value for name, value in conditions.items() if value}))


def _add(disposal: Disposal, selections: Iterable[QuerySet[Case]]) -> int:
    count = sum(put_on(disposal, cases) for cases in selections)
    if not count and disposal.repeated_count:
        raise Refused(
            _(
                "None of this file's records can be listed. Check the medium. They may also be destroyed"
                " already, held, or on another list."
            ),
            field="annex",
        )
    if not count:
        raise Refused(
            _("Nothing that is due matches this selection, apart from what is held or already on a list.")
        )
    return count


def draft_list(
    actor: User,
    *,
    medium: str = Medium.ELECTRONIC,
    title: str = "",
    annex: Upload | None = None,
    **criteria: Any,
) -> Disposal:
    """A list of all that is due and matches the criteria of `_matching`. Paper has lists of its own.

    With the `annex` of a protocol of destruction, only of its records: a restore has brought them back.
    """
    DISPOSE.require(actor)
    named = read_annex(annex) if annex else None
    year = clock.today().year
    with change():
        disposal = Disposal.objects.create(
            number=f"{next_number(f'disposal:{year}')}/{year}",
            title=title,
            medium=medium,
            author=actor,
            author_name=str(actor),
            author_post=actor.post,
            repeated_count=len(named) if named else None,
        )
        cases = _matching(actor, **criteria)
        count = _add(disposal, named_in(named, cases) if named else [cases])
        audit.record(
            actor,
            events.DRAFTED,
            disposal,
            medium=medium,
            items=count,
            repeated_count=disposal.repeated_count,
        )
    return disposal


def check_draft(actor: User, disposal: Disposal) -> None:
    check_stage(actor, disposal, Stage.DRAFT)


def check_add(actor: User, disposal: Disposal) -> None:
    check_draft(actor, disposal)
    if disposal.repeated_count:
        raise Refused(_("A list that repeats a destruction takes no other records."))


@change()
def add_due(actor: User, disposal: Disposal, **criteria: Any) -> None:
    """What was taken off this list stays off."""
    check_add(actor, lock(disposal))
    audit.record(actor, events.ITEMS_ADDED, disposal, items=_add(disposal, [_matching(actor, **criteria)]))


def check_exclude(actor: User, disposal: Disposal) -> None:
    check_stage(actor, disposal, *Disposal.UNDER_WAY)


@change()
def exclude_items(actor: User, rows: QuerySet[DisposalItem], *, reason: str = "") -> int:
    DISPOSE.require(actor)
    disposal, items = chosen(rows)
    check_exclude(actor, disposal)
    if disposal.state != Stage.DRAFT:
        require_reason(reason)
    return drop(actor, disposal, items, DropReason.EXCLUDED, remarks=reason)


@change()
def put_back(actor: User, rows: QuerySet[DisposalItem]) -> int:
    """List again, as they are today, those of the dropped items that can be."""
    DISPOSE.require(actor)
    disposal, items = chosen(rows, ItemState.DROPPED)
    check_draft(actor, disposal)
    free = selectable(visible_cases(actor).filter(medium=disposal.medium))
    returning = items.filter(case__in=free)
    if not (signs := signs_of(returning)):
        raise Refused(_("None of these can go back: each is held, on another list, or no longer due."))
    ids = list(returning.values_list("pk", flat=True))
    for some_ids in chunks(ids):
        batch = DisposalItem.objects.filter(pk__in=some_ids)
        # A case may have been changed and be due again, so its snapshot is taken anew.
        for snapshot in set(batch.values_list("case__category", "case__closed_on", "case__due_action")):
            category, closed_on, action = snapshot
            batch.filter(case__category=category, case__closed_on=closed_on, case__due_action=action).update(
                state=ItemState.LISTED,
                category=category,
                closed_on=closed_on,
                needs_appraisal=action == DueAction.APPRAISAL,
                section=category.rstrip("0123456789"),
                **dict.fromkeys(("drop_reason", "remarks", "new_category"), ""),
            )
    audit.record(actor, events.ITEMS_ADDED, disposal, items=len(ids), signs=signs)
    return len(ids)


def _withdraw_extensions(disposal: Disposal) -> None:
    disposal.extensions.filter(verdict=Verdict.PENDING).update(verdict=Verdict.WITHDRAWN)


def check_return(actor: User, disposal: Disposal) -> None:
    check_stage(actor, disposal, Stage.OPINIONS, Stage.COMMISSION)
    if disposal.extensions.filter(verdict=Verdict.PENDING).exists():
        raise Refused(_("Requests for a longer period must be decided first."))


@change()
def return_to_draft(actor: User, disposal: Disposal, *, reason: str) -> None:
    """A draft can grow, so what was said of the list no longer counts."""
    check_return(actor, lock(disposal))
    require_reason(reason)
    disposal.opinions.all().delete()
    disposal.members.all().delete()
    disposal.state = Stage.DRAFT
    disposal.save()
    audit.record(actor, events.RETURNED, disposal, reason=reason)


def check_cancel(actor: User, disposal: Disposal) -> None:
    check_stage(actor, disposal, *(stage for stage in Disposal.UNDER_WAY if stage != Stage.DESTROYING))


@change()
def cancel(actor: User, disposal: Disposal, *, reason: str) -> None:
    check_cancel(actor, lock(disposal))
    require_reason(reason)
    if disposal.job:
        jobs.call_off(disposal.job)
    _withdraw_extensions(disposal)
    disposal.listed.update(state=ItemState.DROPPED, drop_reason=DropReason.CANCELLED)
    disposal.state, disposal.ended_on, disposal.destroy_after = Stage.CANCELLED, clock.today(), None
    disposal.save()
    audit.record(actor, events.CANCELLED, disposal, reason=reason)
