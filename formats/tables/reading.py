"""Recognises a table by its content, and applies the limits that all forms share."""

import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Iterable

from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.tables import limits
from formats.tables.decoding import decode_text, not_a_table
from formats.tables.delimited import delimited_rows
from formats.tables.rows import Row, place
from formats.tables.workbook import workbook_rows
from formats.text import multi_line
from formats.zips import has_more_members

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_OLD_WORD_STREAM = "WordDocument".encode("utf-16-le")
_OLD_EXCEL_STREAM = "Workbook".encode("utf-16-le")
_OTHER_DOCUMENT = re.compile(r"\s*(%PDF-|\{\\rtf|<\?xml|<!doctype|<html|<table)", re.IGNORECASE)
_WORD_TEXT = re.compile(r"word/document[0-9]?\.xml")
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError)


def is_office_file(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def read_rows(data: bytes, name: str, *, encoding: str | None = None) -> list[Row]:
    """The rows that hold anything, from every sheet or table, as trimmed text. Dates are ISO.

    `name` is used in messages only.
    """
    limits.check_size(len(data), limits.MAX_BYTES, name)
    if data.startswith(_ZIP):
        return tidy_rows(_zipped_rows(data, name), name)
    if data.startswith(_COMPOUND_FILE):
        if _OLD_WORD_STREAM in data and _OLD_EXCEL_STREAM not in data:
            raise not_a_table(name)
        return tidy_rows(workbook_rows(data, name), name)
    if data.startswith(b"%PDF-") or _OTHER_DOCUMENT.match(text := decode_text(data, name, encoding)):
        raise not_a_table(name)
    return tidy_rows(delimited_rows(text, name), name)


def _zipped_rows(data: bytes, name: str) -> Iterable[Row]:
    from formats.tables.word import word_rows

    if has_more_members(io.BytesIO(data), limits.MAX_MEMBERS):
        raise limits.too_large(name)
    document = None
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            unpacked = sum(member.file_size for member in members)
            if text := next((member for member in members if _WORD_TEXT.fullmatch(member.filename)), None):
                with archive.open(text) as stream:
                    document = stream.read(limits.MAX_WORD_TEXT_BYTES + 1)
    except _ZIP_FAULTS:
        raise limits.damaged(name) from None
    limits.check_size(unpacked, limits.MAX_UNPACKED_BYTES, name)
    if document is not None:
        limits.check_size(len(document), limits.MAX_WORD_TEXT_BYTES, name)
        return word_rows(document, name)
    is_ods = (
        any(member.filename == "content.xml" for member in members) and b"opendocument.text" not in data[:200]
    )
    if is_ods or any(member.filename.lower().startswith("xl") for member in members):
        return workbook_rows(data, name)
    raise not_a_table(name)


def tidy_rows(rows: Iterable[Row], name: str) -> list[Row]:
    """Trim the cells, leave out empty rows, and refuse a table past the limits."""
    kept: list[Row] = []
    cell_count = 0
    for row in rows:
        if max(map(len, row.cells), default=0) > limits.MAX_CELL_CHARACTERS:
            raise FormatError(
                _("%(name)s, %(place)s: a cell is longer than %(limit)s characters.")
                % {"name": name, "place": place(row.line, row.sheet), "limit": limits.MAX_CELL_CHARACTERS}
            )
        cells = [cell and multi_line(cell) for cell in row.cells]
        cell_count += len(cells)
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            kept.append(Row(row.line, tuple(cells), row.sheet, row.numeric, row.merged))
        if len(kept) > limits.MAX_ROWS or cell_count > limits.MAX_CELLS:
            raise limits.too_large(name)
    return kept
