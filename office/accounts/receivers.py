import time
from typing import Any

from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in
from django.db import connection
from django.db.models.signals import post_migrate
from django.dispatch import receiver
from django.http import HttpRequest

from office.accounts.middleware import DEVICE, SEEN_AT
from office.accounts.models import Identity, PasswordLink, SignInPolicy
from office.accounts.selectors import device_of
from office.accounts.services.tokens import revoke_all_of
from office.models import User
from office.services.substitutions import end_all_of
from office.signals import email_changed, user_deactivated


@receiver(post_migrate)
def seed_policy(app_config: AppConfig, **kwargs: Any) -> None:
    """The default rules, as a row that the pages and the API can show and edit."""
    meta = SignInPolicy._meta
    if app_config is meta.app_config and meta.db_table in connection.introspection.table_names():
        SignInPolicy.objects.get_or_create(pk=1)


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
