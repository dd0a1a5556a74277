import secrets
from datetime import date

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from formats.text import single_line
from office import audit, clock
from office.accounts import events
from office.accounts.models import ApiToken
from office.accounts.selectors import valid_tokens
from office.changes import change, lock
from office.errors import Refused
from office.models import User
from office.rights import ADMINISTER, SIGNED_IN

# Lets a secret scanner recognise a leaked token.
PREFIX = "ndap_"
MAX_TOKENS = 50


def require_in_person(actor: User, *_subject: object) -> None:
    """A leaked token must not be able to make credentials that outlive its revocation."""
    if getattr(actor, "came_by_token", False):
        raise PermissionDenied(_("This cannot be done with an API token. Sign in."))


@change()
def issue_token(
    actor: User,
    *,
    name: str,
    is_read_only: bool = False,
    expires_on: date | None = None,
    owner: User | None = None,
) -> ApiToken:
    """Only a command issues a token for somebody else. The result alone has the `secret`."""
    SIGNED_IN.require(actor)
    require_in_person(actor)
    owner = owner or actor
    if (owner != actor and not actor.is_system) or not owner.is_active:
        raise PermissionDenied(_("A token is issued only by its owner."))
    if not 0 < len(name := single_line(name)) <= 200:
        raise Refused(_("Give the token a name of at most 200 characters."), field="name")
    if expires_on and expires_on < clock.today():
        raise Refused(_("This day has passed."), field="expires_on")
    if valid_tokens().filter(user=owner).count() >= MAX_TOKENS:
        raise Refused(_("One person can have %(limit)s tokens. Revoke one first.") % {"limit": MAX_TOKENS})
    secret = PREFIX + secrets.token_urlsafe(32)
    details = {"user": owner, "name": name, "is_read_only": is_read_only, "expires_on": expires_on}
    token = ApiToken.objects.create(digest=audit.digest(secret), **details)
    audit.record(actor, events.TOKEN_ISSUED, token, **details)
    token.secret = secret
    return token


def check_revoke(actor: User, token: ApiToken) -> None:
    if token.user_id != actor.pk:
        ADMINISTER.require(actor)
    if token.revoked_at:
        raise Refused(_("This token has been revoked."))


@change()
def revoke_token(actor: User, token: ApiToken) -> None:
    check_revoke(actor, lock(token))
    token.revoked_at = clock.now()
    token.save()
    audit.record(actor, events.TOKEN_REVOKED, token, user=token.user, name=token.name)


def revoke_all_of(actor: User, user: User) -> None:
    for token in user.api_tokens.filter(revoked_at=None):
        revoke_token(actor, token)
