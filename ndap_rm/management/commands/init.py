"""Create or upgrade the data folder.

Until there is an administrator, it prints the one-time link that leads through the set-up.
"""

import sys
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError
from django.utils.translation import gettext as _

from ndap_rm.cli import USAGE_ERROR
from ndap_rm.installation import prepare_data_folder
from office.accounts.selectors import awaits_setup
from office.accounts.services.setup import issue_setup_link
from office.commands import OfficeCommand
from office.errors import Refused
from office.models import Body
from office.services.founding import found_body


class Command(OfficeCommand):
    needs_installation = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--name", help="the body's full name")
        parser.add_argument("--city", help="the town of its seat")

    def handle(self, *args: Any, **options: Any) -> None:
        # Before anything is written. A database server may hold a body whose folder is new.
        if not settings.SECRET_KEY_FILE.exists() and not settings.DATABASE_URL:
            self.complete(options)
        prepare_data_folder()
        if body := Body.objects.first():
            if options["name"] not in (None, body.name) or options["city"] not in (None, body.city):
                self.warn(
                    _("This installation is already that of %(body)s; its name stays.") % {"body": body}
                )
        else:
            self.complete(options)
            found_body(name=options["name"], city=options["city"])
        self.warn(_("The data folder %(folder)s is ready.") % {"folder": settings.DATA_FOLDER})
        if awaits_setup():
            self.warn(_("Start “ndap-rm serve”, then open this one-time link to finish the set-up:"))
            self.say(settings.BASE_URL + issue_setup_link())

    def complete(self, options: dict[str, Any]) -> None:
        for name, question in (("name", _("The body's full name")), ("city", _("Town"))):
            while not (options[name] or "").strip():
                options[name] = self.ask(question)
            limit = Body._meta.get_field(name).max_length or 0  # type: ignore[union-attr]
            if len(options[name]) > limit:
                raise Refused(
                    _("%(option)s takes at most %(limit)s characters.")
                    % {"option": f"--{name}", "limit": limit}
                )

    def ask(self, question: str) -> str:
        if sys.stdin and sys.stdin.isatty():
            self.stderr.write(f"{question}: ", style_func=str, ending="")
            self.stderr.flush()
            if answer := sys.stdin.readline():
                return str(answer)
        raise CommandError(_("A new installation needs --name and --city."), returncode=USAGE_ERROR)
