"""Parse XML that came from outside: no DTD, no entities, no network, and bounded size and depth."""

import threading

from lxml import etree

from formats.errors import FormatError
from formats.i18n import gettext as _

MAX_XML_BYTES = 50_000_000
MAX_DEPTH = 256
# A tree of tiny elements takes thirty times the memory of its text.
MAX_TAGS = 1_000_000
# libxml2 enforces MAX_DEPTH itself, but only while it also refuses a text longer than this.
_LIBXML_TEXT_LIMIT = 10_000_000
_PROLOG_CHUNK = 512

_parsers = threading.local()


class XmlError(FormatError):
    """XML that cannot be read. `reason` is the message without the place."""

    def __init__(self, reason: str, name: str = "", line: int | None = None) -> None:
        place = [name, _("line %(line)s") % {"line": line} if line else ""]
        super().__init__(": ".join(filter(None, [", ".join(filter(None, place)), reason])))
        self.reason = reason
        self.line = line


class _DoctypeFound(Exception):
    pass


class _Prolog:
    """A parser target that stops at a DOCTYPE, before any entity is declared or expanded."""

    ended = False

    def doctype(self, *_declaration: object) -> None:
        raise _DoctypeFound

    def start(self, *_element: object) -> None:
        self.ended = True

    def close(self) -> None:
        pass


def _refuse_doctype(data: bytes) -> None:
    prolog = _Prolog()
    parser = etree.XMLParser(target=prolog, resolve_entities=False)  # type: ignore[call-overload]
    for start in range(0, len(data), _PROLOG_CHUNK):
        parser.feed(data[start : start + _PROLOG_CHUNK])
        if prolog.ended:
            return


def _parser(huge: bool) -> etree.XMLParser:
    key = "huge" if huge else "plain"
    if not hasattr(_parsers, key):
        setattr(_parsers, key, etree.XMLParser(resolve_entities=False, no_network=True, huge_tree=huge))
    return getattr(_parsers, key)


def _too_deep(root: etree._Element) -> bool:
    level = [root]
    for _depth in range(MAX_DEPTH):
        level = [child for parent in level for child in parent]
    return bool(level)


def parse_xml(
    data: bytes, *, name: str = "", max_bytes: int = MAX_XML_BYTES, max_tags: int = MAX_TAGS
) -> etree._Element:
    """The root element. Comments and processing instructions stay in the tree."""
    if len(data) > max_bytes:
        raise XmlError(_("The XML file is larger than %(limit)s bytes.") % {"limit": max_bytes}, name)
    if len(data) > max_tags and (data.count(b"<") > max_tags or data.count(b"=") > 2 * max_tags):
        reason = _("The XML has more than %(tags)s tags or %(attributes)s attributes.")
        raise XmlError(reason % {"tags": max_tags, "attributes": 2 * max_tags}, name)
    huge = len(data) >= _LIBXML_TEXT_LIMIT
    try:
        if huge or b"<!DOCTYPE" in data:
            _refuse_doctype(data)
        root = etree.fromstring(data, _parser(huge))
        if root.getroottree().docinfo.internalDTD is not None:  # In UTF-16, say.
            raise _DoctypeFound
    except _DoctypeFound:
        line = data.count(b"\n", 0, max(data.find(b"<!DOCTYPE"), 0)) + 1
        raise XmlError(_("XML with a DTD or entities is not accepted."), name, line) from None
    except etree.XMLSyntaxError as error:
        reason = _("This is not well-formed XML (%(detail)s).") % {"detail": (error.msg or "")[:200]}
        raise XmlError(reason, name, error.lineno) from None
    if huge and _too_deep(root):
        raise XmlError(_("The XML is nested deeper than %(limit)s levels.") % {"limit": MAX_DEPTH}, name)
    return root
