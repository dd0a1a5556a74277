"""Settings come from the environment; docs/administration.md lists the variables."""

from ndap_rm.settings.base import *  # noqa: F403
from ndap_rm.settings.mail import *  # noqa: F403
from ndap_rm.settings.operations import *  # noqa: F403
from ndap_rm.settings.security import *  # noqa: F403

MIDDLEWARE = ["ndap_rm.logs.log_requests", *MIDDLEWARE]  # noqa: F405
