"""Check every file's checksum, every record against the audit trail, and the trail itself."""

import re
from argparse import ArgumentParser
from typing import Any

from django.core.management.base import CommandError
from django.utils.translation import gettext as _

from office import audit
from office.commands import OfficeCommand
from office.integrity.anchor import Head
from office.integrity.verification import faults


def head(text: str) -> Head:
    if not (parts := re.fullmatch(r"([0-9]{1,18}):([0-9a-f]{64})", "".join(text.lower().split()))):
        raise ValueError(text)
    return int(parts[1]), parts[2]


class Command(OfficeCommand):
    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--head",
            type=head,
            action="append",
            default=[],
            metavar="NUMBER:HASH",
            help="also check that the trail still holds this event, as printed on a protocol",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        count = 0
        for fault in faults(self.show_progress, printed_heads=options["head"]):
            self.say(fault)
            count += 1
        if count:
            raise CommandError(f"{_('Number of faults')}: {count}")
        number, digest = audit.head()
        self.say(f"{_('No faults were found.')} {_('Head of the audit trail')}: {number}:{digest}")
