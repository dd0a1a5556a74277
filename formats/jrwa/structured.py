"""EZD RP's JSON and ADE's XML, turned into the rows of a table."""

import base64
import json
import re
from collections.abc import Iterator

from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.jrwa.model import MAX_JSON_OR_XML_BYTES
from formats.safe_xml import parse_xml
from formats.tables.decoding import decode_text
from formats.tables.limits import check_size
from formats.tables.rows import Row, label

_JSON_FIELDS = (
    "symbol",
    "nazwa",
    "katarchmacierzysta",
    "katarchinna",
    "katarchinnaopis",
    "typprowadzenia",
    "",
)
XML_FIELDS = ("symbol", "haslo", "kategoriaMerytoryczna", "kategoriaInna")
_BASE64 = re.compile(r'"?(?:data:[\w/]+;base64,)?([A-Za-z0-9+/\s]{16,}+=?\s?=?)"?')


def structured_rows(data: bytes, name: str, encoding: str | None) -> Iterator[Row] | None:
    """None if the file is neither. A JSON row's line is its position in the array."""
    if data[:200].translate(None, b"\0\xef\xbb\xbf\xfe\xff").lstrip().startswith(b"<"):
        return _xml_rows(data, name)
    if data.startswith(b"%PDF-"):
        return None
    text = decode_text(data, name, encoding).strip()
    if match := _BASE64.fullmatch(text):
        try:
            text = decode_text(base64.b64decode(match[1].encode() + b"=="), name, encoding).strip()
        except ValueError:
            return None
    return _json_rows(text, name) if re.match(r'\[\s*[\[{\]]|\{\s*"', text) else None


def _json_rows(text: str, name: str) -> Iterator[Row]:
    check_size(len(text), MAX_JSON_OR_XML_BYTES, name)
    try:
        items = json.loads(text, strict=False)
    except (ValueError, RecursionError) as error:
        raise FormatError(
            _("%(name)s, line %(line)s: the JSON is damaged or cut short.")
            % {"name": name, "line": getattr(error, "lineno", 1)}
        ) from None
    if isinstance(items, dict):
        items = next((value for value in items.values() if isinstance(value, list)), [])
    yield Row(0, _JSON_FIELDS)
    for position, item in enumerate(items, 1):
        fields = {label(key): value for key, value in item.items()} if isinstance(item, dict) else {}
        values = [fields.get(field) for field in _JSON_FIELDS]
        cells = tuple("" if value is None else str(value) for value in values)
        numeric = frozenset([0] if isinstance(values[0], int | float) else [])
        yield Row(position, cells if any(cells) or not item else ("", "", str(item)[:200]), numeric=numeric)


def _xml_rows(data: bytes, name: str) -> Iterator[Row]:
    root = parse_xml(data, name=name, max_bytes=MAX_JSON_OR_XML_BYTES)
    yield Row(0, XML_FIELDS)
    for element in root.iter("{*}akta"):
        children = (element.find("{*}" + field) for field in XML_FIELDS)
        cells = tuple("" if child is None else "".join(map(str, child.itertext())) for child in children)
        yield Row(element.sourceline or 0, cells)
