"""The destruction itself. Each step is one change, so it can be cut short anywhere and run again."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cases.models import Case
from cases.services import erasure
from disposal import events
from disposal.models import Disposal, DisposalItem, DropReason, ItemState, Stage
from disposal.selectors.selection import any_of, obstacles
from disposal.services.compacting import order_compaction
from disposal.services.items import chain_head, drop, drop_matching, mark_dropped, page_of, require_stage
from disposal.services.printing import write_protocol
from office import audit, clock, store
from office.changes import change, lock
from office.errors import Refused
from office.integrity.seals import unsealed
from office.jobs.kinds import Progress
from office.models import User
from office.notices import notify
from office.queries import in_batches
from office.rights import DISPOSE
from office.selectors import holders_of

CASES_AT_ONCE = 200
DOCUMENTS_AT_ONCE = 500


def _require_waited(disposal: Disposal) -> None:
    if disposal.destroy_after is None or clock.now() < disposal.destroy_after:
        raise Refused(_("The waiting period has not ended."))


def _drop_altered(actor: User, disposal: Disposal, cases: list[Case]) -> set[Case]:
    """A category or a date that was changed behind the product's back must not end a record's life."""
    if altered := set(unsealed(cases) if cases else ()):
        drop(actor, disposal, disposal.items.filter(case__in=altered), DropReason.ALTERED)
    return altered


@change()
def release_paper(actor: User, disposal: Disposal) -> None:
    """The last check before a person destroys paper."""
    if lock(disposal).state != Stage.SCHEDULED:
        return
    _require_waited(disposal)
    drop_matching(actor, disposal, disposal.listed, obstacles())
    for items in in_batches(disposal.listed.select_related("case")):
        _drop_altered(actor, disposal, [item.case for item in items])
    disposal.state = Stage.RELEASED
    disposal.save()
    audit.record(actor, events.RELEASED, disposal, items=disposal.listed.count())
    message = gettext_noop("The paper on disposal list %(number)s can now be destroyed.")
    notify(holders_of(DISPOSE), message, page_of(disposal), number=disposal.number)


@change()
def _begin(disposal: Disposal) -> None:
    if lock(disposal).state == Stage.SCHEDULED and not disposal.is_paper:
        _require_waited(disposal)
        disposal.state = Stage.DESTROYING
        disposal.save()
    require_stage(disposal, Stage.DESTROYING, Stage.DONE)


def _next_batch(disposal: Disposal) -> list[int]:
    ids: list[int] = []
    documents = 0
    for pk, count in disposal.listed.order_by("pk").values_list("pk", "case__document_count")[:CASES_AT_ONCE]:
        if ids and documents + count > DOCUMENTS_AT_ONCE:
            break
        ids.append(pk)
        documents += count
    return ids


def _report_saved_too_late(actor: User, disposal: Disposal, ids: list[int]) -> None:
    """A hold that comes after a person's confirmation saves the description, but the paper is gone."""
    saved = DisposalItem.objects.filter(pk__in=ids, state=ItemState.DROPPED)
    if mark_dropped(actor, disposal, saved, DropReason.ONLY_PAPER):
        message = gettext_noop(
            "Some records on disposal list %(number)s dropped out after their paper had been destroyed."
        )
        notify(holders_of(DISPOSE), message, page_of(disposal), number=disposal.number)


@change()
def _destroy_some(actor: User, disposal: Disposal) -> int:
    """Check one batch again and destroy what passes, with no other change between the two. Count the batch."""
    if not (ids := _next_batch(disposal)):
        return 0
    batch = DisposalItem.objects.filter(pk__in=ids, state=ItemState.LISTED)
    reasons = obstacles()
    if batch.filter(any_of(reasons)).exists():
        drop_matching(actor, disposal, batch, reasons)
    items = list(
        batch.select_related("case").prefetch_related("consent").select_for_update(no_key=True).order_by("pk")
    )
    # The conditions above read stored due dates; this works them out afresh.
    blocked = erasure.obstacles_to_destruction([item.case for item in items])
    if blocked:
        drop(actor, disposal, batch.filter(case__in=blocked), DropReason.NOT_DUE)
    passed = [item for item in items if item.case_id not in blocked]
    altered = _drop_altered(actor, disposal, [item.case for item in passed])
    going = {
        item.case: item.consent.number if item.consent else "" for item in passed if item.case not in altered
    }
    if going:
        erasure.destroy_cases(actor, going, on=disposal.destroyed_on)
        batch.update(state=ItemState.DESTROYED)
    if disposal.is_paper:
        _report_saved_too_late(actor, disposal, ids)
    return len(ids)


@change()
def _finish(actor: User, disposal: Disposal) -> None:
    if lock(disposal).state == Stage.DONE:
        return
    count = disposal.items.filter(state=ItemState.DESTROYED).count()
    audit.record(actor, events.FINISHED, disposal, items=count)
    disposal.state, disposal.ended_on, disposal.chain_at_end = Stage.DONE, clock.today(), chain_head()
    disposal.destroyed_on = disposal.destroyed_on or clock.today()
    disposal.save()
    order_compaction()
    message = gettext_noop("Disposal %(number)s is finished. Its protocol waits to be signed and filed.")
    notify({actor, disposal.author}, message, page_of(disposal), number=disposal.number)


def destroy(actor: User, disposal: Disposal, progress: Progress) -> int:
    """Destroy the listed records, write the protocol, and count what was destroyed."""
    _begin(disposal)
    approved = disposal.items.exclude(position=None)
    total = approved.count()
    done = total - disposal.listed.count()
    # The first half of the bar is the destruction, and the second its protocol.
    while count := _destroy_some(actor, disposal):
        done += count
        progress(done, 2 * total)
    # A crash may have come between a commit and the deletion of its files.
    store.purge()
    _finish(actor, disposal)
    write_protocol(actor, disposal, lambda rows, of: progress(total + total * rows // of, 2 * total))
    return approved.filter(state=ItemState.DESTROYED).count()
