"""Start scheduled jobs, and resend lost ones, through Redis."""

from typing import Any

from ndap_rm.celery import app
from ndap_rm.management.service import BrokerCommand


class Command(BrokerCommand):
    def handle(self, *args: Any, **options: Any) -> None:
        app.Beat(quiet=True, redirect_stdouts=False).run()
