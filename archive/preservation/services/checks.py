"""Reading every stored file against its checksum. Workers share a check by taking its parts in turn."""

import time
import uuid
from collections.abc import Generator
from contextlib import closing

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from archive.preservation import events
from archive.preservation.models import CheckPart, ChecksumCheck
from archive.preservation.selectors import PRESERVE, held_files, next_check_on, running_check
from archive.preservation.services.faults import note_findings
from office import audit, clock, jobs
from office.changes import change, lock
from office.errors import Refused
from office.integrity.files import read_fault
from office.jobs.kinds import KINDS
from office.locks import exclusive
from office.models import Job, StoredFile, User

JOB = "preservation.check"
PARTS = 16
# The built-in worker has three threads, and one stays free for the day's work.
READERS = 2
# What is read is saved after this many files or seconds, so a crash loses little.
FILES_AT_ONCE, SECONDS_AT_ONCE = 200, 5
# A reader then goes to the back of the queue, so that a check of many hours holds up no other job.
SECONDS_PER_TURN = 120


def check_start(actor: User) -> None:
    PRESERVE.require(actor)
    if running_check():
        raise Refused(_("A checksum check is already under way."))


def start_check(actor: User) -> ChecksumCheck:
    check_start(actor)
    expected = held_files().count()
    with change():
        check_start(actor)
        check = ChecksumCheck.objects.create(started_by=actor, expected_count=expected)
        CheckPart.objects.bulk_create(CheckPart(checksum_check=check, digit=digit) for digit in range(PARTS))
        audit.record(actor, events.CHECK_STARTED, check)
        _call_readers(actor, check)
        return check


def _call_readers(actor: User, check: ChecksumCheck) -> None:
    for reader in range(READERS):
        jobs.start(actor, KINDS[JOB], subject=check, check_id=check.pk, reader=reader)


def keep_schedule(actor: User) -> None:
    """Start the check that is due, or take up one whose readers have all failed."""
    if check := running_check():
        if not jobs.jobs_of(check).filter(state__in=Job.UNFINISHED).exists():
            _call_readers(actor, check)
    elif next_check_on() <= clock.today() and held_files().exists():
        start_check(actor)


def _unread(part: CheckPart) -> QuerySet[StoredFile]:
    first, last = uuid.UUID(f"{part.digit:x}" + "0" * 31), uuid.UUID(f"{part.digit:x}" + "f" * 31)
    files = held_files().filter(pk__range=(first, last)).order_by("pk")
    return files.filter(pk__gt=part.last_read) if part.last_read else files


def _read_some(actor: User, check: ChecksumCheck, part: CheckPart) -> None:
    files, findings = list(_unread(part)[:FILES_AT_ONCE]), {}
    until = time.monotonic() + SECONDS_AT_ONCE
    for stored in files:
        findings[stored], part.last_read = read_fault(stored), stored.pk
        if time.monotonic() > until:
            break
    part.is_done = len(findings) == len(files) < FILES_AT_ONCE
    with change():
        part.save()
        lock(check)
        check.file_count += len(findings)
        check.size += sum(stored.size for stored in findings)
        check.fault_count += note_findings(actor, findings)
        if not check.parts.filter(is_done=False).exists():
            check.finished_at = clock.now()
            audit.record(
                actor,
                events.CHECK_FINISHED,
                check,
                file_count=check.file_count,
                fault_count=check.fault_count,
            )
        check.save()


def _free_parts(check: ChecksumCheck) -> Generator[CheckPart, None, None]:
    """Each is this reader's until it asks for the next. The lock ends with a killed process."""
    for part in check.parts.filter(is_done=False).order_by("digit"):
        with exclusive("checksum-part", part.digit) as held:
            if held:
                part.refresh_from_db()
                yield part


def read_parts(run: jobs.Run, check: ChecksumCheck, reader: int) -> int:
    """One reader's turn. Returns how many parts it finished."""
    until, finished = time.monotonic() + SECONDS_PER_TURN, 0
    with closing(_free_parts(check)) as parts:
        for part in parts:
            while not part.is_done:
                _read_some(run.actor, check, part)
                run.progress(check.file_count, max(check.expected_count, check.file_count))
                finished += part.is_done
                if time.monotonic() > until and not check.finished_at:
                    jobs.start(run.actor, KINDS[JOB], subject=check, check_id=check.pk, reader=reader)
                    return finished
    return finished
