"""A substitution, a leaver, a newcomer, a program's token and a few sign-ins."""

from datetime import timedelta
from typing import Any

from ndap_rm.demo.story import Story
from office import clock
from office.accounts.events import Method
from office.accounts.services import sessions, tokens
from office.models import Role
from office.services.substitutions import appoint_deputy
from office.services.users import create_user, deactivate_user


def tell(story: Story) -> None:
    people, administrator = story.people, story.people["administrator"]
    clerk: dict[str, Any] = {"roles": [Role.CLERK], "post": "podinspektor", "unit": story.units["FN"]}
    with clock.at(story.days_ago(400)):
        leaver = create_user(administrator, username="bkruk", first_name="Barbara", last_name="Kruk", **clerk)
    with clock.at(story.days_ago(30)):
        deactivate_user(administrator, leaver, remarks="Przejście na emeryturę.")
        create_user(administrator, username="kzieba", first_name="Kamil", last_name="Zięba", **clerk)
        tokens.issue_token(people["kancelaria"], name="Formularze na stronie gminy")
    with clock.at(story.days_ago(2)):
        for _try in range(3):
            sessions.note_failure(people["podatki"], Method.PASSWORD, "192.0.2.17")
        sessions.note_first_step(people["podatki"], Method.PASSWORD, "192.0.2.17")
        # Still to come, so that nobody's access differs from their own while the demo is looked at.
        first_day = story.today + timedelta(days=21)
        appoint_deputy(
            people["planowanie"],
            deputy=people["referent"],
            starts_on=first_day,
            ends_on=first_day + timedelta(days=11),
        )
