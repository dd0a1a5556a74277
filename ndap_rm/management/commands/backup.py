"""Write the whole installation to one file, while people work."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError
from django.utils.translation import gettext as _

from office import audit, store
from office.backup.writing import write_backup
from office.changes import change
from office.commands import OfficeCommand
from office.integrity.events import BACKUP_MADE
from office.selectors import system_user, the_body


class Command(OfficeCommand):
    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument(
            "--without-files",
            action="store_true",
            help="leave out the file store, where it is saved another way",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        with_files = not options["without_files"]
        try:
            damaged = write_backup(options["file"], self.show_progress, with_files=with_files)
        finally:
            store.purge()
        with change():
            audit.record(system_user(), BACKUP_MADE, the_body(), with_files=with_files, faults=len(damaged))
        self.say(str(options["file"]))
        if damaged:
            warning = _(
                "The backup is written, but these files were missing or damaged. Keep the earlier backups."
            )
            raise CommandError("\n".join([warning, *damaged]))
