"""Serve the pages and the API; without Redis, run the jobs too."""

from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _

from ndap_rm.management.service import ServiceCommand
from ndap_rm.server import serve


class Command(ServiceCommand):
    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="address to listen on (default: loopback)")
        parser.add_argument("--port", type=int, default=8000)

    def handle(self, *args: Any, **options: Any) -> None:
        serve(options["host"], options["port"], lambda url: self.say(_("Serving at %(url)s") % {"url": url}))
