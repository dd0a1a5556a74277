"""The trail of signing in and out, and the rules for it."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from office import audit
from office.accounts import events
from office.accounts.models import MAX_IDLE_MINUTES, MIN_IDLE_MINUTES, SignInPolicy
from office.accounts.selectors import device_of
from office.changes import assign, change, lock, require_revision
from office.errors import Refused
from office.models import Role, User
from office.rights import ADMINISTER
from office.selectors import system_user


@change()
def note_first_step(user: User, method: str, address: str) -> None:
    """Somebody who still owes a code has not signed in yet."""
    if not device_of(user):
        audit.record(user, events.SIGNED_IN, user, sign_in_method=method, client_address=address)


@change()
def note_failure(user: User, method: str, address: str) -> None:
    audit.record(system_user(), events.SIGN_IN_FAILED, user, sign_in_method=method, client_address=address)


@change()
def note_sign_out(user: User) -> None:
    audit.record(user, events.SIGNED_OUT, user)


@change()
def edit_policy(
    actor: User,
    policy: SignInPolicy,
    *,
    two_factor_roles: Iterable[str],
    idle_minutes: int,
    revision: int | None = None,
) -> None:
    ADMINISTER.require(actor)
    require_revision(lock(policy), revision)
    if not MIN_IDLE_MINUTES <= idle_minutes <= MAX_IDLE_MINUTES:
        limits = {"least": MIN_IDLE_MINUTES, "most": MAX_IDLE_MINUTES}
        raise Refused(_("Choose from %(least)s to %(most)s minutes.") % limits, field="idle_minutes")
    roles = sorted({Role(role).value for role in two_factor_roles}, key=Role.values.index)
    if differences := assign(policy, two_factor_roles=roles, idle_minutes=idle_minutes):
        policy.revision += 1
        policy.save()
        audit.record(actor, events.POLICY_EDITED, policy, **differences)
