"""Metadata, packages and the government's schemas, for the tests of this layer."""

import hashlib
import io
from functools import cache

from lxml import etree

from formats.metadata.xml import load_metadata
from formats.package.writer import PackageFile, PackageWriter
from tests.shared import shared

SIGN = "OŚ.6220.1.2020"
OFFICE = {"kind": "institution", "name": "Urząd Gminy Łąkowo"}
OFFICIAL_FILES = {"2006": "Metadane.xsd", "1.6": "Metadane-1.6.xsd", "1.7": "Metadane-1.7.xsd"}


class _LocalImports(etree.Resolver):
    def resolve(self, url, _public_id, context):
        return self.resolve_filename(str(shared("data/xsd") / url.rsplit("/", 1)[-1]), context)


@cache
def official_schema(version):
    parser = etree.XMLParser()
    parser.resolvers.add(_LocalImports())
    return etree.XMLSchema(
        etree.fromstring(shared(f"data/xsd/{OFFICIAL_FILES[version]}").read_bytes(), parser)
    )


def official_versions(xml):
    root = etree.fromstring(xml)
    return [version for version in OFFICIAL_FILES if official_schema(version).validate(root)]


def document(identifier="D1", sign=SIGN, **changes):
    fields = {
        "identifiers": [{"type": "system", "value": identifier}],
        "creators": [{"party": OFFICE}],
        "title": {"text": "Wniosek o wycinkę", "language": "pol"},
        "dates": [{"type": "stworzony", "on": "2020-03-02"}],
        "format": {"type": "text/plain"},
        "access": {"level": "wszystko"},
        "type": {"category": "Text", "kind": "wniosek"},
        "groupings": [{"type": "znak sprawy", "code": sign, "description": "Ochrona przyrody"}],
    }
    return load_metadata(fields | changes)


def case(sign=SIGN, **changes):
    fields = {
        "identifiers": [{"type": "znak sprawy", "value": sign}],
        "dates": [{"type": "daty skrajne", "on": "2020-03-02", "until": "2020-04-01"}],
        "format": {"type": "text/xml"},
        "type": {"category": "Collection", "kind": "Sprawa"},
        "qualification": {"category": "A", "on": "2020-03-02", "party": OFFICE},
        "groupings": [],
    }
    return document(**(fields | changes))


def rich_document():
    """Every element, and several things that not every schema version can hold."""
    entries = [{"type": "email", "value": "a@example.org"}, {"type": "telefon", "value": "12 345"}]
    address = dict.fromkeys(["town", "postcode", "post_office", "street", "building", "flat", "po_box"], "7")
    person = {"kind": "person", "surname": "Żuk", "first_name": "Ewa", "ids": entries, "addresses": [address]}
    employee = {
        "surname": "Lis",
        "first_name": "Jan",
        "post": "referent",
        "ids": entries,
        "contacts": entries,
    }
    unit = {
        "name": "Referat",
        "level": "1",
        "addresses": [address],
        "contacts": entries,
        "employee": employee,
    }
    body = OFFICE | {"ids": entries, "addresses": [address], "contacts": entries, "units": [unit, unit]}
    return document(
        identifiers=[{"type": "system", "value": "D1", "party": OFFICE}],
        creators=[{"party": body}],
        recipients=[{"party": person}],
        alternative_titles=[{"text": "Application", "language": "eng"}],
        dates=[{"type": "stworzony", "on": "2020"}, {"type": "wyslany", "on": "2020-03", "until": "2021"}],
        format={"type": "text/plain", "specification": "UTF-8", "size": "5"},
        access={"level": "metadane", "notes": "RODO", "available_after": "2050"},
        relations=[{"type": "maZrodlo", "target": {"type": "inny", "value": "X"}}],
        qualification={"category": "A", "on": "2020-03-02", "party": person},
        languages=[{"code": "pol", "name": "polski"}],
        description="Dwa\nwiersze",
        rights=["CC0"],
        status={"kind": "ostateczny", "version": "2", "description": "po uwagach"},
        subjects={key: ["x"] for key in ("topics", "persons", "places", "audiences")}
        | {"periods": [{"since": "1990", "until": "1995"}]},
    )


def file(name="pismo.txt", content=b"tresc"):
    return PackageFile(name, len(content), hashlib.sha256(content).hexdigest(), lambda: io.BytesIO(content))


def write_package(path, container="tar"):
    """One case, with a document of one file and a document of two."""
    with PackageWriter(path, container) as writer:
        writer.add_case(SIGN, case())
        writer.add_document("D1", document("D1"), [file()])
        writer.add_document("D2", document("D2"), [file("Żółć.txt", b"abc"), file("CON.txt", b"")])
    return writer
