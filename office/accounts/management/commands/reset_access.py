"""Let a locked-out person in: print a one-time link that sets their password."""

from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _

from office.accounts.selectors import device_of
from office.accounts.services import passwords, two_factor
from office.changes import change
from office.commands import OfficeCommand
from office.selectors import system_user, user_named


class Command(OfficeCommand):
    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--two-factor", action="store_true", help="also turn off their two-step sign-in")

    def handle(self, *args: Any, **options: Any) -> None:
        with change():
            user = user_named(options["username"])
            link = passwords.issue_link(system_user(), user)
            if options["two_factor"] and device_of(user):
                two_factor.reset(system_user(), user)
        if device_of(user):
            self.warn(
                _("A code from the app will still be asked for. If the phone is lost, add --two-factor.")
            )
        self.say(settings.BASE_URL + link.path)
