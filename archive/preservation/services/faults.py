"""The register of faulty files, which checks, reviews and moves all write to."""

from collections.abc import Mapping

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from archive.preservation import events
from archive.preservation.models import FileFault
from archive.preservation.selectors import PRESERVE, held_files
from office import audit, clock
from office.changes import change
from office.errors import Refused
from office.integrity.files import read_fault
from office.models import StoredFile, User
from office.notices import notify
from office.selectors import holders_of


def note_findings(actor: User, findings: Mapping[StoredFile, str]) -> int:
    """Inside a change: what `read_fault` said of each file. Returns how many are faulty."""
    # A file that was destroyed while it was being read is not missing.
    held = set(held_files().filter(pk__in=[stored.pk for stored in findings]).values_list("pk", flat=True))
    problems = {stored.pk: problem for stored, problem in findings.items() if problem and stored.pk in held}
    known = list(FileFault.objects.filter(file_id__in=held, mended_at=None))
    mended = [fault for fault in known if fault.file_id not in problems]
    new = [
        FileFault.objects.create(stored_id=file_id, file_id=file_id, problem=problems[file_id][:300])
        for file_id in sorted(problems.keys() - {fault.file_id for fault in known})
    ]
    if mended:
        FileFault.objects.filter(pk__in=[fault.pk for fault in mended]).update(mended_at=clock.now())
        audit.record_many(
            actor, events.FAULT_MENDED, ((fault, {"file_id": fault.file_id}) for fault in mended)
        )
    if new:
        details = ((fault, {"file_id": fault.file_id, "problem": fault.problem}) for fault in new)
        audit.record_many(actor, events.FAULT_FOUND, details)
        message = gettext_noop("Some stored files are missing or changed. Restore them from a backup.")
        notify(holders_of(PRESERVE), message, reverse("file-faults:list"))
    return len(problems)


def check_recheck(actor: User, fault: FileFault) -> None:
    PRESERVE.require(actor)
    if not fault.is_open:
        raise Refused(_("This fault no longer stands."))


def recheck(actor: User, fault: FileFault) -> None:
    """After the file was restored from a backup."""
    check_recheck(actor, fault)
    assert fault.stored
    if problem := read_fault(fault.stored):
        raise Refused(problem)
    with change():
        note_findings(actor, {fault.stored: ""})
