"""Changing a password, and setting one through a one-time link. Either ends the user's other sessions."""

import secrets
from datetime import timedelta

from axes.utils import reset as forget_failures
from django.contrib.auth.hashers import make_password
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from office import audit, clock, jobs
from office.accounts import events
from office.accounts.models import PasswordLink
from office.accounts.rates import seconds_to_wait
from office.accounts.selectors import is_locked_out, valid_links
from office.accounts.services.tokens import require_in_person
from office.changes import change, lock
from office.errors import Refused
from office.models import User
from office.notices import notify
from office.selectors import active_users, system_user
from office.services.users import check_active, require_good_password

HANDED_LINK_LASTS = timedelta(days=3)
MAILED_LINK_LASTS = timedelta(hours=1)
MAIL_AT_MOST_EVERY = timedelta(minutes=5)
GUESSES, GUESSING_SECONDS = 10, 15 * 60


def _store(user: User, hashed: str) -> None:
    user.password = hashed
    user.save(update_fields=["password"])
    user.password_links.all().delete()
    forget_failures(username=user.username)
    audit.record(user, events.PASSWORD_CHANGED, user)


def check_change_password(actor: User) -> None:
    require_in_person(actor)
    if not actor.has_usable_password():
        raise Refused(_("This account has no password. An administrator can give you a link that sets one."))


def change_password(actor: User, *, current_password: str, password: str) -> None:
    check_change_password(actor)
    if seconds_to_wait(f"password:{actor.pk}", GUESSES, GUESSING_SECONDS):
        raise Refused(_("Too many tries. Wait a quarter of an hour."))
    if not actor.check_password(current_password):
        raise Refused(_("This is not your present password."), field="current_password")
    require_good_password(actor, password)
    checked, hashed = actor.password, make_password(password)
    with change():
        if lock(actor).password != checked:
            raise Refused(_("This is not your present password."), field="current_password")
        _store(actor, hashed)


def give_secret(link: PasswordLink) -> PasswordLink:
    """Save the link under a new secret, which only its `path` then holds."""
    secret = secrets.token_urlsafe(32)
    link.digest, link.path = audit.digest(secret), reverse("set-password", args=[secret])
    link.save()
    return link


def check_issue_link(actor: User, user: User) -> None:
    check_active(actor, user)
    require_in_person(actor)


@change()
def issue_link(actor: User, user: User) -> PasswordLink:
    check_issue_link(actor, lock(user))
    user.password_links.all().delete()
    audit.record(actor, events.PASSWORD_LINK_ISSUED, user)
    if user.last_login and user != actor:
        message = gettext_noop("%(person)s issued a link that sets a new password for your account.")
        notify([user], message, reverse("account"), person=str(actor))
    return give_secret(PasswordLink(user=user, expires_at=clock.now() + HANDED_LINK_LASTS))


@change()
def ask_for_reset(email: str) -> None:
    """Says nothing of whether the address is known. An account without a password does not get one this way."""
    from office.accounts.tasks import mail_link

    for user in active_users().exclude(email="").filter(email__iexact=email):
        just_sent = user.password_links.filter(created_at__gt=clock.now() - MAIL_AT_MOST_EVERY).exists()
        if user.has_usable_password() and not just_sent:
            link = give_secret(PasswordLink(user=user, expires_at=clock.now() + MAILED_LINK_LASTS))
            audit.record(system_user(), events.PASSWORD_RESET_ASKED, user)
            jobs.start(system_user(), mail_link, link=link.pk)


def find_link(secret: str) -> PasswordLink:
    if link := valid_links().filter(digest=audit.digest(secret)).first():
        return link
    raise Refused(_("This link has been used or has expired. Ask an administrator for a new one."))


def set_password(secret: str, *, password: str) -> User:
    require_good_password(find_link(secret).user, password)
    hashed = make_password(password)
    with change():
        user = lock(find_link(secret).user)
        _store(user, hashed)
    return user


def check_unlock(actor: User, user: User) -> None:
    check_active(actor, user)
    if not is_locked_out(user):
        raise Refused(_("This account is not locked."))


@change()
def unlock(actor: User, user: User) -> None:
    check_unlock(actor, lock(user))
    forget_failures(username=user.username)
    audit.record(actor, events.UNLOCKED, user)
