import csv
import json
from datetime import date, datetime
from io import StringIO

import pytest
from django.core.management import call_command

from cases import retention
from cases.jrwa.services.rules import set_rules
from cases.models import Case
from cases.services.lifecycle import reopen_case
from cases.services.qualification import record_trigger, requalify, set_transfer_term
from formats.dates import local_day
from office import clock
from office.errors import Refused
from tests.factories import make_case
from tests.shared import shared


def moment(text):
    return (datetime if "T" in text else date).fromisoformat(text) if text[:1].isdigit() else None


def worked_examples():
    with shared("data/retention.csv").open(encoding="utf-8") as source:
        rows = list(csv.DictReader(source))
    assert rows
    return rows


def test_every_worked_example():
    for row in worked_examples():
        due = retention.assess(
            category=row["category"],
            medium=row["medium"],
            closed=moment(row["closed"]),
            latest_document=moment(row["latest_document"]),
            counts_from_event=bool(row["trigger_event"]),
            event=moment(row["trigger_event"]),
        )
        assert (due.action, due.due_from) == (row["action"], moment(row["due_from"])), row


def test_a_case_closed_at_midnight_in_warsaw_belongs_to_the_new_year(office):
    midnight = datetime.fromisoformat("2020-12-31T23:00:00Z")

    case = make_case(office, "1431", closed=midnight)

    assert (case.closed_on, case.due_from) == (local_day(midnight), date(2027, 1, 1))


def stored(case):
    return Case.objects.values_list("due_action", "due_from").get(pk=case.pk)


def test_the_stored_date_follows_each_of_its_inputs(office):
    case = make_case(office, "2150", closed=2012)
    assert stored(case) == ("undecided", None)

    record_trigger(office.manager, case, trigger_on=date(2019, 3, 31))
    assert stored(case) == ("disposal", date(2030, 1, 1))

    requalify(office.manager, case, category="a", reason="Ekspertyza")
    assert stored(case) == ("transfer", date(2030, 1, 1))

    set_rules(office.manager, office.classes["2150"], trigger_event="wygaśnięcie umowy", transfer_term=15)
    assert stored(case) == ("transfer", date(2035, 1, 1))

    set_transfer_term(office.liaison, case, transfer_term=2, reason="Porozumienie")
    assert stored(case) == ("transfer", date(2022, 1, 1))

    reopen_case(office.clerk, case, reason="Aneks")
    assert stored(case) == ("none", None)


def test_a_clerk_cannot_shorten_retention(office):
    case = make_case(office, "1510")

    with pytest.raises(Refused):
        requalify(office.clerk, case, category="B10", reason="Drobna sprawa")

    assert Case.objects.get().category == "BE10"


def test_the_command_and_the_api_list_what_is_due(office, api):
    signs = {
        symbol: make_case(office, symbol, closed=2010).sign for symbol in ("0050", "1431", "1510", "2600")
    }
    make_case(office, "1431")
    output = StringIO()

    call_command("due", "--json", "--on", "2020-12-31", stdout=output)
    with clock.at(date(2020, 12, 31)):
        now, *years = api(office.manager).get("/api/v1/due/schedule/").json()

    lists = json.loads(output.getvalue())
    assert lists["disposal"] == [
        {"sign": signs["1431"], "title": "Sprawa", "category": "B5", "due_from": "2016-01-01"}
    ]
    assert [item["sign"] for item in lists["undecided"]] == [signs["2600"]]
    assert now == {"year": None} | {action: len(items) for action, items in lists.items()}
    assert (now["transfer"], now["appraisal"], now["intake"]) == (0, 0, 4)
    assert [(row["year"], row["transfer"], row["appraisal"]) for row in years] == [(2021, 1, 1)]
