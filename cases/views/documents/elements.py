"""The parts of each metadata element, read from the model, with their names. Editor and display share it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise
from pydantic.fields import FieldInfo

from formats.metadata import labels
from formats.metadata.parties import Institution, Person
from formats.metadata.values import Element

# By "Element.part", or by the part's name wherever it stands. `Metadata`'s own are in `formats`.
LABELS: dict[str, StrOrPromise] = {
    "type": pgettext_lazy("metadata", "Kind"),
    "kind": pgettext_lazy("metadata", "Kind"),
    "value": pgettext_lazy("metadata", "Value"),
    "party": pgettext_lazy("metadata", "Party"),
    "role": pgettext_lazy("metadata", "Role"),
    "text": _("Title"),
    "language": pgettext_lazy("metadata", "Language code"),
    "Language.code": pgettext_lazy("metadata", "Language code"),
    "on": pgettext_lazy("metadata", "Date"),
    "since": pgettext_lazy("metadata", "From"),
    "until": pgettext_lazy("metadata", "Until"),
    "Format.type": pgettext_lazy("metadata", "MIME type"),
    "specification": pgettext_lazy("metadata", "Specification"),
    "size": _("Size"),
    "size_unit": pgettext_lazy("metadata", "Unit of size"),
    "Access.level": pgettext_lazy("metadata", "Availability"),
    "available_after": pgettext_lazy("metadata", "Available after"),
    "notes": _("Remarks"),
    "category": pgettext_lazy("metadata", "Category"),
    "DocumentType.kind": _("Kind of document"),
    "target": pgettext_lazy("metadata", "Related record's identifier"),
    "code": pgettext_lazy("metadata", "Code"),
    "description": _("Description"),
    "name": _("Name"),
    "address": pgettext_lazy("metadata", "Address"),
    "version": pgettext_lazy("metadata", "Version"),
    "topics": pgettext_lazy("metadata", "Topic"),
    "persons": _("Person"),
    "places": pgettext_lazy("metadata", "Place"),
    "periods": pgettext_lazy("metadata", "Period"),
    "audiences": pgettext_lazy("metadata", "Audience"),
    "other": pgettext_lazy("metadata", "Other subject"),
    "key": pgettext_lazy("metadata", "Key"),
    "surname": _("Surname"),
    "first_name": _("First name"),
    "post": _("Post"),
    "ids": pgettext_lazy("metadata", "Identifying number"),
    "addresses": pgettext_lazy("metadata", "Address"),
    "contacts": pgettext_lazy("metadata", "Contact"),
    "units": pgettext_lazy("metadata", "Unit"),
    "level": pgettext_lazy("metadata", "Level"),
    "employee": pgettext_lazy("metadata", "Employee"),
    "town": _("Town"),
    "postcode": _("Postcode"),
    "post_office": pgettext_lazy("metadata", "Post office"),
    "street": _("Street"),
    "building": _("Building number"),
    "flat": _("Flat number"),
    "po_box": pgettext_lazy("metadata", "PO box"),
    "country": _("Country"),
}
PARTY_KINDS = {"institution": pgettext_lazy("metadata", "Institution"), "person": _("Person")}
CHOICES: dict[str, Callable[[], Mapping[str, StrOrPromise]]] = {
    "Creator.role": labels.creator_roles,
    "Recipient.role": labels.recipient_roles,
    "EventDate.type": labels.date_types,
    "Access.level": labels.access_levels,
    "DocumentType.category": labels.dcmi_types,
    "Relation.type": labels.relation_types,
    "Contact.type": labels.contact_types,
    "Party.kind": lambda: PARTY_KINDS,
}
DATES = {"on", "since", "until", "available_after"}
EXAMPLES = {"language": "pol", "Language.code": "pol", "PartyId.type": "PESEL, NIP, REGON, KRS"}


class Party(Element):
    """Stands for the choice between a person and an institution."""


@dataclass(frozen=True)
class Part:
    owner: str
    name: str
    # The element that it holds; None for text.
    element: type[Element] | None = None
    repeats: bool = False
    is_optional: bool = False
    default: str = ""
    # The one kind of party that has it.
    only_for: str = ""

    @property
    def key(self) -> str:
        return f"{self.owner}.{self.name}"

    @property
    def label(self) -> str:
        if self.owner == "Metadata":
            return labels.element_names()[self.name]
        return str(LABELS.get(self.key) or LABELS[self.name])

    @property
    def choices(self) -> Mapping[str, StrOrPromise]:
        return CHOICES[self.key]() if self.key in CHOICES else {}

    @property
    def example(self) -> str:
        return EXAMPLES.get(self.key) or EXAMPLES.get(self.name, "")

    @property
    def is_added_on_demand(self) -> bool:
        return self.repeats or bool(self.element and self.is_optional)


def _innermost(annotation: Any) -> set[Any]:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin in (Annotated, list):
        return _innermost(arguments[0])
    if origin in (Union, UnionType):
        return {inner for argument in arguments for inner in _innermost(argument)}
    return {annotation}


def _part(owner: str, name: str, field: FieldInfo) -> Part:
    held = _innermost(field.annotation)
    elements = [kind for kind in held if isinstance(kind, type) and issubclass(kind, Element)]
    return Part(
        owner,
        name,
        element=Party if Person in held else elements[0] if elements else None,
        repeats=get_origin(field.annotation) is list,
        is_optional=NoneType in held,
        default=field.default if isinstance(field.default, str) else "",
    )


@cache
def parts_of(element: type[Element]) -> list[Part]:
    if element is not Party:
        parts = [_part(element.__name__, name, field) for name, field in element.model_fields.items()]
        return sorted(parts, key=lambda part: part.name != "title")
    found: dict[str, Part] = {}
    for kind, model in (("institution", Institution), ("person", Person)):
        for name, field in model.model_fields.items():
            part = found.get(name) or _part("Party", name, field)
            found[name] = replace(part, only_for="" if name in found else kind)
    return sorted(found.values(), key=lambda part: part.repeats)


def items_of(part: Part, value: Any) -> list[Any]:
    return value if isinstance(value, list) and part.repeats else [value] if value else []
