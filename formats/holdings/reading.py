from collections.abc import Mapping
from dataclasses import replace
from datetime import date, datetime
from itertools import islice

from formats.dates import WARSAW
from formats.errors import FormatError
from formats.holdings.columns import Table, checked_mapping, find_tables
from formats.holdings.fingerprints import Fingerprints, seal
from formats.holdings.model import FIELDS, Column, DoubtfulRow, HoldingsFile, Kind, Reason, SkippedRow
from formats.holdings.records import Record, captions, read_records
from formats.holdings.values import read_values
from formats.i18n import gettext as _
from formats.tables import Row, limits, read_rows
from formats.tables.rows import label

_SAMPLES = 3
_CASE_HEADINGS = ("znaksprawy", "tytulsprawy", "sprawa", "nrsprawy", "numersprawy", "datawszczecia")


def read_holdings(
    data: bytes,
    name: str,
    *,
    encoding: str | None = None,
    mapping: Mapping[str, int | None] | None = None,
    today: date | None = None,
) -> HoldingsFile:
    """Sort a file's rows into good, doubtful and skipped ones.

    `mapping` gives a column's index for each of `FIELDS`, and replaces the whole guess.
    """
    rows = read_rows(data, name, encoding=encoding)
    if not rows:
        raise FormatError(_("%(name)s has no rows.") % {"name": name})
    above, tables = find_tables(rows)
    first = tables[0]
    columns = _columns(first)
    if mapping is not None:
        chosen = checked_mapping(mapping, len(columns))
        for table in tables:
            if table.headings == first.headings:
                table.mapping = chosen
    result = HoldingsFile(_kind(first), columns, first.mapping, [], [], [])
    items = [_above_header(row) for row in above]
    characters = 0
    for table in tables:
        for item in read_records(table, result.kind, captions(above) if table is first else {}):
            items.append(item)
            # Ditto marks can make a small file stand for a vast text.
            characters += sum(map(len, item.values.values())) if isinstance(item, Record) else 0
            limits.check_size(characters, limits.MAX_CHARACTERS, name)
    result.skipped.extend(item for item in items if isinstance(item, SkippedRow))
    records = [item for item in items if isinstance(item, Record)]
    _sort_records(records, result, today or datetime.now(WARSAW).date())
    return result


def _sort_records(records: list[Record], result: HoldingsFile, today: date) -> None:
    fingerprints = Fingerprints(record.key for record in records)
    doubts = []
    for record in records:
        reading = read_values(record, result.kind, today)
        if reading.holding and record.complaint and seal(record.values) in record.key:
            # Some doubts came from the row's neighbours, which the file for mending does not have.
            doubts.append((record, replace(reading, reasons=[Reason("not_mended", record.complaint)])))
        elif reading.holding:
            result.rows.append(
                replace(reading.holding, fingerprint=fingerprints.of(reading.identity, record.key))
            )
        else:
            doubts.append((record, reading))
    for record, reading in doubts:
        line, sheet = record.row.line, record.row.sheet
        key = (
            f"{seal(record.values)} {fingerprints.key_for(reading.identity, record.key, line, sheet)}".strip()
        )
        result.doubtful.append(DoubtfulRow(line, sheet, record.values, reading.reasons, key))


def _above_header(row: Row) -> Record | SkippedRow:
    looks_like_item = row.cell(0).rstrip(".").isdecimal() and len(row.cell(0)) < 4
    if not looks_like_item or sum(map(bool, row.cells)) < 4:
        return SkippedRow(row.line, row.sheet, row.text)
    reason = Reason("no_header", _("The row stands above the table's header."))
    return Record(row, dict.fromkeys(FIELDS, "") | {"notes": row.text}, [reason])


def _kind(table: Table) -> Kind:
    names = [label(heading) for heading in table.headings]
    is_of_cases = any(name.startswith(_CASE_HEADINGS) for name in names)
    return (
        "cases"
        if is_of_cases and not any("teczk" in name or "teczek" in name for name in names)
        else "folders"
    )


def _columns(table: Table) -> list[Column]:
    width = max([len(table.headings), *(len(row.cells) for row in table.rows)])
    rows = [row for row in table.rows[:100] if not row.numbers_columns]
    return [
        Column(
            index,
            "".join(table.headings[index : index + 1]) or _("Column %(number)s") % {"number": index + 1},
            tuple(islice(filter(None, (row.cell(index) for row in rows)), _SAMPLES)),
        )
        for index in range(width)
    ]
