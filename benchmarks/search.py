"""Time of the search page among many records: NDAP_RM_DATA=EMPTY_FOLDER python -m benchmarks.search [CASES].

Each case has three documents. Rows and index entries are written directly, with the indexer's tokens but
without files; a folder that is already filled is used again. Set DATABASE_URL for an empty PostgreSQL database.
"""

import os
import random
import statistics
import sys
import time
from collections.abc import Sequence
from datetime import date
from typing import Any

import django

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "ndap_rm.settings")
django.setup()

from django.db import connection, models, transaction  # noqa: E402
from django.test import Client  # noqa: E402

from cases.models import Case, Document, Filing  # noqa: E402
from cases.search import tokens  # noqa: E402
from cases.search.models import CaseEntry, DocumentEntry  # noqa: E402
from formats.polish import index_terms  # noqa: E402
from ndap_rm.installation import prepare_data_folder  # noqa: E402
from office.models import Role, Unit, User  # noqa: E402
from office.services.founding import found_body  # noqa: E402

UNITS, CLERKS, YEARS, BATCH, RUNS = 40, 400, 20, 1_000, 5
TITLES = ["Wniosek o wypis", "Skarga na hałas", "Decyzja o warunkach zabudowy", "Umowa najmu", "Zaproszenie"]
IN_EVERY_RECORD = "urząd gminy w sprawie"
SEARCHES = {
    "a word in every record": {"q": "urzedu"},
    "a word in a fifth of the titles": {"q": "wniosku"},
    "the same, last page": {"q": "wniosku", "type": "document", "page": "50"},
    "a rare word": {"q": "slowo40000"},
    "a common and a rare word": {"q": "gmina slowo40000"},
    "common words that never meet": {"q": "skarga umowa"},
    "a common word in the oldest year": {"q": "gmina", "year": "2005"},
    "a sign": {"q": "K1.0050.401.2005"},
}


def insert(example: models.Model, names: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """The named columns come from the rows, and the others from the example."""
    rest = [field for field in example._meta.concrete_fields if field.column not in names]
    same = [field.get_db_prep_save(getattr(example, field.attname), connection) for field in rest]
    columns = ", ".join(map(connection.ops.quote_name, [*names, *(field.column for field in rest)]))
    values = ", ".join([f"({', '.join(['%s'] * len(names))})"] * len(rows))
    statement = f"INSERT INTO {example._meta.db_table} ({columns}) SELECT *{', %s' * len(rest)} FROM (VALUES {values}) v"
    with connection.cursor() as cursor:
        cursor.execute(statement, [*same, *(value for row in rows for value in row)])


def fill(count: int) -> None:
    found_body(name="Urząd Miasta", city="Miasto")
    units = [Unit.objects.create(symbol=f"K{n}", name=f"Wydział {n}") for n in range(UNITS)]
    clerks = [
        User.objects.create(username=f"clerk{n}", unit=units[n % UNITS], roles=[Role.CLERK.value])
        for n in range(CLERKS)
    ]
    User.objects.create(username="newcomer", unit=Unit.objects.create(symbol="N"), roles=[Role.CLERK.value])
    User.objects.create(username="archivist", roles=[Role.RECORDS_MANAGER.value])
    chance, common = random.Random(1), index_terms(IN_EVERY_RECORD)
    headings = [[*tokens.in_title(terms), *terms, *common] for terms in map(index_terms, TITLES)]
    for start in range(1, count + 1, BATCH):
        cases: list[Any] = []
        documents, filings, case_entries, document_entries = [], [], [], []
        for pk in range(start, min(start + BATCH, count + 1)):
            clerk, year, kind = clerks[pk % CLERKS], 2005 + YEARS * pk // (count + 1), chance.randrange(5)
            sign = f"K{pk % UNITS}.0050.{pk}.{year}"
            # Every case of the first unit is restricted, so each of its clerks sees a tenth of them.
            cases.append(
                (pk, sign, sign.lower(), TITLES[kind], clerk.unit_id, clerk.pk, year, not pk % UNITS)
            )
            marks = [f"_case_{pk}", f"_unit_{clerk.unit_id}", f"_year_{year}", *headings[kind]]
            case_entries.append((pk, tokens.joined(pk, [*marks, *sign.lower().split(".")])))
            for number in range(3 * pk - 2, 3 * pk + 1):
                words = [f"slowo{int(100_000 ** chance.random())}" for _word in range(20)]
                documents.append((number, str(number), TITLES[kind], str(year)))
                filings.append((number, pk, number))
                document_entries.append((number, tokens.joined(number, marks + words)))
        with transaction.atomic():
            names = ["id", "sign", "sign_key", "title", "unit_id", "clerk_id", "year", "is_restricted"]
            insert(Case(opened_on=date(2005, 1, 3), class_symbol="0050"), names, cases)
            example = Document(registered_by=clerks[0], metadata={"description": IN_EVERY_RECORD})
            insert(example, ["id", "identifier", "title", "dated"], documents)
            insert(Filing(), ["id", "case_id", "document_id"], filings)
            insert(CaseEntry(), ["id", "tokens"], case_entries)
            insert(DocumentEntry(), ["id", "tokens"], document_entries)
    if connection.vendor == "postgresql":
        connection.cursor().execute("VACUUM ANALYZE")


def milliseconds(client: Client, query: dict[str, str]) -> str:
    wall, processor = [], []
    for _run in range(RUNS + 1):
        started, used = time.perf_counter(), time.process_time()
        assert client.get("/search/", query).status_code == 200
        wall.append(1000 * (time.perf_counter() - started))
        processor.append(1000 * (time.process_time() - used))
    return f"{statistics.median(wall[1:]):.0f} ({statistics.median(processor[1:]):.0f})"


def main(count: int) -> None:
    prepare_data_folder()
    if not Case.objects.exists():
        fill(count)
    print(f"{connection.vendor}: {Case.objects.count()} cases; median of {RUNS} in ms (this process's CPU)")
    people = {"clerk": "clerk1", "restricted": "clerk0", "newcomer": "newcomer", "archivist": "archivist"}
    clients = [Client(SERVER_NAME="localhost") for _person in people]
    for client, username in zip(clients, people.values(), strict=True):
        client.force_login(User.objects.get(username=username))
    print(f"{'':36}" + "".join(f"{name:>13}" for name in people))
    for label, query in SEARCHES.items():
        print(f"{label:36}" + "".join(f"{milliseconds(client, query):>13}" for client in clients), flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1_000_000)
