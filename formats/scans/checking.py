"""What is wrong with a record: faults, for which a delivery goes back, and warnings."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from formats.dates import first_day, last_day
from formats.i18n import gettext as _
from formats.scans.elements import ELEMENTS, Format, elements_of
from formats.scans.values import Record, fault_of, is_date

WARNINGS = frozenset(
    {"missing_recommended", "other_format", "language_code", "history_action", "date_order", "written"}
)
HISTORY_ACTIONS = frozenset(
    """converted copied created scanned cropped edited filtered formatted version_updated printed published
    managed produced resized saved""".split()  # noqa: SIM905
)
_OTHER_MEDIA_TYPES = {"image/x.djvu": "image/vnd.djvu", "image/x-djvu": "image/vnd.djvu"}


@dataclass(frozen=True)
class Finding:
    rule: str
    # By the file's format's own name for it; blank for the file as a whole.
    element: str
    message: str

    @property
    def is_fault(self) -> bool:
        return self.rule not in WARNINGS

    def __str__(self) -> str:
        return f"{self.element}: {self.message}" if self.element else self.message


def _doubts(format: Format, sound: Record) -> Iterator[tuple[str, str, str]]:
    stated = sound.get("Format", format.media_type).lower()
    if _OTHER_MEDIA_TYPES.get(stated, stated) != format.media_type:
        yield "other_format", "Format", _("The file is really %(type)s.") % {"type": format.media_type}
    if not all(re.fullmatch("[A-Za-z]{3}", code) for code in sound.get("Language", [])):
        yield "language_code", "Language", _("A three-letter code is recommended, such as pol.")
    if not re.fullmatch("[A-Za-z]{2}", sound.get("Language.62", "pl")):
        yield "language_code", "Language.62", _("A two-letter code is recommended, such as pl.")
    if unknown := [name for name in sound.get("History.Action", []) if name and name not in HISTORY_ACTIONS]:
        message = _("“%(value)s” is not one of the defined actions, such as scanned or cropped.")
        yield "history_action", "History.Action", message % {"value": unknown[0][:60]}
    described, modified = sound.get("MetadataDate", ""), sound.get("ModifyDate", "")
    if is_date(described) and is_date(modified) and last_day(described) < first_day(modified):
        yield "date_order", "MetadataDate", _("It is earlier than the last change of the file.")


def check_record(format: Format, record: Record) -> list[Finding]:
    """Faults first."""
    found, sound = [], {}
    was_converted = format is Format.JPEG and "converted" in record.get("History.Action", [])
    for element in elements_of(format):
        if element.name in record:
            if fault := fault_of(element, record[element.name]):
                found.append((fault[0], element.name, fault[1]))
            else:
                sound[element.name] = record[element.name]
        elif element.need == "obligatory":
            found.append(("missing_obligatory", element.name, _("This obligatory element is missing.")))
        # A JPEG made from another file has no scanner.
        elif element.need == "recommended" and not (was_converted and element.name in ("Make", "Model")):
            found.append(("missing_recommended", element.name, _("This recommended element is missing.")))
    found += _doubts(format, sound)
    findings = [Finding(rule, ELEMENTS[name].name_in(format), message) for rule, name, message in found]
    return sorted(findings, key=lambda finding: not finding.is_fault)


def image_number(record: Record) -> int | None:
    number = record.get("ImageNumber")
    return number if number is not None and not fault_of(ELEMENTS["ImageNumber"], number) else None


def duplicate(number: int, other: str) -> Finding:
    message = _("The number %(number)s is also in %(file)s.") % {"number": number, "file": other}
    return Finding("duplicate_number", "ImageNumber", message)


def summary(findings: list[Finding]) -> list[str]:
    """A line for each finding, and one for all the missing recommended elements."""
    lines = [str(finding) for finding in findings if finding.rule != "missing_recommended"]
    if missing := [finding.element for finding in findings if finding.rule == "missing_recommended"]:
        lines.append(_("Recommended elements that are missing: %(names)s.") % {"names": ", ".join(missing)})
    return lines
