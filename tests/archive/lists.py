"""Lists of paper holdings for tests."""

import io

import openpyxl
from django.db import connection

from archive.services import imports
from tests.disposal import procedure
from tests.factories import content_of, run_jobs, upload
from tests.formats.table_files import as_csv, as_xlsx, saved

HEADER = [
    "Lp.", "Znak teczki", "Tytuł teczki lub tomu", "Daty skrajne", "Kat. akt", "Liczba teczek",
    "Miejsce przechowywania", "Data zniszczenia lub przekazania",
]  # fmt: skip
DOUBTFUL_EVERY = 250


def csv_of(*rows):
    return as_csv([HEADER, *([number, *row] for number, row in enumerate(rows, 1))])


def previewed(actor, data, name="spis.csv"):
    register = imports.upload_register(actor, file=upload(name, data))
    run_jobs()
    register.refresh_from_db()
    return register


def loaded(actor, data, name="spis.csv", **choices):
    register = previewed(actor, data, name)
    imports.load_register(actor, register, **choices)
    run_jobs()
    register.refresh_from_db()
    return register


def messy_workbook(count):
    """Of each four folders, two are B5 and long expired, one is A and one B50. Every 250th has no last date."""
    rows = [["Urząd Gminy Żółkowo"], ["SPIS ZDAWCZO-ODBIORCZY AKT"], [], HEADER]
    for number in range(1, count + 1):
        year = 1990 + number // 4 % 12
        spellings = [
            f"{year} r.",
            f"{year}-{year + 1}, {year + 3}",
            f"3 III {year}",
            year,
            f"{year - 1}–{year}",
        ]
        sign, title, category = [
            (f"OR.2120.{number}.{year}", f"Akta osobowe {number}", "b50"),
            (f"Fn.3201/{number}/{year % 100:02}", f"Dowody księgowe, tom {number}", "B-5"),
            ("-//-" if number % 3 else "", f"Listy obecności nr {number}", "jw." if number % 5 else "B 5"),
            ("Or.0052", f"Protokoły z sesji rady, część {number}", "A"),
        ][number % 4]
        dates = f"{year}-" if number % DOUBTFUL_EVERY == 0 else spellings[number % 5]
        rows.append(
            [f"{number}.", sign, title, dates, category, 1 + number % 2, "regał 1" if number == 1 else '"']
        )
        if number % 400 == 0:
            rows += [["", "", "Razem", "", "", 600], [], HEADER]
    return as_xlsx([*rows, ["Sporządziła: A. Nowak"]])


def mend(data, heading, value):
    """The downloaded doubtful rows, with one column rewritten as an archivist would."""
    workbook = openpyxl.load_workbook(io.BytesIO(data))
    rows = list(workbook.active.iter_rows())
    top, column = next((i, c.column - 1) for i, row in enumerate(rows) for c in row if c.value == heading)
    for row in rows[top + 1 :]:
        row[column].value = value
    return saved(workbook)


def tables_holding(text):
    assert text.isascii(), "JSON columns escape other letters"
    found = []
    with connection.cursor() as cursor:
        for name in connection.introspection.table_names(cursor):
            cursor.execute(f"SELECT * FROM {connection.ops.quote_name(name)}")
            found += [name] * (text in str(cursor.fetchall()))
    return found


def pdf_text(response):
    return procedure.pdf_text(content_of(response))
