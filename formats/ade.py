"""The spis zdawczo-odbiorczy and the wniosek, as the XML that the state archives' system (ADE) takes."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from typing import IO

from lxml import etree

from formats.dates import first_day, last_day, local_day, parse_vague_date
from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.metadata.model import NAMESPACE
from formats.metadata.writing import DECLARATION, escape
from formats.safe_xml import XmlError, parse_xml
from formats.text import single_line

MAX_SPIS_BYTES = 100_000_000
MAX_SPIS_TAGS = 4_000_000
_MAX_INT = 2**31 - 1


@dataclass(frozen=True)
class SpisRow:
    """One case (poz. 1518 § 17 ust. 4). `heading` is the hasło klasyfikacyjne; a date may be a vague one."""

    sign: str
    heading: str
    title: str
    opened_on: date | str
    closed_on: date | str
    documents: int
    notes: str = ""


def _elements(**values: object) -> str:
    return "".join(f"<{name}>{escape(single_line(str(value)))}</{name}>" for name, value in values.items())


def _day(value: date | str, *, last: bool = False) -> date:
    if isinstance(value, str):
        return (last_day if last else first_day)(parse_vague_date(value))
    return local_day(value)


def write_spis(out: IO[bytes], rows: Iterable[SpisRow]) -> int:
    """Number the rows from 1 and write them as they come. Returns how many there were."""
    number = 0
    for number, row in enumerate(rows, 1):
        if number == 1:
            out.write(f'{DECLARATION}<SpisZdawczoOdbiorczy xmlns="{NAMESPACE}">\n'.encode())
        content = _elements(
            LiczbaPorzadkowa=number,
            ZnakSprawy=row.sign,
            HasloKlasyfikacyjne=row.heading,
            TytulSprawy=row.title,
            DataWszczecia=_day(row.opened_on),
            DataZakonczenia=_day(row.closed_on, last=True),
            LiczbaDokumentow=row.documents,
        )
        out.write(f"<Sprawa>{content}{row.notes and _elements(Uwagi=row.notes)}</Sprawa>\n".encode())
    if not number:
        raise FormatError(_("A spis must list at least one case."))
    out.write(b"</SpisZdawczoOdbiorczy>\n")
    return number


def write_wniosek(
    out: IO[bytes],
    *,
    sign: str,
    prepared_at: datetime,
    spis_date: date,
    earliest: date | str,
    latest: date | str,
    cases: int,
    documents: int,
    description: str = "",
    parent_id: int | None = None,
) -> None:
    """`sign` is the sender's own znak sprawy; `parent_id` is the archive's number of an earlier wniosek."""
    if not (0 <= cases <= _MAX_INT and 0 <= documents <= _MAX_INT):
        raise ValueError("a count is out of range")
    head = _elements(
        **({} if parent_id is None else {"id_rodzica": parent_id}),
        znak_sprawy_wysylajacego=sign,
        typ="ORGANIZED",
        data_przygotowania=prepared_at.isoformat(timespec="seconds"),
    )
    details = _elements(
        **({"opis": description} if description else {}),
        data_utworzenia=_day(spis_date),
        najwczesniejsza_data_w_spisie=_day(earliest),
        najpozniejsza_data_w_spisie=_day(latest, last=True),
        ilosc_materialow=documents,
        ilosc_pozycji=cases,
    )
    body = f"{head}\n<szczegoly_spisu_zo>{details}</szczegoly_spisu_zo>"
    out.write(f"{DECLARATION}<wniosek>\n{body}\n</wniosek>\n".encode())


def _row(element: etree._Element) -> SpisRow:
    cells = {etree.QName(cell).localname: single_line(cell.text or "") for cell in element.iterfind("{*}*")}
    for name in ("ZnakSprawy", "DataWszczecia", "DataZakonczenia", "LiczbaDokumentow"):
        if not cells.get(name):
            raise FormatError(_("The obligatory element “%(name)s” is missing.") % {"name": name})
    count = cells["LiczbaDokumentow"].removeprefix("+")
    if not count.isdecimal() or len(count) > len(str(_MAX_INT)):
        raise FormatError(_("“%(text)s” is not a number of documents.") % {"text": count[:40]})
    opened, closed = (
        cells[name][:10] if cells[name][10:11] in ("Z", "+", "-") else cells[name]  # A day with a time zone.
        for name in ("DataWszczecia", "DataZakonczenia")
    )
    return SpisRow(
        sign=cells["ZnakSprawy"],
        heading=cells.get("HasloKlasyfikacyjne", ""),
        title=cells.get("TytulSprawy", ""),
        opened_on=_day(opened),
        closed_on=_day(closed, last=True),
        documents=int(count),
        notes=cells.get("Uwagi", ""),
    )


def read_spis(data: bytes, *, name: str = "") -> list[SpisRow]:
    root = parse_xml(data, name=name, max_bytes=MAX_SPIS_BYTES, max_tags=MAX_SPIS_TAGS)
    if etree.QName(root).localname != "SpisZdawczoOdbiorczy":
        raise XmlError(_("This is not a spis: its root element is not “SpisZdawczoOdbiorczy”."), name)
    rows = []
    for element in root.iterfind("{*}Sprawa"):
        try:
            rows.append(_row(element))
        except FormatError as error:
            raise XmlError(str(error), name, element.sourceline) from None
    return rows
