"""The job that writes a transfer's package and papers. After a crash it keeps a package that was whole."""

import hashlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import islice
from pathlib import Path

from django.db.models import OuterRef, Subquery
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cases.models import Case
from formats.package.writer import PackageError, PackageWriter
from office import audit, clock, jobs, store
from office.changes import change, lock
from office.errors import Refused
from office.integrity.files import read_fault
from office.models import Job, User
from office.queries import in_order
from transfer import events
from transfer.folders import FOLDER_NAME, checksum_list
from transfer.models import UNSENT, Container, PaperKind, Transfer, TransferState
from transfer.packaging import write_package
from transfer.papers import write_papers
from transfer.selectors.lists import cases_of, changed_cases, is_stale, paper_of
from transfer.selectors.obstacles import files_of, obstacles
from transfer.services import keeping

MAX_OBSTACLES_NAMED = 20
MAX_DAMAGED_FILES = 5_000


def require_no_obstacles(transfer: Transfer) -> None:
    if found := list(islice(obstacles(transfer), MAX_OBSTACLES_NAMED)):
        raise Refused(_("The transfer cannot go on until this is mended:"), *map(str, found))


def check_build(actor: User, transfer: Transfer) -> None:
    keeping.check_change(actor, transfer)
    if transfer.state == TransferState.READY and not is_stale(transfer):
        raise Refused(_("The transfer is prepared, and nothing has changed since."))
    require_no_obstacles(transfer)


def check_rebuild(actor: User, transfer: Transfer) -> None:
    keeping.check_change(actor, transfer)
    if transfer.state != TransferState.READY:
        raise Refused(_("The transfer has not been prepared yet."))


@change()
def rebuild(actor: User, transfer: Transfer) -> Job:
    """For what a revision cannot tell: new details of the body, or a package damaged in the store."""
    check_rebuild(actor, lock(transfer))
    keeping.outdate_package(transfer)
    return order_build(actor, transfer)


@change()
def order_build(actor: User, transfer: Transfer) -> Job:
    check_build(actor, lock(transfer))
    keeping.call_off_jobs(transfer)
    # What the recipient has rejected is written anew, even if no record has changed.
    if transfer.state == TransferState.REJECTED or is_stale(transfer):
        keeping.outdate_package(transfer)
    transfer.state = TransferState.DRAFT
    keeping.outdate_papers(transfer)
    audit.record(actor, events.BUILD_ORDERED, transfer)
    return jobs.start(actor, build, subject=transfer, transfer_id=transfer.pk)


@jobs.job("transfer.build", gettext_lazy("Preparing the transfer"))
def build(run: jobs.Run, transfer_id: int) -> dict[str, int]:
    transfer = Transfer.objects.get(pk=transfer_id)
    with _empty_work_folder(transfer) as folder:
        if _begin(transfer):
            documents = transfer.document_count if transfer.is_electronic else 0
            total = documents + transfer.case_count
            if transfer.is_electronic and not transfer.sha256:
                _build_package(run, transfer, folder, total)
            _build_papers(run, transfer, folder, total)
    return {"cases": transfer.case_count, "documents": transfer.document_count, "size": transfer.size}


@contextmanager
def _empty_work_folder(transfer: Transfer) -> Iterator[Path]:
    keeping.clear_work_folder(transfer)
    keeping.work_folder(transfer).mkdir(parents=True, exist_ok=True)
    try:
        yield keeping.work_folder(transfer)
    finally:
        keeping.clear_work_folder(transfer)


def _begin(transfer: Transfer) -> bool:
    """Note how each case stands before any is read, so that no later change goes unseen. False if all is done."""
    with change():
        if lock(transfer).state != TransferState.DRAFT:
            return False
        if not transfer.sha256 or is_stale(transfer):
            case = Case.objects.filter(pk=OuterRef("case"))
            transfer.items.update(
                revision=Subquery(case.values("revision")), documents=Subquery(case.values("document_count"))
            )
            transfer.damaged_files = []
            keeping.outdate_package(transfer)
    if next(obstacles(transfer), None):
        raise _overtaken()
    return True


def _overtaken() -> Refused:
    return Refused(
        _("Records on the list changed meanwhile. Look at the check, and prepare the transfer again.")
    )


def _require_unchanged(transfer: Transfer) -> None:
    revision = transfer.revision
    if (
        lock(transfer).revision != revision
        or transfer.state not in UNSENT
        or changed_cases(transfer).exists()
    ):
        raise _overtaken()


def _build_package(run: jobs.Run, transfer: Transfer, folder: Path, total: int) -> None:
    # The store holds files, so a folder is kept as a tar and unpacked when it is exported.
    container = Container.ZIP if transfer.container == Container.ZIP else Container.TAR
    path = folder / f"{FOLDER_NAME}.{container}"
    try:
        written = write_package(
            cases_of(transfer), path, container, lambda done, _all: run.progress(done, total)
        )
    except PackageError:
        _report_damage(run.actor, transfer)
        raise
    checksums, sha256 = written.checksum_path, written.sha256
    if transfer.container == Container.FOLDER:
        checksums = folder / f"{FOLDER_NAME}.sha256"
        checksums.write_bytes(listed := checksum_list(path))
        sha256 = hashlib.sha256(listed).hexdigest()
    with (
        checksums.open("rb") as content,
        store.receiving([content]) as [stored_checksums],
        store.adopting(path, written.sha256) as stored,
        change(),
    ):
        _require_unchanged(transfer)
        keeping.keep(run.actor, transfer, PaperKind.PACKAGE, stored, path.name)
        keeping.keep(run.actor, transfer, PaperKind.CHECKSUM, stored_checksums, checksums.name)
        _correct_counts(transfer, written)
        transfer.sha256, transfer.size, transfer.document_count = sha256, written.size, written.documents
        transfer.save()
        audit.record(
            run.actor, events.PACKAGE_BUILT, transfer, sha256=sha256, document_count=written.documents
        )


def _correct_counts(transfer: Transfer, written: PackageWriter) -> None:
    """The archive counts the documents that name a case, and an imported one may name a case it is not filed in."""
    for pk, sign, documents in list(transfer.items.values_list("pk", "case__sign", "documents")):
        if sign and written.documents_in(sign) != documents:
            transfer.items.filter(pk=pk).update(documents=written.documents_in(sign))


def _report_damage(actor: User, transfer: Transfer) -> None:
    """The writer stops at the first bad file. Find them all, so that one restore mends them."""
    files = in_order(files_of(transfer).select_related("stored").order_by("pk"))
    found = (file.pk for file in files if file.stored and read_fault(file.stored))
    damaged = list(islice(found, MAX_DAMAGED_FILES))
    with change():
        _require_unchanged(transfer)
        if not damaged:
            return
        transfer.damaged_files = damaged
        transfer.save()
        audit.record(actor, events.FILES_DAMAGED, transfer, files=len(damaged))
    raise Refused(
        _("Missing or damaged files: %(count)s. The transfer's check lists them.") % {"count": len(damaged)}
    )


def _build_papers(run: jobs.Run, transfer: Transfer, folder: Path, total: int) -> None:
    before = total - transfer.case_count
    prepared_at = transfer.prepared_at = clock.now()
    papers = write_papers(run.actor, transfer, folder, lambda rows: run.progress(before + rows, total))
    with ExitStack() as stack:
        contents = [stack.enter_context(path.open("rb")) for _kind, path in papers]
        with store.receiving(contents) as received, change():
            _require_unchanged(transfer)
            for (kind, path), stored in zip(papers, received, strict=True):
                keeping.keep(run.actor, transfer, kind, stored, path.name)
            transfer.state, transfer.prepared_at = TransferState.READY, prepared_at
            transfer.save()
            audit.record(run.actor, events.PREPARED, transfer, case_count=transfer.case_count)


def is_package_intact(transfer: Transfer) -> bool:
    """Reads all of it."""
    package = paper_of(transfer, PaperKind.PACKAGE)
    return bool(package and package.stored and not read_fault(package.stored))
