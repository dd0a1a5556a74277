"""The base of the commands that run until they are stopped."""

from django.conf import settings
from django.utils.translation import gettext as _

from ndap_rm import checks
from office.commands import OfficeCommand
from office.errors import Refused


class ServiceCommand(OfficeCommand):
    def prepare(self) -> None:
        super().prepare()
        self.check(tags=[checks.TAG])


class BrokerCommand(ServiceCommand):
    def prepare(self) -> None:
        if not settings.REDIS_URL:
            raise Refused(_("Set REDIS_URL. Without Redis, “ndap-rm serve” runs the jobs by itself."))
        super().prepare()
