"""The small text documents in which dekretacje and akceptacje reach the state archive."""

import io
from collections.abc import Iterable, Sequence

from django.utils.translation import gettext as _

from cases.models import CaseState, Document, DocumentFile
from cases.services.documents import add_document
from cases.services.filing import link, require_kept
from formats.dates import display_date
from formats.metadata.model import DocumentType, EventDate, Metadata, Recipient, Title
from formats.metadata.parties import Party
from formats.metadata.values import MAX_LINE
from office import clock
from office.errors import Refused
from office.models import User
from office.store import Upload

# A note is a record of a Polish office, so it is in Polish whatever the language of its author's pages.
Lines = Iterable[tuple[str, object]]


def signed(person: User, in_place_of: object = None) -> str:
    """Name and post (instrukcja kancelaryjna § 12)."""
    name = f"{person}, {person.post}" if person.post else str(person)
    return f"{name} (w zastępstwie: {in_place_of})" if in_place_of else name


def note_file(name: str, heading: str, document: Document, lines: Lines) -> Upload:
    """A note that names the document and, by their checksums, the very files that it is about."""
    about = [
        ("Data", display_date(clock.now().isoformat())),
        ("Dokument", document.title),
        ("Identyfikator dokumentu", document.identifier),
        *((f"Plik {file.name}", f"SHA-256 {file.sha256}") for file in document.files.all()),
    ]
    text = "".join(f"{label}: {value}\n" for label, value in (*lines, *about) if value)
    return Upload(name, io.BytesIO(f"{heading}\n\n{text}".encode()))


def check_takes_notes(document: Document) -> None:
    """A note needs a place beside its document, and changes that document's relations."""
    require_kept(document)
    if document.parent_id:
        raise Refused(_("This is a note on a letter. Work on the letter itself."))
    cases = [case for case in document.cases.all() if case.state != CaseState.DESTROYED]
    if cases and not any(case.is_open for case in cases):
        raise Refused(_("%(sign)s is closed, and a closed case cannot be changed.") % {"sign": cases[0]})
    if any(case.is_frozen and case.state == CaseState.CLOSED for case in cases):
        raise Refused(_("The document is in a transfer that has been sent, and cannot be changed."))


def takes_notes(document: Document) -> bool:
    try:
        check_takes_notes(document)
    except Refused:
        return False
    return True


def add_note(
    actor: User,
    document: Document,
    files: Sequence[DocumentFile],
    *,
    kind: str,
    title: str,
    relation: str,
    addressee: Party | None = None,
) -> Document:
    """Inside a change whose service has locked the document and checked who may."""
    metadata = Metadata(
        title=Title(text=title[:MAX_LINE]),
        dates=[EventDate(type="stworzony", on=clock.today().isoformat())],
        type=DocumentType(category="Text", kind=kind),
        access=document.entered().access,
        recipients=[Recipient(party=addressee)] if addressee else [],
    )
    note = add_document(actor, files, metadata, parent=document)
    link(actor, note, document, relation)
    return note
