"""Load a JRWA from a file. The first one comes into force; a later one is a draft."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from cases.jrwa.selectors import current_jrwa
from cases.jrwa.services import drafts, versions
from office.changes import change
from office.commands import OfficeCommand
from office.selectors import system_user
from office.store import Upload


class Command(OfficeCommand):
    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "file", type=Path, metavar="FILE", help="CSV, XLSX, XLS, ODS, DOCX, EZD RP's JSON or ADE's XML"
        )
        parser.add_argument(
            "--dry-run", action="store_true", help="report what would be loaded, and change nothing"
        )
        parser.add_argument(
            "--adopt", action="store_true", help="put it into force today, in the place of the present one"
        )
        parser.add_argument("--name", default="", help="the version's name (default: the file's)")
        parser.add_argument("--encoding", default="", help="of a CSV file, where it is not recognised")

    def handle(self, *args: Any, **options: Any) -> None:
        path = options["file"]
        with path.open("rb") as content:
            read = drafts.read_upload(Upload(path.name, content), options["encoding"])
        for remark in read.remarks:
            place = ":".join(filter(None, [path.name, remark.sheet, str(remark.line)]))
            self.warn(f"{place}: {remark.symbol}{' ' if remark.symbol else ''}{remark.message}")
        counts = {
            "classes": len(read.classes),
            "remarks": len(read.remarks),
            "flagged": sum(entry.notes_bear_on_retention for entry in read.classes),
        }
        self.say(_("Classes: %(classes)s. Remarks: %(remarks)s. Notes to review: %(flagged)s.") % counts)
        if options["dry_run"]:
            return
        with change():
            jrwa = drafts.draft_from(system_user(), options["name"] or path.stem, read.classes, read.remarks)
            if is_adopted := options["adopt"] or not current_jrwa():
                versions.adopt(system_user(), jrwa)
        self.say(
            _("The JRWA is in force.")
            if is_adopted
            else _("Saved as a draft. An archivist adopts it on its page.")
        )
