from django.db import models
from django.utils.translation import gettext_lazy as _

from office.audit import DETAIL_FIELDS, DETAIL_LABELS, Event
from office.models import Role

SETUP_LINK_ISSUED = Event("body.setup_link_issued", _("Set-up link issued"))
POLICY_EDITED = Event("sign_in_policy.edited", _("Sign-in rules changed"))
SIGNED_IN = Event("session.signed_in", _("Signed in"))
SIGNED_OUT = Event("session.signed_out", _("Signed out"))
SIGN_IN_FAILED = Event("session.refused", _("Failed sign-in"))
UNLOCKED = Event("user.unlocked", _("Sign-in unlocked"))
PASSWORD_CHANGED = Event("user.password_changed", _("Password changed"))
PASSWORD_LINK_ISSUED = Event("user.password_link_issued", _("Link to set the password issued"))
PASSWORD_RESET_ASKED = Event("user.password_reset_asked", _("Password reset by e-mail requested"))
TWO_FACTOR_ENABLED = Event("user.two_factor_enabled", _("Two-step sign-in turned on"))
TWO_FACTOR_DISABLED = Event("user.two_factor_disabled", _("Two-step sign-in turned off"))
IDENTITY_LINKED = Event("user.identity_linked", _("Single sign-on linked"))
IDENTITY_UNLINKED = Event("user.identity_unlinked", _("Single sign-on unlinked"))
TOKEN_ISSUED = Event("token.issued", _("API token issued"))
TOKEN_REVOKED = Event("token.revoked", _("API token revoked"))


class Method(models.TextChoices):
    PASSWORD = "password", _("Password")
    SSO = "sso", _("Single sign-on")
    CODE = "code", _("Code from the app")
    RECOVERY_CODE = "recovery_code", _("Recovery code")


DETAIL_LABELS.update(client_address=_("Network address"))
DETAIL_FIELDS.update(
    roles=models.CharField(_("Roles"), choices=Role),
    two_factor_roles=models.CharField(_("Roles that must use two-step sign-in"), choices=Role),
    sign_in_method=models.CharField(_("Way of signing in"), choices=Method),
)
