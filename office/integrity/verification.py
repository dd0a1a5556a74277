"""Every check, for the `verify` command and its job."""

from collections.abc import Callable, Iterator, Sequence
from datetime import timedelta
from itertools import islice

from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from office import audit, jobs
from office.changes import change
from office.integrity import chain, events, files
from office.integrity.anchor import Head
from office.jobs.kinds import Progress
from office.models import Job, User
from office.notices import notify
from office.rights import ADMINISTER, OVERSEE_ARCHIVE
from office.selectors import holders_of

VERIFY = ADMINISTER | OVERSEE_ARCHIVE
MOST_FAULTS_KEPT = 1_000

# The apps above add checks of their own records. A fault names signs and ids, never content.
RECORD_CHECKS: list[Callable[[], Iterator[str]]] = []


def faults(
    progress: Progress, *, read_files: bool = True, printed_heads: Sequence[Head] = ()
) -> Iterator[str]:
    yield from chain.trigger_faults()
    yield from chain.head_faults(*printed_heads)
    yield from chain.chain_faults()
    for check in RECORD_CHECKS:
        yield from check()
    yield from files.stray_faults()
    if read_files:
        yield from files.file_faults(progress)


@jobs.job("office.verify", _("Integrity check"), every=timedelta(days=7))
def verification(run: jobs.Run, read_files: bool = False) -> dict[str, object]:
    """The weekly run leaves the files' checksums to the preservation schedule."""
    found = faults(run.progress, read_files=read_files)
    kept = list(islice(found, MOST_FAULTS_KEPT))
    count = len(kept) + sum(1 for _fault in found)
    with change():
        audit.record(run.actor, events.INTEGRITY_CHECKED, run.job, faults=count)
        if count:
            notify(
                holders_of(VERIFY), gettext_noop("The integrity check found faults."), f"/jobs/{run.job.pk}/"
            )
    return {"fault_count": count, "faults": kept}


def start_verification(actor: User) -> Job:
    VERIFY.require(actor)
    return jobs.start(actor, verification, read_files=True)
