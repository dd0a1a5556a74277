"""Accounts. A user is deactivated, never deleted."""

import re
from collections.abc import Iterable
from typing import Any

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from office import audit, events
from office.changes import change, lock, require_revision
from office.errors import Refused
from office.models import Role, Unit, User
from office.rights import ADMINISTER
from office.selectors import holders_of, plain_username
from office.services.fields import assign_checked
from office.services.units import require_working
from office.signals import email_changed, user_deactivated

DETAILS = ("username", "first_name", "last_name", "email", "post", "unit", "roles")
MAX_PASSWORD_LENGTH = 1_000


def require_good_password(user: User, password: str, field: str = "password") -> None:
    if len(password) > MAX_PASSWORD_LENGTH:
        raise Refused(_("This password is too long."), field=field)
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise Refused(*error.messages, field=field) from None


def _known_roles(roles: Iterable[str]) -> list[str]:
    asked = set(map(str, roles))
    if not asked or asked - set(Role.values):
        raise Refused(_("Choose at least one of the roles."), field="roles")
    return [role for role in Role.values if role in asked]


def _require_another_administrator(user: User, field: str | None = None) -> None:
    if list(holders_of(ADMINISTER)) == [user]:
        raise Refused(_("This is the only administrator. Give the role to somebody else first."), field=field)


def _describe(user: User, details: dict[str, Any]) -> dict[str, dict[str, object]]:
    if "username" in details:
        username = details["username"] = plain_username(details["username"])
        if not re.fullmatch(r"[\w.@+-]+", username):
            raise Refused(_("Use only letters, digits and the characters . @ + - _"), field="username")
        if User.objects.filter(username=username).exclude(pk=user.pk).exists():
            raise Refused(_("This user name is taken."), field="username")
    if "roles" in details:
        details["roles"] = _known_roles(details["roles"])
        if Role.ADMINISTRATOR not in details["roles"]:
            _require_another_administrator(user, "roles")
    unit = details.get("unit", user.unit)
    if unit != user.unit:
        require_working(unit, "unit")
    if not unit and {Role.CLERK, Role.HEAD_OF_UNIT} & set(details.get("roles", user.roles)):
        raise Refused(_("A clerk or a head of unit needs a unit."), field="unit")
    return assign_checked(user, details, DETAILS)


def create_user(
    actor: User,
    *,
    username: str,
    first_name: str,
    last_name: str,
    post: str,
    roles: Iterable[str],
    unit: Unit | None = None,
    email: str = "",
    password: str | None = None,
) -> User:
    """Without a password, the person signs in through a one-time link or single sign-on."""
    ADMINISTER.require(actor)
    details = {"username": username, "first_name": first_name, "last_name": last_name, "email": email}
    if password:
        require_good_password(User(**details), password)
    user = User()
    user.set_password(password or None)  # Slow by design, so it stays outside the change.
    with change():
        described = _describe(user, {**details, "post": post, "unit": unit, "roles": roles})
        user.save()
        audit.record(actor, events.USER_CREATED, user, **{name: getattr(user, name) for name in described})
    return user


def _require_person(actor: User, user: User) -> None:
    ADMINISTER.require(actor)
    if user.is_system:
        raise Refused(_("The system's own account cannot be changed."))


@change()
def edit_user(actor: User, user: User, *, revision: int | None = None, **details: Any) -> User:
    """Change any of `DETAILS`. Records and audit events keep the name and post of their own day."""
    _require_person(actor, lock(user))
    require_revision(user, revision)
    if differences := _describe(user, details):
        user.revision += 1
        user.save()
        audit.record(actor, events.USER_EDITED, user, **differences)
        if "email" in differences:
            email_changed.send(User, actor=actor, user=user)
    return user


def check_active(actor: User, user: User) -> None:
    _require_person(actor, user)
    if not user.is_active:
        raise Refused(_("This account is deactivated."))


def check_deactivate(actor: User, user: User) -> None:
    check_active(actor, user)
    _require_another_administrator(user)


@change()
def deactivate_user(actor: User, user: User, *, remarks: str = "") -> None:
    """The password goes too, which ends every session for good."""
    check_deactivate(actor, lock(user))
    user.is_active = False
    user.set_unusable_password()
    user.revision += 1
    user.save()
    audit.record(actor, events.USER_DEACTIVATED, user, remarks=remarks)
    user_deactivated.send(User, actor=actor, user=user)


def check_reactivate(actor: User, user: User) -> None:
    _require_person(actor, user)
    if user.is_active:
        raise Refused(_("This account is active."))


@change()
def reactivate_user(actor: User, user: User) -> None:
    check_reactivate(actor, lock(user))
    # Closing a unit moves only its active people. The button stays, so that the administrator learns why.
    if user.unit and not user.unit.is_working:
        raise Refused(_("This person's unit no longer works. Edit the account and choose another one first."))
    user.is_active = True
    user.revision += 1
    user.save()
    audit.record(actor, events.USER_REACTIVATED, user)
