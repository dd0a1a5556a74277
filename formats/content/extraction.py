"""A file's text, for search. Runs inside the limited child."""

import re
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from io import BytesIO
from typing import Any, BinaryIO

from formats.content.decoding import decode_text, html_to_text
from formats.content.email import read_email
from formats.content.identify import EMAIL, HTML, ODF, OOXML, PDF, RTF, SVG, XML
from formats.content.pages import open_pdf
from formats.letters.attachments import attachments_in, looks_like_base64
from formats.safe_xml import MAX_XML_BYTES, XmlError, parse_xml
from formats.text import multi_line

MAX_TEXT_LENGTH = 1_000_000
MAX_NESTING = 2
_MAX_MARKUP_BYTES = 20_000_000
# More than elsewhere, since this runs in the limited child.
_MAX_TAGS = 4_000_000

_TEXT_MEMBERS = re.compile(
    r"word/(?:document\d*|header\d*|footer\d*|footnotes|endnotes)\.xml|ppt/slides/slide\d+\.xml"
    r"|xl/sharedStrings\.xml|content\.xml|styles\.xml"
)
_SHEETS = re.compile(r"xl/worksheets/sheet\d+\.xml")
_LINE_ENDS = {"p", "h", "si", "is", "br", "cr", "line-break"}
_GAPS = {"tab", "s"}
# Deleted text, field codes, pictures, and the second copy of each text box.
_HIDDEN = {"delText", "instrText", "tracked-changes", "binary-data", "Fallback", "posOffset", "align"}
_RTF_TOKEN = re.compile(r"\\'([0-9a-f]{2})|\\([a-z]+)(-?\d{1,9})? ?|\\(.)|([{}])|([^\\{}\r\n]+)", re.I | re.S)
_RTF_HIDDEN = {"fonttbl", "colortbl", "stylesheet", "info", "pict", "object", "*"}


def extract_text(stream: BinaryIO, media_type: str) -> str:
    return capped(_pieces(stream, media_type, 0))


def capped(pieces: Iterable[str]) -> str:
    kept, length = [], 0
    for piece in pieces:
        kept.append(piece)
        length += len(piece)
        if length >= MAX_TEXT_LENGTH:
            break
    return multi_line("".join(kept)[:MAX_TEXT_LENGTH])


def _pieces(stream: BinaryIO, media_type: str, depth: int) -> Iterator[str]:
    if media_type == PDF:
        yield from _pdf(stream)
    elif media_type.startswith((OOXML, ODF)) or "macroenabled" in media_type:
        yield from _office(stream)
    elif media_type == EMAIL:
        email = read_email(stream)
        people = ", ".join(str(box) for box in (email.sender, *email.recipients, *email.copies) if box)
        yield f"{email.subject}\n{people}\n{email.body}\n"
        yield from _attached(email.attachments, depth)
    elif media_type in (XML, SVG):
        root = parse_xml(stream.read(MAX_XML_BYTES + 1), max_tags=_MAX_TAGS)
        yield from (
            f"{text.strip()}\n"
            for text in root.xpath("//text()[normalize-space()]")
            if not looks_like_base64(text)
        )
        yield from _attached(attachments_in(root), depth)
    elif media_type == HTML:
        yield html_to_text(decode_text(stream.read(_MAX_MARKUP_BYTES)))
    elif media_type == RTF:
        yield from _rtf(stream.read(_MAX_MARKUP_BYTES).decode("latin-1"))
    elif media_type.startswith("text/") or media_type == "application/json":
        yield decode_text(stream.read(4 * MAX_TEXT_LENGTH))


def _attached(attachments: Iterable[Any], depth: int) -> Iterator[str]:
    for attachment in attachments:
        yield f"\n{attachment.name}\n"
        if depth < MAX_NESTING:
            with suppress(Exception):  # A damaged attachment must not hide the rest of the letter.
                yield from _pieces(BytesIO(attachment.data), attachment.media_type, depth + 1)


def _pdf(stream: BinaryIO) -> Iterator[str]:
    with closing(open_pdf(stream)) as pdf:
        for page in pdf:
            with closing(page), closing(page.get_textpage()) as text:
                # PDFium marks a hyphen that splits a word between lines.
                yield re.sub("[\x02\ufffe]", "", text.get_text_range()) + "\n"


def _office(stream: BinaryIO) -> Iterator[str]:
    with zipfile.ZipFile(stream) as archive:
        for name in sorted(filter(_TEXT_MEMBERS.fullmatch, archive.namelist())):
            with archive.open(name) as member:
                yield from _paragraphs(
                    parse_xml(member.read(MAX_XML_BYTES + 1), name=name, max_tags=_MAX_TAGS)
                )
        for name in sorted(filter(_SHEETS.fullmatch, archive.namelist())):
            with archive.open(name) as member:
                yield from _inline_strings(member.read(MAX_XML_BYTES + 1))


def _inline_strings(sheet: bytes) -> Iterator[str]:
    """Programs that write a workbook row by row, as this one does, keep its text in the cells."""
    if b"inlineStr" in sheet:
        with suppress(XmlError):  # A sheet too large to search is not a damaged file.
            for text in parse_xml(sheet, max_tags=_MAX_TAGS).iter("{*}is"):
                yield from _paragraphs(text)


def _paragraphs(element: Any) -> Iterator[str]:
    name = element.tag.rpartition("}")[2] if isinstance(element.tag, str) else None
    if name is None or name in _HIDDEN:
        return
    yield element.text or ""
    for child in element:
        yield from _paragraphs(child)
        yield child.tail or ""
    yield "\n" if name in _LINE_ENDS else " " if name in _GAPS else "-" if name == "noBreakHyphen" else ""


def _rtf(source: str) -> Iterator[str]:
    hidden, to_skip, stand_ins = [False], 0, 1
    # Polish text is in code page 1250 even where the file declares another as its default.
    for code, word, number, symbol, brace, text in map(re.Match.groups, _RTF_TOKEN.finditer(source)):
        if brace:
            to_skip = 0
            if brace == "{":
                hidden.append(hidden[-1])
            elif len(hidden) > 1:
                hidden.pop()
        elif (word or symbol) in _RTF_HIDDEN:
            hidden[-1] = True
        elif hidden[-1]:
            continue
        elif word == "uc":
            stand_ins = int(number or 1)
        elif word == "u" and number:
            to_skip = stand_ins
            yield chr(int(number) % 0x10000)
        elif word or symbol:
            yield {"par": "\n", "line": "\n", "row": "\n", "cell": " ", "tab": " ", "~": " "}.get(
                word or symbol, ""
            )
        else:
            data = bytes.fromhex(code) if code else text.encode("latin-1")
            yield data[to_skip:].decode("cp1250", "replace")
            to_skip = max(to_skip - len(data), 0)
