from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from archive.selectors.intakes import candidates, next_spis_number
from archive.views.folder_forms import DescriptionForm, location_field
from archive.views.import_forms import MAX_SPIS_NUMBER
from cases.models import Medium
from cases.retention import YEARS_BEFORE_INTAKE
from cases.views.fields import CaseField
from office import clock
from office.models import Unit
from office.queries import alphabetical
from office.rights import KEEP_ARCHIVE
from office.selectors import units_led_by, units_of
from office.web.forms import ActionForm, DateField, LineField, NumberField, RecordField, TextField

CONTENTS = [
    ("paper", _("Paper of categories B, BE and Bc")),
    ("paper_archival", _("Paper of category A")),
    ("electronic", _("Electronic cases, before their two years have passed")),
]


class PrepareForm(ActionForm):
    unit = RecordField(label=_("Unit"))
    contents = forms.ChoiceField(
        label=_("What is handed over"), choices=CONTENTS, initial="paper", widget=forms.RadioSelect
    )
    closed_until = NumberField(
        label=_("Begin with the records closed up to the year"),
        required=False,
        min_value=1700,
        max_value=2999,
        help_text=_("You can add and remove items afterwards. Leave empty to begin with none."),
    )
    creator_name = LineField(label=_("Creator, if another"), max_length=300, required=False)
    folded = ("creator_name",)

    def prepare(self) -> None:
        own = (
            Q()
            if KEEP_ARCHIVE.held_by(self.actor)
            else Q(pk__in=units_of(self.actor) | units_led_by(self.actor))
        )
        self.offer("unit", Unit.objects.filter(own).order_by("is_historical", alphabetical("symbol")))
        if not Unit.objects.filter(own).exists():
            self.fields["unit"].help_text = _(
                "There is no unit to choose. The administrator adds units and their people."
            )
        self.initial.update(
            unit=self.actor.unit_id, closed_until=clock.today().year - YEARS_BEFORE_INTAKE - 1
        )

    def arguments(self) -> dict[str, Any]:
        chosen = super().arguments()
        contents = chosen.pop("contents")
        medium = Medium.ELECTRONIC if contents == "electronic" else Medium.PAPER
        return chosen | {"medium": medium, "is_archival": contents == "paper_archival"}


class AddCaseForm(ActionForm):
    case = CaseField()

    def prepare(self) -> None:
        self.offer("case", candidates(self.actor, self.subject))
        self.fields["case"].error_messages["invalid_choice"] = _(
            "Choose a closed record of this unit, medium and category that is not being handed over yet."
        )


class AddFolderForm(DescriptionForm):
    def prepare(self) -> None:
        self.initial["category"] = "A" if self.subject.is_archival else ""


class AcceptForm(ActionForm):
    number = NumberField(
        label=_("Number of the spis"),
        required=False,
        min_value=1,
        max_value=MAX_SPIS_NUMBER,
        help_text=_("The next in the wykaz spisów. Each item's shelf mark is this number and its position."),
    )
    location = location_field()

    def prepare(self) -> None:
        if self.subject.is_paper:
            self.initial["number"] = next_spis_number()
        else:
            for field in self.fields.values():
                field.widget = forms.HiddenInput()


class ReturnForm(ActionForm):
    remarks = TextField(label=_("What the unit must mend"))


class EarlierSpisForm(ActionForm):
    number = NumberField(label=_("Number of the spis"), min_value=1, max_value=MAX_SPIS_NUMBER)
    accepted_on = DateField(label=_("Taken into the archive on"))
    unit_name = LineField(label=_("Handed over by"), max_length=300)
    creator_name = LineField(label=_("Creator, if another"), max_length=300, required=False)
    item_count = NumberField(label=_("Items on the spis"), min_value=1)
    volume_count = NumberField(label=_("Volumes"), min_value=1)
    prefill = True
