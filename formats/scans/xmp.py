"""An XMP packet, edited in place so that whatever else it holds stays as it was."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from lxml import etree

from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.safe_xml import XmlError, parse_xml
from formats.scans import limits
from formats.scans.values import DEFAULT_LANGUAGE, as_text

NAMESPACES = {
    "x": "adobe:ns:meta/",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "acdsee": "http://ns.acdsee.com/iptc/1.0/",
    "aux": "http://ns.adobe.com/exif/1.0/aux/",
    "dc": "http://purl.org/dc/elements/1.1/",
    "dex": "http://ns.optimasc.com/dex/1.0/",
    "digiKam": "http://www.digikam.org/ns/1.0/",
    "exif": "http://ns.adobe.com/exif/1.0/",
    "exifEX": "http://cipa.jp/exif/1.0/",
    "Iptc4xmpCore": "http://iptc.org/std/Iptc4xmpCore/1.0/xmlns/",
    "MicrosoftPhoto": "http://ns.microsoft.com/photo/1.0",
    "pdf": "http://ns.adobe.com/pdf/1.3/",
    "pdfaid": "http://www.aiim.org/pdfa/ns/id/",
    "photoshop": "http://ns.adobe.com/photoshop/1.0/",
    "plus": "http://ns.useplus.org/ldf/xmp/1.0/",
    "prism": "http://prismstandard.org/namespaces/basic/2.0/",
    "stEvt": "http://ns.adobe.com/xap/1.0/sType/ResourceEvent#",
    "tiff": "http://ns.adobe.com/tiff/1.0/",
    "xmp": "http://ns.adobe.com/xap/1.0/",
    "xmpDM": "http://ns.adobe.com/xmp/1.0/DynamicMedia/",
    "xmpMM": "http://ns.adobe.com/xap/1.0/mm/",
    "xmpNote": "http://ns.adobe.com/xmp/note/",
    "xmpRights": "http://ns.adobe.com/xap/1.0/rights/",
}
_OTHER_VERSIONS = {
    "MicrosoftPhoto": ["http://ns.microsoft.com/photo/1.0/"],
    "prism": [f"http://prismstandard.org/namespaces/basic/{version}/" for version in ("2.1", "2.2", "3.0")],
}
TOOLKIT = "x:xmptk"

Node = etree._Element
Found = str | list[str] | dict[str, str]


@cache
def _tags(name: str) -> tuple[str, ...]:
    prefix, local = name.split(":")
    return tuple(f"{{{uri}}}{local}" for uri in (NAMESPACES[prefix], *_OTHER_VERSIONS.get(prefix, ())))


def _tag(name: str) -> str:
    return _tags(name)[0]


_RDF, _DESCRIPTION, _ITEM, _ABOUT = map(_tag, ("rdf:RDF", "rdf:Description", "rdf:li", "rdf:about"))
_ALT, _PARSE_TYPE = _tag("rdf:Alt"), _tag("rdf:parseType")
_LISTS = (_ALT, _tag("rdf:Bag"), _tag("rdf:Seq"))
_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
_START = "<?xpacket begin='\ufeff' id='W5M0MpCehiHzreSzNTczkc9d'?>\n".encode()
_END = b"\n<?xpacket end='w'?>"
_PADDING = b"\x00\xff \t\r\n"


def _add(parent: Node, name: str) -> Node:
    prefix = name.partition(":")[0]
    return etree.SubElement(parent, _tag(name), nsmap={prefix: NAMESPACES[prefix]})


def _fields(item: Node) -> Node:
    """RDF writes a structure's fields in the item itself, or in a Description inside it."""
    return next(item.iterchildren(_DESCRIPTION), item)


def _field(item: Node, name: str) -> str:
    holder = _fields(item)
    for tag in _tags(name):
        if (child := holder.find(tag)) is not None:
            return _text(child)
        if tag in holder.attrib:
            return holder.get(tag, "")
    return ""


def _text(node: Node) -> str:
    if len(node) or node.attrib:
        return node.get(_tag("rdf:resource")) or _field(node, "rdf:value") or node.text or ""
    return node.text or ""


def _drop(holder: Node, name: str) -> None:
    for tag in _tags(name):
        holder.attrib.pop(tag, "")
        for child in holder.findall(tag):
            holder.remove(child)


class Packet:
    def __init__(self, data: bytes = b"") -> None:
        if data.strip(_PADDING):
            self.root = self._parsed(data)
        else:
            self.root = etree.Element(_tag("x:xmpmeta"), nsmap={"x": NAMESPACES["x"]})
        rdf = next(self.root.iter(_RDF), None)
        self.rdf = _add(self.root, "rdf:RDF") if rdf is None else rdf
        self.is_changed = False
        self._index: dict[Any, Node | str] | None = None

    @staticmethod
    def _parsed(data: bytes) -> Node:
        limits.check_metadata_size(len(data))
        if b"\x00" in data[:4]:
            data = data.decode("utf-16-le" if data[0] in b"<\xff" else "utf-16-be", "replace").encode()
            data = re.sub(rb"^(\xef\xbb\xbf)?<\?xml .*?\?>", b"", data)
        try:
            root = parse_xml(data[max(data.find(b"<"), 0) : data.rfind(b">") + 1])
        except XmlError as error:
            raise FormatError(_("The file's XMP cannot be read: %(reason)s") % {"reason": error}) from None
        if root.tag == _RDF:
            wrapper = etree.Element(_tag("x:xmpmeta"), nsmap={"x": NAMESPACES["x"]})
            wrapper.append(root)
            return wrapper
        return root

    def descriptions(self) -> Iterator[Node]:
        return self.rdf.iterchildren(_DESCRIPTION)

    def _property(self, name: str) -> Node | str | None:
        if self._index is None:
            self._index = {}
            for description in self.descriptions():
                self._index.update(description.attrib)
                self._index.update({child.tag: child for child in description})
        return next((self._index[tag] for tag in _tags(name) if tag in self._index), None)

    def get(self, path: str) -> Found | None:
        if path == TOOLKIT:
            return self.root.get(_tag(TOOLKIT)) or self.root.get(_tag("x:xaptk"))
        name, _slash, field = path.partition("/")
        node = self._property(name)
        if node is None or isinstance(node, str):
            return node
        if (container := next(node.iterchildren(*_LISTS), None)) is None:
            return [_field(node, field) or _text(node)] if field else _text(node)
        items = list(container.iterchildren(_ITEM))
        if field:
            # Older programs write alternate titles as plain items.
            return [_field(item, field) or (_text(item) if field == "prism:text" else "") for item in items]
        if container.tag == _ALT:
            return {item.get(_LANG, DEFAULT_LANGUAGE).lower(): _text(item) for item in items}
        return [_text(item) for item in items]

    def set(self, path: str, value: Any, container: str = "") -> None:
        """None removes the property. `container` is Alt, Bag or Seq; without one the value is plain text."""
        name, _slash, field = path.partition("/")
        if path == TOOLKIT:
            _drop(self.root, "x:xaptk")
            _drop(self.root, TOOLKIT)
            if value is not None:
                self.root.set(_tag(TOOLKIT), value)
        elif field:
            self._set_field(name, field, value or [], container)
        else:
            self._remove(name)
            if value is not None:
                self._fill(self._new(name), value, container)
        self.is_changed, self._index = True, None

    def _remove(self, name: str) -> None:
        for description in self.descriptions():
            _drop(description, name)

    def _new(self, name: str) -> Node:
        prefix = name.partition(":")[0]
        existing = list(self.descriptions())
        home = next((each for each in existing if each.nsmap.get(prefix) == NAMESPACES[prefix]), None)
        if home is None:
            about = {_ABOUT: existing[0].get(_ABOUT, "") if existing else ""}
            home = etree.SubElement(self.rdf, _DESCRIPTION, about, nsmap={prefix: NAMESPACES[prefix]})
            home.tail = "\n"
        node = _add(home, name)
        node.tail = "\n"
        return node

    @staticmethod
    def _fill(node: Node, value: Any, container: str) -> None:
        if not container:
            node.text = as_text(value)
            return
        items = _add(node, f"rdf:{container}")
        if isinstance(value, dict):
            for code in sorted(value, key=lambda code: code != DEFAULT_LANGUAGE):
                etree.SubElement(items, _ITEM, {_LANG: code}).text = value[code]
        else:
            for item in value if isinstance(value, list) else [value]:
                etree.SubElement(items, _ITEM).text = item

    def _set_field(self, name: str, field: str, values: list[str], container: str) -> None:
        """The items' other fields stay: they are other elements, or none of the record's business."""
        node = self._property(name)
        items = next(node.iterchildren(*_LISTS), None) if isinstance(node, Node) else None
        if items is None or container == "Bag":
            self._remove(name)
            items = _add(self._new(name), f"rdf:{container}")
            if container != "Bag" and isinstance(node, Node) and (len(node) or node.attrib):
                node.tag = _ITEM  # A lone structure, where a list of them belongs.
                items.append(node)
        existing = list(items.iterchildren(_ITEM))
        for item in existing:
            _drop(_fields(item), field)
        existing += [etree.SubElement(items, _ITEM) for _value in values[len(existing) :]]
        for item, value in zip(existing, values, strict=False):
            if _fields(item) is item and _PARSE_TYPE not in item.attrib:
                # An item whose fields are attributes may have no children.
                fields = [(tag, text) for tag, text in item.attrib.items() if tag != _LANG]
                item.clear(keep_tail=True)
                item.set(_PARSE_TYPE, "Resource")
                for tag, text in fields:
                    etree.SubElement(item, tag).text = text
            if value:
                _add(_fields(item), field).text = value
        while existing and not len(last := _fields(existing[-1])) and set(last.attrib) <= {_PARSE_TYPE}:
            items.remove(existing.pop())
        if not existing:
            self._remove(name)

    def take_in(self, other: "Packet") -> None:
        self.rdf.extend(list(other.descriptions()))
        self._index = None

    def bare(self) -> bytes:
        return etree.tostring(self.root, encoding="utf-8", xml_declaration=False)

    def __bytes__(self) -> bytes:
        data = _START + self.bare() + _END
        limits.check_metadata_size(len(data))
        return data
