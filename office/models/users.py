from functools import cached_property

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.utils.translation import gettext_lazy as _

from office import clock
from office.models.body import Unit


class Role(models.TextChoices):
    CLERK = "clerk", _("Clerk")
    HEAD_OF_UNIT = "head_of_unit", _("Head of unit")
    RECORDS_MANAGER = "records_manager", _("Records manager")
    ARCHIVE_LIAISON = "archive_liaison", _("Archive liaison")
    ADMINISTRATOR = "administrator", _("Administrator")
    AUDITOR = "auditor", _("Auditor")


class User(AbstractBaseUser):
    """Deactivated, never deleted: the audit trail names them."""

    username = models.CharField(_("User name"), max_length=150, unique=True)
    first_name = models.CharField(_("First name"), max_length=100)
    last_name = models.CharField(_("Surname"), max_length=100)
    email = models.EmailField(_("E-mail"), blank=True)
    post = models.CharField(_("Post"), max_length=200)
    unit = models.ForeignKey(
        Unit, models.PROTECT, null=True, blank=True, related_name="members", verbose_name=_("Unit")
    )
    roles = models.JSONField(_("Roles"), default=list)
    is_active = models.BooleanField(_("Active"), default=True)
    # Commands and scheduled jobs act as this user, who cannot sign in.
    is_system = models.BooleanField(default=False)
    revision = models.PositiveIntegerField(default=1)

    objects = BaseUserManager()

    USERNAME_FIELD = "username"
    EMAIL_FIELD = "email"

    def __str__(self) -> str:
        return f"{self.first_name} {self.last_name}".strip()

    @cached_property
    def acts_for(self) -> list["User"]:
        """This user, then the colleagues for whom they stand in today."""
        today = clock.today()
        absences = self.stands_in.filter(starts_on__lte=today, ends_on__gte=today, absent__is_active=True)
        return [self, *(absence.absent for absence in absences.select_related("absent"))]

    @property
    def acting_roles(self) -> set[str]:
        """A deputy takes over the daily work on cases, and no other role."""
        lent = {role for person in self.acts_for[1:] for role in person.roles}
        return set(self.roles) | (lent & {Role.CLERK.value, Role.HEAD_OF_UNIT.value})


class Substitution(models.Model):
    """Zastępstwo."""

    absent = models.ForeignKey(User, models.PROTECT, related_name="absences", verbose_name=_("Absent person"))
    deputy = models.ForeignKey(User, models.PROTECT, related_name="stands_in", verbose_name=_("Deputy"))
    starts_on = models.DateField(_("First day"))
    ends_on = models.DateField(_("Last day"))

    def __str__(self) -> str:
        return f"{self.absent} → {self.deputy}"
