"""Inserting many rows. `bulk_create` spends longer on building its SQL than the database does on running it."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections, models, transaction

# Every driver takes their values as they are.
_PLAIN = (models.CharField, models.TextField, models.IntegerField, models.BooleanField)
# From this many rows, PostgreSQL's COPY is worth its extra exchange.
WORTH_COPYING = 50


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
    target = f"{quote(model._meta.db_table)} ({columns})"
    values = [
        [adapt(row[name]) if adapt else row[name] for name, adapt in adapters] + defaults for row in rows
    ]
    statement = f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(fields))})"
    # As the ORM does: a failure that a caller swallows must still undo the change.
    with transaction.mark_for_rollback_on_error(), connection.cursor() as cursor:
        if len(values) == 1:
            cursor.execute(statement, values[0])
        elif connection.vendor != "postgresql" or len(values) < WORTH_COPYING:
            cursor.executemany(statement, values)
        else:
            with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row_values in values:
                    copy.write_row(row_values)
