"""Every element of the metadata standard. A `Metadata` may be incomplete; its XML may not."""

from datetime import date

from pydantic import Field

from formats.metadata.parties import Party
from formats.metadata.values import (
    AccessLevel,
    CreatorRole,
    DateType,
    DcmiType,
    Element,
    LanguageCode,
    Line,
    Many,
    MediaType,
    RecipientRole,
    RelationType,
    RequiredLine,
    Text,
    VagueDate,
)

NAMESPACE = "http://www.mswia.gov.pl/standardy/ndap"
CASE_SIGN = "znak sprawy"


class Identifier(Element):
    type: RequiredLine
    value: RequiredLine
    party: Party | None = None


class Creator(Element):
    role: CreatorRole = "stworzyl"
    party: Party


class Recipient(Element):
    role: RecipientRole = "glowny"
    party: Party


class Title(Element):
    text: RequiredLine
    language: LanguageCode = ""


class EventDate(Element):
    """A point in time, or a period when `until` is given."""

    type: DateType
    on: VagueDate
    until: VagueDate | None = None


class Format(Element):
    type: MediaType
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
    type: RelationType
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

    code: LanguageCode = ""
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
    topics: Many[RequiredLine] = Field(default_factory=list)
    persons: Many[RequiredLine] = Field(default_factory=list)
    places: Many[RequiredLine] = Field(default_factory=list)
    periods: Many[Period] = Field(default_factory=list)
    audiences: Many[RequiredLine] = Field(default_factory=list)
    other: Many[OtherSubject] = Field(default_factory=list)


class Metadata(Element):
    identifiers: Many[Identifier] = Field(default_factory=list)
    creators: Many[Creator] = Field(default_factory=list)
    title: Title | None = None
    alternative_titles: Many[Title] = Field(default_factory=list)
    dates: Many[EventDate] = Field(default_factory=list)
    format: Format | None = None
    access: Access | None = None
    type: DocumentType | None = None
    relations: Many[Relation] = Field(default_factory=list)
    recipients: Many[Recipient] = Field(default_factory=list)
    groupings: Many[Grouping] = Field(default_factory=list)
    qualification: Qualification | None = None
    languages: Many[Language] = Field(default_factory=list)
    description: Text = ""
    rights: Many[RequiredLine] = Field(default_factory=list)
    locations: Many[Location] = Field(default_factory=list)
    status: Status | None = None
    subjects: Subjects = Field(default_factory=Subjects)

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
