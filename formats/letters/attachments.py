"""Files carried inside a letter in Base64."""

import base64
import binascii
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from lxml import etree

from formats.content.identify import HEAD_BYTES, guess_media_type, usual_extension
from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.safe_xml import parse_xml
from formats.text import single_line

MAX_ATTACHMENTS = 500

_HOLDERS = ("DaneZalacznika", "Zalacznik", "Zawartosc")
_BASE64 = re.compile(r"\s*(?:[A-Za-z0-9+/]{60,}+\s*)++[A-Za-z0-9+/=]*\s*")


@dataclass(frozen=True)
class LetterAttachment:
    number: int
    """Counted from 1, in the letter's order."""
    name: str
    media_type: str
    """By content: what the letter declares is not trusted."""
    data: bytes = field(repr=False)
    problem: str = ""
    """Why `data` is empty, for an attachment that cannot be decoded."""

    @property
    def size(self) -> int:
        return len(self.data)


def looks_like_base64(text: str) -> bool:
    return len(text) > 100 and bool(_BASE64.fullmatch(text))


def holds_attachment(element: etree._Element) -> bool:
    if len(element) or not (element.text or "").strip():
        return False
    name, parent = etree.QName(element).localname, element.getparent()
    encoding = element.get("kodowanie") or element.get("Encoding")
    if name in _HOLDERS and not encoding and parent is not None:
        encoding = parent.get("kodowanie")
    if encoding:
        return encoding.lower().endswith("base64")
    return name == "DaneZalacznika" or (name in _HOLDERS and looks_like_base64(element.text or ""))


def _given_name(element: etree._Element) -> str:
    parent = element.getparent()
    names = [element.get("nazwaPliku")]
    if parent is not None:
        names += [parent.get("nazwaPliku"), parent.findtext("{*}NazwaPliku"), parent.findtext("{*}Nazwa")]
    return re.split(r"[/\\]", single_line(next(filter(None, names), "")))[-1]


def attachments_in(root: etree._Element) -> Iterator[LetterAttachment]:
    for number, element in enumerate(filter(holds_attachment, root.iter(etree.Element)), 1):
        name, data, problem = _given_name(element), b"", ""
        encoded = "".join((element.text or "").split()).rstrip("=")
        try:
            data = base64.b64decode(encoded + "=" * (-len(encoded) % 4), validate=True)
        except (binascii.Error, ValueError):
            message = _("Attachment %(number)s (line %(line)s) is damaged: it is not valid Base64.")
            problem = message % {"number": number, "line": element.sourceline}
        media_type = guess_media_type(data[:HEAD_BYTES], name)
        name = name or f"zalacznik-{number}.{usual_extension(media_type)}"
        yield LetterAttachment(number, name, media_type, data, problem)


def list_attachments(letter: bytes) -> list[LetterAttachment]:
    found = list(islice(attachments_in(parse_xml(letter)), MAX_ATTACHMENTS + 1))
    if len(found) > MAX_ATTACHMENTS:
        raise FormatError(_("The letter has more than %(limit)s attachments.") % {"limit": MAX_ATTACHMENTS})
    return found


def open_attachment(letter: bytes, number: int) -> LetterAttachment:
    for attachment in list_attachments(letter):
        if attachment.number == number:
            if attachment.problem:
                raise FormatError(attachment.problem)
            return attachment
    raise FormatError(_("The letter has no attachment number %(number)s.") % {"number": number})
