"""Migrating the database so that a kill at any moment leaves it fit to go on."""

from typing import Any

from django.core.management.sql import emit_post_migrate_signal
from django.db import connection, transaction
from django.db.migrations import Migration
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.state import ModelState, ProjectState


class _State(ProjectState):
    def add_model(self, model_state: ModelState) -> None:
        """Django would build anew every model that the new one is linked to, which is half the time of `init`."""
        key = model_state.app_label, model_state.name_lower
        if "apps" not in vars(self) or key in self.models:
            super().add_model(model_state)
            return
        apps = vars(self).pop("apps")
        super().add_model(model_state)
        vars(self)["apps"] = apps
        apps.render_multiple([model_state])


class _Executor(MigrationExecutor):
    def _create_project_state(self, with_applied_migrations: bool = False) -> ProjectState:
        state = super()._create_project_state(with_applied_migrations)  # type: ignore[misc]
        return _State(state.models, state.real_apps)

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
