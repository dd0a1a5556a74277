from datetime import date, timedelta

from django.db.models import Exists, OuterRef, QuerySet

from archive.preservation.models import (
    USUAL_DAYS_BETWEEN_CHECKS,
    ChecksumCheck,
    FileFault,
    Procedure,
    StorageMove,
)
from cases.models import Document, DocumentFile, DocumentState
from formats.dates import local_day
from office import clock
from office.models import StoredFile
from office.rights import ADMINISTER, KEEP_ARCHIVE, OVERSEE_ARCHIVE

# None of it shows a record's content, so the administrator, who keeps the disks, takes part.
PRESERVE = KEEP_ARCHIVE | ADMINISTER
OVERSEE_PRESERVATION = OVERSEE_ARCHIVE | ADMINISTER


def procedure_in_force() -> Procedure | None:
    return Procedure.objects.order_by("pk").last()


def held_files() -> QuerySet[StoredFile]:
    return StoredFile.objects.filter(deletion_ordered=False)


def standing_faults() -> QuerySet[FileFault]:
    return FileFault.objects.filter(mended_at=None, stored__deletion_ordered=False)


def running_check() -> ChecksumCheck | None:
    return ChecksumCheck.objects.filter(finished_at=None).first()


def next_check_on() -> date:
    last, procedure = ChecksumCheck.objects.order_by("pk").last(), procedure_in_force()
    days = procedure.days_between_checks if procedure else USUAL_DAYS_BETWEEN_CHECKS
    return local_day(last.started_at) + timedelta(days=days) if last else clock.today()


def documents_to_sample() -> QuerySet[Document]:
    """Those whose files are held. Dekretacje are left out, or a sample would be mostly those."""
    files = DocumentFile.objects.filter(document=OuterRef("pk"), stored__isnull=False)
    return Document.objects.filter(Exists(files), state=DocumentState.KEPT, parent=None)


def unfinished_move() -> StorageMove | None:
    return StorageMove.objects.filter(state__in=StorageMove.UNFINISHED).first()
