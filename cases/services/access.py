"""Restricting a case, and sharing it (poz. 1518 § 6 pkt 7)."""

from datetime import date

from django.utils.translation import gettext as _

from cases import events
from cases.models import Case, CaseState, Document, Grant
from cases.services.custody import require_in_custody, save_case
from cases.services.lifecycle import require_owner
from office import audit, clock
from office.changes import assign, change, lock
from office.errors import Refused
from office.models import Unit, User
from office.rights import KEEP_ARCHIVE, READ_RECORDS


def check_share(actor: User, case: Case) -> None:
    """Once the archive holds a case, only the archivists share it (instrukcja archiwalna § 11)."""
    if case.archived_on:
        KEEP_ARCHIVE.require(actor)
    else:
        require_owner(actor, case)
    if case.state in (CaseState.DESTROYED, CaseState.ANNULLED):
        require_in_custody(case)


def check_restrict(actor: User, case: Case) -> None:
    check_share(actor, case)
    require_in_custody(case)


@change()
def restrict_case(actor: User, case: Case, *, is_restricted: bool) -> None:
    check_restrict(actor, lock(case))
    if changed := assign(case, is_restricted=is_restricted):
        save_case(actor, events.CASE_EDITED, case, **changed)


def give_access(
    actor: User,
    record: Case | Document,
    *,
    user: User | None = None,
    unit: Unit | None = None,
    can_edit: bool = False,
    expires_on: date | None = None,
) -> Grant:
    """Inside a change whose service has checked who may."""
    if (user is None) == (unit is None):
        raise Refused(_("Choose either a person or a unit."), field="user")
    if user and not READ_RECORDS.held_by(user):
        raise Refused(_("This person's roles do not allow reading records."), field="user")
    if expires_on and expires_on < clock.today():
        raise Refused(_("The date cannot be in the past."), field="expires_on")
    grant = Grant.objects.create(
        case=record if isinstance(record, Case) else None,
        document=record if isinstance(record, Document) else None,
        user=user,
        unit=unit,
        can_edit=can_edit,
        expires_on=expires_on,
        granted_by=actor,
    )
    audit.record(
        actor, events.ACCESS_GRANTED, grant, user=user, unit=unit, can_edit=can_edit, expires_on=expires_on
    )
    return grant


def end_access(actor: User, grant: Grant) -> None:
    """Inside a change whose service has checked who may."""
    audit.record(actor, events.ACCESS_REVOKED, grant, user=grant.user, unit=grant.unit)
    grant.delete()


@change()
def share_case(
    actor: User,
    case: Case,
    *,
    user: User | None = None,
    unit: Unit | None = None,
    can_edit: bool = False,
    expires_on: date | None = None,
) -> Grant:
    check_share(actor, lock(case))
    return give_access(actor, case, user=user, unit=unit, can_edit=can_edit, expires_on=expires_on)


def check_revoke(actor: User, grant: Grant) -> None:
    if grant.case is None:
        raise Refused(_("This access follows from work on the document, and ends with it."))
    check_share(actor, grant.case)


@change()
def revoke(actor: User, grant: Grant) -> None:
    check_revoke(actor, lock(grant))
    end_access(actor, grant)
