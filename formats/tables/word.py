"""The tables of a DOCX file, read from its XML so that merged cells are seen as such."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from formats.i18n import gettext as _
from formats.safe_xml import parse_xml
from formats.tables.limits import MAX_COLUMNS, MAX_WORD_TAGS, MAX_WORD_TEXT_BYTES, too_large
from formats.tables.rows import Row

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

_CHARACTERS = {"tab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}


def word_rows(document: bytes, name: str) -> Iterator[Row]:
    if document.count(b"<") > MAX_WORD_TAGS:
        raise too_large(name)
    root = parse_xml(document, name=name, max_bytes=MAX_WORD_TEXT_BYTES, max_tags=MAX_WORD_TAGS)
    # Strict and transitional files differ in their namespace alone.
    w = str(root.tag).removesuffix("document")
    for number, table in enumerate(root.iter(f"{w}tbl"), 1):
        sheet = _("table %(number)s") % {"number": number}
        for line, row in enumerate(_children(table, w, "tr"), 1):
            if row.find(f"{w}trPr/{w}del") is not None:
                continue
            cells = [""] * _count(row.find(f"{w}trPr/{w}gridBefore"), w, 0)
            merged = set()
            for cell in _children(row, w, "tc"):
                merge = cell.find(f"{w}tcPr/{w}vMerge")
                if merge is not None and merge.get(f"{w}val") != "restart":
                    merged.add(len(cells))
                cells.append("\n".join(_text(paragraph, w) for paragraph in _children(cell, w, "p")))
                cells += [""] * (_count(cell.find(f"{w}tcPr/{w}gridSpan"), w, 1) - 1)
                if len(cells) > MAX_COLUMNS:
                    raise too_large(name)
            yield Row(line, tuple(cells), sheet, merged=frozenset(merged))


def _children(parent: "Element", w: str, tag: str) -> Iterator["Element"]:
    """Also those wrapped in a content control."""
    for child in parent:
        if child.tag == w + tag:
            yield child
        elif child.tag in (f"{w}sdt", f"{w}sdtContent", f"{w}customXml"):
            yield from _children(child, w, tag)


def _count(element: "Element | None", w: str, default: int) -> int:
    value = "" if element is None else element.get(f"{w}val", "")[:9]
    return min(int(value), MAX_COLUMNS + 1) if value.isdecimal() else default


def _text(parent: "Element", w: str) -> str:
    parts = []
    for child in parent:
        tag = str(child.tag).removeprefix(w)
        if tag == "t":
            parts.append(child.text or "")
        elif tag in _CHARACTERS:
            parts.append(_CHARACTERS[tag])
        elif tag not in ("pPr", "rPr", "del", "moveFrom", "txbxContent"):
            parts.append(_text(child, w))
    return "".join(parts)
