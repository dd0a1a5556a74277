import time
from typing import Any

from django.contrib.auth.signals import user_logged_in
from django.dispatch import receiver
from django.http import HttpRequest

from office.accounts.middleware import DEVICE, SEEN_AT
from office.accounts.models import Identity, PasswordLink
from office.accounts.selectors import device_of
from office.accounts.services.tokens import revoke_all_of
from office.models import User
from office.services.substitutions import end_all_of
from office.signals import email_changed, user_deactivated


@receiver(user_logged_in)
def start_session(request: HttpRequest, user: User, **kwargs: Any) -> None:
    request.session[SEEN_AT] = time.time()
    if device_of(user):
        request.session[DEVICE] = None


@receiver([email_changed, user_deactivated])
def withdraw_links(user: User, **kwargs: Any) -> None:
    PasswordLink.objects.filter(user=user).delete()


@receiver(user_deactivated)
def withdraw_access(actor: User, user: User, **kwargs: Any) -> None:
    revoke_all_of(actor, user)
    end_all_of(actor, user)
    Identity.objects.filter(user=user).delete()
