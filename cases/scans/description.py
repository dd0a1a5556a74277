"""What a scan's record says of its document."""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from formats.dates import first_day, parse_vague_date
from formats.errors import FormatError
from formats.metadata.codes import is_listed_language, language_code
from formats.metadata.model import (
    Creator,
    EventDate,
    Identifier,
    Language,
    Metadata,
    OtherSubject,
    Subjects,
    Title,
)
from formats.metadata.parties import Institution, Person
from formats.metadata.values import MAX_ITEMS, MAX_LINE, MAX_TEXT
from formats.scans.elements import ELEMENTS, Format
from formats.scans.files import Scan
from formats.scans.values import DEFAULT_LANGUAGE, Record, items_of, main_text
from formats.text import single_line
from office import clock

MAX_TAKEN = 100
# No word processor writes these, while any gives a PDF a "title" and its user's login as the "creator".
_OF_DIGITISATION = {"ImageNumber", "PageName", "DocumentName", "FileNameAsDelivered", "Source", "ProjectName"}
_OF_THE_WORK = {"Title", "Creator", "Description"}
_IDENTIFIERS = {
    "Identifier": "identyfikator obiektu cyfrowego",
    "Source": "sygnatura oryginału",
    "ImageNumber": "ImageNumber",
    "Isbn": "ISBN",
    "Issn": "ISSN",
}
_OTHER_SUBJECTS = {
    "Contributor": "współtwórca",
    "Publisher": "wydawca",
    "Type": "rodzaj oryginału",
    "Relation": "powiązanie",
    "ProjectName": "projekt digitalizacji",
}
_PERSON = re.compile(r"([^\s,]+), ([^,]+)")
_YEAR = re.compile(r"(?<![0-9])[12][0-9]{3}(?![0-9])")


def is_described(scan: Scan) -> bool:
    telling = _OF_DIGITISATION if scan.format is Format.PDF else _OF_DIGITISATION | _OF_THE_WORK
    return not telling.isdisjoint(scan.record)


def searchable_text(records: Iterable[Record]) -> str:
    values = (item for record in records for name in ELEMENTS for item in items_of(record.get(name, [])))
    return "\n".join(dict.fromkeys(str(item) for item in values if not isinstance(item, bool)))


def _line(value: object) -> str:
    return single_line(str(value))[:MAX_LINE]


def _lines(record: Record, *names: str) -> list[str]:
    values = (record.get(name, []) for name in names)
    items = (item for value in values for item in (value if isinstance(value, list) else [main_text(value)]))
    return list(dict.fromkeys(filter(None, map(_line, items))))[:MAX_TAKEN]


def _creator(name: str) -> Creator:
    """Catalogues write a person as “Surname, First name”."""
    match = _PERSON.fullmatch(name)
    return Creator(party=Person(surname=match[1], first_name=match[2]) if match else Institution(name=name))


def _day(text: str) -> str:
    """Of a free text such as [ca 1809], its latest year: an earlier one could shorten the retention."""
    for candidate in (text, max(_YEAR.findall(text), default="")):
        with suppress(FormatError):
            day = parse_vague_date(candidate)
            return day if first_day(day) <= clock.today() else ""
    return ""


def _language(text: str) -> Language:
    return Language(code=text) if is_listed_language(language_code(text)) else Language(name=text)


def _offered(record: Record) -> dict[str, Any]:
    title = next(iter(_lines(record, "Title", "ImageDescription")), "")
    in_languages = record["Title"] if isinstance(record.get("Title"), dict) else {}
    other_titles = [
        Title(text=_line(text), language=_language(_line(code)).code)
        for code, text in list(in_languages.items())[:MAX_TAKEN]
        if code != DEFAULT_LANGUAGE and _line(text) not in (title, "")
    ]
    return {
        "title": Title(text=title) if title else None,
        "alternative_titles": other_titles + [Title(text=text) for text in _lines(record, "AlternateTitle")],
        "creators": [_creator(name) for name in _lines(record, "Creator")],
        "description": main_text(record.get("Description", ""))[:MAX_TEXT].strip(),
        "languages": [_language(text) for text in _lines(record, "Language")],
        "rights": _lines(record, "Rights", "Copyright", "WebStatement"),
    }


def _subjects(record: Record) -> Subjects:
    other = [(key, text) for name, key in _OTHER_SUBJECTS.items() for text in _lines(record, name)]
    other += [("data oryginału", text) for text in _lines(record, "Date") if _day(text) != text]
    return Subjects(
        topics=_lines(record, "Subject", "XPSubject", "XPKeywords"),
        places=_lines(record, "Coverage"),
        other=[OtherSubject(key=key, value=text) for key, text in other],
    )


def completed(typed: Metadata, record: Record) -> Metadata:
    """`typed`, with its empty elements taken from the record. Nothing that it holds is changed."""
    update = {name: value for name, value in _offered(record).items() if not getattr(typed, name)}
    gaps = {name: value for name, value in _subjects(record) if not getattr(typed.subjects, name)}
    update["subjects"] = typed.subjects.model_copy(update=gaps)
    day = max(filter(None, map(_day, _lines(record, "Date"))), key=first_day, default="")
    if day and not typed.date_of("stworzony") and len(typed.dates) < MAX_ITEMS:
        update["dates"] = [EventDate(type="stworzony", on=day), *typed.dates]
    given = {identifier.type for identifier in typed.identifiers}
    further = [
        Identifier(type=kind, value=text)
        for name, kind in _IDENTIFIERS.items()
        for text in _lines(record, name)[:1]
        if kind not in given
    ]
    update["identifiers"] = (typed.identifiers + further)[:MAX_ITEMS]
    return typed.model_copy(update=update)
