"""The kinds of value that metadata holds. Each cleans itself, so that what is held can be written."""

from typing import Annotated, Literal, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from formats.dates import parse_vague_date
from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.metadata import codes
from formats.text import multi_line, single_line

MAX_LINE = 2_000
MAX_TEXT = 20_000
MAX_ITEMS = 2_000
MAX_PARTY_ITEMS = 50


def _within(text: str, limit: int) -> str:
    # Composing makes a few characters longer, so the limit is checked again after cleaning.
    if len(text) > limit:
        raise FormatError(_("This text is longer than %(limit)s characters.") % {"limit": limit})
    return text


def _line(text: str) -> str:
    return _within(single_line(text), MAX_LINE)


def _text(text: str) -> str:
    return _within(multi_line(text), MAX_TEXT)


def _required(text: str) -> str:
    if cleaned := _line(text):
        return cleaned
    raise FormatError(_("This value cannot be blank."))


Line = Annotated[str, Field(max_length=MAX_LINE), AfterValidator(_line)]
RequiredLine = Annotated[str, Field(max_length=MAX_LINE), AfterValidator(_required)]
Text = Annotated[str, Field(max_length=MAX_TEXT), AfterValidator(_text)]
VagueDate = Annotated[str, AfterValidator(parse_vague_date)]
Country = Annotated[RequiredLine, AfterValidator(codes.country_code)]
LanguageCode = Annotated[Line, AfterValidator(codes.language_code)]
MediaType = Annotated[RequiredLine, AfterValidator(codes.media_type)]
CreatorRole = Annotated[RequiredLine, AfterValidator(codes.creator_role)]
RelationType = Annotated[RequiredLine, AfterValidator(codes.relation_type)]

_Item = TypeVar("_Item")
Many = Annotated[list[_Item], Field(max_length=MAX_ITEMS)]
Few = Annotated[list[_Item], Field(max_length=MAX_PARTY_ITEMS)]

DateType = Literal[
    "dostepnyPo", "opublikowany", "stworzony", "uzyskany", "otrzymany", "wyslany", "zaakceptowany",
    "zatwierdzony", "zmodyfikowany", "daty skrajne",
]  # fmt: skip
AccessLevel = Literal["wszystko", "metadane", "niedostepne"]
RecipientRole = Literal["glowny", "do wiadomosci"]
DcmiType = Literal[
    "Collection", "Dataset", "Event", "Image", "InteractiveResource", "MovingImage", "PhysicalObject",
    "Service", "Software", "Sound", "StillImage", "Text",
]  # fmt: skip


class Element(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")
