"""Check metadata that arrives as JSON, and name each problem in the user's language."""

from typing import TYPE_CHECKING

from pydantic import ValidationError

from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.metadata.model import Metadata

if TYPE_CHECKING:
    from pydantic_core import ErrorDetails

MAX_METADATA_CHARACTERS = 1_000_000
MAX_PROBLEMS = 100
_PROBLEMS_IN_MESSAGE = 10


class MetadataError(FormatError):
    """`problems` holds a dotted path, such as `creators.0.party.name`, and a message for each."""

    def __init__(self, problems: list[tuple[str, str]]) -> None:
        super().__init__(problems)
        self.problems = problems

    def __str__(self) -> str:
        shown = self.problems[:_PROBLEMS_IN_MESSAGE]
        return " ".join(f"{path}: {message}" if path else message for path, message in shown)


def _message(error: "ErrorDetails") -> str:
    context = error.get("ctx", {})
    match error["type"]:
        case "value_error":
            return str(context["error"])
        case "missing":
            return _("This value is required.")
        case "extra_forbidden":
            return _("The metadata has no such element.")
        case "string_too_long":
            return _("This text is longer than %(limit)s characters.") % {"limit": context["max_length"]}
        case "too_long":
            return _("This list has more than %(limit)s items.") % {"limit": context["max_length"]}
        case "literal_error":
            return _("Use one of: %(values)s.") % {"values": context["expected"].replace(" or ", ", ")}
        case "union_tag_invalid" | "union_tag_not_found":
            return _("Give the party's “kind”: person or institution.")
        case "list_type":
            return _("A list is expected here.")
        case "string_type" | "string_unicode":
            return _("Text is expected here.")
        case kind if kind.startswith("date"):
            return _("Write the date as YYYY-MM-DD.")
    return _("An object with named elements is expected here.")


def _path(error: "ErrorDetails") -> str:
    """pydantic names the party's kind as a step of its own, which the input does not have."""
    steps = [str(step)[:60] for step in error["loc"]]
    return ".".join(step for before, step in zip(["", *steps], steps, strict=False) if before != "party")


def load_metadata(data: object) -> Metadata:
    """The result may be incomplete: see `Metadata.missing`."""
    try:
        metadata = Metadata.model_validate(data)
    except ValidationError as error:
        details = error.errors(include_url=False, include_input=False)[:MAX_PROBLEMS]
        raise MetadataError([(_path(detail), _message(detail)) for detail in details]) from None
    if len(metadata.model_dump_json()) > MAX_METADATA_CHARACTERS:
        message = _("The metadata is longer than %(limit)s characters in all.")
        raise MetadataError([("", message % {"limit": MAX_METADATA_CHARACTERS})])
    return metadata
