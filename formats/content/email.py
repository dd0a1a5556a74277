"""A saved e-mail (.eml) as people's programs really write it."""

import base64
import binascii
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from email import message_from_bytes
from email.errors import MessageError
from email.message import Message
from email.policy import Compat32
from email.utils import parsedate_to_datetime
from typing import Any, BinaryIO

from formats.content.decoding import decode_text, html_to_text
from formats.content.identify import HEAD_BYTES, UNKNOWN, guess_media_type, usual_extension
from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.text import multi_line, single_line

MAX_EMAIL_BYTES = 100 * 1024 * 1024
MAX_PARTS = 1_000
MAX_HEADER_LENGTH = 100_000
MAX_BODY_LENGTH = 1_000_000

_ENCODED_WORD = re.compile(r"=\?([\w.:-]+)(?:\*[\w-]+)?\?([bq])\?([^?]*)\?=(?:\s+(?==\?))?", re.I)
_ENCODED_RUN = re.compile(f"(?:{_ENCODED_WORD.pattern})+", re.I)
_SIGNATURES = ("pkcs7-signature", "pgp-signature")


@dataclass(frozen=True)
class Mailbox:
    name: str
    address: str

    def __str__(self) -> str:
        return f"{self.name} <{self.address}>" if self.name and self.address else self.name or self.address


@dataclass(frozen=True)
class Attachment:
    name: str
    media_type: str
    data: bytes
    inline: bool = False
    """A picture shown inside the body, such as a logo."""


@dataclass(frozen=True)
class Email:
    subject: str
    sender: Mailbox | None
    recipients: tuple[Mailbox, ...]
    copies: tuple[Mailbox, ...]
    date: datetime | None
    message_id: str
    body: str
    attachments: tuple[Attachment, ...]
    signed: bool = False


class _RawHeaders(Compat32):
    """Hands each header over one character to a byte, so that its charset can be worked out later."""

    def header_fetch_parse(self, name: str, value: str) -> str:
        unfolded = re.sub(r"[\r\n]", "", value[:MAX_HEADER_LENGTH])
        return unfolded.encode("utf-8", "surrogateescape").decode("latin-1")


class _Part(Message):
    def get_param(
        self, param: str, failobj: Any = None, header: str = "content-type", unquote: bool = True
    ) -> Any:
        try:
            return super().get_param(param, failobj, header, unquote)
        except (TypeError, ValueError):  # A parameter given both whole and in numbered pieces.
            return failobj


def read_email(stream: BinaryIO) -> Email:
    data = stream.read(MAX_EMAIL_BYTES + 1)
    if len(data) > MAX_EMAIL_BYTES:
        raise FormatError(_("The e-mail is larger than %(limit)s MB.") % {"limit": MAX_EMAIL_BYTES >> 20})
    try:
        return _read(_parse(data))
    except (RecursionError, MessageError) as error:
        raise _too_many_parts() from error


def _too_many_parts() -> FormatError:
    return FormatError(
        _("The e-mail has more than %(limit)s parts, or they are nested too deeply.") % {"limit": MAX_PARTS}
    )


def _parse(data: bytes) -> Message:
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        data = decode_text(data).encode()
    parts = 0

    def counted(policy: Compat32) -> Message:
        nonlocal parts
        parts += 1
        if parts > MAX_PARTS:
            raise _too_many_parts()
        return _Part(policy)

    policy = _RawHeaders(message_factory=counted)  # type: ignore[arg-type]
    message = message_from_bytes(data.removeprefix(b"\xef\xbb\xbf").lstrip(), policy=policy)
    if not any(name in message for name in ("from", "to", "subject", "message-id")):
        raise FormatError(_("The file is not a saved e-mail (.eml): it has no sender, recipient or subject."))
    return message


def _read(message: Message) -> Email:
    bodies: list[str] = []
    attachments: list[Attachment] = []
    for part, is_body in _leaves(message):
        if is_body:
            text = decode_text(_payload(part), part.get_content_charset())
            bodies.append(html_to_text(text) if part.get_content_subtype() == "html" else text)
        elif not part.get_content_subtype().endswith(_SIGNATURES):
            attachments.append(_attachment(part, len(attachments) + 1))
    senders = _mailboxes(message, "from") or _mailboxes(message, "sender")
    return Email(
        subject=_header_text(message.get("subject", "")),
        sender=senders[0] if senders else None,
        recipients=_mailboxes(message, "to"),
        copies=_mailboxes(message, "cc"),
        date=_date(message.get("date", "")),
        message_id=_header_text(message.get("message-id", "")).strip("<>"),
        body=multi_line("\n\n".join(bodies)[:MAX_BODY_LENGTH]),
        attachments=tuple(attachments),
        signed=message.get_content_type() == "multipart/signed"
        or str(message.get_param("smime-type")).lower() == "signed-data",
    )


def _children(part: Message) -> list[Message]:
    payload = part.get_payload()
    return [child for child in payload if isinstance(child, Message)] if isinstance(payload, list) else []


def _leaves(part: Message) -> Iterator[tuple[Message, bool]]:
    """Each part that holds content, and whether it is the message's own text."""
    if part.get_content_maintype() != "multipart":
        is_text = part.get_content_type() in ("text/plain", "text/html")
        yield part, is_text and not _file_name(part) and part.get_content_disposition() != "attachment"
    elif not part.is_multipart():
        yield part, True  # Its boundary is missing, and the raw text is better than nothing.
    elif part.get_content_subtype() == "alternative":
        has_body = False
        for child in _children(part):
            leaves = list(_leaves(child))
            yield from ((leaf, is_body) for leaf, is_body in leaves if not (is_body and has_body))
            has_body = has_body or any(is_body and _payload(leaf).strip() for leaf, is_body in leaves)
    else:
        for child in _children(part):
            yield from _leaves(child)


def _payload(part: Message) -> bytes:
    if part.is_multipart():
        policy = Compat32(max_line_length=None, linesep="\r\n", mangle_from_=False)
        return b"".join(child.as_bytes(policy=policy) for child in _children(part))
    payload = part.get_payload(decode=True)
    return payload if isinstance(payload, bytes) else b""


def _file_name(part: Message) -> str:
    value = part.get_param("filename", header="content-disposition") or part.get_param("name") or ""
    if isinstance(value, tuple):
        charset, _language, encoded = value
        name = single_line(decode_text(encoded.encode("latin-1", "replace"), charset))
    else:
        name = _header_text(value)
    return re.split(r"[/\\]", name)[-1].strip()


def _attachment(part: Message, number: int) -> Attachment:
    data, declared = _payload(part), part.get_content_type()
    name = _file_name(part) or f"zalacznik-{number}.{usual_extension(declared)}"
    media_type = guess_media_type(data[:HEAD_BYTES], name)
    if media_type == UNKNOWN and re.fullmatch(r"[a-z]+/[a-z0-9.+-]{1,100}", declared):
        media_type = declared
    inline = "content-id" in part and part.get_content_disposition() != "attachment"
    return Attachment(name, media_type, data, inline and media_type.startswith("image/"))


def _header_text(raw: str) -> str:
    return single_line(_ENCODED_RUN.sub(_decode_words, decode_text(raw.encode("latin-1", "replace"))))


def _decode_words(run: re.Match[str]) -> str:
    """Neighbouring words in one charset are decoded together: programs split them inside a letter."""
    pieces: list[tuple[str, bytearray]] = []
    for charset, method, text in _ENCODED_WORD.findall(run[0]):
        try:
            data = (
                base64.b64decode(text.encode() + b"==")
                if method in "bB"
                else binascii.a2b_qp(text.encode(), header=True)
            )
        except binascii.Error:
            data = text.encode()
        if not pieces or pieces[-1][0] != charset.lower():
            pieces.append((charset.lower(), bytearray()))
        pieces[-1][1].extend(data)
    return "".join(decode_text(bytes(data), charset) for charset, data in pieces)


def _mailboxes(message: Message, header: str) -> tuple[Mailbox, ...]:
    found = []
    for value in message.get_all(header, []):
        # Made Unicode first: in raw UTF-8 some bytes would pass for white space.
        text = decode_text(value.encode("latin-1"))
        pending: list[str] = []
        for piece in re.findall(r'(?:"[^"]*"|\([^()]*\)|[^,;])+', text):
            # In `Kowalski, Jan <jan@…>` the comma separates no addresses.
            if "@" not in piece:
                pending.append(piece.strip())
                continue
            name, address = _name_and_address(piece)
            found.append(
                Mailbox(_header_text(", ".join([*pending, name]).encode().decode("latin-1")), address)
            )
            pending = []
        if (name := ", ".join(filter(None, pending))) and not name.endswith(":"):
            found.append(Mailbox(_header_text(name.strip('"').encode().decode("latin-1")), ""))
    return tuple(found)


def _name_and_address(piece: str) -> tuple[str, str]:
    if bracketed := re.search(r"<([^<>]*)>[^<>]*$", piece):
        name = re.sub(r"\\(.)", r"\1", piece[: bracketed.start()].strip().strip("\"'"))
        return name, single_line(bracketed[1])
    comment = re.search(r"\(([^()]*)\)", piece)
    address = piece.replace(comment[0], "") if comment else piece
    return (comment[1] if comment else ""), single_line(address.rpartition(":")[2])


def _date(value: str) -> datetime | None:
    try:
        moment = parsedate_to_datetime(value)
    except (ValueError, OverflowError, IndexError):
        try:
            moment = datetime.fromisoformat(value.strip())
        except ValueError:
            return None
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
