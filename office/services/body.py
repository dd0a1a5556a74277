"""The body's details."""

import re
from typing import Any

from django.utils.translation import gettext as _
from stdnum.pl import regon

from office import audit, events
from office.changes import change, lock, require_revision
from office.errors import Refused
from office.models import Body, User
from office.rights import ADMINISTER
from office.selectors import the_body
from office.services.fields import assign_checked

DETAILS = (
    "name", "city", "street", "building", "postcode", "regon", "email", "head_name", "head_post",
    "state_archive", "state_archive_address", "has_separate_archive", "supervising_organ",
    "destruction_waiting_days",
)  # fmt: skip


@change()
def edit_body(actor: User, body: Body | None = None, *, revision: int | None = None, **details: Any) -> Body:
    """Change any of `DETAILS`. Records keep the name and address of their own day."""
    ADMINISTER.require(actor)
    body = lock(body or the_body())
    require_revision(body, revision)
    if typed := details.get("regon"):
        if not regon.is_valid(typed):
            raise Refused(_("This is not a valid REGON: check its 9 or 14 digits."), field="regon")
        details["regon"] = regon.compact(typed)
    if typed := details.get("postcode"):
        if not (parts := re.fullmatch(r"([0-9]{2})[-– ]*([0-9]{3})", typed.strip())):
            raise Refused(_("Write the postcode as 00-000."), field="postcode")
        details["postcode"] = f"{parts[1]}-{parts[2]}"
    if differences := assign_checked(body, details, DETAILS):
        body.revision += 1
        body.save()
        audit.record(actor, events.BODY_EDITED, body, **differences)
    return body
