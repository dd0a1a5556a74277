"""An electronic and a paper transfer are finished, one awaits its overdue confirmation, and more records are due.

The gmina is not being wound up: that would ask the liaison to send every record away.
"""

from datetime import date, timedelta

from cases.models import Medium
from cases.services.lifecycle import close_case
from ndap_rm.demo.story import Story
from office import clock, jobs
from transfer.models import Transfer
from transfer.services import building, course, drafting, package, removal


def tell(story: Story) -> None:
    liaison, year = story.people["koordynator"], story.today.year
    finished = _hand_over(story, date(year - 4, 2, 10), Medium.ELECTRONIC)
    _confirm(story, finished, date(year - 4, 9, 15))
    _hand_over(story, date(year - 2, 9, 1), Medium.ELECTRONIC)
    _confirm(story, _hand_over(story, date(year - 1, 5, 12), Medium.PAPER), date(year - 1, 7, 8))
    with clock.at(story.days_ago(2)):
        removal.request_removal(liaison, finished, reason="Archiwum państwowe potwierdziło przejęcie akt.")
    jobs.run_here(jobs.start(liaison, course.remind))


def _hand_over(story: Story, day: date, medium: str) -> Transfer:
    liaison = story.people["koordynator"]
    with clock.at(day):
        transfer = drafting.draft_transfer(
            liaison, medium=medium, organisational_changes="W tym okresie struktura urzędu nie zmieniła się."
        )
        jobs.run_here(building.order_build(liaison, transfer))
        course.record_sending(liaison, transfer, sent_on=day)
    with clock.at(day + timedelta(days=30)):
        course.record_acceptance(liaison, transfer, answered_on=clock.today())
        if transfer.is_electronic:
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


def _confirm(story: Story, transfer: Transfer, day: date) -> None:
    liaison, reference = story.people["koordynator"], f"O-II.402.17.{day.year}"
    letter = story.pdf("Potwierdzenie przejęcia", f"{reference}\n\nArchiwum potwierdza przejęcie materiałów.")
    with clock.at(day):
        course.record_confirmation(
            liaison, transfer, confirmed_on=day, confirmation_reference=reference, letter=letter
        )
        story.finish_jobs_of(transfer)
        filed = course.file_transfer_papers(liaison, transfer, jrwa_class=story.jrwa_class("122"))
        close_case(liaison, filed)
