"""Podmiot: a person, or an institution with its units, as they were on the document's day."""

from typing import Annotated, Literal

from pydantic import Field

from formats.metadata.values import Country, Element, Few, Line, RequiredLine


class PartyId(Element):
    type: RequiredLine
    value: RequiredLine


class Contact(Element):
    type: RequiredLine
    value: RequiredLine


class Address(Element):
    town: RequiredLine
    postcode: Line = ""
    post_office: Line = ""
    street: Line = ""
    building: Line = ""
    flat: Line = ""
    po_box: Line = ""
    notes: Line = ""
    country: Country = "PL"


class Employee(Element):
    surname: RequiredLine
    first_name: Line = ""
    post: Line = ""
    ids: Few[PartyId] = Field(default_factory=list)
    contacts: Few[Contact] = Field(default_factory=list)


class Division(Element):
    """Jednostka: a unit of an institution."""

    name: RequiredLine
    level: Line = ""
    addresses: Few[Address] = Field(default_factory=list)
    contacts: Few[Contact] = Field(default_factory=list)
    employee: Employee | None = None


class Person(Element):
    kind: Literal["person"] = "person"
    surname: RequiredLine
    first_name: Line = ""
    ids: Few[PartyId] = Field(default_factory=list)
    addresses: Few[Address] = Field(default_factory=list)
    contacts: Few[Contact] = Field(default_factory=list)

    def __str__(self) -> str:
        return f"{self.first_name} {self.surname}".strip()


class Institution(Element):
    kind: Literal["institution"] = "institution"
    name: RequiredLine
    ids: Few[PartyId] = Field(default_factory=list)
    addresses: Few[Address] = Field(default_factory=list)
    contacts: Few[Contact] = Field(default_factory=list)
    units: list[Division] = Field(default=[], max_length=20, description="Each lies inside the one before.")

    def __str__(self) -> str:
        employees = [unit.employee for unit in self.units if unit.employee]
        names = [f"{employee.first_name} {employee.surname}".strip() for employee in employees]
        return ", ".join(dict.fromkeys([*names, *(unit.name for unit in reversed(self.units)), self.name]))


Party = Annotated[Person | Institution, Field(discriminator="kind")]
