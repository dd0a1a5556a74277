from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from cases.mail.models import Method, PaperStore, Section
from cases.mail.services.registers import NO_PAPER
from cases.models import Direction
from cases.views.documents.forms import (
    PARTY_DETAILS,
    PARTY_LINES,
    DescribedForm,
    PartyForm,
    class_without_case,
)
from cases.views.fields import CaseField
from formats.metadata.values import MAX_LINE
from office import clock
from office.web.forms import (
    ActionForm,
    DateField,
    IdempotencyKeyField,
    LineField,
    NumberField,
    RecordField,
    RevisionField,
    TextField,
)

MAX_ATTACHMENTS = 100_000


class DeliveryForm(ActionForm):
    method = forms.ChoiceField(label=_("Delivery"), choices=Method.choices, initial=Method.POST)
    tracking_number = LineField(label=_("Tracking number"), required=False, max_length=100)
    attachment_count = NumberField(label=_("Attachments"), required=False, max_value=MAX_ATTACHMENTS)
    remarks = TextField(label=_("Remarks in the register"), required=False)


def guessed_method() -> forms.ChoiceField:
    choices = [("", _("Letter, or e-mail for .eml")), *Method.choices]
    return forms.ChoiceField(label=_("Delivery"), choices=choices, required=False)


class StoreForm(ActionForm):
    store = RecordField(
        label=_("Chronological store"),
        required=False,
        empty_label=None,
        queryset=PaperStore.objects.order_by("pk"),
    )

    def prepare(self) -> None:
        super().prepare()
        if PaperStore.objects.count() < 2:
            self.fields["store"].widget = forms.HiddenInput()


class ReceiveForm(StoreForm, DeliveryForm):
    received_on = DateField(label=_("Received on"), initial=clock.today)
    paper = forms.ChoiceField(
        label=_("Paper original"),
        required=False,
        choices=[
            ("", _("By delivery and files")),
            (NO_PAPER, _("There is none")),
            *(choice for choice in Section.choices if choice[0] != Section.OUTGOING),
        ],
    )
    field_order = ["received_on"]


class IncomingToCaseForm(ReceiveForm, DescribedForm):
    reference = LineField(label=_("Sender's reference"), required=False, max_length=MAX_LINE)
    method = guessed_method()
    allow_duplicate = forms.BooleanField(label=_("Register it although the file is known"), required=False)
    direction_of_all = Direction.INCOMING
    lines = (
        ("files", "title"),
        ("allow_duplicate",),
        *PARTY_LINES,
        ("dated", "reference", "kind", "attachment_count"),
        ("received_on", "method", "case"),
    )
    folded = (
        *PARTY_DETAILS, "tracking_number", "paper", "store", "access", "jrwa_class", "description", "remarks",
    )  # fmt: skip

    def prepare(self) -> None:
        super().prepare()
        self.fields["party_name"].label = _("Sender: name or surname")
        if "case" in self.fields:
            self.fields["case"].help_text = ""

    def shown_rows(self) -> list[list[forms.BoundField]]:
        is_asked = self.is_bound and (self.has_error("allow_duplicate") or "allow_duplicate" in self.data)
        return [row for row in super().shown_rows() if is_asked or row[0].name != "allow_duplicate"]


class IncomingForm(IncomingToCaseForm):
    case = CaseField(workable=True, required=False, label=_("Case, if it is known"))
    jrwa_class = class_without_case()


class DispatchForm(DeliveryForm):
    sent_on = DateField(label=pgettext_lazy("mail", "Sent on"), initial=clock.today)

    def prepare(self) -> None:
        super().prepare()
        self.fields["party_name"].label = _("Addressee: name or surname")


class OutgoingForm(DispatchForm, DescribedForm):
    method = guessed_method()
    case = CaseField(workable=True, required=False, label=_("Case, if there is one"))
    jrwa_class = class_without_case()
    lines = (
        ("files", "title"),
        *PARTY_LINES,
        ("sent_on", "method", "tracking_number", "attachment_count"),
        ("case", "dated", "kind"),
    )
    folded = (*PARTY_DETAILS, "access", "jrwa_class", "description", "remarks")


class SendForm(DispatchForm, PartyForm):
    idempotency_key = IdempotencyKeyField()
    lines = (("method", "sent_on", "tracking_number", "attachment_count"), *PARTY_LINES)
    folded = (*PARTY_DETAILS, "remarks")

    def arguments(self) -> dict[str, Any]:
        values = super().arguments()
        addressee = self.take_party(values)
        return values | {"addressee": addressee}


class CorrectForm(DeliveryForm):
    revision = RevisionField()
    prefill = True


class CorrectIncomingForm(CorrectForm):
    received_on = DateField(label=_("Received on"))
    field_order = ["received_on"]


class CorrectOutgoingForm(CorrectForm):
    sent_on = DateField(label=pgettext_lazy("mail", "Sent on"))
    field_order = ["sent_on"]


class ShelveForm(StoreForm):
    section = forms.ChoiceField(label=_("Part of the store"), choices=Section.choices)


class MovePaperForm(ShelveForm):
    def prepare(self) -> None:
        super().prepare()
        self.initial["store"] = self.subject.store_id
