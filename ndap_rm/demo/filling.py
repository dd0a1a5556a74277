"""Filling an empty installation with the fictional office, through the services."""

from datetime import date
from pathlib import Path

from django.conf import settings
from django.contrib.auth.hashers import make_password

from cases.jrwa.services import drafts, rules, versions
from ndap_rm.demo import staff
from ndap_rm.demo.chapters import tell_all
from ndap_rm.demo.history import YEARS, live_through_the_years
from ndap_rm.demo.story import Story
from office import clock
from office.models import User
from office.selectors import system_user
from office.services.body import edit_body
from office.services.founding import found_body
from office.services.units import create_unit
from office.services.users import create_user

TRIGGER_EVENTS = {"141": "wygaśnięcie umowy", "201": "ustanie zatrudnienia", "511": "wygaśnięcie umowy"}


def fill() -> None:
    story = Story(today=clock.today())
    with clock.at(date(story.today.year - YEARS, 1, 2)):
        _found(story)
        _adopt_jrwa(story)
    live_through_the_years(story)
    tell_all(story)


def _found(story: Story) -> None:
    body = found_body(name=staff.BODY["name"], city=staff.BODY["city"], is_demo=True)
    system = system_user()
    edit_body(system, body, **staff.BODY)
    for symbol, name in staff.UNITS.items():
        story.units[symbol] = create_unit(system, symbol=symbol, name=name)
    for account in staff.ACCOUNTS:
        story.people[account.username] = create_user(
            system,
            username=account.username,
            first_name=account.first_name,
            last_name=account.last_name,
            post=account.post,
            roles=[account.role.value],
            unit=story.units.get(account.unit),
        )
    # Hashing is slow by design, and everybody has the same published password.
    User.objects.filter(username__in=story.people).update(password=make_password(settings.DEMO_PASSWORD))
    for person in story.people.values():
        person.refresh_from_db()


def _adopt_jrwa(story: Story) -> None:
    archivist = story.people["archiwista"]
    file = story.upload("jrwa.csv", Path(__file__).with_name("jrwa.csv").read_bytes())
    versions.adopt(archivist, drafts.import_jrwa(archivist, file=file, name=f"JRWA {clock.today().year}"))
    for symbol, event in TRIGGER_EVENTS.items():
        rules.set_rules(archivist, story.jrwa_class(symbol), trigger_event=event)
