"""A unit is merged into another, and next year's JRWA waits as a draft."""

from cases.jrwa.selectors import current_jrwa
from cases.jrwa.services import drafts
from cases.services.documents import register_document
from cases.services.opening import open_case
from cases.services.reorganisation import close_unit
from ndap_rm.demo.story import Story
from office import clock, jobs
from office.models import Role
from office.services.units import create_unit
from office.services.users import create_user


def tell(story: Story) -> None:
    _merge_a_unit(story)
    _draft_a_jrwa(story)


def _merge_a_unit(story: Story) -> None:
    administrator = story.people["administrator"]
    with clock.at(story.days_ago(60)):
        unit = create_unit(administrator, symbol="OS", name="Stanowisko do spraw ochrony środowiska")
        clerk = create_user(
            administrator,
            username="mczapla",
            first_name="Marta",
            last_name="Czapla",
            post="inspektor",
            roles=[Role.CLERK],
            unit=unit,
        )
        for title in ("Usunięcie dwóch topól przy ul. Polnej", "Usunięcie jesionu przy remizie"):
            case = open_case(clerk, jrwa_class=story.jrwa_class("410"), title=title)
            register_document(clerk, case, files=[story.pdf("Protokół oględzin", title)])
    with clock.at(story.days_ago(10)):
        jobs.run_here(close_unit(administrator, unit, successor=story.units["GK"]))


def _draft_a_jrwa(story: Story) -> None:
    liaison, current = story.people["koordynator"], current_jrwa()
    assert current
    draft = drafts.copy_jrwa(liaison, current, name=f"JRWA od {story.today.year + 1} r.")
    # This class has cases, so whoever adopts the draft is asked to raise their category.
    drafts.edit_class(liaison, draft.classes.get(symbol="410"), symbol="410", category="BE10")
    drafts.add_class(liaison, draft, symbol="114", heading="Konsultacje społeczne", category="A")
