"""One transfer is finished, one awaits its overdue confirmation, and two more years of cases are due."""

from datetime import date, timedelta

from cases.services.lifecycle import close_case
from ndap_rm.demo.story import Story
from office import clock, jobs
from transfer.models import Transfer
from transfer.services import building, course, drafting, package, removal


def tell(story: Story) -> None:
    liaison = story.people["koordynator"]
    finished = _hand_over(story, date(story.today.year - 4, 2, 10))
    with clock.at(date(story.today.year - 4, 9, 15)):
        reference = f"O-II.402.17.{clock.today().year}"
        letter = story.pdf(
            "Potwierdzenie przejęcia", f"{reference}\n\nArchiwum potwierdza przejęcie materiałów."
        )
        course.record_confirmation(
            liaison, finished, confirmed_on=clock.today(), confirmation_reference=reference, letter=letter
        )
        jobs.run_here(jobs.jobs_of(finished).latest("pk"))
        close_case(
            liaison, course.file_transfer_papers(liaison, finished, jrwa_class=story.jrwa_class("122"))
        )
    with clock.at(story.days_ago(2)):
        removal.request_removal(liaison, finished, reason="Archiwum państwowe potwierdziło przejęcie akt.")
    _hand_over(story, date(story.today.year - 2, 9, 1))
    jobs.run_here(jobs.start(liaison, course.remind))


def _hand_over(story: Story, day: date) -> Transfer:
    liaison = story.people["koordynator"]
    with clock.at(day):
        transfer = drafting.draft_transfer(
            liaison, organisational_changes="W tym okresie struktura urzędu nie zmieniła się."
        )
        jobs.run_here(building.order_build(liaison, transfer))
        course.record_sending(liaison, transfer, sent_on=day)
    with clock.at(day + timedelta(days=30)):
        course.record_acceptance(liaison, transfer, answered_on=clock.today())
        package.describe_carrier(
            liaison,
            transfer,
            carrier_label=f"UG-JW {transfer.number}",
            carrier_written_on=clock.today(),
            carrier_protection="Zawiera dane osobowe. Bez klauzuli tajności.",
            carrier_devices="Nagrywarka DVD w komputerze archiwum zakładowego",
        )
        course.record_hand_over(liaison, transfer, handed_over_on=clock.today())
    return transfer
