"""Take in a list of paper folders or cases that the office already has. Doubtful rows are left out."""

import hashlib
import io
import json
from argparse import ArgumentParser, ArgumentTypeError
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError
from django.utils.translation import gettext as _

from archive.models import ImportState, RegisterImport
from archive.selectors import registers
from archive.services import imports, loading
from formats.holdings import FIELDS, HoldingsFile, write_doubtful
from formats.text import single_line
from office import jobs
from office.commands import OfficeCommand
from office.errors import Refused
from office.locks import exclusive
from office.selectors import system_user
from office.store import Upload


def column_choice(typed: str) -> tuple[str, int]:
    name, _equals, number = typed.partition("=")
    if name not in FIELDS or not number.isdecimal():
        raise ArgumentTypeError(f"write FIELD=NUMBER, where FIELD is one of: {', '.join(FIELDS)}")
    return name, int(number)


def spis_number(typed: str) -> int:
    if not 0 < int(typed) < 10**6:
        raise ArgumentTypeError("give a number from 1 to 999999")
    return int(typed)


class Command(OfficeCommand):
    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("file", type=Path, metavar="FILE", help="CSV, XLSX, XLS, ODS or a table in DOCX")
        add("--dry-run", action="store_true", help="report what would be loaded, and change nothing")
        add("--json", action="store_true", help="give the result, with every row as it was read, as JSON")
        add("--encoding", default="", help="of a CSV file, where it is not recognised")
        add(
            "--column",
            action="append",
            type=column_choice,
            default=[],
            metavar="FIELD=NUMBER",
            help=f"correct the guess; columns count from 1, and 0 means none. Fields: {', '.join(FIELDS)}",
        )
        add("--location", default="", help="for the rows that name none")
        add("--spis-number", type=spis_number, help="give rows without a shelf mark the mark NUMBER/Lp.")
        add("--not-in-archive", action="store_true", help="the units still hold these records")
        add("--add-identical", action="store_true", help="rows equal to another file's are other folders")
        add("--doubtful", type=Path, metavar="OUT.xlsx", help="write the doubtful rows here, to be mended")

    def handle(self, *args: Any, **options: Any) -> None:
        path = options["file"]
        with path.open("rb") as content:
            data = imports.bytes_of(Upload(path.name, content))
        read, mapping = self.read(data, path.name, options["encoding"], dict(options["column"]))
        checksum = hashlib.sha256(data).hexdigest()
        sorting = registers.sort_rows(read.rows, checksum)
        self.report_rows(path.name, read, sorting, options["add_identical"])
        if options["doubtful"] and read.doubtful:
            with options["doubtful"].open("wb") as out:
                write_doubtful(out, read.doubtful, read.kind)

        loaded = len(sorting.new) + (len(sorting.identical) if options["add_identical"] else 0)
        if not options["dry_run"]:
            actor, encoding = system_user(), options["encoding"]
            # So that an unfinished import is a killed command's, and not a living one's.
            with exclusive("import-register", wait=True):
                register = imports.interrupted(actor, checksum, encoding, mapping)
                if loaded and not register:
                    file = Upload(path.name, io.BytesIO(data))
                    register = imports.upload_register(
                        actor, file=file, encoding=encoding, mapping=mapping, read=read
                    )
                if register:
                    loaded = self.load(register, read, options)
        counts = {
            "loaded": loaded,
            "known": len(read.rows) - loaded,
            "doubtful": len(read.doubtful),
            "skipped": len(read.skipped),
        }
        summary = (
            _("To load: %(loaded)s. Already there: %(known)s. Doubtful: %(doubtful)s. Skipped: %(skipped)s.")
            if options["dry_run"]
            else _(
                "Loaded: %(loaded)s. Already there: %(known)s. Doubtful: %(doubtful)s. Skipped: %(skipped)s."
            )
        )
        self.say(as_json(read, counts) if options["json"] else summary % counts)
        if read.doubtful:
            raise CommandError(
                _("Doubtful rows were left out. Mend them and load the file again: nothing is added twice."),
                returncode=1,
            )

    def read(
        self, data: bytes, name: str, encoding: str, corrections: dict[str, int]
    ) -> tuple[HoldingsFile, dict[str, int] | None]:
        read, mapping = registers.read_list(data, name, encoding, None), None
        if corrections:
            guessed = {field: index + 1 for field, index in read.mapping.items()}
            kept = {field: number for field, number in guessed.items() if number not in corrections.values()}
            mapping = {field: number for field, number in (kept | corrections).items() if number}
            read = registers.read_list(data, name, encoding, mapping)
        if not read.is_mapped:
            raise Refused(
                _(
                    "%(name)s: name the columns of the title and the dates, as in --column title=3 --column dates=4."
                )
                % {"name": name},
                *(f"\n{column.index + 1}: {column.heading}" for column in read.columns),
            )
        if not (read.rows or read.doubtful):
            raise Refused(_("%(name)s lists no folders or cases.") % {"name": name})
        return read, mapping

    def report_rows(self, name: str, read: HoldingsFile, sorting: registers.Sorting, adds: bool) -> None:
        twin = _("The same row came from another file. If it is another folder, use --add-identical.")
        remarks = [(row.sheet, row.line, row.message) for row in read.doubtful]
        remarks += [] if adds else [(row.sheet, row.line, twin) for row, _case_id in sorting.identical]
        remarks += [(row.sheet, row.line, f"{_('Skipped row')}: {row.text[:100]}") for row in read.skipped]
        for sheet, line, message in sorted(remarks):
            self.warn(f"{':'.join(filter(None, [name, sheet, str(line)]))}: {single_line(message)}")

    def load(self, register: RegisterImport, read: HoldingsFile, options: dict[str, Any]) -> int:
        if register.state == ImportState.LOADING:
            self.warn(_("An interrupted import of this file goes on, with the options that it was given."))
        else:
            loading.survey(register, read)
            self.order(register, options)
        return int(self.run_job(jobs.jobs_of(register).latest("pk")).result["loaded"])

    def order(self, register: RegisterImport, options: dict[str, Any]) -> None:
        actor = system_user()
        try:
            imports.load_register(
                actor,
                register,
                location=single_line(options["location"])[:300] or register.location,
                spis_number=options["spis_number"] or register.spis_number,
                in_archive=register.in_archive and not options["not_in_archive"],
                add_identical=options["add_identical"],
            )
        except Refused:
            imports.abandon(actor, register)
            raise


def as_json(read: HoldingsFile, counts: dict[str, int]) -> str:
    shown = ("sign", "title", "first_day", "last_day", "category", "volumes", "location", "disposed_on")
    rows = [{name: getattr(row, name) for name in shown} | {"shelf_mark": row.reference} for row in read.rows]
    doubts = [{"sheet": row.sheet, "line": row.line, "message": row.message} for row in read.doubtful]
    return json.dumps(
        counts | {"rows": rows, "doubtful_rows": doubts}, ensure_ascii=False, default=str, indent=2
    )
