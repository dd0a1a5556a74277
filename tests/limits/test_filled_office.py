"""Bad input on every route of a filled office. Set FUZZ_EXAMPLES for a longer, random run."""

from office.web.exports import MAX_ROWS
from office.web.list_jobs import ROWS_AT_ONCE
from office.web.resources import RESOURCES
from tests.factories import content_of
from tests.limits.api_fuzzing import ApiFuzzer
from tests.limits.formulas import FORMULAS, add_what_the_demo_lacks, plant_everywhere, planted_in
from tests.limits.hostile import HostileVisitor, plain_addresses


def test_schemathesis_finds_no_server_error_and_no_answer_unlike_the_document(filled):
    fuzzer = ApiFuzzer(filled)

    fuzzer.run()

    assert fuzzer.faults == {}
    assert fuzzer.statuses[404] < fuzzer.statuses.total() / 5
    assert {200, 201, 202, 400} <= fuzzer.statuses.keys()


def test_hostile_values_in_filters_and_forms_are_no_server_error(filled):
    visitor = HostileVisitor(filled)

    visitor.visit_lists()
    visitor.visit_addresses(plain_addresses(filled))
    visitor.fill_forms()

    assert visitor.faults == {}
    assert max(visitor.statuses) < 500
    assert min(visitor.statuses[status] for status in (200, 302, 400)) > 20


def test_a_formula_stays_text_in_every_spreadsheet_and_csv(filled, monkeypatch):
    # A job would write the same file, later.
    monkeypatch.setitem(ROWS_AT_ONCE, "xlsx", MAX_ROWS["xlsx"])
    sheets = [place for place in filled.places if place.offer.name.endswith((".xlsx", ".csv"))]
    add_what_the_demo_lacks()
    plant_everywhere()
    shown = {}

    for place in sheets:
        content = content_of(filled.clients[place.user].get(place.url))
        shown[f"{place.resource.name}:{place.offer.name}"] = planted_in(content)

    assert set().union(*shown.values()) == set(FORMULAS)
    declared = {
        f"{resource.name}:{download.name}"
        for resource in RESOURCES.values()
        for download in (*resource.downloads, *resource.list_downloads)
        if download.name.endswith((".xlsx", ".csv"))
    }
    assert declared - shown.keys() == set()
    assert {name for name, found in shown.items() if not found} == {"register-imports:blank.xlsx"}
