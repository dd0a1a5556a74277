"""One disposal finished, one waiting for opinions, one of paper before the state archive; general consents."""

from datetime import date, timedelta

from cases.models import HoldKind, Medium
from cases.services.holds import hold_class
from disposal.models import Disposal
from disposal.selectors.visibility import opinions_to_give
from disposal.services import consents, lists, orders, outcomes, papers, review
from ndap_rm.demo.story import Story
from office import clock


def tell(story: Story) -> None:
    archivist, secretary = story.people["archiwista"], story.people["sekretarz"]
    _finished(story, date(story.today.year - 1, 3, 3))
    _paper(story)
    with clock.at(story.days_ago(30)):
        _general_consent(story)
        hold_class(
            archivist,
            jrwa_class=story.jrwa_class("311"),
            kind=HoldKind.INSPECTION,
            reason="Kontrola umorzeń przez RIO",
        )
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


def _approve(story: Story, disposal: Disposal) -> None:
    archivist, secretary, head = (story.people[name] for name in ("archiwista", "sekretarz", "kierownik"))
    review.ask_opinions(archivist, disposal, extension_approver=secretary)
    for person in (secretary, head):
        if opinions_to_give(person, disposal):
            review.give_opinion(person, disposal, agrees=True)
    basis = f"zarządzenie nr 7/{clock.today().year} Wójta Gminy"
    review.appoint_commission(archivist, disposal, chair=secretary, members=[archivist, head], basis=basis)
    for person in (archivist, head, secretary):
        review.assess(person, disposal, agrees=True)
    story.run_jobs()


def _paper(story: Story) -> None:
    """It waits for the consent and for the ekspertyza. Newer folders are left for a list of the visitor's own."""
    with clock.at(story.days_ago(50)):
        disposal = lists.draft_list(
            story.people["archiwista"],
            medium=Medium.PAPER,
            title="Akta papierowe z przyziemia",
            year_to=story.today.year - 13,
        )
        _approve(story, disposal)


def _general_consent(story: Story) -> None:
    number = f"DOA.510.3.{clock.today().year}"
    consents.record_general(
        story.people["archiwista"],
        number=number,
        issued_on=clock.today(),
        valid_until=date(story.today.year + 4, 12, 31),
        scope="Bieżące utrzymanie dróg i odbiór odpadów",
        class_symbols=["40", "41"],
        document=story.pdf("Zgoda generalna", f"{number}\n\nWyrażam zgodę generalną na brakowanie."),
    )


def _finished(story: Story, day: date) -> None:
    archivist = story.people["archiwista"]
    with clock.at(day):
        disposal = lists.draft_list(
            archivist, title="Najstarsze roczniki", year_to=story.today.year - 12, category="B"
        )
        _approve(story, disposal)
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
