"""XLSX, XLS and ODS.

calamine allocates a sheet's whole rectangle, and aborts the process when it cannot. Two distant cells
or one repeated cell in a tiny file are enough, so it runs in the limited child.
"""

import io
from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, time

from formats.content.sandbox import LimitExceeded, run_limited
from formats.errors import FormatError
from formats.tables import limits
from formats.tables.rows import NO_COLUMNS, Row
from formats.text import single_line


def workbook_rows(data: bytes, name: str) -> list[Row]:
    try:
        return run_limited(_read, data, name, seconds=limits.MAX_WORKBOOK_SECONDS)
    except LimitExceeded:
        raise limits.too_large(name) from None


def _read(data: bytes, name: str) -> list[Row]:
    try:
        return list(_rows(data, name))
    except (FormatError, MemoryError, ImportError):
        raise
    except BaseException as error:  # A Rust panic is not an Exception.
        raise (limits.too_large if "limit exceeded" in str(error) else limits.damaged)(name) from None


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return str(value)


def _rows(data: bytes, name: str) -> Iterator[Row]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    cell_count = characters = 0
    for index, about in enumerate(workbook.sheets_metadata):
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet, title = workbook.get_sheet_by_index(index), single_line(about.name[:100])
        if sheet.end is None:
            continue
        height, width = sheet.end[0] + 1, sheet.end[1] + 1
        cell_count += height * width
        if height > limits.MAX_ROWS or width > limits.MAX_COLUMNS or cell_count > limits.MAX_CELLS:
            raise limits.too_large(name)
        merged = defaultdict(set)
        for (top, left), (bottom, _right) in sheet.merged_cell_ranges or ():
            for below in range(top + 1, min(bottom + 1, height)):
                merged[below].add(min(left, width))
        for number, values in enumerate(sheet.to_python(skip_empty_area=False)):
            cells = tuple(map(_text, values))
            characters += sum(map(len, cells))
            if characters > limits.MAX_CHARACTERS:
                raise limits.too_large(name)
            if any(cells):
                numeric = frozenset(at for at, value in enumerate(values) if type(value) in (int, float))
                continued = frozenset(merged.get(number, ()))
                yield Row(number + 1, cells, title, numeric or NO_COLUMNS, continued or NO_COLUMNS)
