"""Inserting many rows. `bulk_create` spends longer on building its SQL than the database does on running it."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections, models

# Every driver takes their values as they are.
_PLAIN = (models.CharField, models.TextField, models.IntegerField, models.BooleanField)


def insert(model: type[models.Model], rows: Sequence[dict[str, Any]]) -> None:
    """The rows name the same fields, by `attname`. Every other field gets its default, taken once."""
    if not rows:
        return
    connection = connections[DEFAULT_DB_ALIAS]
    fields = [field for field in model._meta.concrete_fields if not isinstance(field, models.AutoField)]
    given = [field for field in fields if field.attname in rows[0]]
    others = [field for field in fields if field not in given]
    defaults = [field.get_db_prep_save(field.get_default(), connection) for field in others]
    adapters: list[tuple[str, Callable[[Any], Any] | None]] = [
        (
            field.attname,
            None
            if isinstance(getattr(field, "target_field", field), _PLAIN)
            else partial(field.get_db_prep_save, connection=connection),
        )
        for field in given
    ]
    quote = connection.ops.quote_name
    columns = ", ".join(quote(str(field.column)) for field in (*given, *others))
    with connection.cursor() as cursor:
        cursor.executemany(
            f"INSERT INTO {quote(model._meta.db_table)} ({columns}) VALUES ({', '.join(['%s'] * len(fields))})",
            [
                [adapt(row[name]) if adapt else row[name] for name, adapt in adapters] + defaults
                for row in rows
            ],
        )
