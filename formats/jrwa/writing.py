from collections.abc import Iterable
from typing import BinaryIO, Literal

from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.jrwa.model import ClassEntry
from formats.jrwa.structured import XML_FIELDS
from formats.tables import write_csv, write_xlsx
from formats.text import single_line

# The headers are part of the format, so they are Polish in every language.
_CSV_HEADER = ("symbol", "haslo", "kategoria", "kategoria_inna", "uwagi", "papierowa")
_XLSX_HEADER = (
    "Symbol",
    "Hasło klasyfikacyjne",
    "Kategoria archiwalna",
    "Kategoria w innych komórkach",
    "Uwagi",
    "Prowadzona papierowo",
)


def write_jrwa(out: BinaryIO, classes: Iterable[ClassEntry], format: Literal["csv", "xlsx", "xml"]) -> None:
    """ADE's XML has no place for notes or for the mark of paper; CSV and XLSX keep everything."""
    rows = (
        (c.symbol, c.heading, c.category, c.other_category, c.notes, "tak" if c.kept_on_paper else "")
        for c in classes
    )
    if format == "csv":
        write_csv(out, _CSV_HEADER, rows)
    elif format == "xlsx":
        write_xlsx(out, _XLSX_HEADER, rows, title="Jednolity rzeczowy wykaz akt")
    elif format == "xml":
        _write_xml(out, rows)
    else:
        raise ValueError(format)


def _write_xml(out: BinaryIO, rows: Iterable[tuple[str, ...]]) -> None:
    from lxml import etree

    from formats.metadata.model import NAMESPACE

    root = etree.Element(f"{{{NAMESPACE}}}wykaz", nsmap={None: NAMESPACE})
    for row in rows:
        element = etree.SubElement(root, f"{{{NAMESPACE}}}akta")
        for field, value in zip(XML_FIELDS, row, strict=False):
            if value or not field.startswith("kategoria"):
                etree.SubElement(element, f"{{{NAMESPACE}}}{field}").text = single_line(value)
    if len(root) == 0:
        raise FormatError(_("A JRWA without classes cannot be saved as XML."))
    out.write(etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True))
