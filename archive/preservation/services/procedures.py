"""The body's storage procedure (poz. 1518 § 4 ust. 2 pkt 1)."""

from datetime import date

from django.utils.translation import gettext as _

from archive.preservation import events
from archive.preservation.models import USUAL_DAYS_BETWEEN_CHECKS, USUAL_SAMPLE_SIZE, Procedure
from archive.preservation.selectors import PRESERVE
from cases.services.opening import require_not_future
from office import attachments, audit, clock, store
from office.changes import change
from office.errors import Refused
from office.models import User

MAX_SAMPLE_SIZE = 2_000
MAX_DAYS_BETWEEN_CHECKS = 366

# A start for the body's own text, which is an official paper and so in Polish.
OUTLINE = """\
1. Zakres. Procedura obejmuje dokumenty elektroniczne i ich metadane, od zarejestrowania do przekazania \
do archiwum państwowego albo brakowania. Przewiduje przechowywanie przez co najmniej 10 lat.

2. Odpowiedzialność. Za nośniki i kopie zapasowe odpowiada administrator systemu, a za przeglądy archiwista.

3. Nośniki i kopie zapasowe. [Wpisz, na jakich nośnikach leżą pliki, jak często powstaje kopia zapasowa, \
gdzie jest przechowywana i kiedy sprawdza się jej odtwarzanie.]

4. Sumy kontrolne. System okresowo odczytuje każdy plik i porównuje jego sumę SHA-256 z zapisaną przy \
rejestracji. Plik brakujący albo zmieniony administrator niezwłocznie odtwarza z kopii zapasowej.

5. Coroczny przegląd. Raz w roku archiwista losuje próbkę dokumentów, sprawdza ich nienaruszalność, \
czytelność i metadane, ocenia przechowywane formaty i sporządza protokół.

6. Przeniesienie na nowe nośniki. Plan przeniesienia powstaje, gdy wskazuje na to przegląd albo kończy się \
okres użytkowania nośnika. Stary nośnik wycofuje się po sprawdzeniu wszystkich plików na nowym.

7. Aktualizacja. Procedurę przegląda się w terminie w niej wskazanym, z uwzględnieniem stanu wiedzy i technologii.
"""


def adopt_procedure(
    actor: User,
    *,
    text: str,
    adopted_on: date,
    review_on: date,
    sample_size: int = USUAL_SAMPLE_SIZE,
    days_between_checks: int = USUAL_DAYS_BETWEEN_CHECKS,
    file: store.Upload | None = None,
) -> Procedure:
    """A new version, also when a review changes only the date. Earlier ones stay as they were."""
    PRESERVE.require(actor)
    require_not_future(adopted_on, "adopted_on")
    if review_on <= clock.today():
        raise Refused(_("The next review must lie in the future."), field="review_on")
    with store.receiving([file.content] if file else []) as received, change():
        procedure = Procedure.objects.create(
            text=text,
            adopted_on=adopted_on,
            review_on=review_on,
            sample_size=sample_size,
            days_between_checks=days_between_checks,
            added_by=actor,
        )
        if file:
            attachments.keep(actor, procedure, received[0], file.name)
        audit.record(actor, events.PROCEDURE_ADOPTED, procedure, adopted_on=adopted_on, review_on=review_on)
        return procedure
