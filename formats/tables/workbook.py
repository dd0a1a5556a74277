"""XLSX, XLS and ODS."""

import io
import json
import subprocess
import sys
from collections.abc import Iterator

from formats.tables import limits, workbook_process
from formats.tables.rows import NO_COLUMNS, Row
from formats.text import single_line

_PYTHON_FAILED = 1


def workbook_rows(data: bytes, name: str) -> Iterator[Row]:
    caps = (
        limits.MAX_WORKBOOK_MEMORY,
        limits.MAX_ROWS,
        limits.MAX_COLUMNS,
        limits.MAX_CELLS,
        limits.MAX_CHARACTERS,
    )
    # -P keeps this folder's modules from shadowing the standard library.
    command = [sys.executable, "-P", workbook_process.__file__, *map(str, caps)]
    try:
        result = subprocess.run(
            command, input=data, capture_output=True, timeout=limits.MAX_WORKBOOK_SECONDS, check=False
        )
    except subprocess.TimeoutExpired:
        raise limits.too_large(name) from None
    if result.returncode == _PYTHON_FAILED:
        raise RuntimeError(result.stderr.decode(errors="replace"))
    if result.returncode == workbook_process.DAMAGED:
        raise limits.damaged(name)
    if result.returncode:
        raise limits.too_large(name)
    for record in io.BytesIO(result.stdout):
        sheet, line, cells, numeric, merged = json.loads(record)
        yield Row(
            line,
            tuple(cells),
            single_line(sheet),
            frozenset(numeric) or NO_COLUMNS,
            frozenset(merged) or NO_COLUMNS,
        )
