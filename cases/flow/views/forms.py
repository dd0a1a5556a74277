from typing import Any

from django import forms
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from cases.flow.models import Purpose
from cases.flow.services.accepting import MAX_STEPS
from cases.flow.services.assigning import received_by, usual_purpose
from cases.views.fields import ColleagueField, colleague_label
from office.models import User
from office.rights import WORK_ON_RECORDS
from office.selectors import heads_of, holders_of, working_units
from office.web.forms import (
    MAX_ID_DIGITS,
    ActionForm,
    DateField,
    RecordField,
    TextField,
    UploadField,
)

STEPS_ALWAYS_SHOWN = 2


class AssignManyForm(ActionForm):
    user = ColleagueField(required=False)
    unit = RecordField(label=_("Or a whole unit"), required=False, queryset=working_units())
    instructions = TextField(label=_("Instructions"), required=False)
    deadline = DateField(label=_("Deadline"), required=False)

    def prepare(self) -> None:
        self.offer("user", holders_of(WORK_ON_RECORDS))


class AssignForm(AssignManyForm):
    purpose = forms.ChoiceField(
        label=pgettext_lazy("assignment", "Purpose"),
        choices=Purpose.choices,
        required=False,
        widget=forms.RadioSelect,
    )

    def prepare(self) -> None:
        super().prepare()
        is_further = hasattr(self.subject, "purpose")
        document = self.subject.document if is_further else self.subject
        parent = self.subject if is_further else received_by(self.actor, document)
        self.initial["purpose"] = usual_purpose(document, parent)
        if parent and parent.deadline:
            self.initial["deadline"] = parent.deadline
            self.fields["deadline"].help_text = _("You can bring the deadline forward, but not put it off.")


class OneAfterAnother(forms.SelectMultiple):
    """A list for each step, so that the order is the user's. The later steps unfold on demand."""

    use_fieldset = True

    def value_from_datadict(self, data: Any, files: Any, name: str) -> list[str]:
        return [value for value in super().value_from_datadict(data, files, name) if value]

    def id_for_label(self, id_: str, index: str = "1") -> str:
        return f"{id_}_{index}"

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        chosen, choices = list(value or []), [("", "—"), *self.choices]
        options = [format_html_join("", '<option value="{}"{}>{}</option>', (
            (key, " selected" if str(key) == str(picked) else "", label) for key, label in choices
        )) for picked in (chosen + [""] * MAX_STEPS)[:MAX_STEPS]]  # fmt: skip
        line = '<div class="field"><label for="id_{0}_{1}">{2} {1}</label><select name="{0}" id="id_{0}_{1}">{3}</select></div>'
        steps = [
            (name, place, pgettext_lazy("acceptance", "Step"), html) for place, html in enumerate(options, 1)
        ]
        shown = max(STEPS_ALWAYS_SHOWN, len(chosen))
        return format_html(
            '{}<details class="folded"><summary>{}</summary>{}</details>',
            format_html_join("", line, steps[:shown]),
            gettext("More steps"),
            format_html_join("", line, steps[shown:]),
        )


class ApproversField(forms.ModelMultipleChoiceField):
    """People, in the order given."""

    widget = OneAfterAnother

    def label_from_instance(self, obj: User) -> str:
        return colleague_label(obj)

    def clean(self, value: Any) -> Any:
        if len(value or []) > MAX_STEPS:
            raise forms.ValidationError(
                gettext("Choose from 1 to %(limit)s people, each of them once.") % {"limit": MAX_STEPS}
            )
        if not all(typed.isdecimal() and len(typed) < MAX_ID_DIGITS for typed in value or []):
            raise forms.ValidationError(self.error_messages["invalid_list"])
        found = {person.pk: person for person in super().clean(value)}
        return [found[int(typed)] for typed in value]


class RequestAcceptanceForm(ActionForm):
    approvers = ApproversField(None, label=_("Who accepts"))
    comment = TextField(label=_("Comment"), required=False)
    deadline = DateField(label=_("Deadline"), required=False)

    def prepare(self) -> None:
        self.offer("approvers", holders_of(WORK_ON_RECORDS))
        heads = heads_of(self.actor.unit) if self.actor.unit else []
        self.initial["approvers"] = [head.pk for head in heads[:1]]


class AcceptForm(ActionForm):
    remarks = TextField(label=_("Remarks"), required=False)
    signature = UploadField(
        label=_("Electronic signature"),
        required=False,
        help_text=_(
            "The signature or the signed copy from your signing program. It is kept with the acceptance."
        ),
    )


class RejectForm(ActionForm):
    remarks = TextField(label=_("What should change"))


class WithdrawRequestForm(ActionForm):
    reason = TextField(label=_("Reason"), required=False)
