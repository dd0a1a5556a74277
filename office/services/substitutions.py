"""Standing in for an absent colleague (zastępstwo)."""

from datetime import date, timedelta

from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from formats.dates import display_date
from office import audit, clock, events
from office.changes import change, lock
from office.errors import Refused
from office.models import Role, Substitution, User
from office.notices import notify
from office.rights import ADMINISTER, RUN_CASES, WORK_ON_RECORDS
from office.selectors import active_users, holders_of, units_below, units_led_by

ARRANGE_COVER = RUN_CASES | ADMINISTER
MAX_DAYS = 3 * 366


def people_arranged_by(actor: User) -> QuerySet[User]:
    """Those for whom the actor may appoint a deputy: themselves, their staff, or for an administrator anybody."""
    if ADMINISTER.held_by(actor):
        return active_users()
    # Not as a head's deputy, who could otherwise make their access outlast the substitution.
    own = [actor.unit_id] if actor.unit_id and Role.HEAD_OF_UNIT in actor.roles else []
    return active_users().filter(Q(pk=actor.pk) | Q(unit__in=units_below(own)))


@change()
def appoint_deputy(
    actor: User, *, deputy: User, starts_on: date, ends_on: date, absent: User | None = None
) -> Substitution:
    ARRANGE_COVER.require(actor)
    absent = absent or actor
    if not people_arranged_by(actor).filter(pk=absent.pk).exists():
        raise PermissionDenied(_("Only the person, their head or an administrator appoints a deputy."))
    if not holders_of(RUN_CASES).filter(pk=absent.pk).exists():
        raise Refused(_("Only a clerk or a head of unit can have a deputy."), field="absent")
    # Otherwise an administrator or an auditor could come to work on cases without anybody giving them the role.
    if deputy.pk == absent.pk or not holders_of(WORK_ON_RECORDS).filter(pk=deputy.pk).exists():
        raise Refused(_("Choose another person who works on cases."), field="deputy")
    if starts_on < clock.today():
        raise Refused(_("A substitution cannot begin in the past."), field="starts_on")
    if not 0 <= (ends_on - starts_on).days < MAX_DAYS:
        raise Refused(
            _("The last day must fall between the first one and three years after it."), field="ends_on"
        )
    if absent.absences.filter(deputy=deputy, starts_on__lte=ends_on, ends_on__gte=starts_on).exists():
        raise Refused(_("This person already stands in on some of these days."), field="deputy")
    details = {"absent": absent, "deputy": deputy, "starts_on": starts_on, "ends_on": ends_on}
    substitution = Substitution.objects.create(**details)
    audit.record(actor, events.SUBSTITUTION_SET, substitution, **details)
    notify(
        {absent, deputy} - {actor},
        gettext_noop("%(deputy)s stands in for %(absent)s from %(first)s to %(last)s."),
        reverse("substitutions:list"),
        deputy=str(deputy),
        absent=str(absent),
        first=display_date(starts_on.isoformat()),
        last=display_date(ends_on.isoformat()),
    )
    return substitution


def check_end(actor: User, substitution: Substitution) -> None:
    is_party = actor.pk in (substitution.absent_id, substitution.deputy_id)
    if not (is_party or ADMINISTER.held_by(actor) or substitution.absent.unit_id in units_led_by(actor)):
        raise PermissionDenied(_("Only the two people, their head or an administrator ends a substitution."))
    if substitution.ends_on < clock.today():
        raise Refused(_("This substitution is over."))


@change()
def end_substitution(actor: User, substitution: Substitution) -> None:
    """At once. One that has not lasted a day is left only in the audit trail."""
    check_end(actor, lock(substitution))
    people = {"absent": substitution.absent, "deputy": substitution.deputy}
    audit.record(actor, events.SUBSTITUTION_ENDED, substitution, **people)
    substitution.ends_on = clock.today() - timedelta(days=1)
    if substitution.ends_on < substitution.starts_on:
        substitution.delete()
    else:
        substitution.save()


def end_all_of(actor: User, user: User) -> None:
    for substitution in Substitution.objects.filter(
        Q(absent=user) | Q(deputy=user), ends_on__gte=clock.today()
    ):
        end_substitution(actor, substitution)
