from copy import deepcopy

import pytest
from drf_spectacular.generators import SchemaGenerator

from tests.released.interface import RELEASES, api_lines, breaks, lines


@pytest.fixture(scope="module")
def document():
    return SchemaGenerator().get_schema(public=True)


def test_a_program_written_against_any_release_still_works(document):
    releases = sorted(RELEASES.glob("*/interface.txt"))

    found = {
        path.parent.name: breaks(set(path.read_text().splitlines()), lines(document)) for path in releases
    }

    assert releases and not any(found.values()), found


def require_more(schemas):
    schemas["CasesNewRequest"]["properties"]["colour"] = {"type": "string"}
    schemas["CasesNewRequest"]["required"].append("colour")


@pytest.mark.parametrize(
    ("change", "is_a_break"),
    [
        (lambda schemas: schemas["Case"]["properties"].pop("sign"), True),
        (lambda schemas: schemas["Case"]["properties"]["year"].update(type="string"), True),
        (lambda schemas: schemas["Case"]["properties"]["title"].update(nullable=True), True),
        (lambda schemas: schemas["Case"]["properties"]["state"]["enum"].pop(), True),
        (require_more, True),
        (
            lambda schemas: schemas["Case"]["properties"].update(colour={"type": "string", "nullable": True}),
            False,
        ),
        (lambda schemas: schemas["CasesNewRequest"]["required"].pop(), False),
    ],
)
def test_the_comparison_tells_a_break_from_an_addition(document, change, is_a_break):
    schemas = document["components"]["schemas"]
    changed = schemas | {name: deepcopy(schemas[name]) for name in ("Case", "CasesNewRequest")}
    change(changed)

    later = set(api_lines(document | {"components": {"schemas": changed}}))

    assert bool(breaks(set(api_lines(document)), later)) == is_a_break
