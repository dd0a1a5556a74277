from django.db import models
from django.utils.translation import gettext_lazy as _

from office import clock
from office.models import User

MIN_IDLE_MINUTES, MAX_IDLE_MINUTES = 5, 720


class SignInPolicy(models.Model):
    """There is at most one; without it the defaults hold."""

    two_factor_roles = models.JSONField(_("Roles that must use two-step sign-in"), default=list)
    idle_minutes = models.PositiveSmallIntegerField(_("Minutes of idleness before signing out"), default=60)
    revision = models.PositiveIntegerField(default=1)

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_sign_in_policy")]

    def __str__(self) -> str:
        return str(_("Sign-in rules"))

    def demands_code_of(self, user: User) -> bool:
        return not user.acting_roles.isdisjoint(self.two_factor_roles)


class ApiToken(models.Model):
    """Lets a program act as its owner. Only a digest of the secret is kept."""

    user = models.ForeignKey(User, models.PROTECT, related_name="api_tokens", verbose_name=_("Owner"))
    name = models.CharField(_("Name"), max_length=200)
    digest = models.CharField(max_length=64, unique=True)
    is_read_only = models.BooleanField(_("Read only"), default=False)
    created_at = models.DateTimeField(_("Issued on"), default=clock.now)
    expires_on = models.DateField(_("Valid until"), null=True, blank=True)
    last_used_at = models.DateTimeField(_("Last used"), null=True)
    revoked_at = models.DateTimeField(null=True)

    # Known only on the instance that was just issued.
    secret = ""

    def __str__(self) -> str:
        return self.name

    @property
    def is_valid(self) -> bool:
        return not self.revoked_at and (not self.expires_on or self.expires_on >= clock.today())


class PasswordLink(models.Model):
    """A one-time link that sets a password."""

    user = models.ForeignKey(User, models.PROTECT, related_name="password_links")
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(default=clock.now)
    expires_at = models.DateTimeField()

    # Known only on the instance that was just issued.
    path = ""


class Identity(models.Model):
    """Who a user is at the single sign-on provider. A name or an address can pass to another person; this cannot."""

    user = models.OneToOneField(User, models.PROTECT, related_name="identity")
    issuer = models.CharField(max_length=500)
    subject = models.CharField(max_length=255)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["issuer", "subject"], name="one_user_per_identity")]
