"""Every element of the metadata standard. A `Metadata` may be incomplete; its XML may not."""

from datetime import date

from formats.metadata.parties import Party
from formats.metadata.values import (
    AccessLevel,
    DateType,
    DcmiType,
    Element,
    Line,
    RecipientRole,
    RequiredLine,
    Text,
    VagueDate,
)

CASE_SIGN = "znak sprawy"


class Identifier(Element):
    type: RequiredLine
    value: RequiredLine
    party: Party | None = None


class Creator(Element):
    role: RequiredLine = "stworzyl"
    party: Party


class Recipient(Element):
    role: RecipientRole = "glowny"
    party: Party


class Title(Element):
    text: RequiredLine
    language: Line = ""


class EventDate(Element):
    """A point in time, or a period when `until` is given."""

    type: DateType
    on: VagueDate
    until: VagueDate | None = None


class Format(Element):
    type: RequiredLine
    specification: Line = ""
    size: Line = ""
    size_unit: RequiredLine = "bajt"


class Access(Element):
    level: AccessLevel
    notes: Line = ""
    available_after: VagueDate | None = None


class DocumentType(Element):
    category: DcmiType
    kind: Line = ""


class Relation(Element):
    type: RequiredLine
    target: Identifier


class Grouping(Element):
    type: RequiredLine
    code: RequiredLine
    description: RequiredLine


class Qualification(Element):
    category: RequiredLine
    on: date
    party: Party | None = None


class Language(Element):
    """An ISO 639-2 code, or a name alone for a language outside that standard."""

    code: Line = ""
    name: Line = ""


class Location(Element):
    type: RequiredLine
    party: Party | None = None
    address: Line = ""


class Status(Element):
    kind: RequiredLine
    version: RequiredLine
    description: Line = ""


class Period(Element):
    since: VagueDate | None = None
    until: VagueDate | None = None


class OtherSubject(Element):
    key: RequiredLine
    value: RequiredLine


class Subjects(Element):
    topics: list[RequiredLine] = []
    persons: list[RequiredLine] = []
    places: list[RequiredLine] = []
    periods: list[Period] = []
    audiences: list[RequiredLine] = []
    other: list[OtherSubject] = []


class Metadata(Element):
    identifiers: list[Identifier] = []
    creators: list[Creator] = []
    title: Title | None = None
    alternative_titles: list[Title] = []
    dates: list[EventDate] = []
    format: Format | None = None
    access: Access | None = None
    type: DocumentType | None = None
    relations: list[Relation] = []
    recipients: list[Recipient] = []
    groupings: list[Grouping] = []
    qualification: Qualification | None = None
    languages: list[Language] = []
    description: Text = ""
    rights: list[RequiredLine] = []
    locations: list[Location] = []
    status: Status | None = None
    subjects: Subjects = Subjects()

    def date_of(self, type: DateType) -> EventDate | None:
        return next((event for event in self.dates if event.type == type), None)

    def missing(self) -> list[str]:
        """The fields that are obligatory (poz. 1517 § 3 ust. 1) and have no value."""
        obligatory = {
            "identifiers": self.identifiers,
            "creators": self.creators,
            "title": self.title,
            "dates": self.date_of("stworzony") or self.date_of("daty skrajne"),
            "format": self.format,
            "access": self.access,
            "type": self.type,
        }
        return [name for name, value in obligatory.items() if not value]
