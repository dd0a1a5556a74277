"""Turn the tree of a metadata file into the model's fields, noting each mend."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date
from functools import partial
from typing import Any, TypeVar, get_args

from formats.dates import first_day, parse_vague_date
from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.i18n import language
from formats.metadata import codes
from formats.metadata.labels import dcmi_types
from formats.metadata.parties import Party
from formats.metadata.tree import ROOT, Node
from formats.metadata.values import MAX_LINE, MAX_TEXT, AccessLevel, DateType, DcmiType, RecipientRole
from formats.text import multi_line, single_line

_ZONED_DAY = re.compile("([0-9]{4}(?:-[0-9]{2}){0,2})(?:Z|[+-][0-9]{2}:[0-9]{2})")
_T = TypeVar("_T")
_Fields = dict[str, Any]


class Unusable(Exception):
    """An element lacks a part without which it means nothing."""


def _choice(values: Any) -> Callable[[str], str]:
    terms = get_args(values)
    return lambda text: found if (found := codes.term(text, terms)) in terms else ""


_date_type, _access_level, _recipient_role = _choice(DateType), _choice(AccessLevel), _choice(RecipientRole)
_english_dcmi_type = _choice(DcmiType)


def _dcmi_type(text: str) -> str:
    if found := _english_dcmi_type(text):
        return found
    with language("pl"):
        polish = {label: name for name, label in dcmi_types().items()}
    return polish.get(codes.term(text, tuple(polish)), "")


def _vague_date(text: str) -> str:
    try:
        return parse_vague_date(match[1] if (match := _ZONED_DAY.fullmatch(text)) else text)
    except FormatError:
        return ""


def _day(text: str) -> str:
    with suppress(ValueError):
        return date.fromisoformat(text).isoformat()
    vague = _vague_date(text)
    return vague and first_day(vague).isoformat()


def _need(value: _T | None) -> _T:
    if not value:
        raise Unusable
    return value


class ElementReader:
    def __init__(self) -> None:
        self.mends: list[str] = []
        self.lost_ready_party = False

    def cut(self, node: Node, text: str, limit: int) -> str:
        if len(text) > limit:
            message = _("%(path)s: the text was cut to %(limit)s characters.")
            self.mends.append(message % {"path": node.path, "limit": limit})
        return text[:limit]

    def value(self, node: Node | None, mend: Callable[[str], str] | None = None) -> str:
        """`mend` gives the standard spelling, or nothing for a value that it cannot use."""
        if node is None:
            return ""
        written = self.cut(node, single_line(node.text), MAX_LINE)
        text = mend(written) if mend and written else written
        if text and text != written:
            message = _("%(path)s: “%(written)s” was read as “%(value)s”.")
            self.mends.append(message % {"path": node.path, "written": written, "value": text})
        node.used = bool(text)
        return text

    def text(self, parent: Node, name: str, mend: Callable[[str], str] | None = None) -> str:
        return self.value(parent.first(name), mend)

    def default(self, node: Node, name: str, value: str, mend: Callable[[str], str] | None = None) -> str:
        if text := self.text(node, name, mend):
            return text
        message = _("%(path)s: there is no usable value, so “%(value)s” was put in.")
        self.mends.append(message % {"path": f"{node.path}/{name}", "value": value})
        return value

    def texts(self, parent: Node, name: str) -> list[str]:
        return [text for node in parent.all(name) if (text := self.value(node))]

    def built(self, nodes: list[Node], build: Callable[[Node], _T]) -> list[_T]:
        results = []
        for node in nodes:
            mends_before = len(self.mends)
            try:
                results.append(build(node))
            except Unusable:
                del self.mends[mends_before:]
                self.mends.append(_("%(path)s: the incomplete element was left out.") % {"path": node.path})
                for part in node.walk():
                    part.used = part.path.endswith("/kraj") and part.text == "PL"
        return results

    def many(self, parent: Node, name: str, build: Callable[[Node], _T]) -> list[_T]:
        return self.built(parent.children[name], build) if name in parent.children else []

    def one(self, parent: Node, name: str, build: Callable[[Node], _T]) -> _T | None:
        return next(iter(self.built(parent.all(name)[:1], build)), None)

    def entry(self, node: Node) -> _Fields:
        return {"value": _need(self.value(node)), "type": self.default(node, "@typ", "inny")}

    def address(self, node: Node) -> _Fields:
        return {
            "town": _need(self.text(node, "miejscowosc")),
            "postcode": self.text(node, "kod"),
            "post_office": self.text(node, "poczta"),
            "street": self.text(node, "ulica"),
            "building": self.text(node, "budynek"),
            "flat": self.text(node, "lokal"),
            "po_box": self.text(node, "skrytkapocztowa"),
            "notes": self.text(node, "uwagi"),
            "country": self.default(node, "kraj", "PL", codes.country_code),
        }

    def reach(self, node: Node) -> _Fields:
        return {
            "addresses": self.many(node, "adres", self.address),
            "contacts": self.many(node, "kontakt", self.entry),
        }

    def named(self, node: Node) -> _Fields:
        return {
            "surname": _need(self.text(node, "nazwisko")),
            "first_name": self.text(node, "imie"),
            "ids": self.many(node, "id", self.entry),
        }

    def employee(self, node: Node) -> _Fields:
        contacts = self.many(node, "kontakt", self.entry)
        return self.named(node) | {"post": self.text(node, "funkcja"), "contacts": contacts}

    def units(self, node: Node) -> list[_Fields]:
        unit = self.reach(node) | {
            "name": self.default(node, "nazwa", "-"),
            "level": self.text(node, "poziom"),
            "employee": self.one(node, "pracownik", self.employee),
        }
        return [unit, *(self.one(node, "jednostka", self.units) or [])]

    def party(self, node: Node) -> _Fields | Party:
        if node.party is not None:
            node.used = True
            return node.party
        if person := node.first("osoba"):
            return {"kind": "person"} | self.named(person) | self.reach(person)
        body = _need(node.first("instytucja"))
        units = self.one(body, "jednostka", self.units) or []
        name = self.default(body, "nazwa", "-") if units else _need(self.text(body, "nazwa"))
        ids = self.many(body, "id", self.entry)
        return {"kind": "institution", "name": name, "ids": ids, "units": units} | self.reach(body)

    def acting(self, name: str, usual: str, mend: Callable[[str], str], node: Node) -> _Fields:
        party = self.party(_need(node.first("podmiot")))
        return {"role": self.default(node, name, usual, mend), "party": party}

    def identifier(self, node: Node) -> _Fields:
        return {
            "value": _need(self.text(node, "wartosc")),
            "type": self.default(node, "typ", "inny"),
            "party": self.one(node, "podmiot", self.party),
        }

    def title(self, node: Node) -> _Fields:
        return {"text": _need(self.value(node)), "language": self.text(node, "@jezyk", codes.language_code)}

    def event(self, node: Node) -> _Fields:
        kind = _need(self.text(node, "typ", _date_type))
        if on := self.text(node, "czas", _vague_date):
            return {"type": kind, "on": on}
        since = _need(self.text(node, "od", _vague_date))
        return {"type": kind, "on": since, "until": self.text(node, "do", _vague_date) or None}

    def format(self, node: Node) -> _Fields:
        size = node.first("wielkosc")
        return {
            "type": _need(self.text(node, "typ", codes.media_type)),
            "specification": self.text(node, "specyfikacja"),
            "size": self.value(size),
            "size_unit": self.default(size, "@jednostka", "bajt") if size else "bajt",
        }

    def embargo(self, node: Node) -> str:
        self.text(node, "typ")
        return _need(self.text(node, "czas", _vague_date))

    def access(self, node: Node) -> _Fields:
        return {
            "level": _need(self.text(node, "dostepnosc", _access_level)),
            "notes": self.text(node, "uwagi"),
            "available_after": self.one(node, "data", self.embargo),
        }

    def document_type(self, node: Node) -> _Fields:
        """The standard's draft had attributes and Polish names here."""
        category = self.text(node, "kategoria", _dcmi_type) or self.text(node, "@kategoria", _dcmi_type)
        return {"category": _need(category), "kind": self.text(node, "rodzaj") or self.text(node, "@rodzaj")}

    def relation(self, node: Node) -> _Fields:
        target = self.identifier(_need(node.first("identyfikator")))
        return {"type": _need(self.text(node, "typ", codes.relation_type)), "target": target}

    def grouping(self, node: Node) -> _Fields:
        return {
            "code": _need(self.text(node, "kod")),
            "type": self.default(node, "typ", "inny"),
            "description": self.default(node, "opis", "-"),
        }

    def qualification(self, node: Node, fallback_day: str) -> _Fields:
        return {
            "category": _need(self.text(node, "kategoria")),
            # The category decides a record's fate, so a missing date must not cost it.
            "on": _need(self.default(node, "data", fallback_day, _day)),
            "party": self.one(node, "podmiot", self.party),
        }

    def language(self, node: Node) -> _Fields:
        return {"code": self.text(node, "@kod", codes.language_code), "name": self.value(node)}

    def location(self, node: Node) -> _Fields:
        party = self.one(node, "podmiot", self.party)
        return {"type": _need(self.text(node, "typ")), "party": party, "address": self.text(node, "adres")}

    def status(self, node: Node) -> _Fields:
        return {
            "kind": _need(self.text(node, "rodzaj")),
            "version": self.default(node, "wersja", "-"),
            "description": self.text(node, "opis"),
        }

    def period(self, node: Node) -> _Fields:
        since, until = self.text(node, "od", _vague_date), self.text(node, "do", _vague_date)
        return {"since": since or None, "until": until or None}

    def other(self, node: Node) -> _Fields:
        return {"key": _need(self.text(node, "klucz")), "value": _need(self.text(node, "wartosc"))}

    def subjects(self, node: Node) -> _Fields:
        return {
            "topics": self.texts(node, "przedmiot"),
            "persons": self.texts(node, "osoby"),
            "places": self.texts(node, "miejsce"),
            "periods": self.many(node, "czas", self.period),
            "audiences": self.texts(node, "odbiorcy"),
            "other": self.many(node, "inne", self.other),
        }

    def description(self, node: Node) -> str:
        node.used = True
        return self.cut(node, multi_line(node.text), MAX_TEXT)

    def leftovers(self, root: Node) -> list[_Fields]:
        kept = []
        for node in root.walk():
            if node.party is not None and not node.used:
                self.lost_ready_party = True
            if not node.used and node.text and (text := self.value(node)):
                self.mends.append(_("%(path)s: the value was kept in tematyka/inne.") % {"path": node.path})
                kept.append({"key": node.path.removeprefix(ROOT + "/")[-MAX_LINE:] or ROOT, "value": text})
        return kept

    def document(self, root: Node) -> _Fields:
        title = root.first("tytul") or root
        originals = self.many(title, "oryginalny", self.title)
        if len(originals) > 1:
            self.mends.append(_("Further original titles were kept as alternative ones."))
        if misnamed := self.texts(root, "prawa"):
            self.mends.append(_("The element “prawa” was read as “uprawnienia”."))
        dates = self.many(root, "data", self.event)
        qualification = partial(self.qualification, fallback_day=_day(dates[0]["on"]) if dates else "")
        creator = partial(self.acting, "funkcja", "stworzyl", codes.creator_role)
        recipient = partial(self.acting, "rodzaj", "glowny", _recipient_role)
        subjects = self.one(root, "tematyka", self.subjects) or {"other": []}
        fields = {
            "identifiers": self.many(root, "identyfikator", self.identifier),
            "creators": self.many(root, "tworca", creator),
            "title": originals[0] if originals else None,
            "alternative_titles": originals[1:] + self.many(title, "alternatywny", self.title),
            "dates": dates,
            "format": self.one(root, "format", self.format),
            "access": self.one(root, "dostep", self.access),
            "type": self.one(root, "typ", self.document_type),
            "relations": self.many(root, "relacja", self.relation),
            "recipients": self.many(root, "odbiorca", recipient),
            "groupings": self.many(root, "grupowanie", self.grouping),
            "qualification": self.one(root, "kwalifikacja", qualification),
            "languages": self.many(root, "jezyk", self.language),
            "description": self.one(root, "opis", self.description) or "",
            "rights": self.texts(root, "uprawnienia") + misnamed,
            "locations": self.many(root, "lokalizacja", self.location),
            "status": self.one(root, "status", self.status),
            "subjects": subjects,
        }
        subjects["other"] += self.leftovers(root)
        return fields
