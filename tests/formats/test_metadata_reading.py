import copy
import random

import pytest
from lxml import etree

from formats.errors import FormatError
from formats.metadata import codes
from formats.metadata.model import NAMESPACE
from formats.metadata.reading import KnownParties, read_with_file_names
from formats.metadata.xml import read_metadata, schema_faults, write_metadata
from formats.package.versions import VersionJudge
from tests.formats.metadata_samples import OFFICE, document, official_versions, rich_document
from tests.shared import shared

VALUES = ["", " ", "a\nb", "a\n", "\ta ", "\u00a0", "2020", "2020-02", "2003-02-29", "2020-01-01T10:00:00Z"]
VALUES += [
    " 2020-01-01 ",
    "RS",
    "YU",
    " PL ",
    "Polska",
    "pol",
    " pol",
    "qab",
    "csb",
    "główny",
    "dostepnyPo",
    "Text",
]
NAMES = ["lokalizacja", "adres", "typ", "prawa", "czas", "od", "podmiot", "id", "oryginalny", "opis"]
PLAIN = document(
    creators=[{"party": OFFICE | {"addresses": [{"town": "Łąkowo"}]}}],
    recipients=[{"party": OFFICE}],
    relations=[{"type": "jestDekretacja", "target": {"type": "system", "value": "D2"}}],
    rights=["CC0"],
)


def mutations(metadata=None):
    """Each element removed, doubled and emptied, and then seeded changes."""
    valid = etree.fromstring(write_metadata(metadata or rich_document()))
    located = copy.deepcopy(valid)
    located.find("{*}jezyk").addnext(
        etree.XML(f'<lokalizacja xmlns="{NAMESPACE}"><typ>a</typ><adres/></lokalizacja>')
    )
    yield located
    pick = random.Random(1519).choice
    systematic = [
        lambda element: element.getparent().remove(element),
        lambda element: element.addnext(copy.deepcopy(element)),
        lambda element: setattr(element, "text", None),
    ]
    seeded = [
        lambda element: setattr(element, "text", pick(VALUES)),
        lambda element: setattr(element, "text", pick(VALUES)),
        lambda element: setattr(element, "tag", f"{{{NAMESPACE}}}{pick(NAMES)}"),
        lambda element: element.set(pick([*element.keys(), "wersja"]), pick(VALUES)),
        lambda element: element.attrib.clear(),
        lambda element: element.getparent().insert(0, element),
    ]
    count = len(valid.findall(".//*"))
    plan = [(valid, index, change) for index in range(count) for change in systematic]
    plan += [(pick([valid, valid, located]), pick(range(count)), pick(seeded)) for _ in range(600)]
    dated = valid.findall(".//*").index(valid.find("{*}kwalifikacja/{*}data"))
    plan += [(valid, dated, lambda element, text=text: setattr(element, "text", text)) for text in VALUES]
    for original, index, change in plan:
        root = copy.deepcopy(original)
        change(root.findall(".//*")[index])
        yield root


def test_our_schemas_agree_with_the_governments_on_mutations():
    judge, verdicts = VersionJudge(), set()
    for root in mutations():
        xml = etree.tostring(root)
        official = official_versions(xml)
        met, found = judge.judge("a.xml", root)
        assert list(met) == official, xml
        assert bool(found) == bool(schema_faults(root)) == (len(official) < 3), xml
        verdicts.add(met)
    assert verdicts >= {(), ("1.7",), ("1.6", "1.7"), ("2006", "1.6"), ("2006", "1.6", "1.7")}


def test_whatever_is_read_from_a_mutation_can_be_written():
    written = 0
    for root in list(mutations())[::4]:
        metadata, _mends = read_metadata(etree.tostring(root))
        if not metadata.missing():
            assert schema_faults(write_metadata(metadata)) == []
            written += 1
    assert written > 200


@pytest.mark.parametrize(
    ("name", "ours"), [("CountryCode.xsd", codes.countries), ("iso639-2.xsd", codes.languages)]
)
def test_the_code_lists_are_the_governments(name, ours):
    listed = etree.parse(shared(f"data/xsd/{name}")).iter("{*}enumeration")
    assert ours() == {element.get("value") for element in listed}


@pytest.mark.parametrize(
    ("standard", "written"),
    [
        ("<kraj>PL", "<kraj>Polska"),
        ("stworzyl", "stworzył"),
        ("glowny", "Główny"),
        ("jestDekretacja", "jestDekretacją"),
        ("uprawnienia", "prawa"),
        ("2020-03-02", "02.03.2020"),
        ("2020-03-02", "2020-03-02+01:00"),
        ("text/plain", ".TXT"),
        ('"pol"', '"pl"'),
        ("<dostep>", "<data><typ/><czas/></data><dostep>"),
        (
            "<typ><kategoria>Text</kategoria><rodzaj>wniosek</rodzaj></typ>",
            '<typ kategoria="tekst" rodzaj="wniosek"/>',
        ),
    ],
)
def test_what_other_systems_write_is_mended_and_reported(standard, written):
    metadata, mends = read_metadata(write_metadata(PLAIN).replace(standard.encode(), written.encode()))
    assert metadata == PLAIN
    assert len(mends) == 1


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "windows-1250"])
def test_encodings_comments_and_a_missing_namespace_change_nothing(encoding):
    text = write_metadata(PLAIN).decode().replace("UTF-8", encoding.removesuffix("-sig"))
    text = text.replace(f' xmlns="{NAMESPACE}"', "").replace("Wniosek o", "Wniosek<!-- x --> o")
    assert read_metadata(text.encode(encoding)) == (PLAIN, [])


def test_values_that_have_no_place_are_kept():
    xml = write_metadata(PLAIN).replace(
        b"<dostep>", b"<data><typ>wyslany</typ><czas>2003-02-29</czas></data><x>y</x><dostep>"
    )
    kept = {entry.key: entry.value for entry in read_metadata(xml).metadata.subjects.other}
    assert kept == {"data[2]/typ": "wyslany", "data[2]/czas": "2003-02-29", "x": "y"}


@pytest.mark.parametrize(
    "xml", [b"<wykaz/>", b"<dokument><identyfikator><wartoscId/></identyfikator></dokument>"]
)
def test_other_xml_is_refused(xml):
    with pytest.raises(FormatError, match=r"a\.xml"):
        read_metadata(xml, name="a.xml")


def test_remembering_parties_changes_no_result():
    known, rich = KnownParties(), rich_document()
    simple = PLAIN.model_copy(update={"qualification": rich.qualification, "languages": rich.languages})
    for xml in [write_metadata(rich), *map(etree.tostring, list(mutations(simple))[:400])]:
        assert read_with_file_names(xml, known=known) == read_with_file_names(xml)
