"""Writes tables row by row. Text stays text, whatever it begins with."""

import codecs
import csv
import math
import os
import re
import textwrap
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import chain, islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, BinaryIO

from formats.dates import WARSAW
from formats.i18n import gettext as _
from formats.tables.delimited import NEEDS_APOSTROPHE
from formats.tables.limits import MAX_CELL_CHARACTERS
from formats.text import multi_line, single_line

SHEET_ROWS = 1_048_576
_MEASURED_ROWS = 200
_NARROWEST, _WIDEST, _PORTRAIT_WIDTH = 6, 60, 95
_A4 = 9
# LibreOffice leaves the rows of a long sheet too low for wrapped text. A set height stays in memory,
# so the rest are left to the spreadsheet.
_FITTED_ROWS = 20_000
_LINE_POINTS, _TALLEST_POINTS = 15, 409
# Excel has no dates before 1900, counts a 29 February in that year, and keeps 15 digits.
_FIRST_YEAR, _LARGEST_NUMBER = 1901, 10**15


def write_csv(out: BinaryIO, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """UTF-8 with commas. Text that looks like a formula gets an apostrophe, which `read_rows` takes off."""
    writer = csv.writer(codecs.getwriter("utf-8")(out))
    writer.writerows(map(_csv_field, row) for row in chain([header], rows))


def _csv_field(value: object) -> str:
    text = _as_text(value)
    is_number = isinstance(value, int | float | Decimal)
    return f"'{text}" if not is_number and NEEDS_APOSTROPHE.match(text) else text


def _local(moment: datetime) -> datetime:
    return (moment.astimezone(WARSAW) if moment.tzinfo else moment).replace(tzinfo=None, microsecond=0)


def _as_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    return multi_line(str(_local(value) if isinstance(value, datetime) else value))


def _folder_of(out: BinaryIO) -> Path | None:
    """The parts of a workbook lie beside it, so that whoever clears up after a kill finds them."""
    name = getattr(out, "name", None)
    if isinstance(name, str) and (path := Path(name).resolve()).is_file() and os.access(path.parent, os.W_OK):
        return path.parent
    return None


def write_xlsx(
    out: BinaryIO,
    header: Sequence[str],
    rows: Iterable[Sequence[object]],
    *,
    title: str = "",
    preamble: Sequence[str] = (),
) -> None:
    """A sheet ready to print, with `title` and the lines of `preamble` above the header."""
    import xlsxwriter

    remaining = iter(rows)
    measured = list(islice(remaining, _MEASURED_ROWS))
    widths = [_width(name, column, measured) for column, name in enumerate(header)]
    with (
        TemporaryDirectory(prefix=".", dir=_folder_of(out)) as parts,
        xlsxwriter.Workbook(out, {"constant_memory": True, "use_zip64": True, "tmpdir": parts}) as workbook,
    ):
        workbook.set_properties({"title": single_line(title)})
        styles = _styles(workbook)
        sheet, top = _start_sheet(workbook, styles, header, widths, title, preamble)
        line = top
        for row in chain(measured, remaining):
            if line + 1 == SHEET_ROWS:
                sheet, line = _start_sheet(workbook, styles, header, widths, title, preamble)
            line += 1
            if line < _FITTED_ROWS:
                _fit_height(sheet, line, row, widths)
            for column, value in enumerate(row):
                _write_cell(sheet, line, column, value, styles)
        if header:
            sheet.autofilter(top, 0, line, len(header) - 1)


def _width(name: str, column: int, rows: list[Sequence[object]]) -> int:
    longest = max((len(_as_text(row[column])) for row in rows if column < len(row)), default=0)
    # The header may wrap between words, and needs room for the filter's button.
    longest_word = max(map(len, _as_text(name).split()), default=0) + 2
    return min(max(longest, longest_word, _NARROWEST) + 2, _WIDEST)


def _fit_height(sheet: Any, line: int, row: Sequence[object], widths: list[int]) -> None:
    def lines(text: str, width: int) -> int:
        room = width * 3 // 4 if text.isupper() and " " in text else width
        return sum(len(textwrap.wrap(part, room)) if len(part) > room else 1 for part in text.split("\n"))

    texts = (
        (value[:2000], width) for value, width in zip(row, widths, strict=False) if isinstance(value, str)
    )
    tallest = max((lines(text, width) for text, width in texts), default=1)
    if tallest > 1:
        sheet.set_row(line, min(tallest * _LINE_POINTS, _TALLEST_POINTS))


def _styles(workbook: Any) -> dict[str, Any]:
    cell = {"valign": "top", "border": 1, "border_color": "#BFC5CC"}
    styles = {
        "title": {"bold": True, "font_size": 14},
        "preamble": {},
        "header": {**cell, "bold": True, "text_wrap": True, "bg_color": "#E8EDF2"},
        # The text format keeps 0050 whole when someone edits the cell.
        "text": {**cell, "text_wrap": True, "num_format": "@"},
        "long_text": {**cell, "text_wrap": True},
        "number": cell,
        "date": {**cell, "num_format": "dd\\.mm\\.yyyy"},
        "moment": {**cell, "num_format": "dd\\.mm\\.yyyy hh:mm"},
    }
    return {name: workbook.add_format(style) for name, style in styles.items()}


def _start_sheet(
    workbook: Any,
    styles: dict[str, Any],
    header: Sequence[str],
    widths: list[int],
    title: str,
    preamble: Sequence[str],
) -> tuple[Any, int]:
    # Excel's rules for a sheet's name; it counts 31 UTF-16 units and reserves "History".
    name = single_line(re.sub(r"[\[\]:*?/\\'\U00010000-\U0010ffff]", " ", title))[:31].strip()
    sheet = workbook.add_worksheet(
        None if workbook.worksheets() or name.lower() == "history" else name or None
    )
    for column, width in enumerate(widths):
        sheet.set_column(column, column, width)
    above = [(title, "title")] * bool(title) + [(text, "preamble") for text in preamble]
    for line, (text, style) in enumerate(above):
        _write_text(sheet, line, 0, single_line(str(text)), styles[style])
    top = len(above) + bool(above)
    _fit_height(sheet, top, header, widths)
    for column, text in enumerate(header):
        _write_text(sheet, top, column, _as_text(text), styles["header"])
    sheet.freeze_panes(top + 1, 0)
    sheet.repeat_rows(top)
    sheet.set_paper(_A4)
    if sum(widths) > _PORTRAIT_WIDTH:
        sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.set_footer("&L&D&R&P / &N")
    return sheet, top


def _write_cell(sheet: Any, line: int, column: int, value: object, styles: dict[str, Any]) -> None:
    if isinstance(value, datetime) and value.year >= _FIRST_YEAR:
        sheet.write_datetime(line, column, _local(value), styles["moment"])
    elif isinstance(value, date) and value.year >= _FIRST_YEAR:
        sheet.write_datetime(line, column, value, styles["date"])
    elif _is_exact_number(value):
        sheet.write_number(line, column, value, styles["number"])
    else:
        text = _as_text(value)
        # Older Excel shows ### for more than 255 characters in the text format.
        _write_text(sheet, line, column, text, styles["text" if len(text) <= 255 else "long_text"])


def _is_exact_number(value: object) -> bool:
    if isinstance(value, bool) or not isinstance(value, int | float | Decimal):
        return False
    return (isinstance(value, int) or math.isfinite(value)) and -_LARGEST_NUMBER < value < _LARGEST_NUMBER


def _write_text(sheet: Any, line: int, column: int, text: str, style: Any) -> None:
    text = text[:MAX_CELL_CHARACTERS]
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter takes such a string for its own rich-text markup, and would not escape it.
        sheet.write_rich_string(line, column, text[0], text[1], text[2:], style)
    elif text:
        sheet.write_string(line, column, text, style)
    else:
        sheet.write_blank(line, column, None, style)
