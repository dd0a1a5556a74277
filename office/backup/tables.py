"""Tables as lines of JSON, read and written through the models of the migrations that the data is at."""

import base64
import gzip
import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date, time, timedelta
from itertools import islice
from pathlib import Path
from typing import IO, Any

from django.db import connection, models
from django.db.migrations.loader import MigrationLoader
from django.utils.duration import duration_iso_string

Migrations = Sequence[tuple[str, str]]
BATCH = 2_000
# Everybody signs in again after a restore.
LEFT_OUT = {"django_session"}


def applied_migrations() -> list[tuple[str, str]]:
    return sorted(MigrationLoader(connection).applied_migrations or ())


def tables_at(migrations: Migrations) -> dict[str, Any]:
    apps = MigrationLoader(None).project_state(list(migrations)).apps
    found = {
        model._meta.db_table: model
        for model in apps.get_models(include_auto_created=True)
        if model._meta.managed and not model._meta.proxy
    }
    return {name: model for name, model in found.items() if name not in LEFT_OUT}


def _columns(model: Any) -> list[Any]:
    return [field for field in model._meta.local_concrete_fields if not field.generated]


@contextmanager
def snapshot() -> Iterator[None]:
    """One unchanging view of the database, which holds no writer up as `atomic` would on SQLite."""
    with connection.cursor() as cursor:
        cursor.execute("BEGIN" if connection.vendor == "sqlite" else "BEGIN ISOLATION LEVEL REPEATABLE READ")
    try:
        yield
    finally:
        with connection.cursor() as cursor:
            cursor.execute("ROLLBACK")


def _plain(value: object) -> str:
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    if isinstance(value, timedelta):
        return duration_iso_string(value)
    return value.isoformat() if isinstance(value, date | time) else str(value)


def dump(model: Any, path: Path) -> None:
    """The first line names the columns."""
    names = [field.attname for field in _columns(model)]
    rows = model._base_manager.order_by("pk").values_list("pk", *names)
    encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=_plain).encode
    with gzip.open(path, "wt", compresslevel=1, encoding="utf-8", newline="\n") as out:
        out.write(encode(names) + "\n")
        batch = list(rows[:BATCH])
        while batch:
            out.writelines(encode(row[1:]) + "\n" for row in batch)
            batch = list(rows.filter(pk__gt=batch[-1][0])[:BATCH])


def rows_in(dumped: IO[bytes]) -> Iterator[dict[str, Any]]:
    with gzip.open(dumped) as lines:
        names = json.loads(next(lines))
        for line in lines:
            yield dict(zip(names, json.loads(line), strict=True))


def load(model: Any, dumped: IO[bytes]) -> None:
    """Inside one transaction for all tables, since they name each other's rows."""
    fields, quote = _columns(model), connection.ops.quote_name
    table, columns = quote(model._meta.db_table), ", ".join(quote(field.column) for field in fields)
    insert = f"INSERT INTO {table} ({columns}) VALUES ({', '.join(['%s'] * len(fields))})"
    rows = rows_in(dumped)
    with connection.cursor() as cursor:
        # A migration may have seeded it.
        cursor.execute(f"DELETE FROM {table}")
        while batch := list(islice(rows, BATCH)):
            values = [
                [field.get_db_prep_save(field.to_python(row[field.attname]), connection) for field in fields]
                for row in batch
            ]
            cursor.executemany(insert, values)


def last_id(model: Any) -> int | None:
    """The audit trail names deleted rows too, so their ids must not be given again after a restore."""
    if not isinstance(model._meta.pk, models.AutoField):
        return None
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [model._meta.db_table])
        else:
            cursor.execute(
                "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))",
                [model._meta.db_table, model._meta.pk.column],
            )
        found: int | None = cursor.fetchone()[0]
    return found


def set_last_id(model: Any, value: int) -> None:
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table, value])
        else:
            cursor.execute(
                "SELECT setval(pg_get_serial_sequence(%s, %s), %s)", [table, model._meta.pk.column, value]
            )
