"""Check a backup, and restore it into an empty data folder and database."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError
from django.utils.translation import gettext as _

from formats.dates import display_date
from office.backup.reading import open_checked
from office.backup.restoring import restore
from office.commands import OfficeCommand


class Command(OfficeCommand):
    needs_installation = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--dry-run", action="store_true", help="only check the backup")
        parser.add_argument(
            "--salvage", action="store_true", help="go on although some stored files are lost or damaged"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        work = open_checked if options["dry_run"] else restore
        backup = work(options["file"], self.show_progress, salvage=options["salvage"])
        moment = {"moment": display_date(backup.manifest["made_at"])}
        if not options["dry_run"]:
            self.say(
                _("Restored as of %(moment)s. Repeat any destruction that was done after that.") % moment
            )
        elif not backup.lost:
            self.say(_("The backup of %(moment)s is whole.") % moment)
        faults = []
        if backup.damaged:
            faults += [
                _("These files were already missing or damaged when the backup was made."),
                *backup.damaged,
            ]
        if backup.lost:
            faults += [_("These files are missing or damaged."), *backup.lost]
        if faults:
            raise CommandError("\n".join(faults))
