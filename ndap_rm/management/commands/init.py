"""Create or upgrade the data folder."""

from argparse import ArgumentParser
from typing import Any

from ndap_rm.installation import prepare_data_folder
from office.commands import OfficeCommand
from office.models import Body
from office.services.founding import found_body


class Command(OfficeCommand):
    needs_installation = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--name", help="the body's full name")
        parser.add_argument("--city", help="the town of its seat")

    def handle(self, *args: Any, **options: Any) -> None:
        prepare_data_folder()
        if not Body.objects.exists():
            found_body(name=options["name"], city=options["city"])
