"""Serves an installation in which every form opens, whatever the state of its record.

The demo cannot hold a record at each step of each procedure. Buttons and roles stay as they are.
"""

from django.core.exceptions import PermissionDenied

from ndap_rm import server
from office.errors import Refused
from office.web.resources import Action, Offer
from tests.processes import Installation


class Unguarded(Installation):
    def start(self, *arguments, **options):
        return super().start("shell", "-c", f"import {__name__} as m; m.serve({arguments[-1]})", **options)


def _is_open_to(action, *arguments):
    try:
        Offer.require(action, *arguments)
    except (Refused, PermissionDenied):
        return False
    return True


def serve(port):
    Action.require = lambda action, actor, *subject: action.right.require(actor)
    Action.is_open_to = _is_open_to
    # A job that ended would reload the page that is being checked.
    server.start_worker = lambda: None
    server.serve("127.0.0.1", port, print)
