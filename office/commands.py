"""The base of the product's commands."""

import sys
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.core.management.base import BaseCommand, CommandError
from django.db import OperationalError, connection
from django.db.migrations.executor import MigrationExecutor
from django.utils.translation import gettext as _

from office import health, jobs
from office.errors import REFUSALS, Refused, is_disk_full
from office.models import Body, Job


class OfficeCommand(BaseCommand):
    """Its module's docstring is its help. A refusal or an unreadable file ends it with status 1."""

    needs_installation = True
    # Django's own checks import every page, which a command has no use for.
    requires_system_checks = []

    def create_parser(self, prog_name: str, subcommand: str, **kwargs: Any) -> Any:
        self.help = sys.modules[type(self).__module__].__doc__ or ""
        self.suppressed_base_arguments = {
            "--version", "--verbosity", "--settings", "--pythonpath", "--traceback", "--no-color", "--force-color",
        }  # fmt: skip
        parser: ArgumentParser = super().create_parser(prog_name, subcommand, **kwargs)
        return parser

    def prepare(self) -> None:
        if self.needs_installation:
            require_installation()

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            self.prepare()
            return super().execute(*args, **options)
        except Exception as error:
            if is_disk_full(error):
                raise CommandError(_("The disk is full. Make room, and run the command again.")) from error
            if isinstance(error, OperationalError):
                raise CommandError(health.database_advice(error), returncode=1) from error
            if isinstance(error, (*REFUSALS, PermissionDenied, OSError)):
                raise CommandError(error, returncode=1) from error
            raise

    def run_from_argv(self, argv: list[str]) -> None:
        options = vars(self._parse(argv))
        try:
            self.execute(*options.pop("args", ()), **options)
        except CommandError as error:
            if options["traceback"]:
                raise
            self.warn(str(error))
            sys.exit(error.returncode)
        finally:
            connection.close()

    def _parse(self, argv: list[str]) -> Any:
        self._called_from_command_line = True
        return self.create_parser(argv[0], argv[1]).parse_args(argv[2:])

    def say(self, result: str) -> None:
        self.stdout.write(result)
        self.stdout.flush()

    def warn(self, message: str) -> None:
        self.stderr.write(message, style_func=str)

    def run_job(self, job: Job) -> Job:
        """Do the job in this process, with its progress on a terminal."""
        self.warn(f"{job}…")
        return jobs.run_here(job, self.show_progress)

    def show_progress(self, done: int, total: int) -> None:
        if self.stderr.isatty():
            self.stderr.write(f"\r{done} / {total}", style_func=str, ending="\n" if done >= total else "")


def needs_migration() -> bool:
    executor = MigrationExecutor(connection)
    loader = executor.loader
    if not (loader.applied_migrations or {}).keys() <= loader.disk_migrations.keys():
        raise Refused(_("The data is from a later version of ndap-rm. Install that version."))
    return bool(executor.migration_plan(loader.graph.leaf_nodes()))


def require_installation() -> None:
    no_installation = Refused(
        _("There is no installation in %(folder)s. Run “ndap-rm init”, or set NDAP_RM_DATA.")
        % {"folder": settings.DATA_FOLDER}
    )
    if not settings.SECRET_KEY_FILE.exists():
        raise no_installation
    if needs_migration():
        raise Refused(_("The data is from an earlier version. Run “ndap-rm init” to upgrade it."))
    if not Body.objects.exists():
        raise no_installation
