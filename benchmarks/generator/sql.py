"""The little that SQLite and PostgreSQL say differently."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django.db import connection, models


def is_sqlite() -> bool:
    return connection.vendor == "sqlite"


def run(statement: str, values: Sequence[Any] | None = None) -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute(statement, values)
        return list(cursor.fetchall()) if cursor.description else []


def hexadecimal(number: str, digits: int) -> str:
    return f"printf('%0{digits}x', {number})" if is_sqlite() else f"lpad(to_hex({number}), {digits}, '0')"


def typed(text: str, postgresql_type: str) -> str:
    return text if is_sqlite() else f"CAST({text} AS {postgresql_type})"


def lookup(name: str, columns: str, rows: Iterable[Sequence[object]]) -> None:
    """A temporary table, keyed by `id`, which comes first in each row."""
    run(f"DROP TABLE IF EXISTS {name}")
    run(f"CREATE TEMPORARY TABLE {name} (id integer PRIMARY KEY, {columns})")
    if is_sqlite():
        connection.connection.executemany(
            f"INSERT INTO {name} VALUES (?{', ?' * len(columns.split(','))})", rows
        )
        return
    with connection.connection.cursor().copy(f"COPY {name} FROM STDIN") as copy:
        for row in rows:
            copy.write_row(row)
    run(f"ANALYZE {name}")


def derived(name: str, query: str) -> None:
    run(f"CREATE TEMPORARY TABLE {name} AS {query}")
    if not is_sqlite():
        run(f"ANALYZE {name}")


def insert(example: models.Model, source: str, **columns: str) -> None:
    """The named columns are expressions over `source`; the others are as in the example."""
    rest = [field for field in example._meta.concrete_fields if field.column not in columns]
    same = [field.get_db_prep_save(getattr(example, field.attname), connection) for field in rest]
    names = ", ".join(map(connection.ops.quote_name, [*columns, *(str(field.column) for field in rest)]))
    selected = ", ".join([*(part.replace("%", "%%") for part in columns.values()), *["%s"] * len(rest)])
    table = example._meta.db_table
    run(f"INSERT INTO {table} ({names}) SELECT {selected} FROM {source.replace('%', '%%')}", same)


def _postgresql_parts(table: str) -> list[tuple[str, str]]:
    keys = run(
        "SELECT conname, pg_get_constraintdef(oid), contype FROM pg_constraint"
        " WHERE conrelid = %s::regclass AND contype IN ('f', 'u')",
        [table],
    )
    indexes = run(
        "SELECT indexname, indexdef FROM pg_indexes"
        " WHERE tablename = %s AND indexname NOT IN (SELECT conname FROM pg_constraint)",
        [table],
    )
    return [(f'DROP INDEX "{name}"', definition) for name, definition in indexes] + [
        (
            f'ALTER TABLE {table} DROP CONSTRAINT "{name}"',
            # NOT VALID spares checking the generated rows; every later change is checked.
            f'ALTER TABLE {table} ADD CONSTRAINT "{name}" {definition}{" NOT VALID" if kind == "f" else ""}',
        )
        for name, definition, kind in keys
    ]


def _sqlite_parts(table: str) -> list[tuple[str, str]]:
    found = run("SELECT type, name, sql FROM sqlite_master WHERE tbl_name = %s AND type != 'table'", [table])
    return [(f'DROP {kind} "{name}"', definition) for kind, name, definition in found if definition]


@contextmanager
def loading(*loaded: type[models.Model]) -> Iterator[None]:
    """Indexes are built once at the end, which is several times faster than keeping them up."""
    tables = [model._meta.db_table for model in loaded]
    parts = [
        part for table in tables for part in (_sqlite_parts if is_sqlite() else _postgresql_parts)(table)
    ]
    for setting in (
        (
            "PRAGMA journal_mode=OFF",
            "PRAGMA synchronous=OFF",
            "PRAGMA foreign_keys=OFF",
            "PRAGMA cache_size=-500000",
        )
        if is_sqlite()
        else (
            "SET work_mem='500MB'",
            "SET maintenance_work_mem='1GB'",
            "SET temp_buffers='500MB'",
            "SET max_parallel_maintenance_workers=0",
            "SET max_parallel_workers_per_gather=0",
            "SET enable_mergejoin=off",
            "SET jit=off",
        )
    ):
        run(setting)
    for drop, _create in parts:
        run(drop)
    yield
    if not is_sqlite():
        run(f"VACUUM (FREEZE) {', '.join(tables)}")
    for _drop, create in parts:
        run(create)
