"""What dekretacja and akceptacja share: who may be brought in, and how they are told."""

from collections.abc import Iterable
from datetime import date

from django.core.exceptions import PermissionDenied
from django.urls import reverse
from django.utils.translation import gettext as _

from cases.flow.models import Acceptance, Assignment
from cases.models import Document
from cases.selectors.documents import cases_holding
from cases.services.access import end_access
from office import clock
from office.errors import Refused
from office.models import User
from office.notices import notify
from office.rights import WORK_ON_RECORDS
from office.selectors import units_led_by


def require_may_show(actor: User, document: Document) -> None:
    """Bringing somebody in shows them the document, which in a restricted case only its owners may do."""
    cases = cases_holding(document)
    if actor.is_system or not cases or not all(case.is_restricted for case in cases):
        return
    people, led = [person.pk for person in actor.acts_for], units_led_by(actor)
    if not any(case.clerk_id in people or case.unit_id in led for case in cases):
        raise PermissionDenied(_("Only the case's clerk or the head of its unit can do this."))


def require_colleague(person: User, field: str) -> None:
    if person.is_system or not WORK_ON_RECORDS.held_by(person):
        raise Refused(f"{person}: {_('This person does not work on cases.')}", field=field)


def require_not_past(deadline: date | None) -> None:
    if deadline and deadline < clock.today():
        raise Refused(_("The date cannot be in the past."), field="deadline")


def speaks_for(actor: User, author: User) -> bool:
    """The author, their deputy or, once the author has left the office, the head of their unit."""
    has_left = not author.is_active and author.unit_id in units_led_by(actor)
    return actor.is_system or author in actor.acts_for or has_left


def drop_access(actor: User, work: Assignment | Acceptance) -> None:
    """End the access that the work gave. The caller saves `work`."""
    if work.grant:
        end_access(actor, work.grant)
        work.grant = None


def tell(actor: User, people: Iterable[User], message: str, work: Assignment | Acceptance) -> None:
    """Give a notice to these people and to whoever stands in for them today."""
    told, today = list(people), clock.today()
    deputies = User.objects.filter(
        stands_in__absent__in=told, stands_in__starts_on__lte=today, stands_in__ends_on__gte=today
    )
    route = "assignments:detail" if isinstance(work, Assignment) else "acceptances:detail"
    readers = [person for person in (*told, *deputies) if person.is_active and person != actor]
    notify(readers, message, reverse(route, args=[work.pk]), person=str(actor))
