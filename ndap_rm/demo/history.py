"""Fifteen years of cases."""

from datetime import date, timedelta

from cases.mail.models import Method
from cases.mail.services.registers import register_incoming, register_outgoing
from cases.models import Case
from cases.services.documents import register_document
from cases.services.lifecycle import close_case
from cases.services.opening import open_case
from cases.services.qualification import record_trigger
from formats.content import samples
from formats.metadata.model import Creator, Metadata, Recipient, Title
from formats.metadata.parties import Institution, Person
from ndap_rm.demo.matters import MATTERS, PLACES, Matter
from ndap_rm.demo.staff import CLERK_OF
from ndap_rm.demo.story import Story
from office import clock
from office.changes import change
from office.models import User

YEARS = 15
DAYS_TO_SETTLE = timedelta(days=21)
# Contracts of later years still run, so their cases wait for the date.
CONTRACTS_ENDED_YEARS_AGO = 9


def live_through_the_years(story: Story) -> None:
    for age in range(YEARS, 0, -1):
        year = story.today.year - age
        matters = [matter for matter in MATTERS if age % matter.every_years == 0]
        # One commit a year spares the disk hundreds of flushes.
        with change():
            for number, matter in enumerate(story.chance.sample(matters, len(matters))):
                _handle(story, matter, date(year, 1, 10) + number * (DAYS_TO_SETTLE + timedelta(days=1)))
    for number, matter in enumerate(MATTERS):
        _handle(story, matter, story.days_ago(3 * (len(MATTERS) - number)))


def _handle(story: Story, matter: Matter, day: date) -> None:
    """A case that was opened less than three weeks ago is still open."""
    clerk, sender = story.people[CLERK_OF[matter.unit]], story.chance.choice(matter.senders)
    plot = f"{story.chance.randint(12, 480)}/{story.chance.randint(1, 9)}"
    title = matter.title.format(
        year=day.year, last_year=day.year - 1, place=story.chance.choice(PLACES), plot=plot
    )
    with clock.at(day):
        case = open_case(clerk, jrwa_class=story.jrwa_class(matter.symbol), title=title)
        if matter.request:
            _receive(story, clerk, case, matter, sender)
    if (settled_on := day + DAYS_TO_SETTLE) >= story.today:
        return
    with clock.at(settled_on):
        _answer(story, clerk, case, matter, sender)
        is_contract = case.jrwa_class and case.jrwa_class.trigger_event
        if is_contract and story.today.year - day.year > CONTRACTS_ENDED_YEARS_AGO:
            record_trigger(clerk, case, trigger_on=settled_on)
        close_case(clerk, case)


def _receive(story: Story, clerk: User, case: Case, matter: Matter, sender: Person | Institution) -> None:
    text = f"{sender}\n\nDotyczy: {case.title}\n\nProszę o rozpatrzenie sprawy i pisemną odpowiedź."
    is_scanned = story.chance.random() < 0.1
    register_incoming(
        clerk,
        case,
        files=[
            story.upload("skan.jpg", samples.scan_image(matter.request, text))
            if is_scanned
            else story.pdf(matter.request, text)
        ],
        metadata=Metadata(title=Title(text=matter.request), creators=[Creator(party=sender)]),
        method=Method.BY_HAND if is_scanned else Method.EMAIL,
        allow_duplicate=True,
    )


def _answer(story: Story, clerk: User, case: Case, matter: Matter, sender: Person | Institution) -> None:
    text = f"Znak sprawy: {case.sign}\n\n{case.title}\n\n{matter.wording}\n\n{clerk}, {clerk.post}"
    files = [story.pdf(matter.outcome, text)]
    if matter.has_map and case.year % 3 == 0:
        files.append(story.upload("mapa.png", samples.map_image(case.title)))
    metadata = Metadata(
        title=Title(text=matter.outcome), recipients=[Recipient(party=sender)] if matter.request else []
    )
    if matter.request:
        register_outgoing(clerk, case, files=files, metadata=metadata)
    else:
        register_document(clerk, case, files=files, metadata=metadata)
