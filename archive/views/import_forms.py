from typing import Any

from django import forms
from django.utils.functional import lazy
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from cases.jrwa.views.forms import ENCODINGS
from formats import i18n
from formats.holdings import FIELDS
from office.web.forms import ActionForm, LineField, NumberField, RevisionField, UploadField

MAX_SPIS_NUMBER = 999_999
field_label = lazy(lambda name: i18n.gettext(FIELDS[name]), str)


class UploadForm(ActionForm):
    file = UploadField(
        label=_("The list"),
        help_text=_("Excel (XLSX, XLS), LibreOffice (ODS), CSV or a table in Word (DOCX)."),
    )
    encoding = forms.ChoiceField(label=_("Encoding of a CSV file"), required=False, choices=ENCODINGS)
    folded = ("encoding",)


class _Mapping(ActionForm):
    def prepare(self) -> None:
        choices: list[tuple[object, object]] = [("", _("— not in the file —"))]
        for column in self.subject.preview.get("columns", []):
            heading, sample = Truncator(column["heading"]).chars(40), next(iter(column["samples"]), "")
            choices.append(
                (
                    column["number"],
                    f"{column['number']}. {heading}" + (f" („{sample[:25]}”)" if sample else ""),
                )
            )
        for name in FIELDS:
            self.fields[name].widget.choices = choices
        self.initial.update(self.subject.mapping)

    def arguments(self) -> dict[str, Any]:
        return {"mapping": {name: number for name, number in self.cleaned_data.items() if number}}


# Each field of a list takes the number of its column, from 1.
MappingForm: type[ActionForm] = type(
    "MappingForm",
    (_Mapping,),
    {
        name: NumberField(label=field_label(name), required=False, min_value=1, widget=forms.Select)
        for name in FIELDS
    },
)


class LoadForm(ActionForm):
    add_identical = forms.BooleanField(
        label=_("Identical rows are other folders"),
        required=False,
        help_text=_(
            "Tick this if the office really has a second folder for each row that another file also lists."
        ),
    )
    location = LineField(
        label=_("Location"),
        max_length=300,
        required=False,
        help_text=_("For the rows that name none, such as “room 2, rack 4”."),
    )
    spis_number = NumberField(
        label=_("Number of the spis"),
        required=False,
        min_value=1,
        max_value=MAX_SPIS_NUMBER,
        help_text=_("If the file is one spis from your wykaz, rows without a shelf mark get NUMBER/Lp."),
    )
    in_archive = forms.BooleanField(
        label=_("The archive already holds these records"),
        required=False,
        initial=True,
        help_text=_("Otherwise they wait until their unit hands them over."),
    )
    revision = RevisionField()
    # A file of mended rows starts with the choices made for their list.
    prefill = True

    def prepare(self) -> None:
        if not self.subject.identical_count:
            self.fields["add_identical"].widget = forms.HiddenInput()
        if "item" not in self.subject.mapping:
            self.fields["spis_number"].widget = forms.HiddenInput()
