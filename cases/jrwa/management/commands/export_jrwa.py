"""Write the JRWA in force as CSV, XLSX or ADE's XML."""

import sys
from argparse import ArgumentParser
from io import BytesIO
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from cases.jrwa.selectors import current_jrwa, entries_of
from formats.jrwa import write_jrwa
from office.commands import OfficeCommand
from office.errors import Refused


class Command(OfficeCommand):
    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--format", choices=["csv", "xlsx", "xml"], default="csv")
        parser.add_argument("-o", "--out", type=Path, metavar="FILE", help="default: standard output")

    def handle(self, *args: Any, **options: Any) -> None:
        if (jrwa := current_jrwa()) is None:
            raise Refused(
                _("There is no JRWA yet. An archivist or the administrator imports it from a file.")
            )
        written = BytesIO()
        write_jrwa(written, entries_of(jrwa), options["format"])
        if options["out"]:
            options["out"].write_bytes(written.getvalue())
        else:
            sys.stdout.buffer.write(written.getvalue())
