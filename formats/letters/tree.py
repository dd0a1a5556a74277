"""A letter without its template, as a tree that a person can read."""

import re
from dataclasses import dataclass, field

from lxml import etree

from formats.i18n import gettext as _
from formats.letters.attachments import holds_attachment, looks_like_base64
from formats.safe_xml import parse_xml
from formats.text import multi_line

MAX_NODES = 20_000
MAX_LEVELS = 24
MAX_VALUE_LENGTH = 20_000

_WORD_START = re.compile(r"(?<=[a-ząćęłńóśźż])(?=[A-ZĄĆĘŁŃÓŚŹŻ])|_")
_SIGNATURE = "{http://www.w3.org/2000/09/xmldsig#}Signature"
_SCHEMA_INSTANCE = "{http://www.w3.org/2001/XMLSchema-instance}"


@dataclass
class TreeNode:
    label: str
    text: str = ""
    attributes: list[tuple[str, str]] = field(default_factory=list)
    children: list["TreeNode"] = field(default_factory=list)
    attachment: int | None = None
    """The number for `open_attachment`, where the element holds a file."""


def _label(name: str) -> str:
    """`DataUrodzenia` reads as `Data urodzenia`, and `NumerPESEL` as `Numer PESEL`."""
    words = _WORD_START.split(name.rpartition("}")[2])
    label = " ".join(word if word.isupper() else word.lower() for word in words if word)
    return label[:1].upper() + label[1:]


def _value(text: str) -> str:
    if looks_like_base64(text):
        return _("(encoded data)")
    text = multi_line(text)
    return text if len(text) <= MAX_VALUE_LENGTH else text[:MAX_VALUE_LENGTH] + "…"


def letter_tree(letter: bytes) -> TreeNode:
    root = parse_xml(letter)
    numbers = {element: n for n, element in enumerate(filter(holds_attachment, root.iter(etree.Element)), 1)}
    remaining = MAX_NODES

    def build(element: etree._Element, level: int) -> TreeNode:
        nonlocal remaining
        remaining -= 1
        if element.tag == _SIGNATURE and level > 1:
            return TreeNode(_("Electronic signature (not verified)"))
        node = TreeNode(_label(str(element.tag)), attachment=numbers.get(element))
        node.attributes = [
            (_label(name), _value(value))
            for name, value in element.items()
            if not name.startswith(_SCHEMA_INSTANCE)
        ]
        if node.attachment is None:
            pieces = [element.text, *(child.tail for child in element)]
            node.text = _value(" ".join(piece.strip() for piece in pieces if piece and piece.strip()))
        for child in element.iterchildren(etree.Element):
            if remaining <= 0 or level >= MAX_LEVELS:
                node.children.append(TreeNode("…", _("The rest is not shown. Download the file to see it.")))
                break
            node.children.append(build(child, level + 1))
        return node

    return build(root, 0 if etree.QName(root).localname in ("Signature", "Signatures") else 1)
