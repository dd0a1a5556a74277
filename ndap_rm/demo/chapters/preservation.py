"""A procedure, a checksum check, last year's review and the move that it called for."""

import re
from datetime import date

from archive.preservation.selectors import running_check
from archive.preservation.services import checks, moves, procedures, reviews
from ndap_rm.demo.story import Story
from office import clock

MEDIA = (
    "Pliki leżą na macierzy w serwerowni urzędu. Kopia zapasowa powstaje co noc i jest przechowywana w innym "
    "budynku, a jej odtwarzanie sprawdza się co kwartał."
)


def tell(story: Story) -> None:
    archivist, administrator = story.people["archiwista"], story.people["administrator"]
    with clock.at(date(story.today.year - 1, 11, 20)):
        procedures.adopt_procedure(
            archivist,
            text=re.sub(r"\[.*\]", MEDIA, procedures.OUTLINE),
            adopted_on=clock.today(),
            review_on=story.days_ago(-20),
            sample_size=20,
        )
        review = reviews.start_review(archivist, sample_size=3)
        story.finish_jobs_of(review)
        reviews.judge(archivist, review.items.earliest("pk"), is_legible=True)
        conclusions = (
            "Dokumenty są czytelne. Gwarancja na macierz wygasa, więc trzeba zaplanować jej wymianę."
        )
        reviews.conclude(archivist, review, conclusions=conclusions, needs_move=True)
        moves.plan_move(
            administrator,
            medium="Nowa macierz dyskowa w serwerowni urzędu",
            due_on=story.days_ago(-25),
            reason="Koniec gwarancji obecnej macierzy.",
            review=review,
        )
    story.finish_jobs_of(running_check() or checks.start_check(administrator))
