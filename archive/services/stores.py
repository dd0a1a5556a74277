"""Taking in a year's skład chronologiczny (instrukcja kancelaryjna § 38; instrukcja archiwalna § 13)."""

from django.utils.translation import gettext as _

from archive import events
from archive.models import Intake, IntakeState, StoreIntake
from archive.selectors.intakes import next_spis_number
from archive.selectors.stores import parts_of, still_in_use
from cases.mail.models import PaperStore
from office import audit, clock
from office.changes import change
from office.errors import Refused
from office.models import User
from office.rights import KEEP_ARCHIVE

MAX_PLACES_NAMED = 10


@change()
def take_in_store(actor: User, *, store: PaperStore, year: int, location: str = "") -> StoreIntake:
    """It is due after two full years, and may come as soon as its year has ended."""
    KEEP_ARCHIVE.require(actor)
    if year >= clock.today().year:
        raise Refused(_("A store is handed over after its year has ended."), field="year")
    if not (parts := parts_of(store, year)):
        raise Refused(_("This store has no paper of that year to hand over."), field="year")
    papers = still_in_use().filter(store=store, year=year)
    if lent := papers.exclude(borrower=None).select_related("store").order_by("pk")[:MAX_PLACES_NAMED]:
        raise Refused(_("These papers are on loan, and must come back first:"), *(one.place for one in lent))
    intake = Intake.objects.create(
        state=IntakeState.ACCEPTED,
        number=next_spis_number(),
        unit_name=f"{store}, {year}",
        prepared_by=actor,
        prepared_by_name=str(actor),
        accepted_on=clock.today(),
        accepted_by_name=str(actor),
        item_count=len(parts),
    )
    taken = StoreIntake.objects.create(intake=intake, store=store, year=year, location=location, parts=parts)
    papers.update(archived_on=clock.today())
    audit.record(actor, events.STORE_TAKEN_IN, taken, store=store, year=year, location=location)
    return taken
