"""The metadata schemas, built from one definition that states how the versions differ."""

import re
import threading
from dataclasses import dataclass
from functools import cache
from typing import get_args

from lxml import etree

from formats.metadata import codes
from formats.metadata.model import NAMESPACE
from formats.metadata.values import AccessLevel, DateType, DcmiType, RecipientRole
from formats.safe_xml import XmlError, parse_xml

VERSIONS = ("2006", "1.6", "1.7")
COMMON = "common"
"""What is valid under every version at once."""

# `name` is any text and `name:Type` is typed; `?`, `*` and `+` count as in a regular expression.
_SEQUENCES = {
    "Dokument": """odbiorca:Odbiorca* data:Data+ dostep:Dostep format:Format grupowanie:Grupowanie*
        identyfikator:Identyfikator+ jezyk:Jezyk* {location} opis? uprawnienia* kwalifikacja:Kwalifikacja?
        relacja:Relacja* status:Status? tematyka:Tematyka? tworca:Tworca+ typ:Typ tytul:Tytul""",
    "Odbiorca": "podmiot:Podmiot rodzaj:RodzajOdbiorcy",
    "Dostep": "dostepnosc:Dostepnosc uwagi? data:DataDostepu?",
    "Format": "typ:Tekst specyfikacja? wielkosc:Wielkosc?",
    "Grupowanie": "typ:Tekst kod:Tekst opis:Tekst",
    "Identyfikator": "typ:Tekst wartosc:Tekst podmiot:Podmiot?",
    "Lokalizacja": "typ podmiot:Podmiot? adres?",
    "Kwalifikacja": "kategoria:Tekst data:{qualified_on} podmiot:Podmiot{qualifier}",
    "Relacja": "identyfikator:Identyfikator typ:Tekst",
    "Status": "rodzaj:Tekst wersja:Tekst opis?",
    "Tematyka": "przedmiot* osoby* miejsce* czas:Okres* odbiorcy* inne:Inne*",
    "Okres": "od:Czas? do:Czas?",
    "Inne": "klucz:Tekst wartosc:Tekst",
    "Tworca": "funkcja:Tekst podmiot:Podmiot",
    "Typ": "kategoria:Kategoria rodzaj?",
    "Tytul": "oryginalny:TekstTytulu{titles} alternatywny:TekstTytulu*",
    "Osoba": "id:Wpis* nazwisko:Tekst imie? adres:Adres{more} kontakt:Wpis*",
    "Instytucja": "id:Wpis{more} nazwa:Tekst adres:Adres{more} kontakt:Wpis{more} jednostka:Jednostka?",
    "Jednostka": """nazwa:Tekst adres:Adres{more} kontakt:Wpis{more} poziom? jednostka:Jednostka?
        pracownik:Pracownik?""",
    "Pracownik": "id:Wpis{more} nazwisko:Tekst imie? kontakt:Wpis* funkcja?",
    "Adres": "kod? poczta? miejscowosc:Tekst ulica? budynek? lokal? skrytkapocztowa? uwagi? kraj:Kraj",
}
# One line that is not blank, in a form that needs no backtracking.
_NOT_BLANK = r'<xs:pattern value="[ \t]*[^ \t\n\r][^\n\r]*"/>'
_2006 = {
    "location": "lokalizacja:Lokalizacja*",
    "qualified_on": "Dzien",
    "qualifier": "",
    "titles": "",
    "more": "?",
    "text": "",
}
_DIFFERENCES = {
    "2006": {},
    "1.6": {"qualified_on": "Czas"},
    "1.7": {
        "qualified_on": "Czas",
        "location": "",
        "qualifier": "?",
        "titles": "+",
        "more": "*",
        "text": _NOT_BLANK,
    },
    COMMON: {"location": "", "text": _NOT_BLANK},
}
_COUNTS = {
    "": "",
    "?": ' minOccurs="0"',
    "*": ' minOccurs="0" maxOccurs="unbounded"',
    "+": ' maxOccurs="unbounded"',
}

_compiled = threading.local()
_compiling = threading.Lock()


@dataclass(frozen=True)
class SchemaFault:
    line: int | None
    message: str

    def __str__(self) -> str:
        return self.message


def _elements(definition: str) -> str:
    return "".join(
        f'<xs:element name="{name}" type="{kind or "xs:string"}"{_COUNTS[count]}'
        + (' default="PL"/>' if kind == "Kraj" else "/>")
        for name, kind, count in re.findall(r"(\w+):?(\w*)([?*+]?)", definition)
    )


def _sequence(content: str) -> str:
    return f"<xs:sequence>{content}</xs:sequence>"


def _text_with(attribute: str, kind: str, use: str, base: str = "Tekst") -> str:
    return (
        f'<xs:simpleContent><xs:extension base="{base}">'
        f'<xs:attribute name="{attribute}" type="{kind}" use="{use}"/></xs:extension></xs:simpleContent>'
    )


def _restriction(facets: str, base: str = "xs:string") -> str:
    return f'<xs:restriction base="{base}">{facets}</xs:restriction>'


def _one_of(values: tuple[str, ...], base: str = "xs:string") -> str:
    return _restriction("".join(f'<xs:enumeration value="{value}"/>' for value in values), base)


def _codes(usual: str, listed: frozenset[str]) -> str:
    """libxml2 searches a list from its start."""
    return _one_of((usual, *sorted(listed - {usual})), "xs:token")


@cache
def schema_text(version: str) -> str:
    """The XSD of one of `VERSIONS`, or of `COMMON`."""
    rules = _2006 | _DIFFERENCES[version]
    time, period = _elements("czas:Czas"), _sequence(_elements("od:Czas do:Czas"))
    complex_types = {name: _sequence(_elements(text.format(**rules))) for name, text in _SEQUENCES.items()}
    complex_types |= {
        "Data": _sequence(f"{_elements('typ:TypDaty')}<xs:choice>{time}{period}</xs:choice>"),
        "DataDostepu": _sequence(f'<xs:element name="typ" type="TypDaty" fixed="dostepnyPo"/>{time}'),
        "Podmiot": f"<xs:choice>{_elements('osoba:Osoba instytucja:Instytucja')}</xs:choice>",
        "Wpis": _text_with("typ", "xs:string", "required"),
        "Wielkosc": _text_with("jednostka", "xs:string", "required"),
        "Jezyk": _text_with("kod", "KodJezyka", "required", base="xs:string"),
        "TekstTytulu": _text_with("jezyk", "KodJezyka", "optional"),
    }
    simple_types = {
        "Tekst": _restriction(rules["text"]),
        "Dzien": _restriction("", "xs:date"),
        "Czas": '<xs:union memberTypes="xs:date xs:dateTime xs:gYear xs:gYearMonth"/>',
        "TypDaty": _one_of(get_args(DateType)),
        "Dostepnosc": _one_of(get_args(AccessLevel)),
        "RodzajOdbiorcy": _one_of(get_args(RecipientRole)),
        "Kategoria": _one_of(get_args(DcmiType)),
        "Kraj": _codes("PL", codes.countries()),
        "JezykZListy": _codes("pol", codes.languages()),
        "JezykLokalny": _restriction(f'<xs:pattern value="{codes.LOCAL_LANGUAGE.pattern}"/>', "xs:token"),
        "KodJezyka": '<xs:union memberTypes="JezykZListy JezykLokalny"/>',
    }
    return "\n".join(
        [
            f'<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns="{NAMESPACE}"',
            f' targetNamespace="{NAMESPACE}" elementFormDefault="qualified">',
            _elements("dokument:Dokument"),
            *(f'<xs:complexType name="{n}">{body}</xs:complexType>' for n, body in complex_types.items()),
            *(f'<xs:simpleType name="{n}">{body}</xs:simpleType>' for n, body in simple_types.items()),
            "</xs:schema>",
        ]
    )


def schema(version: str = COMMON) -> etree.XMLSchema:
    """Each thread has its own, since a schema keeps the errors of its last run."""
    compiled = vars(_compiled)
    if version not in compiled:
        with _compiling:
            compiled[version] = etree.XMLSchema(etree.fromstring(schema_text(version)))
    return compiled[version]


def schema_faults(xml: bytes | etree._Element, version: str = COMMON) -> list[SchemaFault]:
    """Empty when the XML is valid: by default, under every version at once. Safe in threads."""
    try:
        root = parse_xml(xml) if isinstance(xml, bytes) else xml
    except XmlError as error:
        return [SchemaFault(error.line, error.reason)]
    judge = schema(version)
    if judge.validate(root):
        return []
    return [SchemaFault(e.line, e.message.replace(f"{{{NAMESPACE}}}", "")) for e in judge.error_log]
