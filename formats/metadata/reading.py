"""Read metadata XML from any system: mend what is unambiguous, and keep the rest in `subjects.other`."""

from contextlib import suppress
from typing import NamedTuple
from urllib.parse import unquote

from lxml import etree
from pydantic import TypeAdapter, ValidationError

from formats.i18n import gettext as _
from formats.metadata.elements import ElementReader, Unusable
from formats.metadata.loading import MetadataError, load_metadata
from formats.metadata.model import Metadata
from formats.metadata.parties import Party
from formats.metadata.tree import FILE_NAME, QUOTED_FILE_NAME, RESERVED_KEY, ROOT, Node
from formats.safe_xml import XmlError, parse_xml

MAX_METADATA_XML_BYTES = 32_000_000
MAX_ELEMENTS = 400_000
_MAX_REMEMBERED, _MAX_REMEMBERED_BYTES = 2_000, 5_000
_PARTY: TypeAdapter[Party] = TypeAdapter(Party)


class ReadMetadata(NamedTuple):
    metadata: Metadata
    mends: list[str]


class KnownParties:
    """Remembers parties from one file to the next: in a package, the same few make up most of the XML."""

    def __init__(self) -> None:
        self._parties: dict[bytes, Party | None] = {}

    def recall(self, element: etree._Element) -> Party | None:
        """None for a party that needs a mend, since a mend names its place in the file."""
        if len(xml := etree.tostring(element, with_tail=False)) > _MAX_REMEMBERED_BYTES:
            return None
        if xml not in self._parties:
            if len(self._parties) == _MAX_REMEMBERED:
                self._parties.clear()
            self._parties[xml] = None
            node, reader = Node.of(element), ElementReader()
            with suppress(Unusable, ValidationError):
                party = _PARTY.validate_python(reader.party(node))
                if not reader.mends and not reader.leftovers(node):
                    self._parties[xml] = party
        return self._parties[xml]


def parse_metadata_xml(data: bytes, name: str = "") -> etree._Element:
    """Tags are counted first, since a tree of tiny elements takes thirty times the memory of its text."""
    if data.count(b"<") > 2 * MAX_ELEMENTS:
        raise XmlError(_("The XML has more than %(limit)s elements.") % {"limit": MAX_ELEMENTS}, name)
    return parse_xml(data, name=name, max_bytes=MAX_METADATA_XML_BYTES)


def is_court_metadata(root: etree._Element) -> bool:
    """Version 2.0 (eADM) starts with `identyfikator`, and has its own names for the parts."""
    first = next(root.iterchildren("{*}*"), None)
    if first is None or etree.QName(first).localname != "identyfikator":
        return False
    return first.find("{*}wartosc") is None or root.find("{*}data/{*}typDaty") is not None


def _restore(root: Node) -> dict[str, str]:
    """Undo what the writer put in `tematyka/inne`, and return the original file names."""
    file_names: dict[str, str] = {}
    if (subjects := root.first("tematyka")) is None:
        return file_names
    entries, kept = subjects.children.pop("inne", []), []
    for entry in entries:
        key, value = entry.first("klucz"), entry.first("wartosc")
        if key is None or value is None or not RESERVED_KEY.match(key.text):
            kept.append(entry)
        elif key.text.startswith("//"):
            key.text = key.text[1:]
            kept.append(entry)
        elif key.text.startswith(FILE_NAME):
            file_names[key.text.removeprefix(FILE_NAME)] = value.text
        elif key.text.startswith(QUOTED_FILE_NAME):
            file_names[key.text.removeprefix(QUOTED_FILE_NAME)] = unquote(value.text)
        elif not root.restore(key.text, value.text):
            kept.append(entry)
    subjects.children["inne"] = kept
    return file_names


def read_with_file_names(
    data: bytes, *, name: str = "", known: KnownParties | None = None
) -> tuple[Metadata, list[str], dict[str, str]]:
    """As `read_metadata`, with the `file_names` that were given to `write_metadata`."""
    root = parse_metadata_xml(data, name)
    if etree.QName(root).localname.lower() != "dokument":
        raise XmlError(_("This is not a metadata file: its root element is not “dokument”."), name)
    if is_court_metadata(root):
        raise XmlError(_("This is metadata version 2.0 (eADM), used by courts. It is not supported."), name)
    # An entry of tematyka/inne may add to a party, which must then be read in full.
    if any((key.text or "").startswith(ROOT) for key in root.iter("{*}klucz")):
        known = None
    tree, reader = Node.of(root, recall=known.recall if known else None), ElementReader()
    file_names = _restore(tree)
    fields = reader.document(tree)
    if reader.lost_ready_party:  # Its element was left out, and its values must be kept one by one.
        return read_with_file_names(data, name=name)
    try:
        return load_metadata(fields), reader.mends, file_names
    except MetadataError as error:
        raise XmlError(str(error), name) from error


def read_metadata(data: bytes, *, name: str = "") -> ReadMetadata:
    """The metadata, which may be incomplete, and a translated sentence for each mend."""
    return ReadMetadata(*read_with_file_names(data, name=name)[:2])
