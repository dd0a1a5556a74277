"""One disposal finished last spring, one waiting for opinions, and a general consent applied for."""

from datetime import date, timedelta

from disposal.models import Disposal
from disposal.selectors.visibility import opinions_to_give
from disposal.services import consents, lists, orders, outcomes, papers, review
from ndap_rm.demo.story import Story
from office import clock


def tell(story: Story) -> None:
    archivist, secretary = story.people["archiwista"], story.people["sekretarz"]
    _finished(story, date(story.today.year - 1, 3, 3))
    with clock.at(story.days_ago(2)):
        under_way = lists.draft_list(archivist, title="Brakowanie roczne", year_to=story.today.year - 7)
        review.ask_opinions(archivist, under_way, extension_approver=secretary)
        review.give_opinion(secretary, under_way, agrees=True)
        if (
            permit := under_way.listed.filter(case__unit=story.units["GK"], category="B5")
            .order_by("pk")
            .first()
        ):
            review.request_extension(
                story.people["kierownik"],
                under_way.items.filter(pk=permit.pk),
                category="B25",
                reason="Mieszkańcy wciąż powołują się na to rozstrzygnięcie.",
            )
    consents.apply_for_general(
        archivist,
        scope="Zaświadczenia podatkowe oraz wypisy i wyrysy z planu",
        class_symbols=["312", "502"],
        justification="To dokumentacja masowa i jednorodna, którą urząd brakuje co roku.",
    )


def _finished(story: Story, day: date) -> None:
    archivist, secretary, head = (story.people[name] for name in ("archiwista", "sekretarz", "kierownik"))
    with clock.at(day):
        disposal = lists.draft_list(
            archivist, title="Najstarsze roczniki", year_to=story.today.year - 12, category="B"
        )
        review.ask_opinions(archivist, disposal, extension_approver=secretary)
        for person in (secretary, head):
            if opinions_to_give(person, disposal):
                review.give_opinion(person, disposal, agrees=True)
        basis = f"zarządzenie nr 7/{day.year} Wójta Gminy"
        review.appoint_commission(
            archivist, disposal, chair=secretary, members=[archivist, head], basis=basis
        )
        for person in (archivist, head, secretary):
            review.assess(person, disposal, agrees=True)
        story.run_jobs()
    with clock.at(day + timedelta(days=30)):
        _answer(story, disposal)
        orders.order_destruction(archivist, disposal)
    with clock.at(day + timedelta(days=38)):
        story.run_jobs()
        papers.file_as_case(archivist, disposal, jrwa_class=story.jrwa_class("123"))


def _answer(story: Story, disposal: Disposal) -> None:
    archivist, number = story.people["archiwista"], f"AP.510.14.{clock.today().year}"
    outcomes.reclassify(archivist, disposal.items.filter(position=1), reason=f"Pismo {number}")
    wording = "Wyrażam zgodę na brakowanie, z wyjątkiem pozycji 1, którą kwalifikuję do kategorii A."
    letter = story.pdf("Zgoda na brakowanie", f"{number}\n\n{wording}")
    consents.record_consent(archivist, disposal, number=number, issued_on=clock.today(), document=letter)
