"""A saved e-mail fills in its own metadata and brings its attachments."""

import io
from collections.abc import Sequence
from typing import Any, BinaryIO, cast

from cases.mail.models import Contact
from cases.mail.parties import party_from
from cases.services.documents import MAX_DATED_AHEAD, MAX_FILES
from formats.content.email import Email, Mailbox, read_email
from formats.content.identify import EMAIL, HEAD_BYTES, guess_media_type
from formats.dates import parse_vague_date
from formats.errors import FormatError
from formats.metadata.model import Creator, EventDate, Identifier, Metadata, Recipient, Title
from formats.metadata.parties import Party
from formats.metadata.values import MAX_LINE
from formats.text import fold
from office import clock
from office.store import Upload

MOST_RECIPIENTS = 200


def email_in(upload: Upload) -> Email | None:
    """None for any other file, and for an e-mail that cannot be read, which is still kept as it is."""
    if not upload.content.seekable():
        return None
    start = upload.content.tell()
    try:
        is_email = guess_media_type(upload.content.read(HEAD_BYTES), upload.name) == EMAIL
        upload.content.seek(start)
        return read_email(cast(BinaryIO, upload.content)) if is_email else None
    except FormatError:
        return None
    finally:
        upload.content.seek(start)


def _party(mailbox: Mailbox) -> Party:
    name, address = (mailbox.name or mailbox.address or "?")[:MAX_LINE], mailbox.address[:MAX_LINE]
    first_name, _space, surname = name.partition(" ")
    # A header does not say who is a person. Two words, the second of them in the address, nearly always are.
    if surname and " " not in surname and fold(surname) in fold(address.partition("@")[0]):
        return party_from({"name": surname, "first_name": first_name, "email": address})
    return party_from({"name": name, "email": address})


def _sender(mailbox: Mailbox) -> Party:
    known = list(Contact.objects.filter(email=mailbox.address.lower()).exclude(email="")[:2])
    return known[0].party if len(known) == 1 else _party(mailbox)


def _date(email: Email) -> str:
    """A sender's wrong clock must not stop the registration."""
    if not email.date or email.date.date() >= clock.today() + MAX_DATED_AHEAD:
        return ""
    try:
        return parse_vague_date(email.date.isoformat())
    except FormatError:
        return ""


def _filled_in(metadata: Metadata, email: Email) -> Metadata:
    known: dict[str, Any] = {}
    if not metadata.title and email.subject:
        known["title"] = Title(text=email.subject[:MAX_LINE])
    if not metadata.creators and email.sender:
        known["creators"] = [Creator(party=_sender(email.sender))]
    if not metadata.recipients:
        known["recipients"] = [
            *(Recipient(party=_party(box)) for box in email.recipients[:MOST_RECIPIENTS]),
            *(Recipient(role="do wiadomosci", party=_party(box)) for box in email.copies[:MOST_RECIPIENTS]),
        ]
    if not metadata.date_of("stworzony") and (written := _date(email)):
        known["dates"] = [EventDate(type="stworzony", on=written), *metadata.dates]
    if message_id := email.message_id[:MAX_LINE].strip():
        known["identifiers"] = [*metadata.identifiers, Identifier(type="Message-ID", value=message_id)]
    return metadata.model_copy(update=known)


def unpacked(files: Sequence[Upload], metadata: Metadata) -> tuple[list[Upload], Metadata, Email | None]:
    """The files and metadata of a document that begins with an e-mail. What was typed goes first."""
    if not files or not (email := email_in(files[0])):
        return list(files), metadata, None
    attached = [Upload(part.name, io.BytesIO(part.data)) for part in email.attachments if not part.inline]
    return [*files, *attached[: max(MAX_FILES - len(files), 0)]], _filled_in(metadata, email), email
