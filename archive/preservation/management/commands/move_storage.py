"""Copy every stored file to a folder on new storage, and verify each copy. Run it again to resume."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _

from archive.preservation.services.copying import copy_files, uncopied
from office import store
from office.commands import OfficeCommand
from office.errors import Refused
from office.queries import in_batches
from office.selectors import system_user


class Command(OfficeCommand):
    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("folder", type=Path, help="an empty folder, which will take the place of files/")
        parser.add_argument(
            "--only-new",
            action="store_true",
            help="do not read again the copies that an earlier run verified",
        )

    def handle(self, *args: Any, folder: Path, only_new: bool, **options: Any) -> None:
        move = copy_files(system_user(), folder, only_new=only_new, progress=self.show_progress)
        self.say(
            _("Files copied and verified in %(folder)s: %(count)s (%(size)s bytes).")
            % {"folder": move.folder, "count": move.file_count, "size": move.size}
        )
        if move.fault_count:
            for batch in in_batches(uncopied(move)):
                for stored in batch:
                    fault = stored.faults.filter(mended_at=None).first()
                    self.say(f"{store.place_of(stored.pk)}: {fault.problem if fault else '?'}")
            raise Refused(
                _(
                    "Files that could not be copied: %(count)s. Restore them from a backup, and run this again."
                )
                % {"count": move.fault_count}
            )
        self.warn(
            _(
                "To switch over: stop the server and the workers, run this again with --only-new, put the "
                "folder in the place of %(files)s, start them, and record the switch on the move's page."
            )
            % {"files": settings.DATA_FOLDER / "files"}
        )
