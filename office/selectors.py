"""Reading the body, its units and its people."""

from collections import defaultdict
from collections.abc import Iterable

from django.contrib.auth.hashers import make_password
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from formats.metadata.parties import Address, Division, Employee, Institution, PartyId
from formats.text import single_line
from office.errors import Refused
from office.memory import remembered
from office.models import Body, Role, Unit, User
from office.queries import alphabetical
from office.rights import Right


def the_body() -> Body:
    return Body.objects.get()


def system_user() -> User:
    # No person can have this name: it holds characters that user names may not.
    return (
        User.objects.filter(username="(system)").first()
        or User.objects.get_or_create(
            username="(system)",
            defaults={
                "last_name": "System",
                "is_system": True,
                "is_active": False,
                "password": make_password(None),
            },
        )[0]
    )


def plain_username(typed: str) -> str:
    """User names are kept in lower case, so that `JKowalski` and `jkowalski` are one person."""
    return User.normalize_username(single_line(typed)).lower()


def working_units() -> QuerySet[Unit]:
    return Unit.objects.filter(closed_on=None, is_historical=False).order_by(alphabetical("symbol"))


def active_users() -> QuerySet[User]:
    people = User.objects.filter(is_active=True).select_related("unit")
    return people.order_by(alphabetical("last_name"), alphabetical("first_name"))


def user_named(typed: str) -> User:
    if user := User.objects.filter(username=plain_username(typed), is_system=False).first():
        return user
    raise Refused(_("There is no user named %(username)s.") % {"username": typed})


def holders_of(right: Right) -> QuerySet[User]:
    """The active users who hold the right by their own roles."""
    roles = User.objects.filter(is_active=True).values_list("pk", "roles")
    return active_users().filter(pk__in=[pk for pk, held in roles if not right.roles.isdisjoint(held)])


def _reach(unit_ids: Iterable[int], *links: str) -> set[int]:
    below = defaultdict(list)
    for pk, *above in Unit.objects.values_list("pk", *links):
        for other in above:
            below[other].append(pk)
    found, queue = set(), list(unit_ids)
    while queue:
        if (pk := queue.pop()) not in found:
            found.add(pk)
            queue += below[pk]
    return found


def units_below(unit_ids: list[int]) -> set[int]:
    """The ids of these units, their subunits and predecessors."""
    return _reach(unit_ids, "parent", "successor") if unit_ids else set()


@remembered
def units_led_by(user: User) -> set[int]:
    """The ids of the units that the user heads or stands in to head, their subunits and predecessors."""
    return units_below([p.unit_id for p in user.acts_for if p.unit_id and Role.HEAD_OF_UNIT in p.roles])


@remembered
def units_of(user: User) -> set[int]:
    """The ids of the units in which the user works or stands in, and of their predecessors."""
    return _reach([person.unit_id for person in user.acts_for if person.unit_id], "successor")


def heads_of(unit: Unit) -> list[User]:
    """The unit's heads; where it has none, those of its successor or of the unit above."""
    step: Unit | None = unit
    seen = set()
    while step and step.pk not in seen:
        seen.add(step.pk)
        if heads := [user for user in step.members.filter(is_active=True) if Role.HEAD_OF_UNIT in user.roles]:
            return heads
        step = step.successor or step.parent
    return []


def body_as_party(body: Body | None = None) -> Institution:
    body = body or the_body()
    return Institution(
        name=body.name,
        ids=[PartyId(type="REGON", value=body.regon)] if body.regon else [],
        addresses=[
            Address(town=body.city, postcode=body.postcode, street=body.street, building=body.building)
        ],
    )


def user_as_party(user: User) -> Institution:
    """The user with their post, unit and body as they are today, to be kept with a record."""
    party = body_as_party()
    if user.is_system:
        return party
    employee = Employee(surname=user.last_name, first_name=user.first_name, post=user.post)
    division = Division(name=user.unit.name if user.unit else party.name, employee=employee)
    return party.model_copy(update={"units": [division]})
