"""The forms that register a document: a few everyday fields, with all of the metadata folded below."""

from typing import Any, ClassVar

from django import forms
from django.utils.translation import gettext_lazy as _

from cases.description import as_json
from cases.mail.fields import IdNumberField
from cases.mail.models import Contact
from cases.mail.parties import PARTY_FIELDS, party_from
from cases.models import Case, CaseState, Direction, DocumentKind, DocumentState
from cases.selectors.visibility import visible_documents
from cases.services.describing import editable_metadata
from cases.views.case_forms import OpenCaseForm
from cases.views.documents.editor import MetadataField
from cases.views.fields import CaseField, DocumentField, FilingClassField, case_label, open_cases_of
from formats.metadata import labels
from formats.metadata.model import Access, Creator, EventDate, Metadata, Recipient, Title
from formats.metadata.parties import Party
from formats.metadata.values import MAX_LINE, MAX_TEXT
from office.queries import alphabetical
from office.web.forms import (
    ActionForm,
    IdempotencyKeyField,
    LineField,
    RecordField,
    RevisionField,
    TextField,
    UploadsField,
    VagueDateField,
)

Lines = tuple[tuple[str, ...], ...]

TEMPLATE = "documents/form.html"
PARTY_LINES = (
    ("party_name", "party_first_name", "remember_party"),
    ("party_street", "party_building", "party_flat", "party_postcode", "party_town"),
)
PARTY_DETAILS = ("party_country", "party_email", "party_phone", "party_pesel", "party_nip", "party_regon")


class LaidOutForm(ActionForm):
    # The names of the fields in each line of the page.
    lines: ClassVar[Lines] = ()

    def shown_rows(self) -> list[list[forms.BoundField]]:
        shown = {field.name: field for field in self.visible_fields()}
        return [[shown[name] for name in line if name in shown] for line in self.lines]


class PartyForm(LaidOutForm):
    party_name = LineField(label=_("Sender or addressee: name or surname"), required=False, max_length=500)
    party_first_name = LineField(label=_("First name, if it is a person"), required=False)
    remember_party = forms.BooleanField(label=_("Add to the address book"), required=False)
    party_street = LineField(label=_("Street"), required=False)
    party_building = LineField(label=_("Building number"), required=False, max_length=20)
    party_flat = LineField(label=_("Flat number"), required=False, max_length=20)
    party_postcode = LineField(label=_("Postcode"), required=False, max_length=20)
    party_town = LineField(label=_("Town"), required=False)
    party_country = LineField(label=_("Country"), required=False, help_text=_("Poland, if left empty."))
    party_email = forms.EmailField(label=_("E-mail"), required=False, max_length=254)
    party_phone = LineField(label=_("Telephone"), required=False, max_length=40)
    party_pesel = IdNumberField("PESEL")
    party_nip = IdNumberField("NIP")
    party_regon = IdNumberField("REGON")
    contact = RecordField(label=_("Address book entry"), required=False, queryset=Contact.objects.all())
    api_only = ("contact",)

    def clean(self) -> None:
        typed = {name: self.cleaned_data.get(f"party_{name}", "") for name in PARTY_FIELDS}
        if any(typed.values()) and not typed["name"] and "party_name" not in self.errors:
            self.add_error("party_name", _("Give the name or the surname."))
        has_address = any(typed[name] for name in ("street", "building", "flat", "postcode", "country"))
        if has_address and not typed["town"] and "party_town" not in self.errors:
            self.add_error("party_town", _("An address needs its town."))

    def take_party(self, values: dict[str, Any]) -> Party | None:
        """Replace the party's fields in `values` with `new_contact`, which is for the address book."""
        typed = {name: values.pop(f"party_{name}") for name in PARTY_FIELDS}
        contact, remember = values.pop("contact"), values.pop("remember_party")
        values["new_contact"] = typed if remember and typed["name"] else None
        return party_from(typed) if typed["name"] else contact.party if contact else None


class DescribedForm(PartyForm):
    files = UploadsField(label=_("Files"), required=False)  # type: ignore[assignment]
    title = LineField(
        label=_("Title"),
        required=False,
        max_length=MAX_LINE,
        help_text=_("If left empty: the file's name, or the e-mail's subject."),
    )
    dated = VagueDateField(label=_("Date of the document"), required=False)
    kind = LineField(label=_("Kind of document"), required=False)
    access = forms.ChoiceField(
        label=_("Public access"),
        required=False,
        choices=lambda: {"": _("As in the case")} | labels.access_levels(),
    )
    description = TextField(label=_("Description"), required=False, max_length=MAX_TEXT)
    metadata = MetadataField()
    idempotency_key = IdempotencyKeyField()
    direction_of_all: ClassVar[str] = ""

    def prepare(self) -> None:
        kinds = DocumentKind.objects.filter(is_active=True).order_by(alphabetical("name"))
        # Until the body has its list, any kind may be typed.
        if names := list(kinds.values_list("name", flat=True)):
            choices = {"": "—"} | {name: name for name in names}
            self.fields["kind"] = forms.ChoiceField(
                label=_("Kind of document"), required=False, choices=choices
            )
        self.fields["dated"].widget.attrs["placeholder"] = "15.03.2024, 03.2024, 2024"
        if "case" in self.fields:
            self.offer("case", open_cases_of(self.actor))

    def has_own_metadata(self) -> bool:
        return self.is_bound and any(name.startswith("metadata.") for name in self.data)

    def arguments(self) -> dict[str, Any]:
        values = super().arguments()
        given: Metadata = values["metadata"]
        title, dated, level = values.pop("title"), values.pop("dated"), values.pop("access")
        typed: dict[str, Any] = {"description": values.pop("description") or given.description}
        if title:
            typed["title"] = Title(text=title, language=given.title.language if given.title else "")
        if dated:
            others = [event for event in given.dates if event.type != "stworzony"]
            typed["dates"] = [EventDate(type="stworzony", on=dated), *others]
        if level:
            typed["access"] = (given.access or Access(level=level)).model_copy(update={"level": level})
        if party := self.take_party(values):
            if values.get("direction", self.direction_of_all) == Direction.INCOMING:
                typed["creators"] = [Creator(party=party), *given.creators]
            else:
                typed["recipients"] = [Recipient(party=party), *given.recipients]
        return values | {"metadata": given.model_copy(update=typed)}


def class_without_case() -> FilingClassField:
    return FilingClassField(
        label=_("Or a class without a case"),
        required=False,
        help_text=_("For invitations, offers and the like."),
    )


class AddToCaseForm(DescribedForm):
    direction = forms.ChoiceField(label=_("Direction"), choices=Direction.choices, initial=Direction.INTERNAL)
    lines: ClassVar[Lines] = (("files", "title"), ("direction", "dated", "kind"), *PARTY_LINES)
    folded = (*PARTY_DETAILS, "access", "description")


class NewDocumentForm(AddToCaseForm):
    case = CaseField(workable=True, required=False)
    jrwa_class = class_without_case()
    lines = (("files", "title"), ("case", "jrwa_class"), *AddToCaseForm.lines[1:])


class ReplyForm(DescribedForm):
    case = CaseField(workable=True, required=False)
    lines = (("files", "title"), ("case", "dated", "kind"))
    folded = (*PARTY_LINES[0], *PARTY_LINES[1], *PARTY_DETAILS, "access", "description")

    def prepare(self) -> None:
        super().prepare()
        self.fields["party_name"].label = _("Addressee: name or surname")
        open_cases = open_cases_of(self.actor).filter(filings__document=self.subject)
        self.initial["case"] = open_cases.order_by("pk").values_list("pk", flat=True).first()


class FilesForm(ActionForm):
    files = UploadsField(label=_("Files"))  # type: ignore[assignment]


class VersionForm(FilesForm):
    title = LineField(label=_("Title"), max_length=MAX_LINE)
    changes = LineField(label=_("What has changed"), required=False, max_length=MAX_LINE)
    idempotency_key = IdempotencyKeyField()

    def prepare(self) -> None:
        self.initial["title"] = self.subject.title


class DescribeForm(LaidOutForm):
    metadata = MetadataField()
    reason = TextField(label=_("Reason"), required=False)
    revision = RevisionField()
    prefill = True

    def prepare(self) -> None:
        record = self.subject
        if isinstance(record, Case):
            entered, is_closed = as_json(editable_metadata(record)), not record.is_open
        else:
            entered, is_closed = record.metadata, record.cases.filter(state=CaseState.CLOSED).exists()
        self.initial["metadata"] = self.fields["metadata"].base = entered  # type: ignore[attr-defined]
        if not is_closed:
            self.fields["reason"].widget = forms.HiddenInput()


class DescribeCaseForm(DescribeForm):
    metadata = MetadataField(left_out=["qualification"])


class FileForm(ActionForm):
    case = CaseField(workable=True)

    def prepare(self) -> None:
        self.offer("case", open_cases_of(self.actor))


class OpenCaseForDocumentForm(OpenCaseForm):
    def prepare(self) -> None:
        super().prepare()
        self.initial["title"] = self.subject.title


class ClassifyForm(ActionForm):
    jrwa_class = FilingClassField()


class MoveForm(ActionForm):
    case = RecordField(label=_("Take it out of"), empty_label=None)
    to_case = CaseField(
        workable=True,
        required=False,
        label=_("Put it into"),
        help_text=_("May be left empty if the document stays in another case."),
    )
    reason = TextField(label=_("Reason"))

    def prepare(self) -> None:
        open_cases = open_cases_of(self.actor)
        self.offer("case", open_cases.filter(filings__document=self.subject).order_by("pk"))
        self.offer("to_case", open_cases)
        self.fields["case"].label_from_instance = case_label  # type: ignore[attr-defined]


class RelateForm(ActionForm):
    type = forms.ChoiceField(
        label=_("This document"),
        # The assignments make those two relations themselves.
        choices=lambda: {key: name for key, name in labels.relation_types().items() if "Dekretac" not in key},
    )
    target = DocumentField()

    def prepare(self) -> None:
        self.offer("target", visible_documents(self.actor).filter(state=DocumentState.KEPT))
