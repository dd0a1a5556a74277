"""Print a new API token that acts as the given user."""

from argparse import ArgumentParser
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from office.accounts.services.tokens import issue_token
from office.commands import OfficeCommand
from office.errors import Refused
from office.selectors import system_user, user_named


class Command(OfficeCommand):
    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--name", required=True, help="what the token is for")
        parser.add_argument("--read-only", action="store_true")
        parser.add_argument("--expires-on", type=date.fromisoformat, metavar="DATE", help="its last day")

    def handle(self, *args: Any, **options: Any) -> None:
        owner = user_named(options["username"])
        if not owner.is_active:
            raise Refused(_("This account is deactivated."))
        token = issue_token(
            system_user(),
            owner=owner,
            name=options["name"],
            is_read_only=options["read_only"],
            expires_on=options["expires_on"],
        )
        self.say(token.secret)
