"""The records of registered files."""

import time
from collections.abc import Sequence
from weakref import WeakKeyDictionary

from cases.models import Document, DocumentFile
from cases.scans.description import completed, is_described, searchable_text
from cases.scans.models import Outcome, ScanRecord
from cases.search.indexing import set_text
from formats.content.sandbox import LimitExceeded
from formats.errors import FormatError
from formats.metadata.model import Metadata
from formats.scans.elements import BY_MEDIA_TYPE
from formats.scans.files import Scan, read_scan
from office import store
from office.changes import change
from office.jobs.kinds import Progress
from office.models import StoredFile

# How long a clerk waits for the record that fills in the metadata, and how many files are tried.
FIRST_LOOK_SECONDS = 10
FIRST_LOOK_FILES = 3
MAX_INDEXED_RECORDS = 1_000

# What was read before the change, for as long as its registration holds the stored file's row.
_first_looks: WeakKeyDictionary[StoredFile, Outcome] = WeakKeyDictionary()


def read_stored(stored: StoredFile) -> Outcome:
    try:
        with store.local_path(stored) as path:
            return read_scan(path)
    except FormatError as error:
        return str(error)


def look_ahead(files: Sequence[DocumentFile]) -> None:
    """Before the change: read up to the first file that is described. A job reads the rest."""
    deadline = time.monotonic() + FIRST_LOOK_SECONDS
    scans = [file.stored for file in files if file.stored and file.media_type in BY_MEDIA_TYPE]
    for stored in scans[:FIRST_LOOK_FILES]:
        try:
            with store.local_path(stored) as path:
                _first_looks[stored] = scan = read_scan(path, seconds=max(deadline - time.monotonic(), 1))
        except LimitExceeded:
            return
        except FormatError as error:
            _first_looks[stored] = str(error)
        else:
            if is_described(scan):
                return


def _first_look(file: DocumentFile) -> Outcome | None:
    return _first_looks.get(StoredFile(pk=file.stored_id)) if file.stored_id else None


def fill_gaps(metadata: Metadata, files: Sequence[DocumentFile]) -> Metadata | None:
    scans = (outcome for outcome in map(_first_look, files) if isinstance(outcome, Scan))
    scan = next(filter(is_described, scans), None)
    return completed(metadata, scan.record) if scan else None


def _keep(row: ScanRecord, outcome: Outcome) -> None:
    row.take(outcome)
    row.is_described = isinstance(outcome, Scan) and is_described(outcome)


def _index(document: Document) -> None:
    rows = ScanRecord.objects.filter(file__document=document, is_described=True).order_by("pk")
    set_text(document, "scan", searchable_text(rows.values_list("record", flat=True)[:MAX_INDEXED_RECORDS]))


def note_files(document: Document) -> bool:
    """Inside the change that gave the document its files. Returns whether any is left for the job."""
    files = document.files.filter(media_type__in=BY_MEDIA_TYPE, stored__isnull=False, scan_record=None)
    rows = []
    for file_id, stored_id in files.values_list("pk", "stored"):
        rows.append(ScanRecord(file_id=file_id))
        if outcome := _first_looks.pop(StoredFile(pk=stored_id), None):
            _keep(rows[-1], outcome)
    ScanRecord.objects.bulk_create(rows)
    if any(row.is_described for row in rows):
        _index(document)
    return not all(row.is_read for row in rows)


def read_waiting(progress: Progress) -> None:
    waiting = ScanRecord.objects.filter(is_read=False).select_related("file__stored", "file__document")
    done, total = 0, waiting.count()
    while first := waiting.order_by("pk").first():
        rows = list(waiting.filter(file__document=first.file.document_id).order_by("pk")[:100])
        for row in rows:
            try:
                _keep(row, read_stored(row.file.stored) if row.file.stored else "")
            except FileNotFoundError as error:  # Erased meanwhile, or lost: the integrity check reports that.
                _keep(row, error.strerror or "")
            done += 1
            progress(done, max(total, done))
        with change():
            fields = ["is_read", "format", "pages", "record", "image_number", "problem", "is_described"]
            if ScanRecord.objects.bulk_update(rows, fields) and any(row.is_described for row in rows):
                _index(first.file.document)
