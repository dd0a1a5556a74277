"""CSV with any usual separator.

The standard reader takes a bare ditto mark (") for an opening quote and swallows the rows after it.
Here a quote opens a field only if it is properly closed.
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from formats.tables.limits import MAX_COLUMNS, too_large
from formats.tables.rows import Row

SEPARATORS = ";\t,|"
_SAMPLE_ROWS = 200
_SAMPLE_CHARACTERS = 200_000
_DECLARED = re.compile(r'"?sep=([^\w\n"])"?[;,\t]*\n', re.IGNORECASE)
# Text that a spreadsheet would run as a formula is written after an apostrophe. So is a leading comma,
# which inside quotes would look like two ditto marks.
NEEDS_APOSTROPHE = re.compile(r"['\s]*[-=+@,]")
_TEXT_FORMULA = re.compile('="([^"]*)"')


def delimited_rows(text: str, name: str) -> Iterator[Row]:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    start = 0
    if declared := _DECLARED.match(text):
        separator, start = declared[1], declared.end()
    else:
        separator = max(SEPARATORS, key=lambda candidate: _regularity(text, candidate))
    for line, fields in _records(text, separator, start):
        if len(fields) > MAX_COLUMNS:
            raise too_large(name)
        yield Row(line, tuple(map(_plain, fields)))


def _plain(field: str) -> str:
    if field.startswith("'") and NEEDS_APOSTROPHE.match(field):
        return field[1:]
    # Some programs write ="0050" to keep the zeros.
    return match[1] if field.startswith("=") and (match := _TEXT_FORMULA.fullmatch(field)) else field


def _regularity(text: str, separator: str) -> tuple[int, int]:
    records = [
        fields for _line, fields in islice(_records(text[:_SAMPLE_CHARACTERS], separator, 0), _SAMPLE_ROWS)
    ]
    widths = Counter(len(fields) for fields in records if len(fields) > 1)
    usual_width, count = widths.most_common(1)[0] if widths else (0, 0)
    return widths.total() + count, usual_width


def _records(text: str, separator: str, position: int) -> Iterator[tuple[int, list[str]]]:
    """Each record with the line that it starts on. One that is too wide is cut just past the limit."""
    stop = re.escape(separator)
    field = re.compile(rf' *+"((?:[^"]++|"")*+)" *+(?=[{stop}\n]|\Z)|[^{stop}\n]*+')
    blank = re.compile(rf"[{stop} \n]*(?:\n|\Z)")
    rest_is_empty = re.compile(rf"[{stop} ]*+(?=\n|\Z)")
    line = 1 + bool(position)
    while position < len(text):
        start, fields = position, []
        if skipped := blank.match(text, position):
            position = skipped.end()
        else:
            while match := field.match(text, position):
                quoted, position = match[1], match.end()
                if quoted and separator in quoted and {quoted[0], quoted[-1]} <= {separator, "\n"}:
                    quoted, position = '""', match.start(1)
                fields.append(match[0] if quoted is None else quoted.replace('""', '"'))
                if len(fields) == MAX_COLUMNS and (rest := rest_is_empty.match(text, position)):
                    position = rest.end()
                position += 1
                if text[position - 1 : position] != separator or len(fields) > MAX_COLUMNS:
                    break
            yield line, fields
        line += text.count("\n", start, position)
