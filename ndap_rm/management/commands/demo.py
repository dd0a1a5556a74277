"""Fill an empty data folder with a fictional office, and serve it."""

from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _

from ndap_rm.demo import staff
from ndap_rm.demo.filling import fill
from ndap_rm.installation import prepare_data_folder
from ndap_rm.server import serve
from office.commands import OfficeCommand
from office.data_folder import holds_office
from office.errors import Refused
from office.models import Role


class Command(OfficeCommand):
    needs_installation = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--no-serve", action="store_true", help="only fill the data folder")

    def handle(self, *args: Any, **options: Any) -> None:
        self.fill_once()
        for role in Role:
            account = next(account for account in staff.ACCOUNTS if account.role == role)
            self.say(f"{role.label:<26}{account.username:<16}{settings.DEMO_PASSWORD}")
        if not options["no_serve"]:
            serve("127.0.0.1", options["port"], lambda url: self.say(_("Serving at %(url)s") % {"url": url}))

    def fill_once(self) -> None:
        place = {"folder": settings.DATA_FOLDER}
        finished = settings.DATA_FOLDER / "demo-finished"
        if holds_office(is_demo=False):
            raise Refused(_("%(folder)s holds a real office. Set NDAP_RM_DATA to an empty folder.") % place)
        prepare_data_folder()
        if finished.exists():
            return
        if holds_office():
            raise Refused(
                _("The demo in %(folder)s was interrupted. Delete that folder and run it again.") % place
            )
        self.warn(_("Filling %(folder)s with fifteen years of a fictional office…") % place)
        fill()
        finished.touch()
