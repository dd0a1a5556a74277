"""Drawing up a transfer's list (poz. 1518 § 6 pkt 13 a), and changing it until it is sent."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from cases.models import Case, Medium
from cases.selectors.visibility import visible_cases
from cases.services.lifecycle import require_reason
from office import audit, clock
from office.changes import assign, change, lock, next_number, require_revision
from office.errors import Refused
from office.models import User
from office.queries import chunks
from office.rights import TRANSFER
from office.selectors import the_body
from transfer import events
from transfer.models import UNSENT, Transfer, TransferItem
from transfer.selectors.lists import SPIS_ORDER, belonging_in, cases_of, unlisted
from transfer.selectors.obstacles import findings
from transfer.services.keeping import (
    METADATA_BYTES,
    call_off_jobs,
    check_change,
    outdate_package,
    outdate_papers,
)

MEGABYTE = 2**20
MAX_CASES = 100_000
MAX_PARTS = 200
BATCH = 2_000
MAX_SIGNS_AUDITED = 100
# What the parts of a split transfer have in common.
SHARED_DETAILS = (
    "medium", "destination", "winding_up", "recipient", "recipient_address", "reference", "container", "due_by",
    "agreement", "organisational_changes",
)  # fmt: skip


def parts_of(cases: QuerySet[Case], max_size_mb: int | None) -> list[list[int]]:
    """The ids in the order of the spis, cut between cases. A case over the limit is a part by itself."""
    parts: list[list[int]] = []
    filled = 0
    rows = cases.order_by(*SPIS_ORDER).values_list("pk", "medium", "size", "document_count")
    for pk, medium, size, documents in rows:
        weight = size + METADATA_BYTES * (documents + 1) if medium == Medium.ELECTRONIC else 0
        if (
            not parts
            or len(parts[-1]) >= MAX_CASES
            or (max_size_mb and filled + weight > max_size_mb * MEGABYTE)
        ):
            parts.append([])
            filled = 0
        parts[-1].append(pk)
        filled += weight
    if len(parts) > MAX_PARTS:
        raise Refused(
            _("That would make more than %(limit)s transfers. Choose a larger size.") % {"limit": MAX_PARTS},
            field="max_size_mb",
        )
    return parts


def _list(transfer: Transfer, case_ids: Sequence[int]) -> None:
    # A record that another list has taken meanwhile stays there.
    items = (TransferItem(transfer_id=transfer.pk, case_id=pk) for pk in case_ids)
    TransferItem.objects.bulk_create(items, batch_size=BATCH, ignore_conflicts=True)
    outdate_package(transfer)


def create_transfer(actor: User, pattern: Transfer, case_ids: Sequence[int]) -> Transfer:
    """Inside a change whose service has checked who may: a new transfer with the details of `pattern`."""
    year = clock.today().year
    transfer = Transfer.objects.create(
        number=f"{next_number(f'transfer:{year}')}/{year}",
        created_by=actor,
        **{name: getattr(pattern, name) for name in SHARED_DETAILS},
    )
    _list(transfer, case_ids)
    audit.record(
        actor, events.DRAFTED, transfer, case_count=transfer.case_count, due_by=transfer.due_by,
        agreement=transfer.agreement,
    )  # fmt: skip
    return transfer


def to_the_archive(**details: Any) -> Transfer:
    """An unsaved transfer to the body's competent state archive, unless `details` name another."""
    body = the_body()
    return Transfer(
        **{"recipient": body.state_archive, "recipient_address": body.state_archive_address} | details
    )


def _require_agreement(transfer: Transfer) -> None:
    if transfer.due_by and transfer.due_by > clock.today() and not transfer.agreement.strip():
        raise Refused(
            _("Records go early only by agreement with the state archive. Name it."), field="agreement"
        )


def candidates(actor: User, transfer: Transfer) -> QuerySet[Case]:
    return unlisted(visible_cases(actor)).filter(belonging_in(transfer))


@change()
def draft_transfer(
    actor: User,
    *,
    medium: str = Medium.ELECTRONIC,
    max_size_mb: int | None = None,
    due_by: date | None = None,
    **details: str,
) -> Transfer:
    """Put all that is due, and on no list, in a transfer. Past the size, in several: the first is returned."""
    TRANSFER.require(actor)
    pattern = to_the_archive(medium=medium, due_by=due_by, **details)
    _require_agreement(pattern)
    if not (parts := parts_of(candidates(actor, pattern), max_size_mb)):
        raise Refused(_("No such records are due for transfer, apart from those already on a list."))
    created = [create_transfer(actor, pattern, part) for part in parts]
    return created[0]


@change()
def edit_transfer(actor: User, transfer: Transfer, *, revision: int | None = None, **details: object) -> None:
    check_change(actor, lock(transfer))
    require_revision(transfer, revision)
    if changed := assign(transfer, **details):
        _require_agreement(transfer)
        call_off_jobs(transfer)
        (outdate_package if "container" in changed else outdate_papers)(transfer)
        audit.record(actor, events.EDITED, transfer, **changed)


def check_add_due(actor: User, transfer: Transfer) -> None:
    check_change(actor, transfer)
    if transfer.winding_up_id or not candidates(actor, transfer).exists():
        raise Refused(_("No such records are due for transfer, apart from those already on a list."))


@change()
def add_due(actor: User, transfer: Transfer) -> None:
    check_add_due(actor, lock(transfer))
    add_cases(actor, transfer, list(candidates(actor, transfer).values_list("pk", flat=True)))


def _named(case_ids: Sequence[int]) -> dict[str, object]:
    first = (
        Case.objects.filter(pk__in=case_ids[:MAX_SIGNS_AUDITED])
        .order_by(*SPIS_ORDER)
        .only("sign", "kind", "shelf_mark")
    )
    return {"records": len(case_ids), "signs": [str(case) for case in first]}


def add_cases(actor: User, transfer: Transfer, case_ids: Sequence[int]) -> None:
    """Inside a change whose service has locked the transfer and checked the cases."""
    if transfer.case_count + len(case_ids) > MAX_CASES:
        raise Refused(
            _("A transfer may list at most %(limit)s records. Start another.") % {"limit": MAX_CASES}
        )
    call_off_jobs(transfer)
    _list(transfer, case_ids)
    audit.record(actor, events.CASES_ADDED, transfer, **_named(case_ids))


def transfers_open_to(actor: User, case: Case) -> QuerySet[Transfer]:
    """The unsent transfers that could take the case."""
    unsent = Transfer.objects.filter(state__in=UNSENT, medium=case.medium)
    return unsent.filter(
        pk__in=[one.pk for one in unsent if candidates(actor, one).filter(pk=case.pk).exists()]
    )


def check_add_case(actor: User, case: Case) -> None:
    TRANSFER.require(actor)
    if not transfers_open_to(actor, case).exists():
        raise Refused(_("No transfer in preparation can take this record."))


@change()
def add_case(actor: User, case: Case, *, transfer: Transfer) -> Transfer:
    check_change(actor, lock(transfer))
    if not candidates(actor, transfer).filter(pk=case.pk).exists():
        raise Refused(_("This transfer cannot take this record."), field="transfer")
    add_cases(actor, transfer, [case.pk])
    return transfer


@change()
def take_out(actor: User, items: QuerySet[TransferItem], *, reason: str) -> int:
    """The records stay due, and wait for another transfer."""
    TRANSFER.require(actor)
    require_reason(reason)
    count = 0
    for transfer in Transfer.objects.filter(pk__in=items.values("transfer")):
        check_change(actor, lock(transfer))
        case_ids = list(items.filter(transfer=transfer).values_list("case", flat=True))
        count += _take_out(actor, transfer, case_ids, reason)
    return count


def _take_out(actor: User, transfer: Transfer, case_ids: Sequence[int], reason: str) -> int:
    for some_ids in chunks(case_ids, BATCH):
        transfer.items.filter(case__in=some_ids).delete()
    call_off_jobs(transfer)
    outdate_package(transfer)
    audit.record(actor, events.CASES_TAKEN_OUT, transfer, reason=reason, **_named(case_ids))
    return len(case_ids)


def check_take_out_blocked(actor: User, transfer: Transfer) -> None:
    check_change(actor, transfer)
    if not any(found.case for found in findings(transfer)):
        raise Refused(_("No record stops this transfer."))


@change()
def take_out_blocked(actor: User, transfer: Transfer) -> None:
    check_take_out_blocked(actor, lock(transfer))
    blocked = {found.case.pk for found in findings(transfer) if found.case}
    _take_out(actor, transfer, sorted(blocked), _("They stopped the transfer."))


def check_split(actor: User, transfer: Transfer) -> None:
    check_change(actor, transfer)
    if not transfer.is_electronic or transfer.case_count < 2:
        raise Refused(_("Only an electronic transfer of several cases can be split by size."))


@change()
def split_transfer(actor: User, transfer: Transfer, *, max_size_mb: int) -> None:
    check_split(actor, lock(transfer))
    first, *others = parts_of(cases_of(transfer), max_size_mb)
    if not others:
        raise Refused(_("The whole transfer already fits in this size."), field="max_size_mb")
    call_off_jobs(transfer)
    transfer.items.all().delete()
    _list(transfer, first)
    numbers = [create_transfer(actor, transfer, part).number for part in others]
    audit.record(actor, events.SPLIT, transfer, transfer=numbers)
