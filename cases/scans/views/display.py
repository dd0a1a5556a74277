"""A record and its findings, on pages and in the API."""

from itertools import zip_longest
from typing import Any, Literal

from django.http import HttpRequest
from django.utils.translation import gettext as _
from rest_framework import serializers

from cases.scans.models import Reading
from formats.dates import display_date
from formats.scans.checking import Finding, summary
from formats.scans.elements import SECTIONS, Element, Format
from formats.scans.values import DEFAULT_LANGUAGE, is_date, main_text
from office.web.display import as_text
from office.web.fragments import fact_list, fragment

READING_FIELDS = ["format", "page_count", "image_number", "record", "findings"]


class ScanFindingSerializer(serializers.Serializer[Any]):
    rule = serializers.CharField()
    element = serializers.CharField()
    message = serializers.CharField()
    level = serializers.SerializerMethodField()

    def get_level(self, finding: Finding) -> Literal["fault", "warning"]:
        return "fault" if finding.is_fault else "warning"


class ReadingSerializer(serializers.ModelSerializer[Any]):
    record = serializers.DictField(help_text="Keyed by the elements' TIFF names.")
    page_count = serializers.IntegerField(source="pages", allow_null=True)
    findings = ScanFindingSerializer(many=True)


def title_of(reading: Reading) -> str:
    return main_text(reading.record.get("Title", ""))[:200]


def _shown(element: Element, value: Any) -> str:
    if isinstance(value, dict):
        lines = [text if code == DEFAULT_LANGUAGE else f"[{code}] {text}" for code, text in value.items()]
        return "\n".join(sorted(lines, key=lambda line: line != value.get(DEFAULT_LANGUAGE)))
    if isinstance(value, list):
        return "\n".join(_shown(element, item) or "—" for item in value)
    is_dated = element.kind in ("date", "moment") and is_date(value)
    return display_date(value) if is_dated else as_text(value)


def _section(request: HttpRequest, reading: Reading, elements: list[Element]) -> dict[str, Any]:
    format = Format(reading.format)
    if elements[0].name.startswith("History."):
        columns = [[_shown(element, item) for item in reading.record[element.name]] for element in elements]
        return {
            "heads": [element.label for element in elements],
            "rows": list(zip_longest(*columns, fillvalue="")),
        }
    facts = [
        (f"{element.label} ({element.name_in(format)})", _shown(element, reading.record[element.name]))
        for element in elements
    ]
    return {"facts": fact_list(request, facts)}


def record_panel(
    request: HttpRequest, reading: Reading, *, is_brief: bool = False, copy_url: str = ""
) -> str:
    """With `is_brief`, all but the first section waits behind a fold."""
    sections = [
        {"title": _(title), **_section(request, reading, present)}
        for title, elements in SECTIONS.items()
        if (present := [element for element in elements if element.name in reading.record])
    ]
    result = reading.result()
    context = {
        "reading": reading,
        "faults": summary(result.faults),
        "warnings": summary(result.warnings),
        "shown": sections[:1] if is_brief else sections,
        "folded": sections[1:] if is_brief else [],
        "copy_url": copy_url,
    }
    return fragment(request, "scans/record.html", context)
