"""What each role may do at all. Which records it may do it to is each app's own rule."""

from dataclasses import dataclass

from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from office.models import Role, User


@dataclass(frozen=True)
class Right:
    roles: frozenset[str]
    public: bool = False

    @classmethod
    def of(cls, *roles: str) -> "Right":
        return cls(frozenset(roles))

    def __or__(self, other: "Right") -> "Right":
        return Right(self.roles | other.roles, self.public or other.public)

    def held_by(self, user: User | AnonymousUser) -> bool:
        if not isinstance(user, User):
            return self.public
        return (
            self.public or user.is_system or (user.is_active and not self.roles.isdisjoint(user.acting_roles))
        )

    def require(self, user: User | AnonymousUser) -> None:
        if not self.held_by(user):
            raise PermissionDenied(_("Your roles do not allow this."))


PUBLIC = Right(frozenset(), public=True)
SIGNED_IN = Right.of(*Role.values)
ADMINISTER = Right.of(Role.ADMINISTRATOR)
AUDIT = Right.of(Role.AUDITOR)
OVERSEE_ACCOUNTS = ADMINISTER | AUDIT
LEAD_UNIT = Right.of(Role.HEAD_OF_UNIT)
DISPOSE = Right.of(Role.RECORDS_MANAGER)
TRANSFER = Right.of(Role.ARCHIVE_LIAISON)
KEEP_ARCHIVE = DISPOSE | TRANSFER
OVERSEE_ARCHIVE = KEEP_ARCHIVE | AUDIT
RUN_CASES = Right.of(Role.CLERK) | LEAD_UNIT
WORK_ON_RECORDS = RUN_CASES | KEEP_ARCHIVE
READ_RECORDS = WORK_ON_RECORDS | AUDIT
