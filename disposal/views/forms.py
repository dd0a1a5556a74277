import re
from typing import Any

from django import forms
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from cases.jrwa.selectors import filing_classes
from cases.models import Medium
from cases.selectors.visibility import visible_cases
from cases.views.case_lists import all_units
from cases.views.fields import FilingClassField
from disposal.models import AppraisalResult, Consent, ConsentKind, Stage
from disposal.printouts.letters import consenting_authority
from disposal.selectors.selection import selectable
from disposal.services.consents import general_consents_in_force
from office import clock
from office.models import User
from office.queries import matching
from office.rights import WORK_ON_RECORDS
from office.selectors import holders_of
from office.web.forms import (
    ActionForm,
    CategoryField,
    DateField,
    LineField,
    NumberField,
    RecordField,
    SearchableSelect,
    TextField,
    UploadField,
)

MAX_SYMBOLS = 500


class SelectionForm(ActionForm):
    year_from = NumberField(label=_("From the year"), required=False, min_value=1000, max_value=2999)
    year_to = NumberField(
        label=_("To the year"),
        required=False,
        min_value=1000,
        max_value=2999,
        help_text=_("The year in which a case began."),
    )
    unit = RecordField(label=_("Unit"), required=False, queryset=all_units(None), empty_label=_("All units"))
    class_symbol = LineField(
        label=_("JRWA class"), required=False, max_length=20, help_text=_("A symbol, or its first digits.")
    )
    category = CategoryField(required=False, help_text=_("B5, BE10 or Bc; B or BE alone means every period."))
    with_appraisal = forms.BooleanField(
        label=_("Include BE records that need an expert appraisal"), required=False, initial=True
    )


class DraftForm(SelectionForm):
    medium = forms.ChoiceField(
        label=_("Medium"),
        choices=Medium.choices,
        initial=Medium.ELECTRONIC,
        help_text=_("Paper and electronic records go on separate lists."),
    )
    title = LineField(label=_("Name"), required=False)
    annex = UploadField(
        label=_("Annex of an earlier protocol of destruction"),
        required=False,
        help_text=_("After restoring a backup: the list takes only the records that this spreadsheet names."),
    )
    field_order = ["medium", "title"]
    folded = ("annex",)

    def prepare(self) -> None:
        if (
            not self.is_bound
            and not selectable(visible_cases(self.actor)).filter(medium=Medium.ELECTRONIC).exists()
        ):
            self.initial["medium"] = Medium.PAPER


def person_label(person: User) -> str:
    return ", ".join(filter(None, (str(person), person.post, person.unit.symbol if person.unit else "")))


class PersonField(RecordField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(widget=SearchableSelect(), **kwargs)

    def label_from_instance(self, obj: User) -> str:
        return person_label(obj)


class PeopleField(forms.ModelMultipleChoiceField):
    widget = forms.CheckboxSelectMultiple

    def label_from_instance(self, obj: User) -> str:
        return person_label(obj)


class AskOpinionsForm(ActionForm):
    extension_approver = PersonField(
        label=_("Longer periods are approved by"),
        required=False,
        help_text=_(
            "Usually the secretary or the director general. If nobody is named, a records manager decides."
        ),
    )

    def prepare(self) -> None:
        self.offer("extension_approver", holders_of(WORK_ON_RECORDS))


class AgreementField(forms.BooleanField):
    """Yes or no, and never a default."""

    def __init__(self, label: Any, yes: Any, no: Any) -> None:
        super().__init__(label=label, widget=forms.RadioSelect(choices=[("true", yes), ("false", no)]))

    def clean(self, value: Any) -> bool:
        if (typed := str(value).lower()) not in ("true", "false"):
            raise forms.ValidationError(self.error_messages["required"], code="required")
        return typed == "true"


class OpinionForm(ActionForm):
    agrees = AgreementField(
        _("Your opinion"), _("The unit no longer needs these records"), _("I have objections")
    )
    remarks = TextField(
        label=_("Remarks"),
        required=False,
        help_text=_("They are kept for good. Name records by their signs only."),
    )


class AssessmentForm(OpinionForm):
    agrees = AgreementField(
        _("Your assessment"),
        _("The periods have passed, and the records have no practical use"),
        _("I have objections"),
    )


class CommissionForm(ActionForm):
    chair = PersonField(label=_("Chair"))
    members = PeopleField(
        User.objects.none(),
        label=_("Other members"),
        help_text=_(
            "At least those who supervise the records, and people from the units concerned."
            " Each needs an account, which the administrator creates."
        ),
    )
    basis = LineField(label=_("Act appointing the commission"), required=False, max_length=300)
    reason = TextField(label=_("Why you go on without the missing opinions"), required=False)

    def prepare(self) -> None:
        people = holders_of(WORK_ON_RECORDS)
        self.offer("chair", people)
        self.offer("members", people)
        if self.subject.state != Stage.OPINIONS or not self.subject.opinions.filter(agrees=None).exists():
            self.fields["reason"].widget = forms.HiddenInput()
        # A komisja is usually appointed for years, so the last one is offered.
        last = type(self.subject).objects.filter(members__is_chair=True).order_by("pk").last()
        seats = list(last.members.filter(user__in=people)) if last else []
        self.initial.update(
            chair=next((seat.user_id for seat in seats if seat.is_chair), None),
            members=[seat.user_id for seat in seats if not seat.is_chair],
            basis=last.commission_basis if last else "",
        )


class OptionalReasonForm(ActionForm):
    reason = TextField(label=_("Reason"), required=False)


class BasisForm(ActionForm):
    reason = TextField(label=_("Basis"), help_text=_("The sign and date of the state archive's letter."))


class ExtensionForm(ActionForm):
    category = CategoryField(
        label=_("New category"), help_text=_("The whole period, counted from the closing: B10, BE25.")
    )
    reason = TextField(label=_("Reason"))


class AppraisalForm(ActionForm):
    result = forms.ChoiceField(
        label=_("Result of the appraisal"), choices=AppraisalResult.choices, widget=forms.RadioSelect
    )
    category = CategoryField(
        label=_("New category"), required=False, help_text=_("Only with a new period: B25, BE50.")
    )
    appraised_on = DateField(label=_("Appraised on"), initial=clock.today)
    reference = LineField(label=_("Sign of the appraisal's protocol"))
    consent_number = LineField(
        label=_("Consent number"),
        required=False,
        help_text=_("If the archive gave its consent at once. Otherwise you apply for it afterwards."),
    )
    document = UploadField(label=_("Document"), required=False)


class ConsentForm(ActionForm):
    number = LineField(label=_("Consent number"))
    issued_on = DateField(label=_("Date of the consent"))
    issuer = LineField(label=pgettext_lazy("consent", "Given by"), max_length=400, required=False)
    document = UploadField(label=_("Document"))
    kind = ConsentKind.ONE_TIME

    def prepare(self) -> None:
        self.initial["issuer"] = consenting_authority(self.kind)[0]


class SymbolsField(LineField):
    """Symbols of classes, typed in one line."""

    def __init__(self) -> None:
        super().__init__(
            label=_("JRWA classes"),
            max_length=5_000,
            help_text=_("Symbols, separated by commas. Each covers the classes below it."),
        )

    def clean(self, value: Any) -> list[str]:
        symbols = list(dict.fromkeys(re.findall(r"[^\s,;]+", super().clean(value))))
        if not 0 < len(symbols) <= MAX_SYMBOLS or not all(
            re.fullmatch("[0-9]{1,20}", symbol) for symbol in symbols
        ):
            raise forms.ValidationError(
                _("Give from 1 to %(limit)s symbols of classes, such as 1431, 26."),
                params={"limit": MAX_SYMBOLS},
            )
        return symbols


class ScopeForm(ActionForm):
    scope = TextField(label=_("Kind of records"))
    class_symbols = SymbolsField()


class GeneralApplicationForm(ScopeForm):
    justification = TextField(label=_("Justification"))


class GeneralConsentForm(ScopeForm, ConsentForm):
    valid_until = DateField(label=_("Valid until"))
    field_order = ["number", "issued_on", "valid_until", "issuer", "scope", "class_symbols"]
    kind = ConsentKind.GENERAL

    def prepare(self) -> None:
        super().prepare()
        if self.subject:
            self.initial.update(scope=self.subject.scope, class_symbols=", ".join(self.subject.class_symbols))


class GeneralConsentField(RecordField):
    def label_from_instance(self, obj: Consent) -> str:
        classes = Truncator(", ".join(obj.class_symbols)).chars(60)
        return f"{obj.number} ({_('JRWA classes')}: {classes})"


class UseGeneralForm(ActionForm):
    consent = GeneralConsentField(label=_("Consent"), empty_label=None)

    def prepare(self) -> None:
        self.offer("consent", Consent.objects.filter(general_consents_in_force()).order_by("-pk"))


class RefusalForm(ActionForm):
    reason = TextField(label=_("Reason"))
    document = UploadField(label=_("Document"), required=False)


class ConfirmationForm(ActionForm):
    destroyed_on = DateField(label=_("Destroyed on"), initial=clock.today)
    method = LineField(label=_("How and by whom it was destroyed"), max_length=500)
    document = UploadField(label=_("Certificate of destruction"), required=False)


class PaperForm(ActionForm):
    title = LineField(label=_("Title"))
    document = UploadField(label=_("File"))


class FilingForm(ActionForm):
    jrwa_class = FilingClassField()

    def prepare(self) -> None:
        fitting = filing_classes().filter(matching("brakowanie", "heading"))
        self.initial["jrwa_class"] = fitting.values_list("pk", flat=True).first()
