from django import forms
from django.utils.translation import gettext_lazy as _

from archive.models import AccessForm
from archive.services.accesses import USUAL_TERM
from cases.models import Medium
from cases.selectors.visibility import visible_cases
from cases.views.fields import CaseField
from office import clock
from office.models import Verdict
from office.rights import KEEP_ARCHIVE, READ_RECORDS
from office.selectors import holders_of, the_body, working_units
from office.web.forms import ActionForm, DateField, LineField, RecordField, SearchableSelect, TextField


class RequestCaseForm(ActionForm):
    form = forms.ChoiceField(label=_("Form of access"), choices=AccessForm.choices)
    reason = TextField(label=_("Purpose"), required=False)
    applicant = RecordField(label=_("On behalf of an employee"), required=False, widget=SearchableSelect())
    outsider = LineField(
        label=_("Or of somebody from outside"),
        max_length=300,
        required=False,
        help_text=_("Name and address, as in the written request."),
    )

    def prepare(self) -> None:
        self.offer("applicant", holders_of(READ_RECORDS))
        if not KEEP_ARCHIVE.held_by(self.actor):
            for name in ("applicant", "outsider"):
                self.fields[name].widget = forms.HiddenInput()
        is_electronic = self.subject and self.subject.medium == Medium.ELECTRONIC
        self.initial["form"] = AccessForm.ELECTRONIC if is_electronic else AccessForm.LOAN
        if self.subject:
            impossible = AccessForm.LOAN if is_electronic else AccessForm.ELECTRONIC
            self.fields["form"].widget.choices = [
                pair for pair in AccessForm.choices if pair[0] != impossible
            ]


class RequestForm(RequestCaseForm):
    records = TextField(label=_("Records sought"), help_text=_("Signs, titles or a description."))
    unit = RecordField(
        label=_("Unit that made the records"),
        required=False,
        queryset=working_units(),
        empty_label=_("I do not know, or it no longer exists"),
        help_text=_("Its head is asked for consent."),
    )
    dates = LineField(label=_("Covering dates"), required=False)
    field_order = ["records", "unit", "dates"]


class WrittenDecisionForm(ActionForm):
    verdict = forms.ChoiceField(
        label=_("Decision"),
        choices=[
            (Verdict.APPROVED.value, _("Consent was given")),
            (Verdict.REJECTED.value, _("Consent was refused")),
        ],
        widget=forms.RadioSelect,
    )
    signer_name = LineField(label=_("Who signed it"), max_length=201)
    signer_post = LineField(label=_("Post"))
    remarks = TextField(label=_("Remarks"), required=False)

    def prepare(self) -> None:
        if self.subject.applicant_id is None:
            body = the_body()
            self.initial.update(signer_name=body.head_name, signer_post=body.head_post)


class ProvideForm(ActionForm):
    case = CaseField(label=_("Case or folder"))
    form = RequestCaseForm.base_fields["form"]
    due_on = DateField(
        label=_("Last day"), required=False, help_text=_("Of a loan, or of reading in the system.")
    )
    is_last = forms.BooleanField(
        label=_("This completes the request"),
        required=False,
        initial=True,
        help_text=_("Untick it to make more records available."),
    )

    def prepare(self) -> None:
        self.offer("case", visible_cases(self.actor))
        self.initial.update(
            case=self.subject.case_id, form=self.subject.form, due_on=clock.today() + USUAL_TERM
        )


class ExtendForm(ActionForm):
    due_on = DateField(label=_("Last day"))

    def prepare(self) -> None:
        self.initial["due_on"] = clock.today() + USUAL_TERM


class ReturnForm(ActionForm):
    is_damaged = forms.BooleanField(label=_("Returned damaged or incomplete"), required=False)
    remarks = TextField(label=_("Remarks"), required=False)


class LossForm(ActionForm):
    remarks = TextField(label=_("What happened"))
