"""Write the whole installation to one file, while people work."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError
from django.utils.translation import gettext as _

from office.commands import OfficeCommand
from office.selectors import system_user
from office.services.backups import make_backup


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
        damaged = make_backup(system_user(), options["file"], self.show_progress, with_files=with_files)
        self.say(str(options["file"]))
        if damaged:
            warning = _(
                "The backup is written, but these files were missing or damaged. Keep the earlier backups."
            )
            raise CommandError("\n".join([warning, *damaged]))
