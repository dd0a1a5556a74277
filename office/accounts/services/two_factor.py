"""Two-step sign-in: codes from an authenticator app (TOTP), and recovery codes for a lost phone."""

from django.utils.translation import gettext as _
from django_otp.plugins.otp_static.models import StaticDevice, StaticToken
from django_otp.plugins.otp_totp.models import TOTPDevice

from office import audit
from office.accounts import events
from office.accounts.events import Method
from office.accounts.selectors import device_of, the_policy
from office.accounts.services.sessions import note_failure
from office.accounts.services.tokens import require_in_person
from office.changes import change, lock
from office.errors import Refused
from office.models import User
from office.services.users import check_active

RECOVERY_CODES = 8
APP_CODE_DIGITS = 6


def _plain(code: str) -> str:
    return "".join(code.split()).lower()


def _wrong_code() -> Refused:
    return Refused(_("This code is wrong or has been used. Wait for the next one."), field="code")


def enable(actor: User, *, key: str, code: str) -> list[str]:
    """Take the app's secret `key` once a code proves that the app has it. Returns the recovery codes."""
    with change():
        if device_of(lock(actor)):
            raise Refused(_("Two-step sign-in is already on."))
        device = TOTPDevice.objects.create(user=actor, name="app", key=key)
        if not device.verify_token(_plain(code)):
            raise Refused(_("This code does not match. Check that the phone's clock is right."), field="code")
        spare = StaticDevice.objects.create(user=actor, name="recovery")
        codes = [StaticToken.random_token() for _number in range(RECOVERY_CODES)]
        StaticToken.objects.bulk_create(StaticToken(device=spare, token=code) for code in codes)
        audit.record(actor, events.TWO_FACTOR_ENABLED, actor)
    return codes


def _verify(user: User, code: str, address: str) -> Method:
    """Each miss doubles the wait before the next try, so it is committed before it is refused."""
    code = _plain(code)
    is_from_app = len(code) == APP_CODE_DIGITS
    method = Method.CODE if is_from_app else Method.RECOVERY_CODE
    with change():
        device = device_of(user) if is_from_app else StaticDevice.objects.filter(user=user).first()
        if device is None:
            raise _wrong_code()
        if not device.verify_is_allowed()[0]:
            raise Refused(_("Too many wrong codes. Wait a moment, or ask an administrator."), field="code")
        if device.verify_token(code):
            return method
        note_failure(user, method, address)
    raise _wrong_code()


def finish_signing_in(user: User, *, code: str, address: str) -> None:
    method = _verify(user, code, address)
    with change():
        audit.record(user, events.SIGNED_IN, user, sign_in_method=method, client_address=address)


@change()
def _remove(actor: User, user: User) -> None:
    TOTPDevice.objects.filter(user=user).delete()
    StaticDevice.objects.filter(user=user).delete()
    audit.record(actor, events.TWO_FACTOR_DISABLED, user)


def disable(actor: User, *, code: str, address: str) -> None:
    """Also the way to move to a new phone: where the role demands codes, the next page sets them up again."""
    _verify(actor, code, address)
    _remove(actor, actor)


def is_demanded(user: User) -> bool:
    return the_policy().demands_code_of(user)


def check_reset(actor: User, user: User) -> None:
    check_active(actor, user)
    require_in_person(actor)
    if not device_of(user):
        raise Refused(_("This person does not use two-step sign-in."))


@change()
def reset(actor: User, user: User) -> None:
    check_reset(actor, lock(user))
    _remove(actor, user)
