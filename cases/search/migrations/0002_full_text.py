from collections.abc import Callable

from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

TABLES = ("search_caseentry", "search_documententry")

ADD = "INSERT INTO {table}_index (rowid, tokens) VALUES (new.id, new.tokens);"
REMOVE = "INSERT INTO {table}_index ({table}_index, rowid, tokens) VALUES ('delete', old.id, old.tokens);"

CREATE = {
    "sqlite": [
        "CREATE VIRTUAL TABLE {table}_index USING fts5(tokens, content={table}, content_rowid=id,"
        " detail=none, columnsize=0, tokenize=\"ascii tokenchars '_'\")",
        "CREATE TRIGGER {table}_added AFTER INSERT ON {table} BEGIN " + ADD + " END",
        "CREATE TRIGGER {table}_removed AFTER DELETE ON {table} BEGIN " + REMOVE + " END",
        "CREATE TRIGGER {table}_changed AFTER UPDATE ON {table} WHEN old.tokens != new.tokens BEGIN "
        + REMOVE
        + ADD
        + " END",
    ],
    "postgresql": [
        # Every search reads the whole pending list, so it is kept short.
        "CREATE INDEX {table}_index ON {table} USING gin (array_to_tsvector(string_to_array(tokens, ' ')))"
        " WITH (gin_pending_list_limit = 256)",
    ],
}
DROP = {
    "sqlite": [
        "DROP TRIGGER {table}_added",
        "DROP TRIGGER {table}_removed",
        "DROP TRIGGER {table}_changed",
        "DROP TABLE {table}_index",
    ],
    "postgresql": ["DROP INDEX {table}_index"],
}


def running(statements: dict[str, list[str]]) -> Callable[..., None]:
    def run(apps: object, editor: BaseDatabaseSchemaEditor) -> None:
        for table in TABLES:
            for statement in statements[editor.connection.vendor]:
                editor.execute(statement.format(table=table), None)

    return run


class Migration(migrations.Migration):
    dependencies = [("search", "0001_initial")]

    operations = [migrations.RunPython(running(CREATE), running(DROP))]
