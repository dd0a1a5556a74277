"""Migrating the database so that a kill at any moment leaves it fit to go on."""

from typing import Any

from django.core.management.sql import emit_post_migrate_signal
from django.db import connection, transaction
from django.db.migrations import Migration
from django.db.migrations.executor import MigrationExecutor


class _Executor(MigrationExecutor):
    def apply_migration(self, state: Any, migration: Migration, *arguments: Any, **options: Any) -> Any:
        """Django notes most migrations only after their commit; killed in between, it would apply them again."""
        with connection.constraint_checks_disabled(), transaction.atomic():
            return super().apply_migration(state, migration, *arguments, **options)


def migrate_to(targets: list[tuple[str, str]]) -> None:
    _Executor(connection).migrate(targets)


def migrate() -> None:
    executor = _Executor(connection)
    executor.loader.check_consistent_history(connection)
    executor.migrate(executor.loader.graph.leaf_nodes())
    emit_post_migrate_signal(verbosity=0, interactive=False, db=connection.alias)
