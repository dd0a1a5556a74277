"""What every step shares: its guards, and keeping and discarding a transfer's files."""

import shutil
from collections.abc import Iterable
from pathlib import Path

from django.conf import settings
from django.db.models import Count, Max, Min, QuerySet, Sum
from django.utils.translation import gettext as _

from office import attachments, jobs
from office.errors import Refused
from office.models import Job, JobState, StoredFile, User
from office.rights import TRANSFER
from transfer.models import UNSENT, PaperKind, Transfer, TransferPaper, TransferState
from transfer.selectors.lists import cases_of, is_stale, papers_in_order

PACKAGE_KINDS = (PaperKind.PACKAGE, PaperKind.CHECKSUM, PaperKind.SIGNATURE)
PREPARED_KINDS = (
    PaperKind.APPLICATION, PaperKind.PROTOCOL, PaperKind.SPIS, PaperKind.JRWA, PaperKind.CHANGES,
    PaperKind.HISTORY, PaperKind.CARRIER,
)  # fmt: skip
# These speak of the records as they were when the transfer was prepared.
BUILT_KINDS = (*PACKAGE_KINDS, *PREPARED_KINDS)
# A generous allowance for a record's XML file and its tar headers.
METADATA_BYTES = 6_000


def require_state(actor: User, transfer: Transfer, *states: str) -> None:
    TRANSFER.require(actor)
    if transfer.state not in states:
        raise Refused(
            _("This cannot be done now. The transfer's state is: %(state)s.")
            % {"state": transfer.get_state_display().lower()}
        )


def require_fresh(transfer: Transfer) -> None:
    if is_stale(transfer):
        raise Refused(
            _("Records on the list have changed since the transfer was prepared. Prepare it again.")
        )


def current_papers(transfer: Transfer) -> list[TransferPaper]:
    """Those that may be read: nothing outdated may reach the recipient."""
    papers = papers_in_order(transfer)
    if papers and is_stale(transfer):
        return [paper for paper in papers if paper.kind not in BUILT_KINDS]
    return papers


def jobs_at_work(transfer: Transfer) -> QuerySet[Job]:
    return jobs.jobs_of(transfer).filter(state__in=Job.UNFINISHED)


def check_change(actor: User, transfer: Transfer) -> None:
    require_state(actor, transfer, *UNSENT)
    if jobs_at_work(transfer).exists():
        raise Refused(_("The transfer is being prepared. Wait until that ends."))


def call_off_jobs(transfer: Transfer) -> None:
    """Also those that failed, so that nobody tries them again."""
    for job in jobs.jobs_of(transfer).exclude(state__in=(JobState.DONE, JobState.CANCELLED)):
        jobs.call_off(job)


def work_folder(transfer: Transfer) -> Path:
    """The same for each build of a transfer, so that the next one clears what a killed one left."""
    return Path(settings.DATA_FOLDER, "scratch", f"transfer-{transfer.pk}")


def clear_work_folder(transfer: Transfer) -> None:
    shutil.rmtree(work_folder(transfer), ignore_errors=True)


def keep(actor: User, transfer: Transfer, kind: str, stored: StoredFile, name: str) -> None:
    attachments.keep(actor, TransferPaper(transfer=transfer, kind=kind), stored, name)


def discard(transfer: Transfer, kinds: Iterable[str]) -> int:
    papers = list(transfer.papers.filter(kind__in=kinds))
    for paper in papers:
        attachments.discard(paper)
        paper.delete()
    return len(papers)


def outdate_papers(transfer: Transfer) -> None:
    """After a change to what the papers of a locked, unsent transfer say."""
    discard(transfer, PREPARED_KINDS)
    transfer.prepared_at = None
    transfer.state = TransferState.DRAFT if transfer.state == TransferState.READY else transfer.state
    transfer.revision += 1
    transfer.save()


def outdate_package(transfer: Transfer) -> None:
    """After a change to the list of a locked, unsent transfer, or to its records."""
    discard(transfer, PACKAGE_KINDS)
    transfer.sha256 = transfer.signer = transfer.certificate_issuer = ""
    transfer.carrier_written_on = None
    totals = cases_of(transfer).aggregate(
        cases=Count("pk"),
        documents=Sum("document_count", default=0),
        all_volumes=Sum("volumes", default=0),
        bytes=Sum("size", default=0),
        opened=Min("opened_on"),
        earliest=Min("earliest_document_on"),
        last_opened=Max("opened_on"),
        closed=Max("closed_on"),
        latest=Max("latest_document_on"),
    )
    transfer.case_count, transfer.document_count = totals["cases"], totals["documents"]
    transfer.volumes = totals["all_volumes"]
    records = totals["cases"] + totals["documents"]
    transfer.size = totals["bytes"] + METADATA_BYTES * records if transfer.is_electronic else 0
    transfer.first_day = min(filter(None, (totals["opened"], totals["earliest"])), default=None)
    transfer.last_day = max(
        filter(None, (totals[end] for end in ("last_opened", "closed", "latest"))), default=None
    )
    outdate_papers(transfer)
