"""What a user does with a batch. The slow part of each step is a job, in `batch_work`."""

import re
from collections.abc import Mapping, Sequence
from datetime import timedelta

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from cases.models import Case
from cases.scans import events
from cases.scans.models import BatchScan, ScanBatch, Verdict
from cases.scans.selectors import visible_batches
from cases.scans.services.copies import require_changes
from cases.services.lifecycle import check_work
from formats.scans.sheets import read_sheet
from formats.scans.values import Changes
from formats.tables.limits import MAX_BYTES
from formats.text import single_line
from office import attachments, audit, clock, jobs, store
from office.changes import change, lock
from office.errors import Refused
from office.models import Job, User
from office.rights import WORK_ON_RECORDS
from office.store import Upload

MAX_SCANS = 1_000
KEPT_FOR = timedelta(days=30)


def running_job(batch: ScanBatch) -> Job | None:
    return jobs.jobs_of(batch).filter(state__in=Job.UNFINISHED).first()


def check_delete(actor: User, batch: ScanBatch) -> None:
    if not visible_batches(actor).filter(pk=batch.pk).exists():
        raise PermissionDenied(_("This batch is not yours."))
    if running_job(batch):
        raise Refused(_("Wait until the work on this batch is done."))


def check_add(actor: User, batch: ScanBatch) -> None:
    check_delete(actor, batch)
    if batch.registered_files and not batch.scans.exists():
        raise Refused(_("This batch is already registered."))


def check_change(actor: User, batch: ScanBatch) -> None:
    check_add(actor, batch)
    if not batch.scans.exists():
        raise Refused(_("The batch holds no scans."))


def _recheck(actor: User, batch: ScanBatch, event: audit.Event, count: int) -> Job:
    from cases.scans.tasks import check_batch

    batch.expires_on = clock.today() + KEPT_FOR
    batch.save()
    audit.record(actor, event, batch, scans=count)
    return jobs.start(actor, check_batch, subject=batch, batch_id=batch.pk)


def _names(files: Sequence[Upload], taken: Sequence[str]) -> list[str]:
    names = [single_line(re.split(r"[/\\]", upload.name)[-1])[-255:].strip() or "skan" for upload in files]
    if not names:
        raise Refused(_("Add at least one file."), field="files")
    if len(names) + len(taken) > MAX_SCANS:
        raise Refused(_("A batch may have at most %(limit)s files.") % {"limit": MAX_SCANS}, field="files")
    seen = set(taken)
    for name in names:
        if name in seen:
            raise Refused(
                _("The batch would have two files named “%(name)s”.") % {"name": name}, field="files"
            )
        seen.add(name)
    return names


def add_scans(actor: User, batch: ScanBatch | None = None, *, files: Sequence[Upload]) -> ScanBatch:
    """Without a batch, it begins a new one."""
    WORK_ON_RECORDS.require(actor)
    _names(files, [])
    with store.receiving(upload.content for upload in files) as stored_files, change():
        if batch:
            check_add(actor, lock(batch))
        else:
            batch = ScanBatch.objects.create(created_by=actor, expires_on=clock.today())
        names = _names(files, list(batch.scans.values_list("name", flat=True)))
        for name, stored in zip(names, stored_files, strict=True):
            attachments.keep(actor, BatchScan(batch=batch), stored, name)
        _recheck(actor, batch, events.SCANS_UPLOADED, len(names))
    return batch


def _order_values(actor: User, batch: ScanBatch, changes: Mapping[str, Changes], remarks: str = "") -> Job:
    scans = [scan for scan in batch.scans.only("name", "batch") if scan.name in changes]
    for scan in scans:
        scan.changes, scan.verdict, scan.remarks = changes[scan.name], Verdict.WAITING, remarks
    BatchScan.objects.bulk_update(scans, ["changes", "verdict", "remarks"], batch_size=100)
    return _recheck(actor, batch, events.VALUES_ORDERED, len(scans))


def write_from_sheet(actor: User, batch: ScanBatch, *, sheet: Upload, encoding: str = "") -> Job:
    check_change(actor, batch)
    names = list(batch.scans.values_list("name", flat=True))
    read = read_sheet(sheet.content.read(MAX_BYTES + 1), sheet.name, names, encoding=encoding or None)
    with change():
        check_change(actor, lock(batch))
        return _order_values(actor, batch, read.changes, " ".join(read.warnings[:10]))


def check_edit(actor: User, scan: BatchScan) -> None:
    check_delete(actor, scan.batch)
    if not scan.format:
        raise Refused(scan.problem or _("Wait until the work on this batch is done."))


@change()
def edit_record(actor: User, scan: BatchScan, *, changes: Changes) -> Job:
    check_edit(actor, lock(scan))
    return _order_values(actor, scan.batch, {scan.name: require_changes(changes)})


def drop(scans: QuerySet[BatchScan]) -> None:
    """Inside a change."""
    stored = list(scans.exclude(stored=None).values_list("stored", flat=True))
    scans.delete()
    store.order_deletion(stored)


def check_remove(actor: User, scan: BatchScan) -> None:
    check_delete(actor, scan.batch)


@change()
def remove_scan(actor: User, scan: BatchScan) -> None:
    check_remove(actor, lock(scan))
    drop(BatchScan.objects.filter(pk=scan.pk))
    _recheck(actor, scan.batch, events.SCAN_REMOVED, 1)


def check_register(actor: User, batch: ScanBatch) -> None:
    check_change(actor, batch)
    if batch.scans.filter(verdict=Verdict.WAITING).exists():
        raise Refused(_("Wait until the work on this batch is done."))


@change()
def order_registration(
    actor: User, batch: ScanBatch, *, case: Case, as_one_document: bool = False, despite_faults: bool = False
) -> Job:
    from cases.scans.tasks import register_batch

    check_register(actor, lock(batch))
    check_work(actor, lock(case))
    if not despite_faults and (faulty := batch.scans.filter(verdict=Verdict.FAULTS).count()):
        message = _("Scans with faults: %(count)s. Mend them, or confirm that they go in as they are.")
        raise Refused(message % {"count": faulty}, field="despite_faults")
    batch.case, batch.expires_on = case, clock.today() + KEPT_FOR
    batch.save()
    audit.record(actor, events.REGISTRATION_ORDERED, batch, case=str(case), scans=batch.scans.count())
    return jobs.start(
        actor, register_batch, subject=batch, batch_id=batch.pk, case_id=case.pk, as_one=as_one_document
    )


def _delete(actor: User, batch: ScanBatch) -> None:
    audit.record(actor, events.BATCH_DELETED, batch, scans=batch.scans.count())
    drop(batch.scans.all())
    batch.delete()


@change()
def delete_batch(actor: User, batch: ScanBatch) -> None:
    check_delete(actor, lock(batch))
    _delete(actor, batch)


def delete_expired(actor: User) -> None:
    expired = ScanBatch.objects.filter(expires_on__lte=clock.today())
    for batch_id in list(expired.values_list("pk", flat=True)):
        with change():
            if (batch := expired.filter(pk=batch_id).first()) and not running_job(batch):
                _delete(actor, batch)
