"""The jobs of a batch. Each goes on from where it stopped, and nothing else changes the batch meanwhile."""

import io
import re
from collections import defaultdict
from typing import IO, Any, BinaryIO, cast

from cases.models import Case
from cases.scans.models import BatchScan, ScanBatch, ScanRecord, Verdict
from cases.scans.services.batches import drop
from cases.scans.services.copies import rewritten
from cases.scans.services.records import read_stored
from cases.services.documents import add_document, receiving_files
from cases.services.lifecycle import check_work
from formats.errors import FormatError
from formats.metadata.model import Metadata
from formats.text import polish_order
from office import attachments, store
from office.changes import change, lock
from office.jobs.kinds import Progress
from office.models import StoredFile, User
from office.store import Upload


def _write(actor: User, scan: BatchScan) -> None:
    changes, scan.changes, scan.refusal = scan.changes, {}, ""
    try:
        with rewritten(attachments.stored_file(scan), changes) as (content, written):
            scan.take(written.scan)
            scan.remarks = " ".join(filter(None, [scan.remarks, *written.warnings]))
            with store.receiving([content] if written.changed else []) as stored_files, change():
                scan.save()
                for stored in stored_files:
                    attachments.keep(actor, scan, stored, scan.name)
    except FormatError as error:
        scan.refusal = str(error)
        with change():
            scan.save()


def _judge(batch: ScanBatch) -> None:
    scans = list(batch.scans.order_by("name"))
    holders = defaultdict(list)
    for scan in scans:
        if scan.image_number:
            holders[scan.image_number].append(scan.name)
    known = ScanRecord.objects.filter(image_number__in=holders).values_list("image_number", flat=True)
    registered, changed = set(known.distinct()), []
    for scan in scans:
        before = scan.verdict, scan.twin, scan.is_number_registered
        scan.twin = next((name for name in holders.get(scan.image_number or 0, []) if name != scan.name), "")
        scan.is_number_registered = scan.image_number in registered
        result = scan.result()
        scan.verdict = (
            Verdict.FAULTS if result.faults else Verdict.WARNINGS if result.findings else Verdict.SOUND
        )
        if before != (scan.verdict, scan.twin, scan.is_number_registered):
            changed.append(scan)
    with change():
        BatchScan.objects.bulk_update(changed, ["verdict", "twin", "is_number_registered"], batch_size=100)


def check(actor: User, batch: ScanBatch, progress: Progress) -> None:
    """Read the new scans, write the values that wait, and compare the ImageNumbers."""
    waiting = list(batch.scans.filter(verdict=Verdict.WAITING).select_related("stored").order_by("pk"))
    for done, scan in enumerate(waiting, 1):
        if not scan.is_read:
            scan.take(read_stored(attachments.stored_file(scan)))
            with change():
                scan.save()
        if scan.changes:
            _write(actor, scan)
        progress(done, len(waiting))
    _judge(batch)


class _OpenedWhenRead(io.RawIOBase):
    """A process may not be allowed to hold a thousand files open."""

    def __init__(self, stored: StoredFile) -> None:
        self.stored = stored
        self.stream: BinaryIO | None = None

    def readinto(self, buffer: Any) -> int:
        self.stream = self.stream or store.open_file(self.stored)
        data = self.stream.read(len(buffer))
        buffer[: len(data)] = data
        if not data:
            self.stream.close()
        return len(data)


def _page_order(scan: BatchScan) -> str:
    """So that 2.tif comes before 10.tif."""
    return polish_order(re.sub("[0-9]+", lambda digits: digits[0].zfill(12), scan.name))


def register(actor: User, batch: ScanBatch, case: Case, as_one: bool, progress: Progress) -> None:
    scans = sorted(batch.scans.select_related("stored").defer("record"), key=_page_order)
    groups = [scans] if as_one and scans else [[scan] for scan in scans]
    for done, group in enumerate(groups, 1):
        uploads = [
            Upload(scan.name, cast(IO[bytes], _OpenedWhenRead(attachments.stored_file(scan))))
            for scan in group
        ]
        with receiving_files(uploads) as received, change():
            check_work(actor, lock(case))
            lock(group[0])
            add_document(actor, received, Metadata(), case=case)
            drop(BatchScan.objects.filter(pk__in=[scan.pk for scan in group]))
            lock(batch).registered_files += len(group)
            batch.save()
        progress(done, len(groups))
