"""Registering documents and changing their metadata."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import timedelta
from typing import Any, BinaryIO

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from cases import events, signals
from cases.description import as_json, changed_elements
from cases.models import Case, CaseState, Direction, Document, DocumentFile, Medium
from cases.selectors.completeness import document_gaps
from cases.selectors.documents import cases_holding
from cases.selectors.visibility import is_workable, visible_documents, visible_files
from cases.services.custody import recount, require_in_custody, require_open
from cases.services.describing import require_enterable
from cases.services.filing import place, require_kept
from cases.services.lifecycle import check_work, require_reason
from formats.content.encryption import is_encrypted
from formats.content.identify import dcmi_type_of, guess_media_type
from formats.dates import first_day, last_day
from formats.metadata.model import Access, Creator, DocumentType, EventDate, Metadata, Recipient, Title
from formats.metadata.xml import load_metadata
from formats.text import single_line
from office import audit, clock, store
from office.changes import change, lock, require_revision
from office.errors import Conflict, Refused
from office.models import User
from office.rights import KEEP_ARCHIVE, WORK_ON_RECORDS
from office.selectors import body_as_party, user_as_party
from office.store import Upload

MAX_FILES = 1_000
MAX_FILE_NAME = 1_000
# A letter may be dated ahead, but a slip such as 2062 would put its case's retention off by decades.
MAX_DATED_AHEAD = timedelta(days=366)


@contextmanager
def receiving_files(uploads: Sequence[Upload]) -> Iterator[list[DocumentFile]]:
    """Store the uploads, before the change, and yield their unsaved rows for `add_document`."""
    if len(uploads) > MAX_FILES:
        raise Refused(_("A document may have at most %(limit)s files.") % {"limit": MAX_FILES}, field="files")
    with store.receiving(upload.content for upload in uploads) as stored_files:
        files = []
        for upload, stored in zip(uploads, stored_files, strict=True):
            name = single_line(re.split(r"[/\\]", upload.name)[-1])[-MAX_FILE_NAME:] or "plik"
            with store.open_file(stored) as content:
                media_type = guess_media_type(content.read(4096), name)
                content.seek(0)
                encrypted = is_encrypted(content, name)
            files.append(
                DocumentFile(
                    stored=stored,
                    name=name,
                    size=stored.size,
                    sha256=stored.sha256,
                    media_type=media_type,
                    is_encrypted=encrypted,
                )
            )
        signals.files_received.send(DocumentFile, files=files)
        yield files


def set_metadata(document: Document, metadata: Metadata) -> None:
    """Set the metadata and the columns that copy it, unsaved."""
    for name, value in metadata_columns(metadata, document.direction).items():
        setattr(document, name, value)


def metadata_columns(metadata: Metadata, direction: str) -> dict[str, object]:
    events_ = [event for event in metadata.dates if event.type != "dostepnyPo"]
    days = [value for event in events_ for value in (event.on, event.until) if value]
    created = metadata.date_of("stworzony")
    others = metadata.creators if direction == Direction.INCOMING else metadata.recipients
    today = clock.today()
    return {
        "metadata": as_json(metadata),
        "title": metadata.title.text if metadata.title else "",
        "kind": metadata.type.kind if metadata.type else "",
        "correspondent": "; ".join(str(other.party) for other in others if other.role != "zatwierdzil"),
        "dated": created.on if created else "",
        "earliest_on": min(map(first_day, days), default=None),
        # A vague date of this year cannot mean a day that is still to come.
        "latest_on": max((max(first_day(day), min(last_day(day), today)) for day in days), default=None),
    }


def _require_sound(metadata: Metadata) -> None:
    if metadata.title is None:
        raise Refused(_("Give the document a title."), field="title")
    # What the system adds may take it past a limit, and it could then not be read back.
    load_metadata(as_json(metadata))
    for event in metadata.dates:
        if (
            event.type != "dostepnyPo"
            and first_day(event.until or event.on) > clock.today() + MAX_DATED_AHEAD
        ):
            raise Refused(_("The date %(day)s is too far in the future.") % {"day": event.until or event.on})
        if event.until and last_day(event.until) < first_day(event.on):
            raise Refused(_("The period from %(day)s ends before it begins.") % {"day": event.on})


def _with_embedded(metadata: Metadata, files: Sequence[DocumentFile]) -> Metadata:
    """What the files say of themselves fills the gaps that the clerk left."""
    answers: list[Any] = signals.metadata_wanted.send(Document, metadata=metadata, files=files)
    return next((answer for _receiver, answer in answers if answer), metadata)


def filled_in(
    actor: User, metadata: Metadata, files: Sequence[DocumentFile], direction: str, case: Case | None
) -> Metadata:
    """Add what the system can know of poz. 1517's obligatory elements. It cannot know a letter's sender."""
    known: dict[str, object] = {}
    is_incoming = direction == Direction.INCOMING
    if not metadata.title and files:
        known["title"] = Title(text=single_line(files[0].name.rpartition(".")[0]) or files[0].name)
    if not metadata.creators and not is_incoming:
        known["creators"] = [Creator(party=user_as_party(actor))]
    if not metadata.recipients and is_incoming:
        known["recipients"] = [Recipient(party=body_as_party())]
    if not metadata.date_of("stworzony"):
        travelled = metadata.date_of("otrzymany") or metadata.date_of("wyslany")
        created = EventDate(type="stworzony", on=travelled.on if travelled else clock.today().isoformat())
        known["dates"] = [created, *metadata.dates]
    if not metadata.access:
        known["access"] = Access(level="niedostepne" if case and case.is_restricted else "metadane")
    if not metadata.type:
        known["type"] = DocumentType(category=dcmi_type_of(files[0].media_type) if files else "Text")
    return metadata.model_copy(update=known)


def save_files(document: Document, files: Sequence[DocumentFile]) -> None:
    for file in files:
        assert file.stored
        file.stored.save(force_insert=True)
        file.document = document
        file.save()


def add_document(
    actor: User,
    files: Sequence[DocumentFile],
    metadata: Metadata,
    *,
    case: Case | None = None,
    direction: str = Direction.INTERNAL,
    kind: str = "",
    parent: Document | None = None,
    idempotency_key: str = "",
) -> Document:
    """Inside a change whose service has checked who may: `register_document` without its own checks.

    An annotation of `parent` goes into those of that document's cases that are open.
    """
    if case:
        require_open(lock(case))
    metadata = filled_in(actor, _with_embedded(metadata, files), files, direction, case)
    if kind and metadata.type:
        metadata = metadata.model_copy(
            update={"type": DocumentType(category=metadata.type.category, kind=kind)}
        )
    _require_sound(metadata)
    document = Document(
        direction=direction,
        size=sum(file.size for file in files),
        parent=parent,
        unit=parent.unit if parent else actor.unit,
        registered_by=actor,
        idempotency_key=idempotency_key,
    )
    set_metadata(document, metadata)
    document.save()
    save_files(document, files)
    audit.record(
        actor, events.DOCUMENT_REGISTERED, document, title=document.title, files=[file.name for file in files]
    )
    signals.document_described.send(Document, actor=actor, document=document, has_new_files=bool(files))
    for home in parent.cases.filter(state=CaseState.OPEN) if parent else filter(None, [case]):
        place(actor, document, home)
    return document


def registered_before(actor: User, idempotency_key: str, files: Sequence[DocumentFile]) -> Document | None:
    """The document that an earlier try of this request made."""
    if not idempotency_key:
        return None
    earlier = (
        Document.objects.filter(registered_by=actor, idempotency_key=idempotency_key)
        .exclude(idempotency_key="")
        .first()
    )
    if (
        earlier
        and files
        and earlier.is_kept
        and [f.sha256 for f in earlier.files.all()] != [f.sha256 for f in files]
    ):
        raise Conflict(_("This form or idempotency key has already registered a document with other files."))
    return earlier


def key_reused() -> Conflict:
    return Conflict(_("This form or idempotency key has already registered something else."))


def register_document(
    actor: User,
    case: Case | None = None,
    *,
    files: Sequence[Upload] = (),
    metadata: Metadata | None = None,
    direction: str = Direction.INTERNAL,
    kind: str = "",
    idempotency_key: str = "",
    needs_file: bool = True,
    then: Callable[[Document], object] | None = None,
) -> Document:
    """`then(document)` runs in the same change, unless this request was already answered."""
    WORK_ON_RECORDS.require(actor)
    metadata = metadata or Metadata()
    with receiving_files(files) as received, change():
        if earlier := registered_before(actor, idempotency_key, received):
            if metadata.title and metadata.title.text != earlier.title:
                raise key_reused()
            return earlier
        if case:
            check_work(actor, lock(case))
        if needs_file and not received and not (case and case.medium == Medium.PAPER):
            raise Refused(_("Add at least one file."), field="files")
        require_enterable(metadata, Metadata())
        document = add_document(
            actor,
            received,
            metadata,
            case=case,
            direction=direction,
            kind=kind,
            idempotency_key=idempotency_key,
        )
        if then:
            then(document)
        return document


def check_describe(actor: User, document: Document) -> None:
    """Once any of its cases is closed, only an archivist may complete it (instrukcja archiwalna § 11)."""
    require_kept(document)
    cases = [case for case in cases_holding(document) if case.state != CaseState.DESTROYED]
    if KEEP_ARCHIVE.held_by(actor) and not all(case.is_open for case in cases):
        is_allowed, require_state = (
            visible_documents(actor).filter(pk=document.pk).exists(),
            require_in_custody,
        )
    else:
        is_allowed, require_state = is_workable(actor, document), require_open
    if not is_allowed:
        raise PermissionDenied(_("This document is not yours to work on."))
    for case in cases:
        require_state(case)


@change()
def describe(
    actor: User, document: Document, *, metadata: Metadata, reason: str = "", revision: int | None = None
) -> None:
    """Replace what was entered about the document."""
    check_describe(actor, lock(document))
    require_revision(document, revision)
    if document.cases.filter(state=CaseState.CLOSED).exists():
        require_reason(reason)
    require_enterable(metadata, document.entered())
    save_metadata(actor, document, metadata, reason=reason)


def save_metadata(actor: User, document: Document, metadata: Metadata, *, reason: str = "") -> None:
    """Inside a change whose service has locked the document and checked who may."""
    _require_sound(metadata)
    before, gaps_before = document.metadata, document_gaps(document)
    set_metadata(document, metadata)
    after = document.metadata
    if before == after:
        return
    if (
        not gaps_before
        and (gaps := document_gaps(document))
        and document.cases.filter(state=CaseState.CLOSED).exists()
    ):
        raise Refused(_("A document in a closed case must stay complete."), *gaps)
    changed = changed_elements(before, after)
    _save(actor, events.DOCUMENT_DESCRIBED, document, metadata=changed, reason=reason)


def _save(actor: User, event: audit.Event, document: Document, **details: object) -> None:
    document.revision += 1
    document.save()
    audit.record(actor, event, document, **details)
    for case in document.cases.exclude(state=CaseState.DESTROYED):
        recount(case)
    signals.document_described.send(
        Document, actor=actor, document=document, has_new_files=event is events.DOCUMENT_FILES_ATTACHED
    )


def check_attach_files(actor: User, document: Document) -> None:
    check_describe(actor, document)
    if document.files.exists():
        raise Refused(_("A document's files never change. Register a new version instead."))


def attach_files(actor: User, document: Document, *, files: Sequence[Upload]) -> None:
    """Give its scan to a letter that was registered without one."""
    if not files:
        raise Refused(_("Add at least one file."), field="files")
    with receiving_files(files) as received, change():
        check_attach_files(actor, lock(document))
        save_files(document, received)
        document.size = sum(file.size for file in received)
        set_metadata(document, _with_embedded(document.entered(), received))
        _save(actor, events.DOCUMENT_FILES_ATTACHED, document, files=[file.name for file in received])


def require_readable(actor: User, file: DocumentFile) -> None:
    if not visible_files(actor).filter(pk=file.pk).exists():
        raise PermissionDenied(_("You may not read this file."))
    if file.stored_id is None:
        raise Refused(_("The file was removed after its transfer to the state archive."))


@change()
def note_reading(actor: User, file: DocumentFile) -> None:
    """Check and audit that the actor reads the file's content, in whatever form."""
    require_readable(actor, lock(file))
    audit.record(actor, events.FILE_READ, file, name=file.name)


def read_file(actor: User, file: DocumentFile) -> BinaryIO:
    note_reading(actor, file)
    assert file.stored
    try:
        return store.open_file(file.stored)
    except FileNotFoundError:
        raise Refused(_("The file is missing from the store. Tell the administrator.")) from None
