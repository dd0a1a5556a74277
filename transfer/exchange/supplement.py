"""What the metadata standard has no element for. It travels in `tematyka/inne`, under keys `ndap-rm:NAME`."""

import textwrap
from collections.abc import Collection, Mapping

from formats.metadata.model import Metadata, OtherSubject
from formats.metadata.values import MAX_LINE
from formats.text import single_line

PREFIX = "ndap-rm:"

# Columns of a case. The day of an ekspertyza is not among them: a package must not allow a destruction.
CASE_COLUMNS = (
    "kind", "medium", "remarks", "unit_symbol", "unit_name", "class_symbol", "class_heading", "clerk_name", "year",
    "number", "opened_on", "closed_on", "is_restricted", "trigger_on", "transfer_term", "transfer_exempt",
    "archived_on", "dates_as_typed", "volumes", "shelf_mark", "location", "transferred_on", "transferred_to",
    "is_with_successor",
)  # fmt: skip
CASE_FACTS = (*CASE_COLUMNS, "sign", "is_open", "is_held", "is_undecided", "is_stand_in")
# The event from which the case's retention counts, while it has not happened.
AWAITED_EVENT = "awaited_event"
DOCUMENT_FACTS = ("direction", "parent", "stand_ins", "format")

# A package has no place for a document without a case, or without a file.
NO_CASE = "Dokumenty poza sprawami"
NO_FILE_NAME = "brak-pliku.txt"
NO_FILE = b"System przechowuje tylko metadane tego dokumentu.\n"
NO_SIGN = "-"


def _with_other(metadata: Metadata, other: list[OtherSubject]) -> Metadata:
    return metadata.model_copy(update={"subjects": metadata.subjects.model_copy(update={"other": other})})


def attach(metadata: Metadata, facts: Mapping[str, object]) -> Metadata:
    """An empty fact is left out, and each line of a text is an entry of its own."""
    keys = {PREFIX + name for name in facts}
    other = [entry for entry in metadata.subjects.other if entry.key not in keys]
    for name, value in facts.items():
        if value is not None and value is not False:
            for line in filter(None, map(single_line, str(value).splitlines())):
                parts = textwrap.wrap(line, MAX_LINE) if len(line) > MAX_LINE else [line]
                other += [OtherSubject(key=PREFIX + name, value=part) for part in parts]
    return _with_other(metadata, other)


def detach(metadata: Metadata, names: Collection[str]) -> tuple[Metadata, dict[str, str]]:
    """The reverse of `attach`, for the facts of these names."""
    lines: dict[str, list[str]] = {}
    other = []
    for entry in metadata.subjects.other:
        if entry.key.startswith(PREFIX) and (name := entry.key.removeprefix(PREFIX)) in names:
            lines.setdefault(name, []).append(entry.value)
        else:
            other.append(entry)
    facts = {name: "\n".join(values) for name, values in lines.items()}
    return _with_other(metadata, other) if facts else metadata, facts
