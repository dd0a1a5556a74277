from typing import Any

from django import forms
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from cases.jrwa.views.forms import ENCODINGS
from cases.scans.models import Reading, ScanRecord, Verdict
from cases.views.fields import CaseField, open_cases_of
from formats.errors import FormatError
from formats.scans import limits
from formats.scans.elements import BY_MEDIA_TYPE, ELEMENTS, Element, Format
from formats.scans.values import accepted, as_text
from formats.text import multi_line
from office.web.forms import ActionForm, TextField, UploadField, UploadsField


class ScansForm(ActionForm):
    files = UploadsField(label=_("Scans"), help_text=_("TIFF, JPEG, PDF or DjVu; up to 1,000 files."))  # type: ignore[assignment]


class SheetForm(ActionForm):
    folded = ("encoding",)

    sheet = UploadField(label=_("Spreadsheet"), help_text="XLSX, XLS, ODS, CSV")
    encoding = forms.ChoiceField(
        label=_("Encoding of a CSV file"),
        required=False,
        choices=ENCODINGS,
    )


class RegisterForm(ActionForm):
    case = CaseField(workable=True)
    as_one_document = forms.BooleanField(label=_("The scans are pages of one document"), required=False)
    despite_faults = forms.BooleanField(label=_("Register the scans with faults too"), required=False)

    def prepare(self) -> None:
        self.offer("case", open_cases_of(self.actor))
        if not self.subject.scans.filter(verdict=Verdict.FAULTS).exists():
            self.api_only = ("despite_faults",)  # type: ignore[misc]


def _field(element: Element) -> TextField:
    is_long = element.is_list or element.shape == "Alt"
    return TextField(
        label=format_lazy("{} ({})", _(element.meaning), element.name),
        help_text=_("One value on each line.") if element.is_list else "",
        required=False,
        strip=False,
        max_length=limits.MAX_RECORD_CHARACTERS,
        widget=forms.Textarea(attrs={"rows": 2}) if is_long else forms.TextInput,
    )


def _as_typed(element: Element, value: Any) -> str:
    return as_text(value, "\n" if element.is_list else "; ")


_ElementFields: Any = type(
    "ElementFields", (ActionForm,), {name: _field(each) for name, each in ELEMENTS.items()}
)


class RecordForm(_ElementFields):
    """A field for each element. Only those that differ from the file are written; an emptied one is removed."""

    def reading(self) -> tuple[Format, Reading | None]:
        return Format(self.subject.format or Format.TIFF), self.subject

    def prepare(self) -> None:
        format, reading = self.reading()
        self.record = reading.record if reading else {}
        for name, element in ELEMENTS.items():
            if format not in element.formats:
                del self.fields[name]
            elif name in self.record:
                self.initial[name] = _as_typed(element, self.record[name])
                if "\n" in self.initial[name]:
                    self.fields[name].widget = forms.Textarea(attrs={"rows": 3})
        # What the check complains of is in sight from the start.
        faulty = {finding.element for finding in reading.findings() if finding.is_fault} if reading else set()
        self.folded = tuple(
            name
            for name, element in ELEMENTS.items()
            if element.need != "obligatory" and element.name_in(format) not in faulty
        )

    def clean(self) -> dict[str, Any]:
        changes = {}
        for name in [name for name in self.cleaned_data if name in ELEMENTS]:
            element, typed = ELEMENTS[name], self.cleaned_data.pop(name)
            if typed == multi_line(_as_typed(element, self.record.get(name, ""))):
                continue
            if element.is_list:  # Blank lines at the top stand for events that lack this field.
                typed = str(self.data.get(name, ""))
            try:
                changes[name] = accepted(element, typed)
            except FormatError as error:
                self.add_error(name, str(error))
        return {**self.cleaned_data, "changes": changes}


class CopyForm(RecordForm):
    field_order = ["case"]

    case = CaseField(workable=True, required=False, label=_("Case for the copy"))

    def reading(self) -> tuple[Format, Reading | None]:
        format = BY_MEDIA_TYPE.get(self.subject.media_type, Format.TIFF)
        return format, ScanRecord.objects.filter(file=self.subject).first()

    def prepare(self) -> None:
        super().prepare()
        cases = open_cases_of(self.actor)
        self.offer("case", cases)
        homes = cases.filter(filings__document=self.subject.document_id).order_by("pk")
        self.initial["case"] = homes.values_list("pk", flat=True).first()
