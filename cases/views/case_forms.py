from django import forms
from django.utils.translation import gettext_lazy as _

from cases.jrwa.models import NOT_YET_IN_FORCE, JrwaClass
from cases.models import HoldKind, Subseries
from cases.selectors.visibility import visible_cases
from cases.views.fields import CaseField, ColleagueField, FilingClassField
from formats.metadata.values import MAX_LINE, MAX_TEXT
from office import clock
from office.rights import READ_RECORDS, WORK_ON_RECORDS
from office.selectors import holders_of, units_led_by, units_of, working_units
from office.web.forms import (
    ActionForm,
    CategoryField,
    DateField,
    LineField,
    NumberField,
    RecordField,
    RevisionField,
    SearchableSelect,
    TextField,
)

MAX_TRANSFER_TERM = 200


class ClassAndTitleForm(ActionForm):
    jrwa_class = FilingClassField()
    title = LineField(label=_("Title"), max_length=MAX_LINE)


class OwnUnitForm(ClassAndTitleForm):
    unit = RecordField(label=_("Unit"), required=False, empty_label=_("My unit"))

    def prepare(self) -> None:
        self.offer("unit", working_units().filter(pk__in=units_of(self.actor) | units_led_by(self.actor)))


class OpenCaseForm(OwnUnitForm):
    is_restricted = forms.BooleanField(
        label=_("Restricted access"),
        required=False,
        help_text=_("Only you, the head of the unit and those with whom you share it will see the case."),
    )
    description = TextField(label=_("Description"), required=False, max_length=MAX_TEXT)
    subseries = RecordField(
        label=_("Group of cases"), required=False, help_text=_("A case in a group gets a five-part sign.")
    )
    opened_on = DateField(
        label=_("Opened on"), required=False, help_text=_("Today, unless the case began earlier.")
    )
    folded = ("unit", "description", "subseries", "opened_on")

    def prepare(self) -> None:
        super().prepare()
        own = Subseries.objects.filter(unit__in=units_of(self.actor) | units_led_by(self.actor)).exclude(
            title=""
        )
        self.offer("subseries", own.select_related("jrwa_class").order_by("-year", "-pk"))


class OpenSubseriesForm(OwnUnitForm):
    title = LineField(label=_("Title"), max_length=500)
    year = NumberField(label=_("Year"), required=False, min_value=1900, max_value=2999)
    folded = ("unit", "year")


class EditCaseForm(ActionForm):
    title = LineField(label=_("Title"), max_length=MAX_LINE)
    description = TextField(label=_("Description"), required=False, max_length=MAX_TEXT)
    remarks = TextField(label=_("Remarks"), required=False)
    reason = TextField(label=_("Reason"), required=False)
    revision = RevisionField()
    prefill = True

    def prepare(self) -> None:
        if self.subject.is_open:
            self.fields["reason"].widget = forms.HiddenInput()


class CloseForm(ActionForm):
    closed_on = DateField(label=_("Closed on"), initial=clock.today)


class RequalifyForm(ActionForm):
    category = CategoryField()
    reason = TextField(label=_("Reason"))


class ReclassifyForm(ActionForm):
    jrwa_class = FilingClassField()
    reason = TextField(label=_("Reason"))


class RestartForm(ClassAndTitleForm):
    prefill = True


class RelateCasesForm(ActionForm):
    other = CaseField()

    def prepare(self) -> None:
        self.offer("other", visible_cases(self.actor))


class HandOverForm(ActionForm):
    clerk = ColleagueField()

    def prepare(self) -> None:
        self.offer("clerk", holders_of(WORK_ON_RECORDS))


class TriggerForm(ActionForm):
    trigger_on = DateField(label=_("Date of the event"))
    reason = TextField(label=_("Basis"), required=False)


class TransferTermForm(ActionForm):
    transfer_term = NumberField(
        label=_("Agreed years before transfer"),
        required=False,
        max_value=MAX_TRANSFER_TERM,
        help_text=_("Leave empty for the usual term: 10 years for electronic records and 25 for paper."),
    )
    transfer_exempt = forms.BooleanField(label=_("Exempt from transfer"), required=False)
    reason = TextField(
        label=_("Basis"), help_text=_("The agreement with the state archive, or the provision of law.")
    )
    prefill = True


class RestrictForm(ActionForm):
    is_restricted = OpenCaseForm.base_fields["is_restricted"]
    prefill = True


class ShareForm(ActionForm):
    user = ColleagueField(required=False)
    unit = RecordField(label=_("Or a whole unit"), required=False, queryset=working_units())
    can_edit = forms.BooleanField(label=_("May work on it"), required=False)
    expires_on = DateField(label=_("Last day of access"), required=False)

    def prepare(self) -> None:
        self.offer("user", holders_of(READ_RECORDS))


class HoldForm(ActionForm):
    kind = forms.ChoiceField(label=_("Kind"), choices=HoldKind.choices)
    reason = TextField(label=_("Reason"))


class ClassHoldForm(HoldForm):
    jrwa_class = RecordField(
        label=_("JRWA class"),
        queryset=JrwaClass.objects.exclude(jrwa__state__in=NOT_YET_IN_FORCE).order_by("symbol", "-jrwa"),
        widget=SearchableSelect(),
        help_text=_("The hold also covers the classes below this one."),
    )
    field_order = ["jrwa_class"]
