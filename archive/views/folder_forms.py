from django import forms
from django.utils.translation import gettext_lazy as _

from formats.metadata.values import MAX_LINE
from office.models import Unit
from office.queries import alphabetical
from office.rights import KEEP_ARCHIVE
from office.web.forms import (
    ActionForm,
    CategoryField,
    LineField,
    NumberField,
    RecordField,
    RevisionField,
    SearchableSelect,
    TextField,
)

MAX_VOLUMES = 9_999


def location_field(*, required: bool = False) -> LineField:
    hint = _("Room, rack, shelf or box. Folders with the same location share a box label.")
    return LineField(label=_("Location"), max_length=300, required=required, help_text=hint)


class DescriptionForm(ActionForm):
    sign = LineField(
        label=_("Sign of the folder"),
        required=False,
        help_text=_("As on the cover, such as OR.0050. Leave empty if there is none."),
    )
    title = LineField(label=_("Title"), max_length=MAX_LINE)
    dates = LineField(label=_("Covering dates"), help_text=_("For example 2012, or 2012-2013, 2015."))
    category = CategoryField()
    volumes = NumberField(label=_("Volumes"), initial=1, min_value=1, max_value=MAX_VOLUMES)
    remarks = TextField(label=_("Remarks"), required=False, max_length=100_000)
    folded = ("remarks",)


class FolderForm(DescriptionForm):
    category = CategoryField(required=False)
    shelf_mark = LineField(label=_("Shelf mark"), max_length=40, required=False)
    location = location_field()
    unit = RecordField(
        label=_("Unit"),
        required=False,
        queryset=Unit.objects.order_by(alphabetical("symbol")),
        widget=SearchableSelect(),
        help_text=_("Taken from the sign, unless you choose one."),
    )
    folded = ("unit", "remarks")  # type: ignore[assignment]


class EditFolderForm(FolderForm):
    reason = TextField(label=_("Reason"))
    revision = RevisionField()
    prefill = True

    def prepare(self) -> None:
        self.initial["dates"] = (
            self.subject.dates_as_typed or f"{self.subject.first_day.year}-{self.subject.last_day.year}"
        )
        if not KEEP_ARCHIVE.held_by(self.actor):
            for name in ("shelf_mark", "location", "unit"):
                self.fields[name].widget = forms.HiddenInput()


class MoveForm(ActionForm):
    location = location_field(required=True)


class ShelveForm(ActionForm):
    location = location_field()
    shelf_mark = FolderForm.base_fields["shelf_mark"]
    volumes = FolderForm.base_fields["volumes"]
    prefill = True
