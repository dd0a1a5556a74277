"""Exporting records for another system."""

from pathlib import Path

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop

from cases.models import Case, Document, DocumentState
from cases.selectors.visibility import is_visible_case, visible_cases, visible_documents
from formats.errors import FormatError
from office import attachments, audit, jobs, store
from office.changes import change, lock
from office.errors import Refused
from office.jobs.kinds import Progress
from office.models import StoredFile, User
from office.notices import notify
from office.queries import in_batches
from office.rights import KEEP_ARCHIVE, WORK_ON_RECORDS
from transfer.exchange import events, exporting
from transfer.exchange.models import Export, ExportedCase, State, last_day_kept
from transfer.exchange.services import copies

MAX_CHOSEN_CASES = 50_000
# Each is a copy on the server's disk.
MAX_KEPT_EXPORTS = 20
PACKAGE = f"{exporting.PACKAGE}.tar"


def _loose_documents(actor: User) -> QuerySet[Document]:
    return visible_documents(actor).filter(filings=None, state=DocumentState.KEPT)


def _require_documents(cases: QuerySet[Case], loose: QuerySet[Document]) -> None:
    if not (cases.exclude(state__in=exporting.STUBS).filter(document_count__gt=0).exists() or loose.exists()):
        raise Refused(
            _("These records hold no document, and a package cannot be empty. Download their list instead.")
        )


@change()
def open_export(actor: User, cases: QuerySet[Case] | None) -> Export:
    """Of the cases, or with None of the whole office. Either way, of what the actor may see."""
    WORK_ON_RECORDS.require(actor)
    kept = Export.objects.filter(added_by=actor, discarded_on=None).exclude(state=State.FAILED)
    if not actor.is_system and kept.count() >= MAX_KEPT_EXPORTS:
        raise Refused(_("You have %(limit)s exports. Delete one first.") % {"limit": MAX_KEPT_EXPORTS})
    ids = []
    if cases is None:
        KEEP_ARCHIVE.require(actor)
        _require_documents(visible_cases(actor), _loose_documents(actor))
    else:
        chosen = visible_cases(actor).filter(pk__in=cases.values("pk"))
        ids = list(chosen.values_list("pk", flat=True)[: MAX_CHOSEN_CASES + 1])
        if len(ids) > MAX_CHOSEN_CASES:
            message = _("Choose at most %(limit)s cases, or export the whole office.")
            raise Refused(message % {"limit": MAX_CHOSEN_CASES})
        _require_documents(chosen, Document.objects.none())
    export = Export.objects.create(added_by=actor, is_whole_office=cases is None, case_count=len(ids))
    ExportedCase.objects.bulk_create((ExportedCase(export=export, case_id=pk) for pk in ids), batch_size=1000)
    audit.record(actor, events.EXPORT_ORDERED, export, is_whole_office=export.is_whole_office)
    return export


@change()
def export_cases(actor: User, cases: QuerySet[Case] | None) -> Export:
    export = open_export(actor, cases)
    jobs.start(actor, write_export, subject=export, export_id=export.pk)
    return export


def export_office(actor: User) -> Export:
    return export_cases(actor, None)


def check_export_case(actor: User, case: Case) -> None:
    if case.state in exporting.STUBS or not case.document_count:
        raise Refused(_("The case has no documents."))


def export_case(actor: User, case: Case) -> Export:
    return export_cases(actor, Case.objects.filter(pk=case.pk))


def write_files(export: Export, folder: Path, progress: Progress) -> dict[str, object]:
    """Write the package, its checksum and the history. Returns what `finish` records."""
    actor = export.added_by
    cases, loose = visible_cases(actor), _loose_documents(actor)
    if export.is_whole_office:
        hidden = Case.objects.count() - cases.count()
    else:
        cases, loose = cases.filter(pk__in=export.items.values("case")), loose.none()
        with change():
            hidden = export.items.exclude(is_visible_case(actor)).delete()[0]
    for batch in in_batches(export.items.filter(is_audited=False)):
        with change():
            audit.record_many(actor, events.CASE_EXPORTED, ((item, {"export": export.pk}) for item in batch))
            export.items.filter(pk__in=[item.pk for item in batch]).update(is_audited=True)
    writer = exporting.write_records(actor, cases, loose, folder / PACKAGE, progress)
    exporting.write_history(actor, cases, loose, folder / exporting.HISTORY)
    return {
        "case_count": writer.cases - loose.exists(),
        "document_count": writer.documents,
        "sha256": writer.sha256,
        "size": writer.size,
        "hidden_count": hidden,
    }


def finish(export: Export, written: dict[str, object]) -> None:
    """Inside a change that has locked it."""
    for name, value in written.items():
        setattr(export, name, value)
    export.state, export.kept_until = State.DONE, last_day_kept()
    export.save()
    told = {name: written[name] for name in ("case_count", "document_count", "sha256")}
    audit.record(export.added_by, events.EXPORT_WRITTEN, export, **told)


@jobs.job("exchange.export", gettext_lazy("Exporting records"))
def write_export(run: jobs.Run, export_id: int) -> None:
    export = Export.objects.get(pk=export_id)
    if export.state != State.WORKING:
        return
    with store.scratch_folder() as folder:
        try:
            written = write_files(export, folder, run.progress)
        except FormatError as error:
            copies.fail(export, error)
            return
        with (folder / exporting.HISTORY).open("rb") as content:
            history_sha256 = store.sha256_of(content)
        with (
            store.adopting(folder / PACKAGE, str(written["sha256"])) as package,
            store.adopting(folder / exporting.HISTORY, history_sha256) as history,
            change(),
        ):
            # A record in it may have been erased meanwhile.
            if lock(export).state == State.WORKING:
                history.save(force_insert=True)
                export.history = history
                attachments.keep(run.actor, export, package, PACKAGE)
                finish(export, written)
                message = gettext_noop("Export no. %(number)s is ready to download.")
                notify([run.actor], message, reverse("exports:detail", args=[export.pk]), number=export.pk)


def check_download(actor: User, export: Export) -> None:
    if actor.pk != export.added_by_id:
        raise PermissionDenied(_("You may not read this file."))
    copies.require_kept(export)
    if export.stored_id is None:
        raise Refused(_("The export has not been written."))
    if export.is_whole_office:
        KEEP_ARCHIVE.require(actor)
    elif export.items.exclude(is_visible_case(actor)).exists():
        raise Refused(_("You may no longer see some of its cases. Export the others again."))


@change()
def note_download(actor: User, export: Export, name: str) -> StoredFile:
    check_download(actor, lock(export))
    audit.record(actor, events.EXPORT_DOWNLOADED, export, name=name)
    stored = export.history if name == exporting.HISTORY else export.stored
    assert stored
    return stored
