"""Uploaded packages, reports and exports are copies of records, and are not kept for long."""

from collections.abc import Iterable
from datetime import timedelta
from typing import Any

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from office import attachments, audit, clock, jobs, store
from office.changes import change, lock
from office.errors import Refused
from office.models import Job, JobState, User
from office.rights import KEEP_ARCHIVE
from transfer.exchange import events
from transfer.exchange.importing.matching import chunks
from transfer.exchange.models import (
    UNFINISHED,
    Copy,
    Export,
    Finding,
    HeldSign,
    PackageCheck,
    PackageImport,
    State,
)

Uploaded = PackageCheck | PackageImport


def _owner(record: Uploaded) -> dict[str, Any]:
    return {"package_check" if isinstance(record, PackageCheck) else "package_import": record}


def note_contents(record: Uploaded, signs: Iterable[str], findings: list[Finding]) -> None:
    """Replace what is known of an uploaded package, unless it is discarded meanwhile."""
    owner = _owner(record)
    with change():
        record.signs.all().delete()
        record.findings.all().delete()
    held = [HeldSign(sign=sign[:200], **owner) for sign in signs]
    for finding in findings:
        for name, value in owner.items():
            setattr(finding, name, value)
    rows: list[Any]
    for rows in (held, findings):
        for batch in chunks(rows):
            with change():
                if lock(record).discarded_on:
                    return
                type(batch[0])._default_manager.bulk_create(batch)


def drop_companions(check: PackageCheck) -> None:
    stored = list(check.companions.values_list("stored", flat=True))
    check.companions.all().delete()
    store.order_deletion(stored)


def discard(actor: User, record: Copy) -> None:
    """Inside a change whose service has locked it: leave only who, when and how many."""
    for job in jobs.jobs_of(record).filter(state__in=(JobState.QUEUED, JobState.FAILED)):
        jobs.call_off(job)
    attachments.discard(record)
    if isinstance(record, Export):
        history, record.history = record.history_id, None
        record.items.all().delete()
        store.order_deletion(filter(None, [history]))
    if isinstance(record, PackageCheck | PackageImport):
        record.signs.all().delete()
        record.findings.all().delete()
    if isinstance(record, PackageCheck):
        drop_companions(record)
    if isinstance(record, PackageImport):
        record.preview = {}
    record.state = State.ABANDONED if record.state in UNFINISHED else record.state
    record.name = record.problem = ""
    record.discarded_on = clock.today()
    record.save()
    audit.record(actor, events.COPY_DISCARDED, record)


def require_kept(record: Copy) -> None:
    if record.discarded_on:
        raise Refused(_("This file is no longer kept."))


def check_discard(actor: User, record: Copy) -> None:
    if isinstance(record, PackageImport):
        KEEP_ARCHIVE.require(actor)
    elif actor.pk != record.added_by_id:
        raise PermissionDenied(_("Only the person who ordered it can delete it."))
    require_kept(record)
    if record.state == State.LOADING and jobs.jobs_of(record).filter(state__in=Job.UNFINISHED).exists():
        raise Refused(_("The job has already started."))


@change()
def delete_copy(actor: User, record: Copy) -> None:
    check_discard(actor, lock(record))
    discard(actor, record)


@change()
def fail(record: Copy, error: Exception) -> None:
    """The reason may quote a record, so it goes here, where it is erased, and not in the job."""
    if not lock(record).discarded_on:
        record.state, record.problem = (
            State.FAILED,
            str(error).encode(errors="replace").decode().replace("\0", ""),
        )
        record.save()
        attachments.discard(record)
        if isinstance(record, PackageCheck):
            drop_companions(record)


@jobs.job(
    "exchange.expire", gettext_lazy("Deleting old uploaded packages and exports"), every=timedelta(days=1)
)
def expire(run: jobs.Run) -> None:
    for model in (PackageCheck, PackageImport, Export):
        for record in list(model.objects.filter(discarded_on=None, kept_until__lt=clock.today())):
            with change():
                is_at_work = jobs.jobs_of(record).filter(state__in=Job.UNFINISHED).exists()
                if not (is_at_work or lock(record).discarded_on):
                    discard(run.actor, record)


def require_report(record: Uploaded) -> None:
    require_kept(record)
    if record.state in (State.WORKING, State.FAILED):
        raise Refused(_("The package has not been read."))
