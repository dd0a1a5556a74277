"""A template's files name each other by address. An address is only ever a key into the repository."""

import re
from collections.abc import Mapping
from urllib.parse import unquote, urljoin

from lxml import etree

from formats.safe_xml import parse_xml

MAX_TEMPLATE_FILE_BYTES = 10_000_000

XSD = "{http://www.w3.org/2001/XMLSchema}"
XSL = "{http://www.w3.org/1999/XSL/Transform}"

Repository = Mapping[str, bytes]

_CHARACTER_ENTITY = rb"""<!ENTITY\s+(\w{1,20})\s+["'](&#x?[0-9a-fA-F]{1,7};)["']\s*>"""
_HARMLESS_DOCTYPE = re.compile(rb"<!DOCTYPE\s+[\w:]+\s*(?:\[(?:\s*" + _CHARACTER_ENTITY + rb")*\s*\]\s*)?>")
_DOCUMENT_CALL = re.compile(r"""document\(\s*(?:'([^']+)'|"([^"]+)")\s*[,)]""")


def canonical(address: str) -> str:
    """One spelling for an address, since letters use http and https alike."""
    address = unquote(address.strip().partition("#")[0])
    return re.sub(r"(?i)^https?://(?:www\.)?([^/]*)", lambda match: f"http://{match[1].lower()}", address)


def resolve(base: str, reference: str) -> str:
    try:
        return canonical(urljoin(base, reference.strip()))
    except ValueError:
        return reference


def look_up(repository: Repository, address: str) -> bytes | None:
    key = canonical(address)
    spellings = dict.fromkeys([key, address, key.replace("http://", "https://", 1)])
    return next((data for data in map(repository.get, spellings) if data is not None), None)


def parse_template_file(data: bytes, name: str) -> etree._Element:
    """Stylesheets often declare `&nbsp;` in a DTD. Entities for single characters are put in its place."""
    if doctype := _HARMLESS_DOCTYPE.search(data, 0, 10_000):
        entities = dict(re.findall(_CHARACTER_ENTITY, doctype[0]))
        rest = re.sub(rb"&(\w{1,20});", lambda match: entities.get(match[1], match[0]), data[doctype.end() :])
        data = data[: doctype.start()] + b"\n" * doctype[0].count(b"\n") + rest
    return parse_xml(data, name=name, max_bytes=MAX_TEMPLATE_FILE_BYTES)


def references(root: etree._Element, *, code_lists: bool = True) -> list[str]:
    """The addresses that a schema or stylesheet names outright, as written."""
    found = [
        part.get("schemaLocation") for part in root.iter(XSD + "import", XSD + "include", XSD + "redefine")
    ]
    found += [part.get("href") for part in root.iter(XSL + "import", XSL + "include")]
    if code_lists and root.tag in (XSL + "stylesheet", XSL + "transform"):
        for value in (value for element in root.iter(etree.Element) for value in element.values()):
            found += ["".join(quoted) for quoted in _DOCUMENT_CALL.findall(value)]
    return list(dict.fromkeys(filter(None, found)))
