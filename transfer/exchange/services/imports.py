"""Importing a package: upload, preview, load."""

from itertools import groupby, islice

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop

from formats.errors import FormatError
from formats.package.rules import printable
from office import attachments, audit, jobs, store
from office.changes import change, lock
from office.errors import Refused
from office.jobs.kinds import Progress
from office.locks import exclusive
from office.models import User
from office.notices import notify
from office.rights import KEEP_ARCHIVE
from office.store import Upload
from transfer.exchange import events
from transfer.exchange.importing import loading
from transfer.exchange.importing.plan import Plan
from transfer.exchange.importing.survey import surveyed
from transfer.exchange.models import Finding, Level, PackageImport, State, last_day_kept
from transfer.exchange.services import copies

# Files listed for each level. Every imported record keeps all of its own mends.
MAX_LISTED = 5_000
# Two imports at once would each take the other's records for new.
ONE_AT_A_TIME = "package-import"


def upload_package(actor: User, *, package: Upload) -> PackageImport:
    KEEP_ARCHIVE.require(actor)
    with store.receiving([package.content]) as [stored], change():
        record = PackageImport()
        attachments.keep(actor, record, stored, package.name)
        audit.record(actor, events.IMPORT_UPLOADED, record, sha256=stored.sha256)
        jobs.start(actor, preview_package, subject=record, import_id=record.pk)
    return record


def _keep_survey(record: PackageImport, plan: Plan) -> None:
    findings = []
    for level in Level:
        by_file = groupby(plan.notes_of(level), key=lambda note: note.path or note.text)
        for _key, grouped in islice(by_file, MAX_LISTED):
            notes = list(grouped)
            message = "\n".join(printable(note.text) for note in notes)
            findings.append(Finding(level=level, path=printable(notes[0].path), message=message))
    copies.note_contents(record, plan.cases, findings)
    with change():
        if not lock(record).discarded_on:
            PackageImport.objects.filter(pk=record.pk).update(preview=plan.preview, **plan.counts())


@jobs.job("exchange.preview", gettext_lazy("Reading a package"))
def preview_package(run: jobs.Run, import_id: int) -> None:
    record = PackageImport.objects.get(pk=import_id)
    if record.state != State.WORKING:
        return
    try:
        with (
            store.local_path(attachments.stored_file(record)) as path,
            surveyed(run.actor, path, record.name, run.progress) as plan,
        ):
            _keep_survey(record, plan)
    except FormatError as error:
        copies.fail(record, error)
    with change():
        PackageImport.objects.filter(pk=import_id, state=State.WORKING).update(state=State.PREVIEW)


def check_load(actor: User, record: PackageImport) -> None:
    KEEP_ARCHIVE.require(actor)
    if record.state != State.PREVIEW:
        raise Refused(_("This package is not waiting to be imported."))


def _require_readable(unreadable_count: int, skip_unreadable: bool) -> None:
    if unreadable_count and not skip_unreadable:
        message = _("Records that cannot be read: %(count)s. Mend the package, or agree to leave them out.")
        raise Refused(message % {"count": unreadable_count}, field="skip_unreadable")


@change()
def order_load(actor: User, record: PackageImport, *, skip_unreadable: bool = False) -> None:
    check_load(actor, lock(record))
    _require_readable(record.unreadable_count, skip_unreadable)
    record.state, record.kept_until = State.LOADING, last_day_kept()
    record.save()
    audit.record(actor, events.IMPORT_ORDERED, record)
    jobs.start(actor, load_package, subject=record, import_id=record.pk)


@change()
def _finish(actor: User, record: PackageImport) -> None:
    lock(record)
    record.state, record.preview = State.DONE, {}
    record.new_case_count = record.origins.exclude(case=None).count()
    record.new_document_count = record.origins.exclude(document=None).count()
    record.save()
    attachments.discard(record)
    counts = {"new_case_count": record.new_case_count, "new_document_count": record.new_document_count}
    audit.record(actor, events.PACKAGE_IMPORTED, record, **counts)


@jobs.job("exchange.import", gettext_lazy("Importing a package"))
def load_package(run: jobs.Run, import_id: int) -> dict[str, int] | None:
    record = PackageImport.objects.get(pk=import_id)
    if record.state != State.LOADING:
        return None
    try:
        with (
            exclusive(ONE_AT_A_TIME, wait=True),
            store.local_path(attachments.stored_file(record)) as path,
            surveyed(run.actor, path, record.name, _half(run.progress, 0)) as plan,
        ):
            _require_readable(len(plan.notes_of(Level.FAULT)) - record.unreadable_count, False)
            if not record.origins.exists():
                _keep_survey(record, plan)
            loading.load(run.actor, record, plan, _half(run.progress, 1))
    except FormatError as error:
        copies.fail(record, error)
        return None
    with change():
        _finish(run.actor, record)
        message = gettext_noop("Package import no. %(number)s has finished.")
        notify([run.actor], message, reverse("package-imports:detail", args=[record.pk]), number=record.pk)
    return {"cases": record.new_case_count, "documents": record.new_document_count}


def _half(progress: Progress, which: int) -> Progress:
    """Reading and saving as one bar."""
    steps = 500
    return lambda done, total: progress(which * steps + steps * done // max(total, 1), 2 * steps)


def import_surveyed(
    actor: User, plan: Plan, name: str, progress: Progress, *, skip_unreadable: bool = False
) -> PackageImport:
    """For a package on the server's own disk, surveyed under `ONE_AT_A_TIME`. It is not copied first."""
    KEEP_ARCHIVE.require(actor)
    _require_readable(len(plan.notes_of(Level.FAULT)), skip_unreadable)
    name = printable(name)[-255:]
    with change():
        interrupted = PackageImport.objects.filter(
            state=State.LOADING, stored=None, name=name, added_by=actor
        )
        record = interrupted.filter(document_count=len(plan.documents)).last()
        if record is None:
            record = PackageImport.objects.create(state=State.LOADING, name=name, added_by=actor)
            audit.record(actor, events.IMPORT_ORDERED, record)
    if not record.origins.exists():
        _keep_survey(record, plan)
    loading.load(actor, record, plan, progress)
    _finish(actor, record)
    return record
