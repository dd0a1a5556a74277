"""Reading an uploaded list against what the archive already holds."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.db.models import PROTECT, RESTRICT, Exists, OuterRef, Q, QuerySet

from archive.models import ImportedRow, RegisterImport
from cases.models import Case
from cases.selectors.due import under_hold
from formats.holdings import Holding, HoldingsFile, read_holdings
from formats.tables import read_rows
from formats.tables.rows import place
from office import attachments, clock, store
from office.queries import chunks

SHOWN_ROWS = 10
SHOWN_ODD_ROWS = 50
_SHOWN_TEXT = 300
_BATCH = 500


@dataclass
class Sorting:
    new: list[Holding] = field(default_factory=list)
    # Loaded before from a file with the very same bytes: never loaded again.
    repeated: list[Holding] = field(default_factory=list)
    # Equal to a row of another file. It is the same folder unless the archivist says otherwise.
    identical: list[tuple[Holding, int]] = field(default_factory=list)


def sort_rows(rows: Sequence[Holding], checksum: str) -> Sorting:
    sorting = Sorting()
    for batch in chunks(rows, _BATCH):
        known = ImportedRow.objects.filter(fingerprint__in=[row.fingerprint for row in batch])
        found = list(known.values_list("fingerprint", "register_import__checksum", "case"))
        twins = {fingerprint: case_id for fingerprint, _source, case_id in found}
        repeated = {fingerprint for fingerprint, source, _case_id in found if source == checksum}
        for row in batch:
            if row.fingerprint in repeated:
                sorting.repeated.append(row)
            elif row.fingerprint in twins:
                sorting.identical.append((row, twins[row.fingerprint]))
            else:
                sorting.new.append(row)
    return sorting


def read_list(data: bytes, name: str, encoding: str, mapping: Mapping[str, int] | None) -> HoldingsFile:
    """`mapping` numbers the columns from 1, as people do."""
    indexes = None if mapping is None else {field: number - 1 for field, number in mapping.items()}
    return read_holdings(data, name, encoding=encoding or None, mapping=indexes, today=clock.today())


def _bytes_of(register: RegisterImport) -> bytes:
    with store.open_file(attachments.stored_file(register)) as content:
        return content.read()


def read_stored(register: RegisterImport) -> HoldingsFile:
    mapping = register.mapping if register.is_mapping_chosen else None
    return read_list(_bytes_of(register), register.name, register.encoding, mapping)


def mended_keys(register: RegisterImport, read: HoldingsFile) -> list[str]:
    """If this is a file of rows to mend, the keys by which its rows were downloaded."""
    column = next((column for column in read.columns if column.heading == "Klucz"), None)
    if column is None:
        return []
    rows = read_rows(_bytes_of(register), register.name, encoding=register.encoding or None)
    return [key for row in rows if (key := row.cell(column.index))]


def _shown(row: Holding) -> dict[str, Any]:
    texts = ("sign", "title", "dates", "category", "reference", "location")
    return {name: getattr(row, name)[:_SHOWN_TEXT] for name in texts} | {
        "place": place(row.line, row.sheet),
        "first_year": row.first_day.year,
        "last_year": row.last_day.year,
        "volumes": row.volumes,
        "disposed_on": row.disposed_on and row.disposed_on.isoformat(),
    }


def preview_of(read: HoldingsFile, sorting: Sorting) -> dict[str, Any]:
    held = [row for row in sorting.new if not row.disposed_on]
    return {
        "columns": [
            {
                "number": column.index + 1,
                "heading": column.heading[:_SHOWN_TEXT],
                "samples": [sample[:60] for sample in column.samples],
            }
            for column in read.columns
        ],
        "rows": [_shown(row) for row in sorting.new[:SHOWN_ROWS]],
        "identical": [_shown(row) | {"case": case_id} for row, case_id in sorting.identical[:SHOWN_ODD_ROWS]],
        "skipped": [
            {"place": place(row.line, row.sheet), "text": row.text[:_SHOWN_TEXT]}
            for row in read.skipped[:SHOWN_ODD_ROWS]
        ],
        "categories": sorted(Counter(row.category for row in held).items()),
        "gone": len(sorting.new) - len(held),
    }


def referred_to() -> Q:
    """The condition that anything depends on a case: a hold, a loan, a spis, a disposal list, a transfer.

    It goes by the foreign keys that protect the case, so it knows the apps above without importing them.
    """
    found = Q(pk=None)
    for relation in Case._meta.get_fields(include_hidden=True):
        if getattr(relation, "on_delete", None) in (PROTECT, RESTRICT):
            link: Any = relation.remote_field
            found |= Q(Exists(link.model._base_manager.filter(**{link.name: OuterRef("pk")})))
    return found


def touched() -> Q:
    return Q(revision__gt=1) | referred_to() | under_hold()


def cases_of(register: RegisterImport) -> QuerySet[Case]:
    return Case.objects.filter(imported_row__register_import=register)
