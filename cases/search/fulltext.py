"""The database's own full-text index: FTS5 on SQLite, GIN over a tsvector on PostgreSQL.

Both are given finished tokens and asked only which entries hold them, so they cannot disagree.
"""

import time
from collections.abc import Iterator, Sequence

from django.db import connection
from django.db.models import Max

from cases.search import tokens
from cases.search.models import CaseEntry, DocumentEntry, Entry
from cases.search.tokens import block_of, mark
from office.changes import change
from office.memory import remembered

# An entry matches if it holds a token of every group.
Query = Sequence[Sequence[str]]

FIRST_CHUNK, LARGEST_CHUNK = 250, 2_000
FEW_BLOCKS, MOST_BLOCKS_AT_ONCE, MOST_IDS_AT_ONCE = 4, 64, 10_000
NO_BOUND = 2**63 - 1
# Matches in the five newest blocks.
RARE = 20
PAGES_IN_MERGE_STEP = 500

_VECTOR = "array_to_tsvector(string_to_array(tokens, ' '))"


def matching_ids(model: type[Entry], query: Query) -> Iterator[list[int]]:
    """The ids of the matching entries, newest first, in chunks that are read only when asked for."""
    if query and all(query):
        yield from (_in_postgresql if connection.vendor == "postgresql" else _in_sqlite)(model, query)


def _expression(query: Query, quote: str, any_of: str, all_of: str) -> str:
    return all_of.join(f"({any_of.join(quote + token + quote for token in group)})" for group in query)


def _ids(statement: str, *values: str | int) -> list[int]:
    with connection.cursor() as cursor:
        cursor.execute(statement, values)
        return [row[0] for row in cursor.fetchall()]


def _ids_by_index(statement: str, *values: str | int) -> list[int]:
    """A plan that reads the table, as `id` without `+ 0` invites, would build the vector of every entry."""
    with connection.cursor() as cursor:
        cursor.execute(
            f"SET LOCAL enable_seqscan = off; {statement}; SET LOCAL enable_seqscan = DEFAULT", values
        )
        cursor.nextset()
        return [row[0] for row in cursor.fetchall()]


@remembered
def _newest_id(model: type[Entry]) -> int:
    return int(model._default_manager.aggregate(last=Max("pk", default=0))["last"])


def _in_sqlite(model: type[Entry], query: Query) -> Iterator[list[int]]:
    index = f"{model._meta.db_table}_index"
    statement = (
        f"SELECT rowid FROM {index} WHERE {index} MATCH %s AND rowid < %s ORDER BY rowid DESC LIMIT %s"
    )
    expression, below, size = _expression(query, '"', " OR ", " AND "), NO_BOUND, FIRST_CHUNK
    while ids := _ids(statement, expression, below, size):
        yield ids
        if len(ids) < size:
            return
        below, size = ids[-1], min(size * 2, LARGEST_CHUNK)


def _in_postgresql(model: type[Entry], query: Query) -> Iterator[list[int]]:
    """GIN gives its matches all at once and in no order, so it is asked about the newest blocks of ids first."""
    statement = (
        f"SELECT id FROM {model._meta.db_table} WHERE {{}} AND id + 0 < %s ORDER BY id + 0 DESC LIMIT %s"
    )
    newest = block_of(_newest_id(model))
    width, size, below, found = 1, FIRST_CHUNK, NO_BOUND, 0
    while newest >= 0:
        blocks = [mark("block", number) for number in range(max(newest - width + 1, 0), newest + 1)]
        # In one condition, every id of the blocks is tried. As two, each skips ahead to the other's next match,
        # which for words that never meet is past their whole lists.
        if width <= FEW_BLOCKS and not found:
            groups: list[Query] = [[*query, blocks]]
        else:
            groups = [query, [blocks]] if width <= MOST_BLOCKS_AT_ONCE else [query]
        conditions = [_expression(each, "'", " | ", " & ") for each in groups]
        matches = " AND ".join([f"{_VECTOR} @@ %s::tsquery"] * len(conditions))
        ids = _ids_by_index(statement.format(matches), *conditions, below, MOST_IDS_AT_ONCE)
        found += len(ids)
        if len(ids) < MOST_IDS_AT_ONCE:
            # Wider, until a question brings about as many as the largest chunk.
            growth = 4 if len(ids) < LARGEST_CHUNK // 2 else 1
            newest, width = newest - width, min(width * growth, MOST_BLOCKS_AT_ONCE)
            below = (newest + 1) * tokens.IDS_IN_BLOCK
            # Each question reads the words' whole lists, so what has proved rare is asked for all at once.
            if width > FEW_BLOCKS and found < RARE:
                width = max(newest + 1, width)
        else:
            below = ids[-1]
        while ids:
            yield ids[:size]
            ids, size = ids[size:], min(size * 2, LARGEST_CHUNK)


def keeps_erased_tokens() -> bool:
    return connection.vendor == "sqlite"


def purge() -> None:
    """FTS5 only notes a deletion; the tokens stay in the file until all its segments are merged into one."""
    for model in (CaseEntry, DocumentEntry):
        index = f"{model._meta.db_table}_index"
        with change(), connection.cursor() as cursor:
            # A lone segment would not be rewritten, so a second one is made.
            cursor.execute(f"INSERT INTO {index} (rowid, tokens) VALUES (0, '_')")
            cursor.execute(f"INSERT INTO {index} ({index}, rowid, tokens) VALUES ('delete', 0, '_')")
        # A negative number starts the merge of everything; a positive one goes on with it.
        _merge(index, -PAGES_IN_MERGE_STEP)
        while _merge(index, PAGES_IN_MERGE_STEP):
            time.sleep(0.05)  # SQLite has no queue of writers: without a pause the others would starve.
    if not connection.in_atomic_block:
        # The log holds earlier states of the pages. Writers wait while its cut waits for a reader, so if one
        # lingers the cut is left to the compaction that follows every erasure.
        [patience] = _ids("PRAGMA busy_timeout")
        _ids("PRAGMA busy_timeout = 500")
        try:
            _ids("PRAGMA wal_checkpoint(TRUNCATE)")
        finally:
            _ids(f"PRAGMA busy_timeout = {patience}")


@change()
def _merge(index: str, pages: int) -> bool:
    before = connection.connection.total_changes
    with connection.cursor() as cursor:
        cursor.execute(f"INSERT INTO {index} ({index}, rank) VALUES ('merge', %s)", [pages])
    return bool(connection.connection.total_changes - before > 1)
