import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from formats.i18n import language
from formats.metadata import labels
from formats.metadata.codes import RELATION_TYPES
from formats.metadata.model import Metadata
from formats.metadata.xml import MetadataError, load_metadata, read_metadata, schema_faults, write_metadata
from tests.formats.metadata_samples import OFFICE, document, official_versions, rich_document

AWKWARD = [
    "a\x00\x1b\x0bb",
    "a\r\nb\u2028c\x85",
    "😀",
    "<&>\"']]>",
    "/dokument/opis",
    "//plik/x",
    "nie podano",
]
AWKWARD += ["e\u0301\ufffe", "\ufb2c", " a\tb ", "stworzył", "jestDekretacją", ".pdf", "x" * 2000]
LANGUAGES = ["", "pol", "PL", "csb", "mis", "qab", "śląski", "ger"]
COUNTRIES = ["PL", "RS", "Serbia", "XK", "YU", "Niemcy", "de", "Atlantyda"]
DATES = ["1000", "2024-02", "29.02.2024", "2999-12-31T23:59:59.5-14:00", "2020-01-01 1:02Z"]


def arbitrary_metadata(random, texts):
    """Hypothesis gives the texts and the seed; drawing each field through it is fifty times slower."""
    pick = random.choice

    def text():
        return pick(texts)

    def fields(required, optional="", **others):
        chosen = required.split() + [name for name in optional.split() if random.random() < 0.5]
        return {name: text() for name in chosen} | others

    def some(make, least=0):
        return [make() for _ in range(max(least, pick([0, 0, 1, 2, 3])))]

    def maybe(make):
        return make() if random.random() < 0.6 else None

    def entries():
        return some(lambda: fields("type value"))

    def reach():
        parts = "postcode post_office street building flat po_box notes"
        return {
            "addresses": some(lambda: fields("town", parts, country=pick(COUNTRIES))),
            "contacts": entries(),
        }

    def unit():
        employee = maybe(lambda: fields("surname", "first_name post", ids=entries(), contacts=entries()))
        return fields("name", "level", employee=employee, **reach())

    def party():
        if random.random() < 0.5:
            return fields("surname", "first_name", kind="person", ids=entries(), **reach())
        return fields("name", kind="institution", ids=entries(), units=some(unit), **reach())

    def identifier():
        return fields("type value", party=maybe(party))

    def title():
        return fields("text", language=pick(LANGUAGES))

    def when():
        return pick([None, *DATES])

    def event(*types):
        return {"type": pick(types), "on": pick(DATES), "until": when()}

    return fields(
        "",
        "description",
        identifiers=some(identifier, 1),
        creators=some(lambda: fields("", "role", party=party()), 1),
        title=title(),
        alternative_titles=some(title),
        dates=[*some(lambda: event(*labels.date_types())), event("stworzony", "daty skrajne")],
        format=fields("type", "specification size size_unit"),
        access=fields("", "notes", level=pick(list(labels.access_levels())), available_after=when()),
        type=fields("", "kind", category=pick(list(labels.dcmi_types()))),
        relations=some(lambda: fields("type", target=identifier())),
        recipients=some(lambda: {"role": pick(list(labels.recipient_roles())), "party": party()}),
        groupings=some(lambda: fields("type code description")),
        qualification=maybe(
            lambda: fields("category", on=pick(["0001-01-01", "2020-02-29"]), party=maybe(party))
        ),
        languages=some(lambda: fields("", "name", code=pick(LANGUAGES))),
        rights=some(text),
        locations=some(lambda: fields("type", "address", party=maybe(party))),
        status=maybe(lambda: fields("kind version", "description")),
        subjects={name: some(text) for name in ("topics", "persons", "places", "audiences")}
        | {
            "periods": some(lambda: {"since": when(), "until": when()}),
            "other": some(lambda: fields("key value")),
        },
    )


@settings(
    derandomize=True, max_examples=100, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
@given(st.randoms(use_true_random=True), st.lists(st.text(st.characters(codec="utf-8")), max_size=12))
def test_whatever_is_accepted_is_valid_under_every_version_and_reads_back(random, texts):
    metadata = load_metadata(arbitrary_metadata(random, AWKWARD + [f"{text}x{text}" for text in texts]))
    xml = write_metadata(metadata)
    assert official_versions(xml) == ["2006", "1.6", "1.7"]
    assert schema_faults(xml) == []
    assert read_metadata(xml) == (metadata, [])


def test_an_address_in_serbia_is_kept_as_text_with_no_false_code():
    sender = OFFICE | {"addresses": [{"town": "Beograd", "country": "RS"}]}
    xml = write_metadata(document(creators=[{"party": sender}])).decode()
    assert "<kraj>" not in xml
    assert "<klucz>/dokument/tworca/podmiot/instytucja/adres/kraj</klucz><wartosc>RS</wartosc>" in xml


def test_incomplete_metadata_is_refused_with_what_is_missing():
    with language("pl"), pytest.raises(MetadataError, match="Tytuł") as caught:
        write_metadata(document(title=None, creators=[]))
    assert [path for path, _message in caught.value.problems] == ["creators", "title"]


def test_json_problems_have_paths_and_translated_messages():
    data = {
        "creators": [{"party": {"kind": "person", "surname": " \x00"}}, {"party": {}}],
        "dates": [{"type": "stworzony", "on": "29.02.2003"}],
        "rights": ["x"] * 2001,
        "title": {"text": "\ufb2c" * 1000},
        "colour": 1,
    }
    with language("pl"), pytest.raises(MetadataError) as caught:
        load_metadata(data)
    problems = dict(caught.value.problems)
    paths = {"creators.0.party.surname", "creators.1.party", "dates.0.on", "rights", "title.text", "colour"}
    assert set(problems) == paths
    assert problems["creators.0.party.surname"] == "Ta wartość nie może być pusta."
    assert "2000" in problems["rights"]


@pytest.mark.parametrize("data", [None, "text", [], {"rights": ["x" * 2000] * 600}])
def test_what_is_no_object_or_too_large_is_refused(data):
    with pytest.raises(MetadataError):
        load_metadata(data)


def test_stored_json_loads_unchanged():
    assert load_metadata(rich_document().model_dump(mode="json")) == rich_document()


def test_every_element_and_relation_has_a_label():
    assert set(labels.element_names()) == set(Metadata.model_fields)
    assert set(labels.relation_types()) == set(RELATION_TYPES) == {*labels.INVERSE_RELATIONS, "maZrodlo"}
