from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from cases.jrwa.selectors import filing_classes
from cases.models import Medium
from cases.views.fields import FilingClassField
from office import clock
from office.selectors import the_body
from office.web.forms import (
    ActionForm,
    DateField,
    LineField,
    NumberField,
    RecordField,
    RevisionField,
    TextField,
    UploadField,
)
from transfer.models import Container, Transfer
from transfer.selectors.lists import waiting_for_transfer
from transfer.services import drafting

# Fits a single-layer Blu-ray disc.
USUAL_SIZE_MB = 20_000


def size_field(**options: Any) -> NumberField:
    return NumberField(
        label=_("Largest package, in MB"),
        min_value=1,
        initial=USUAL_SIZE_MB,
        help_text=_("More is split into several transfers, never inside a case."),
        **options,
    )


class DetailsForm(ActionForm):
    recipient = LineField(label=pgettext_lazy("transfer", "Recipient"), max_length=300)
    recipient_address = LineField(label=_("The recipient's address"), max_length=300, required=False)
    reference = LineField(label=_("Our case sign"), required=False, help_text=_("Printed on the papers."))
    container = forms.ChoiceField(
        label=_("Form of the package"),
        choices=Container.choices,
        initial=Container.TAR.value,
        help_text=_("Choose another form than tar only if it is agreed with the recipient."),
    )
    organisational_changes = TextField(
        label=_("Organisational changes"),
        required=False,
        max_length=50_000,
        help_text=_(
            "The note lists the units by itself. Add what else changed in the years of these records."
        ),
    )
    due_by = DateField(
        label=_("Also takes what falls due by"),
        required=False,
        help_text=_("Only for an earlier term that is agreed with the state archive."),
    )
    agreement = LineField(label=_("Agreement on the earlier term"), max_length=500, required=False)


class DraftForm(DetailsForm):
    medium = forms.ChoiceField(label=_("Medium"), choices=Medium.choices, initial=Medium.ELECTRONIC.value)
    max_size_mb = size_field(required=False)
    field_order = ["medium", "recipient", "recipient_address", "reference", "max_size_mb"]
    folded = ("max_size_mb", "container", "organisational_changes", "due_by", "agreement")

    def prepare(self) -> None:
        body = the_body()
        self.initial.update(recipient=body.state_archive, recipient_address=body.state_archive_address)
        due = waiting_for_transfer(self.actor)
        self.fields["medium"].help_text = _(
            "Due now, and on no list: %(electronic)s electronic, %(paper)s on paper."
        ) % {medium: due.filter(medium=medium).count() for medium in Medium.values}
        # As in the command, a program may name the archive later.
        self.fields["recipient"].required = False
        self.fields["recipient"].help_text = _(
            "The state archive. It must be named before the transfer is sent."
        )


class EditForm(DetailsForm):
    prefill = True
    revision = RevisionField()

    def prepare(self) -> None:
        if not self.subject.is_electronic:
            del self.fields["container"]
        if self.subject.winding_up_id:
            del self.fields["due_by"], self.fields["agreement"]


class SplitForm(ActionForm):
    max_size_mb = size_field()


class DivideForm(ActionForm):
    max_size_mb = size_field(required=False)


class AddCaseForm(ActionForm):
    transfer = RecordField(
        label=_("Number of the transfer"), empty_label=None, queryset=Transfer.objects.none()
    )

    def prepare(self) -> None:
        self.offer("transfer", drafting.transfers_open_to(self.actor, self.subject).order_by("-pk"))


class SignatureForm(ActionForm):
    file = UploadField(label=_("Detached XAdES signature"))


class CarrierForm(ActionForm):
    prefill = True
    carrier_label = LineField(
        label=_("Marking of the carrier"), help_text=_("Write the same on the carrier itself.")
    )
    carrier_written_on = DateField(label=_("Written to the carrier on"))
    carrier_protection = LineField(
        label=_("Information protected by law"),
        max_length=500,
        help_text=_(
            "Say whether it holds any, such as personal data, and name its security classification if it has one."
        ),
    )
    carrier_devices = LineField(label=_("Devices and other programs used"), max_length=500)

    def prepare(self) -> None:
        self.initial["carrier_label"] = self.subject.carrier_label or str(self.subject)
        self.initial["carrier_written_on"] = self.subject.carrier_written_on or clock.today()


class SendingForm(ActionForm):
    sent_on = DateField(label=pgettext_lazy("transfer", "Sent on"), initial=clock.today)


class AcceptanceForm(ActionForm):
    answered_on = DateField(label=pgettext_lazy("transfer", "Answered on"), initial=clock.today)
    remarks = TextField(label=_("The recipient's remarks"), required=False)
    letter = UploadField(label=_("The recipient's letter"), required=False)


class RejectionForm(AcceptanceForm):
    remarks = TextField(label=_("The recipient's remarks"))
    ade_number = NumberField(
        label=_("Number of the rejected wniosek in ADE"),
        required=False,
        max_value=2**63 - 1,
        help_text=_("The next wniosek will refer to it."),
    )

    def prepare(self) -> None:
        if not (self.subject.is_electronic and self.subject.is_for_archive):
            del self.fields["ade_number"]


class HandOverForm(ActionForm):
    handed_over_on = DateField(label=pgettext_lazy("transfer", "Handed over on"), initial=clock.today)
    confirmation_due_on = DateField(
        label=_("Confirmation due by"),
        required=False,
        help_text=_("Leave it empty for the longest term: 12 months, or 3 for paper."),
    )
    letter = UploadField(label=_("Proof of hand-over"), required=False)


class ConfirmationForm(ActionForm):
    confirmed_on = DateField(label=pgettext_lazy("transfer", "Confirmed on"), initial=clock.today)
    confirmation_reference = LineField(
        label=_("Sign of the confirmation"),
        required=False,
        help_text=_("The confirmation must be in writing. Give its sign, or attach it."),
    )
    letter = UploadField(label=_("Written confirmation"), required=False)


class FilePapersForm(ActionForm):
    jrwa_class = FilingClassField()

    def prepare(self) -> None:
        used = Transfer.objects.filter(papers_case__jrwa_class__in=filing_classes()).order_by("pk")
        self.initial["jrwa_class"] = used.values_list("papers_case__jrwa_class", flat=True).last()


class WindingUpForm(ActionForm):
    ends_on = DateField(label=_("Last day of activity"))
    legal_basis = LineField(label=_("Act that winds the body up"), max_length=500)
    successor = LineField(
        label=_("Successor or keeper of the records"),
        max_length=300,
        help_text=_(
            "With no legal successor: the competent government organ, or the firm that will store the records."
        ),
    )
    successor_address = LineField(label=_("The successor's address"), max_length=300, required=False)
    history = TextField(
        label=_("History of the body"),
        max_length=100_000,
        widget=forms.Textarea(attrs={"rows": 10}),
        help_text=_("Its organisation and tasks, in order of time. It goes with every spis."),
    )


class EditWindingUpForm(WindingUpForm):
    prefill = True
    revision = RevisionField()
