"""Which template a letter was written on."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Protocol, TypeVar

from lxml import etree

from formats.letters.addresses import canonical
from formats.safe_xml import parse_xml

_XMLDSIG = "{http://www.w3.org/2000/09/xmldsig#}"


@dataclass(frozen=True)
class TemplateReference:
    """What a letter says about its template. Either part may be empty."""

    namespace: str
    stylesheet_address: str

    def __str__(self) -> str:
        return self.namespace or self.stylesheet_address


class Template(Protocol):
    """A `Bundle`, or a stored record of one."""

    @property
    def namespace(self) -> str: ...

    @property
    def stylesheet_address(self) -> str: ...


AnyTemplate = TypeVar("AnyTemplate", bound=Template)


def letter_root(letter: bytes) -> etree._Element:
    """The letter itself, also where a signature envelops it."""
    root = parse_xml(letter)
    if etree.QName(root).localname in ("Signature", "Signatures"):
        for content in root.iterfind(f".//{_XMLDSIG}Object/*"):
            if not str(content.tag).startswith((_XMLDSIG, "{http://uri.etsi.org/")):
                return content
    return root


def recognise_letter(letter: bytes) -> TemplateReference:
    root = letter_root(letter)
    addresses = [
        instruction.get("href") or ""
        for instruction in root.xpath("preceding::processing-instruction('xml-stylesheet')")
        if "css" not in (instruction.get("type") or "")
    ]
    return TemplateReference(etree.QName(root).namespace or "", canonical(addresses[0]) if addresses else "")


def match_template(reference: TemplateReference, templates: Iterable[AnyTemplate]) -> AnyTemplate | None:
    """The namespace decides, so that a letter cannot dress itself in another template's stylesheet."""

    def same_stylesheet(template: AnyTemplate) -> bool:
        return bool(reference.stylesheet_address) and (
            canonical(template.stylesheet_address) == canonical(reference.stylesheet_address)
        )

    fitting = [
        template
        for template in templates
        if canonical(template.namespace) == canonical(reference.namespace)
        and (reference.namespace or same_stylesheet(template))
    ]
    return max(fitting, key=same_stylesheet, default=None)
