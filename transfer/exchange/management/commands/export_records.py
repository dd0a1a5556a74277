"""Export cases, open or closed, or the whole office, for another system: a package and the change history."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from cases.models import Case
from formats.signs import sign_key
from office.changes import change, lock
from office.commands import OfficeCommand
from office.errors import REFUSALS, Refused
from office.selectors import system_user
from transfer.exchange import exporting
from transfer.exchange.models import State
from transfer.exchange.services import copies, exports


def named(signs: list[str]) -> QuerySet[Case]:
    ids = []
    for sign in signs:
        alike = Case.objects.filter(sign_key=sign_key(sign)[:400]).exclude(sign="")
        if not (found := list(alike.filter(sign=sign) or alike)):
            raise Refused(_("There is no case with the sign %(sign)s.") % {"sign": sign})
        ids += [case.pk for case in found]
    return Case.objects.filter(pk__in=ids)


class Command(OfficeCommand):
    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("-o", "--out", type=Path, required=True, metavar="DIR", help="made if need be")
        parser.add_argument(
            "--case", action="append", metavar="SIGN", help="may be repeated; default: the whole office"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        actor, folder = system_user(), options["out"]
        folder.mkdir(parents=True, exist_ok=True)
        paths = [folder / name for name in (exports.PACKAGE, f"{exports.PACKAGE}.sha256", exporting.HISTORY)]
        if paths[0].exists():
            raise Refused(_("“%(path)s” already exists. Choose another name.") % {"path": paths[0]})
        export = exports.open_export(actor, named(options["case"]) if options["case"] else None)
        try:
            written = exports.write_files(export, folder, self.show_progress)
            with change():
                if lock(export).state != State.WORKING:
                    raise Refused(_("A record was erased during the export. Run it again."))
                exports.finish(export, written)
        except (*REFUSALS, OSError) as error:
            for path in paths:
                path.unlink(missing_ok=True)
            copies.fail(export, error)
            raise
        self.say("\n".join(map(str, paths)))
