from axes.models import AccessAttempt
from django.conf import settings
from django.db.models import Q, QuerySet, Sum
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from django_otp.plugins.otp_static.models import StaticToken
from django_otp.plugins.otp_totp.models import TOTPDevice

from office import clock
from office.accounts.models import ApiToken, PasswordLink, SignInPolicy
from office.audit import digest
from office.models import Body, User
from office.rights import ADMINISTER
from office.selectors import holders_of


def the_policy() -> SignInPolicy:
    return SignInPolicy.objects.first() or SignInPolicy(pk=1)


def device_of(user: User) -> TOTPDevice | None:
    """The user's authenticator app, once they have proved that it works."""
    return TOTPDevice.objects.filter(user=user, confirmed=True).first()


def recovery_codes_left(user: User) -> int:
    return int(StaticToken.objects.filter(device__user=user).count())


def is_locked_out(user: User) -> bool:
    """From any one address."""
    since = timezone.now() - settings.AXES_COOLOFF_TIME
    recent = AccessAttempt.objects.filter(username=user.username, attempt_time__gte=since)
    by_address = recent.values("ip_address").annotate(failures=Sum("failures_since_start"))
    return bool(by_address.filter(failures__gte=settings.AXES_FAILURE_LIMIT).exists())


def valid_tokens() -> QuerySet[ApiToken]:
    in_time = Q(expires_on=None) | Q(expires_on__gte=clock.today())
    return ApiToken.objects.filter(in_time, revoked_at=None, user__is_active=True)


def valid_links() -> QuerySet[PasswordLink]:
    return PasswordLink.objects.filter(expires_at__gt=clock.now(), user__is_active=True).select_related(
        "user"
    )


def awaits_setup() -> bool:
    return not holders_of(ADMINISTER).exists()


def opens_setup(secret: str) -> bool:
    body = Body.objects.first()
    return bool(body and constant_time_compare(body.setup_token_digest, digest(secret)) and awaits_setup())


def unread_notices(user: User) -> int:
    return user.notices.filter(read_at=None).count()
