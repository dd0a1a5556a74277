"""The small tables of a city: its units, people and JRWA."""

from dataclasses import dataclass
from itertools import count

from django.contrib.auth.hashers import make_password

from benchmarks.generator.words import SUBJECTS, surname
from cases.jrwa.models import Jrwa, JrwaClass, JrwaState
from office.changes import change
from office.models import Body, Role, Unit, User
from office.services.founding import found_body

UNITS, CLERKS_IN_UNIT = 40, 20
# Of each twenty classes.
CATEGORIES = ["B5", "A", "B10", "B5", "BE10", "A", "B5", "Bc", "B10", "B50"] * 2
CATEGORIES[-1] = "B"
CLASSES = 200


@dataclass(frozen=True)
class Office:
    # The largest first. The second keeps only restricted cases, and the last is the mail room.
    units: list[Unit]
    # By unit, named `clerk-UNIT-NUMBER`.
    clerks: list[list[User]]
    classes: list[JrwaClass]


@change()
def make_office() -> Office:
    found_body(name="Urząd Miasta Łękowo", city="Łękowo")
    Body.objects.update(
        street="Rynek",
        building="1",
        postcode="00-001",
        head_name="Jan Wójcicki",
        head_post="Prezydent Miasta",
        state_archive="Archiwum Państwowe w Łodzi",
    )
    units = [
        Unit.objects.create(symbol=f"W{chr(65 + n // 26)}{chr(65 + n % 26)}", name=f"Wydział {n + 1}")
        for n in range(UNITS)
    ]
    serial, password = count(), make_password(None)

    def user(username: str, role: Role, unit: Unit) -> User:
        return User.objects.create(
            username=username,
            first_name="Anna",
            last_name=surname(next(serial)),
            post="inspektor",
            unit=unit,
            roles=[role.value],
            password=password,
        )

    clerks = [
        [user(f"clerk-{place}-{n}", Role.CLERK, unit) for n in range(CLERKS_IN_UNIT)]
        for place, unit in enumerate(units)
    ]
    for place, unit in enumerate(units):
        user(f"head-{place}", Role.HEAD_OF_UNIT, unit)
    for role in (Role.RECORDS_MANAGER, Role.ARCHIVE_LIAISON, Role.AUDITOR, Role.ADMINISTRATOR):
        user(role.value, role, units[0])
    user("newcomer", Role.CLERK, Unit.objects.create(symbol="NW", name="Nowy wydział"))
    return Office(units, clerks, _make_classes())


def _make_classes() -> list[JrwaClass]:
    jrwa = Jrwa.objects.create(name="JRWA", state=JrwaState.CURRENT)
    made: dict[str, JrwaClass] = {}
    for number in range(CLASSES):
        symbol = f"{number % 10}{number // 10 % 5}{number // 50}0"
        for length in range(1, 5):
            if symbol[:length] not in made:
                made[symbol[:length]] = JrwaClass.objects.create(
                    jrwa=jrwa,
                    parent=made.get(symbol[: length - 1]),
                    symbol=symbol[:length],
                    heading=SUBJECTS[number % len(SUBJECTS)],
                    category=CATEGORIES[number % len(CATEGORIES)] if length == 4 else "",
                    is_leaf=length == 4,
                    kept_on_paper=length == 4 and number % 31 == 30,
                )
    return [jrwa_class for jrwa_class in made.values() if jrwa_class.is_leaf]
