"""Which account a person from the single sign-on provider has. Accounts are never created this way."""

from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _

from office import audit
from office.accounts import events
from office.accounts.models import Identity
from office.changes import change, lock
from office.errors import Refused
from office.models import User
from office.selectors import active_users, plain_username
from office.services.users import check_active


def _named_by(claims: dict[str, Any]) -> list[User]:
    name = claims.get(settings.OIDC_ACCOUNT_CLAIM)
    if not name or not isinstance(name, str):
        return []
    if settings.OIDC_ACCOUNT_CLAIM != "email":
        return list(active_users().filter(username=plain_username(name)))
    return list(active_users().filter(email__iexact=name)) if claims.get("email_verified") is True else []


@change()
def account_of(claims: dict[str, Any]) -> User | None:
    """The first sign-in finds the account by a claim; from then on only the provider's own id counts."""
    who = {"issuer": settings.OIDC_ISSUER, "subject": claims["sub"]}
    if known := Identity.objects.filter(**who).select_related("user").first():
        return known.user
    named = _named_by(claims)
    if len(named) != 1 or Identity.objects.filter(user=named[0], issuer=settings.OIDC_ISSUER).exists():
        return None
    Identity.objects.update_or_create(user=named[0], defaults=who)
    audit.record(named[0], events.IDENTITY_LINKED, named[0])
    return named[0]


def check_unlink(actor: User, user: User) -> None:
    check_active(actor, user)
    if not Identity.objects.filter(user=user).exists():
        raise Refused(_("This person has not used single sign-on."))


@change()
def unlink(actor: User, user: User) -> None:
    check_unlink(actor, lock(user))
    Identity.objects.filter(user=user).delete()
    audit.record(actor, events.IDENTITY_UNLINKED, user)
