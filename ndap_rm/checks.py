"""What is checked before serving or working. `ndap-rm check` shows the same."""

import os
import re
from collections.abc import Iterator
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core import checks
from django.db import connection
from django.utils.translation import gettext as _

from office import health
from office.queries import POLISH_COLLATION

TAG = "installation"
_VARIABLE = re.compile(r"NDAP_RM_[A-Z0-9_]+")


@checks.register(TAG)
def installation(**kwargs: Any) -> list[checks.CheckMessage]:
    is_installed = settings.SECRET_KEY_FILE.exists()
    return [*_variables(), *((*_folder(), *_services()) if is_installed else ())]


def known_variables() -> set[str]:
    sources = Path(__file__).parent.glob("settings/*.py")
    return {name for path in sources for name in _VARIABLE.findall(path.read_text(encoding="utf-8"))}


def _variables() -> Iterator[checks.CheckMessage]:
    known = known_variables()
    for name in sorted(set(filter(_VARIABLE.fullmatch, os.environ)) - known):
        yield checks.Warning(
            _("%(name)s is not a setting.") % {"name": name},
            hint=_("The nearest one is %(name)s.") % {"name": get_close_matches(name, known, 1, 0)[0]},
            id="ndap_rm.W001",
        )


def _folder() -> Iterator[checks.CheckMessage]:
    place = {"folder": settings.DATA_FOLDER}
    if not os.access(settings.DATA_FOLDER, os.W_OK):
        yield checks.Error(
            _("%(folder)s cannot be written to.") % place,
            hint=_("Run ndap-rm as the folder's owner, or correct NDAP_RM_DATA."),
            id="ndap_rm.E001",
        )
    if health.free_bytes() < health.LOW_DISK_BYTES:
        yield checks.Warning(
            _("Less than 1 GB is free for %(folder)s.") % place,
            hint=_("A transfer needs as much room as its package."),
            id="ndap_rm.W002",
        )


def _services() -> Iterator[checks.CheckMessage]:
    if fault := health.database_fault():
        yield checks.Error(fault, id="ndap_rm.E002")
    elif connection.vendor == "postgresql" and not _sorts_polish():
        yield checks.Error(
            _("The database cannot store or sort Polish text."),
            hint=_("Create it with the encoding UTF8, on a PostgreSQL built with ICU."),
            id="ndap_rm.E003",
        )
    if fault := health.storage_fault():
        yield checks.Error(fault, id="ndap_rm.E004")
    if fault := health.broker_fault():
        yield checks.Warning(fault, id="ndap_rm.W003")


def _sorts_polish() -> bool:
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT 1 FROM pg_collation WHERE collname = %s AND getdatabaseencoding() = 'UTF8'",
            [POLISH_COLLATION],
        )
        return cursor.fetchone() is not None
