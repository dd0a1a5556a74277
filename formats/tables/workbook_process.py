"""Run as a program: prints the rows of the workbook on standard input, one JSON array to a line.

calamine allocates a sheet's whole rectangle, and aborts the process when it cannot. Two distant cells
or one repeated cell in a tiny file are enough, so it runs here, under a cap on memory.
"""

import io
import json
import sys
from collections import defaultdict
from contextlib import suppress
from datetime import datetime, time

TOO_LARGE, DAMAGED = 3, 4


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return str(value)


def _print_rows(max_rows: int, max_columns: int, max_cells: int, max_characters: int) -> int:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    for index, about in enumerate(workbook.sheets_metadata):
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_index(index)
        if sheet.end is None:
            continue
        height, width = sheet.end[0] + 1, sheet.end[1] + 1
        max_cells -= height * width
        if height > max_rows or width > max_columns or max_cells < 0:
            return TOO_LARGE
        merged = defaultdict(set)
        for (top, left), (bottom, _right) in sheet.merged_cell_ranges or ():
            for below in range(top + 1, min(bottom + 1, height)):
                merged[below].add(min(left, width))
        for number, values in enumerate(sheet.to_python(skip_empty_area=False)):
            cells = [_text(value) for value in values]
            max_characters -= sum(map(len, cells))
            if max_characters < 0:
                return TOO_LARGE
            if any(cells):
                numeric = [column for column, value in enumerate(values) if type(value) in (int, float)]
                row = [about.name[:100], number + 1, cells, numeric, list(merged.get(number, ()))]
                sys.stdout.buffer.write(json.dumps(row, ensure_ascii=False).encode() + b"\n")
    return 0


def main(memory: int, *limits: int) -> int:
    # Windows has no such cap; a crash there still ends this process alone.
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    try:
        return _print_rows(*limits)
    except MemoryError:
        return TOO_LARGE
    except ImportError:
        raise
    except BaseException as error:  # a Rust panic is not an Exception
        return TOO_LARGE if "limit exceeded" in str(error) else DAMAGED


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
