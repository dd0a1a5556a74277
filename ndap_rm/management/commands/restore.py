"""Check a backup, and restore it into an empty data folder and database."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError
from django.utils.translation import gettext as _

from office.backup.reading import open_checked
from office.backup.restoring import restore
from office.commands import OfficeCommand


class Command(OfficeCommand):
    needs_installation = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--dry-run", action="store_true", help="only check the backup")

    def handle(self, *args: Any, **options: Any) -> None:
        backup = (open_checked if options["dry_run"] else restore)(options["file"], self.show_progress)
        moment = {"moment": backup.manifest["made_at"]}
        if options["dry_run"]:
            self.say(_("The backup of %(moment)s is whole.") % moment)
        else:
            self.say(
                _("Restored as of %(moment)s. Repeat any destruction that was done after that.") % moment
            )
        if backup.damaged:
            warning = _("These files were already missing or damaged when the backup was made.")
            raise CommandError("\n".join([warning, *backup.damaged]))
