"""Take in another system's package as closed cases. Run it again to finish an interrupted import."""

import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from formats.package.rules import printable
from office.commands import OfficeCommand
from office.errors import Refused
from office.locks import exclusive
from office.selectors import system_user
from transfer.exchange.importing.plan import Plan
from transfer.exchange.importing.survey import surveyed
from transfer.exchange.models import Level
from transfer.exchange.services import imports


class Command(OfficeCommand):
    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("path", type=Path, metavar="PATH", help="a tar, a zip or a folder")
        add("--dry-run", action="store_true", help="report what would be imported, and change nothing")
        add("--json", action="store_true", help="give the result, with every mend, as JSON")
        add("--skip-unreadable", action="store_true", help="import the rest, if some records cannot be read")

    def handle(self, *args: Any, **options: Any) -> None:
        actor, path = system_user(), options["path"]
        with (
            exclusive(imports.ONE_AT_A_TIME, wait=True),
            surveyed(actor, path, path.name, self.show_progress) as plan,
        ):
            counts = plan.counts()
            if counts["unreadable_count"] and not options["skip_unreadable"]:
                self.warn("\n".join(printable(note) for note in plan.notes_of(Level.FAULT)))
                raise Refused(_("Nothing was imported. Mend what is listed above, or use --skip-unreadable."))
            if not options["dry_run"]:
                imports.import_surveyed(actor, plan, path.name, self.show_progress, skip_unreadable=True)
        if options["json"]:
            findings = [{"level": n.level, "path": n.path, "message": n.text} for n in plan.notes]
            self.say(json.dumps(counts | {"findings": findings}, indent=1))
        else:
            self.report(plan, counts, options["dry_run"])

    def report(self, plan: Plan, counts: dict[str, int], is_dry_run: bool) -> None:
        for level in reversed(Level):
            label = str(level.label)
            if notes := plan.notes_of(level):
                self.say("\n".join(f"{label}: {printable(note)}" for note in notes))
        summary = _(
            "New cases: %(new_case_count)s of %(case_count)s. "
            "New documents: %(new_document_count)s of %(document_count)s. "
            "Mends: %(mend_count)s. Cases that need a decision: %(undecided_count)s."
        )
        self.say(summary % counts)
        if is_dry_run:
            self.warn(_("This was a trial. Nothing was imported."))
