"""The first visit, open only to whoever has the link that `init` prints."""

import secrets
from typing import Any

from django.core.exceptions import PermissionDenied
from django.urls import reverse
from django.utils.translation import gettext as _

from office import audit
from office.accounts import events
from office.accounts.selectors import opens_setup
from office.changes import change
from office.models import Body, Role, User
from office.selectors import system_user, the_body
from office.services.body import edit_body
from office.services.users import create_user


@change()
def issue_setup_link() -> str:
    """Its path. An earlier link stops working."""
    secret = secrets.token_urlsafe(32)
    Body.objects.update(setup_token_digest=audit.digest(secret))
    audit.record(system_user(), events.SETUP_LINK_ISSUED, the_body())
    return reverse("setup", args=[secret])


def require_link(secret: str) -> None:
    if not opens_setup(secret):
        raise PermissionDenied(_("This set-up link has been used, or a later “ndap-rm init” replaced it."))


@change()
def describe_body(secret: str, **details: Any) -> None:
    require_link(secret)
    edit_body(system_user(), **details)


@change()
def create_first_administrator(secret: str, **details: Any) -> User:
    require_link(secret)
    Body.objects.update(setup_token_digest="")
    return create_user(system_user(), roles=[Role.ADMINISTRATOR], **details)
