from django import forms
from django.utils.translation import gettext_lazy as _

from cases.views.case_forms import TransferTermForm
from formats.metadata.values import MAX_LINE
from office import clock
from office.web.forms import (
    ActionForm,
    CategoryField,
    DateField,
    LineField,
    RecordField,
    RevisionField,
    SearchableSelect,
    TextField,
    UploadField,
)

ENCODINGS = [
    ("", _("Recognise it")),
    ("utf-8", "UTF-8"),
    ("cp1250", "Windows-1250"),
    ("iso-8859-2", "ISO 8859-2"),
    ("cp852", "DOS (CP852)"),
]


class ImportForm(ActionForm):
    file = UploadField(
        label=_("File"), help_text=_("CSV, XLSX, XLS, ODS, a table in DOCX, EZD RP's JSON or ADE's XML.")
    )
    name = LineField(
        label=_("Name"), required=False, help_text=_("The file's name, unless you give another.")
    )
    encoding = forms.ChoiceField(label=_("Encoding of a CSV file"), required=False, choices=ENCODINGS)
    folded = ("encoding",)


class NameForm(ActionForm):
    name = LineField(label=_("Name"))
    prefill = True


class AdoptForm(ActionForm):
    in_force_from = DateField(label=_("In force from"), initial=clock.today)


class ClassForm(ActionForm):
    symbol = LineField(label=_("Symbol"), max_length=20)
    heading = LineField(label=_("Class heading"), max_length=MAX_LINE)
    category = CategoryField(required=False)
    other_category = CategoryField(label=_("Category in other units"), required=False)
    notes = TextField(label=_("Notes"), required=False, max_length=40_000)


class EditClassForm(ClassForm):
    revision = RevisionField()
    prefill = True


class RulesForm(ActionForm):
    trigger_event = LineField(
        label=_("Retention counts from"),
        required=False,
        help_text=_(
            "For example “the end of the contract”. Each case then waits until its date is recorded."
        ),
    )
    transfer_term = TransferTermForm.base_fields["transfer_term"]
    transfer_exempt = forms.BooleanField(label=_("Exempt from transfer"), required=False)
    kept_on_paper = forms.BooleanField(
        label=_("Kept on paper"), required=False, help_text=_("Applies to cases opened from now on.")
    )
    reason = TextField(label=_("Basis"), required=False)
    revision = RevisionField()
    prefill = True


class MapForm(ActionForm):
    new = RecordField(
        label=_("Counterpart"),
        required=False,
        widget=SearchableSelect(),
        help_text=_("Leave empty if there is none."),
    )
    prefill = True

    def prepare(self) -> None:
        self.offer("new", self.subject.jrwa.classes.filter(is_leaf=True).order_by("symbol"))
