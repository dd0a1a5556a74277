"""The kinds of value that metadata holds. Each cleans itself, so that what is held can be written."""

from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from formats.dates import parse_vague_date
from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.text import multi_line, single_line

MAX_LINE = 2_000
MAX_TEXT = 20_000


def _required(text: str) -> str:
    if cleaned := single_line(text):
        return cleaned
    raise FormatError(_("This value cannot be blank."))


Line = Annotated[str, Field(max_length=MAX_LINE), AfterValidator(single_line)]
RequiredLine = Annotated[str, Field(max_length=MAX_LINE), AfterValidator(_required)]
Text = Annotated[str, Field(max_length=MAX_TEXT), AfterValidator(multi_line)]
VagueDate = Annotated[str, AfterValidator(parse_vague_date)]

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
