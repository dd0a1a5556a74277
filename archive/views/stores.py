"""The składy chronologiczne that the body's archive has taken in."""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from archive import printouts
from archive.models import Intake, StoreIntake
from archive.selectors.stores import due_years
from archive.serializers import StoreIntakeSerializer
from archive.services.stores import take_in_store
from archive.views.intakes import INTAKES
from cases.mail.models import PaperStore
from cases.mail.views.originals import ORIGINALS
from office.models import User
from office.rights import KEEP_ARCHIVE, OVERSEE_ARCHIVE
from office.web.display import Link
from office.web.forms import ActionForm, LineField, NumberField, RecordField
from office.web.fragments import fragment, table
from office.web.history import HISTORY
from office.web.navigation import Duty, duties
from office.web.resources import Action, Download, Panel, Resource, register
from office.web.responses import send_printout
from office.web.tables import Column


class StoreForm(ActionForm):
    store = RecordField(label=_("Chronological store"))
    year = NumberField(label=_("Year"), min_value=1900, max_value=2999)
    location = LineField(label=_("Location"), max_length=300, required=False)

    def prepare(self) -> None:
        self.offer("store", PaperStore.objects.order_by("pk"))
        if not PaperStore.objects.exists():
            self.fields["store"].help_text = _(
                "There is no store yet. It begins with the first paper letter registered."
            )
        self.initial.update(due_years().first() or {})


def parts_panel(request: HttpRequest, taken: StoreIntake) -> str:
    context = {"heads": printouts.store_heads(), "rows": printouts.store_rows(taken)}
    return fragment(request, "archive/store.html", context)


class StoreIntakes(Resource[StoreIntake]):
    name = "store-intakes"
    model = StoreIntake
    title = _("Chronological stores in the archive")
    right = OVERSEE_ARCHIVE
    serializer = StoreIntakeSerializer
    introduction = _("A year's chronological store passes to the archive after two full years.")
    empty = _("No store has been taken in yet. Begin with “Take in a year's store”.")
    columns = [
        Column(_("Chronological store"), str),
        Column(_("Number of the spis"), "intake.number", style="number"),
        Column(_("Items"), "count", style="number"),
        Column(_("Location"), "location"),
        Column(_("Taken into the archive on"), "intake.accepted_on"),
    ]
    list_actions = [
        Action(
            name="new",
            label=_("Take in a year's store"),
            submit=_("Take into the archive"),
            right=KEEP_ARCHIVE,
            service=take_in_store,
            form=StoreForm,
            creates=StoreIntake,
            explanation=_(
                "Its spis enters the wykaz, and only archivists then lend or release its papers. This cannot be undone."
            ),
            done=_("Hand-over accepted"),
            style="primary",
            template="web/final_action.html",
        )
    ]
    downloads = [
        Download(
            name="spis.pdf",
            label=_("Spis zdawczo-odbiorczy to sign (PDF)"),
            right=OVERSEE_ARCHIVE,
            respond=lambda request, taken: send_printout(
                request, "spis.pdf", printouts.store_printout(taken)
            ),
        )
    ]
    panels = [Panel(_("Items of the hand-over"), parts_panel), HISTORY]

    def visible(self, user: User) -> QuerySet[StoreIntake]:
        return StoreIntake.objects.select_related("store", "intake")

    def facts(self, record: StoreIntake) -> list[tuple[Any, object]]:
        papers = Link(record, f"{ORIGINALS.url()}?store={record.store_id}&year={record.year}")
        return [(_("Chronological store"), papers), *super().facts(record)[1:]]


STORE_INTAKES = register(StoreIntakes())


def store_panel(request: HttpRequest, intake: Intake) -> str | None:
    return table(request, STORE_INTAKES, StoreIntake.objects.filter(intake=intake))


INTAKES.add(Panel(_("Chronological store"), store_panel, 10))


@duties(KEEP_ARCHIVE)
def stores_due(user: User) -> Iterator[Duty]:
    yield Duty(
        _("Years of the chronological store to take in"), STORE_INTAKES.url("new"), due_years().count()
    )
