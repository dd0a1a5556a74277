"""Learning the format, signature, pages and text of each stored file."""

import time
from collections.abc import Sequence
from pathlib import PurePosixPath

from django.conf import settings
from django.db.models import Q, QuerySet
from django.utils import translation
from django.utils.translation import gettext as _

from cases.content import signals
from cases.content.backlog import Backlog
from cases.content.models import FileContent
from cases.models import CaseState, DocumentFile, Filing
from formats.content import Inspection, inspect_file
from office import store
from office.changes import change
from office.errors import is_disk_full

# Of documents.
UNINSPECTED = Backlog("inspection", "content.inspect")

DOCUMENTS_IN_BATCH = 50
SAVE_AFTER_SECONDS = 2


def uninspected_files() -> QuerySet[DocumentFile]:
    return DocumentFile.objects.filter(content=None).exclude(stored=None)


def inspect_batch() -> int:
    batch = UNINSPECTED.take(DOCUMENTS_IN_BATCH)
    found, since = [], time.monotonic()
    for file in uninspected_files().filter(document__in=set(batch.values())).select_related("stored"):
        found.append((file, _known_from_a_copy(file) or _inspect(file)))
        if time.monotonic() - since > SAVE_AFTER_SECONDS:
            _save(found)
            found, since = [], time.monotonic()
    if batch:
        with change():
            _save(found)
            UNINSPECTED.settle(batch)
    return len(batch)


def content_of(file: DocumentFile) -> FileContent:
    """For a reader who comes before the job does, the file is inspected now."""
    if known := FileContent.objects.filter(file=file).defer("text").first():
        return known
    found = _inspect(file)
    _save([(file, found)])
    file.refresh_from_db()
    return _as_content(file, found)


def _known_from_a_copy(file: DocumentFile) -> Inspection | None:
    copies = FileContent.objects.filter(file__sha256=file.sha256, problem="").exclude(file__pronom_id="")
    known = next(iter(copies.select_related("file")[:1]), None)
    if not known or PurePosixPath(known.file.name).suffix != PurePosixPath(file.name).suffix:
        return None
    return Inspection(
        media_type=known.file.media_type,
        pronom_id=known.file.pronom_id,
        format_name=known.format_name,
        signature=known.signature,
        encrypted=known.file.is_encrypted,
        page_count=known.page_count,
        text=known.text,
    )


def _inspect(file: DocumentFile) -> Inspection:
    assert file.stored
    # What went wrong is kept for every reader, so not in the language of whoever registered the file.
    with translation.override(settings.LANGUAGE_CODE):
        try:
            with store.local_path(file.stored) as path, store.scratch_folder() as scratch:
                return inspect_file(path, file.name, scratch=scratch)
        except FileNotFoundError:
            problem = _("The file is missing from the store. Tell the administrator.")
        except OSError as error:
            if isinstance(error, ConnectionError) or is_disk_full(error):
                raise  # No fault of the file's: the job waits, and reads it later.
            problem = _("The file could not be opened (%(cause)s).") % {"cause": error.strerror}
    return Inspection(file.media_type, file.pronom_id, problem=problem)


@change()
def forget_failures() -> None:
    """The cause may be gone: a file restored, a tool installed, a machine less busy."""
    FileContent.objects.exclude(problem="").delete()


def _as_content(file: DocumentFile, found: Inspection) -> FileContent:
    return FileContent(
        file=file,
        format_name=found.format_name,
        signature=found.signature,
        page_count=found.page_count,
        problem=found.problem,
        text=found.text,
    )


@change()
def _save(findings: Sequence[tuple[DocumentFile, Inspection]]) -> None:
    # A file may have been erased while it was read.
    still_there = uninspected_files().filter(pk__in=[file.pk for file, _found in findings])
    wanted = set(still_there.values_list("pk", flat=True))
    findings = [(file, found) for file, found in findings if file.pk in wanted]
    if not findings:
        return
    FileContent.objects.bulk_create([_as_content(file, found) for file, found in findings], batch_size=100)
    document_ids = {file.document_id for file, _found in findings}
    # The format is part of the metadata, which must stay as the state archive was given it.
    sent = Filing.objects.filter(
        Q(case__is_frozen=True) | Q(case__state=CaseState.TRANSFERRED), document__in=document_ids
    )
    unchangeable = set(sent.values_list("document", flat=True))
    for file, found in findings:
        values: dict[str, object] = {"is_signed": file.is_signed or found.signed}
        if file.document_id not in unchangeable:
            values |= {"media_type": found.media_type, "pronom_id": found.pronom_id}
        DocumentFile.objects.filter(pk=file.pk).update(**values)
    signals.files_inspected.send(DocumentFile, document_ids=document_ids)
