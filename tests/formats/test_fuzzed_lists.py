"""Any input gives a result or a FormatError. Set FUZZ_EXAMPLES for a longer, random run."""

import io
import json
import os
import re
from contextlib import suppress
from functools import cache

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from formats.categories import parse_category
from formats.dates import first_day, last_day, parse_vague_date
from formats.errors import FormatError
from formats.holdings import parse_date_span, read_holdings, write_doubtful
from formats.jrwa import read_jrwa, write_jrwa
from formats.signs import MAX_KEY_LENGTH, parse_sign, sign_key, sign_keys
from formats.tables import read_rows, write_csv
from formats.text import multi_line
from tests.formats.table_files import FORMS, as_csv

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", "0"))


def fuzz(share=1.0):
    return settings(
        max_examples=int((EXAMPLES or 50) * share),
        derandomize=not EXAMPLES,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )


PIECES = [
    *"-./, ;\"\n='?²٣",
    "0",
    "00",
    "1",
    "05",
    "12",
    "31",
    "0050",
    "1998",
    "2015",
    "III",
    "maja",
    "r.",
    "od",
]
PIECES += [
    "do",
    "OR",
    "Ś",
    "A",
    "B",
    "Bc",
    "BE",
    "jw.",
    "Razem",
    "T10:00",
    "+02:00",
    "Symbol",
    "Hasło",
    "Lp.",
]
typed = st.lists(st.sampled_from(PIECES), max_size=7).map("".join) | st.text(max_size=12)
cell = st.sampled_from(["", "", "0", "1", "10", "A", "B5", "2015", "Akta", "akta", '"']) | typed
rows = st.lists(st.lists(cell, max_size=8), max_size=6)
JRWA_HEADERS = [[], ["Symbol", "Hasło", "Kat.", "Uwagi"], ["I", "II", "III", "Hasło", "Kat."]]
SPIS_HEADERS = [
    [],
    ["Lp.", "Znak", "Tytuł", "Daty skrajne", "Kat.", "Ilość", "Data zniszczenia"],
    ["Sprawa", "Od", "Do", "Lp."],
]


@fuzz()
@given(typed)
def test_values(text):
    with suppress(FormatError):
        category = parse_category(text)
        assert parse_category(str(category or "")) == category
    with suppress(FormatError):
        value = parse_vague_date(text)
        assert parse_vague_date(value) == value
        assert first_day(value) <= last_day(value)
    with suppress(FormatError):
        first, last = parse_date_span(text)
        assert first <= last
        assert all(int(year) <= last.year for year in re.findall("[0-9]{4}", text))
    assert len(sign_key(text)) <= MAX_KEY_LENGTH
    assert sign_keys(text)[:1] == [sign_key(text)] or not sign_key(text)


@fuzz()
@given(
    st.from_regex(r"[A-ZŚŁ]{1,4}(-[IVX]{1,3}|-[0-9]|[0-9]{1,2})?", fullmatch=True),
    st.from_regex("[0-9]{1,5}", fullmatch=True),
    st.lists(st.integers(1, 3000), min_size=1, max_size=2),
    st.integers(2011, 2060),
)
def test_a_sign_of_our_own_is_found_when_typed_carelessly(unit, symbol, numbers, year):
    sign = ".".join(map(str, [unit, symbol, *numbers, year]))
    assert (parse_sign(sign).unit, parse_sign(sign).class_symbol) == (unit, symbol)
    assert sign_key(sign) in sign_keys(f" {sign.lower().replace('.', '. ')} JK2")


@fuzz()
@given(st.lists(st.tuples(typed, typed), max_size=4))
def test_our_csv_reads_back(pairs):
    out = io.BytesIO()
    write_csv(out, ["a", "b", "c"], [[*pair, "end"] for pair in pairs])
    expected = [("a", "b", "c"), *((*map(multi_line, pair), "end") for pair in pairs)]
    assert [row.cells for row in read_rows(out.getvalue(), "x")] == expected


@fuzz()
@given(st.sampled_from(JRWA_HEADERS), rows, st.booleans())
def test_jrwa(header, body, as_json):
    objects = [dict(zip(["SYMBOL", "NAZWA", "KATARCHMACIERZYSTA"], row, strict=False)) for row in body]
    try:
        classes = read_jrwa(json.dumps(objects).encode() if as_json else as_csv([header, *body]), "x").classes
    except FormatError:
        return
    for format in ("csv", "xml"):
        out = io.BytesIO()
        write_jrwa(out, classes, format)
        again = read_jrwa(out.getvalue(), "x").classes
        assert [(c.symbol, c.heading, c.category) for c in again] == [
            (c.symbol, c.heading, c.category) for c in classes
        ]


@fuzz()
@given(st.sampled_from(SPIS_HEADERS), rows)
def test_holdings(header, body):
    with suppress(FormatError):
        result = read_holdings(as_csv([header, *body]), "x")
        assert len({row.fingerprint for row in result.rows}) == len(result.rows)
        assert all(row.reasons for row in result.doubtful)
        write_doubtful(io.BytesIO(), result.doubtful, result.kind)


@cache
def sample(save):
    return save([["Symbol", "Hasło", "Kat."], ["0", "Zarządzanie", ""], [1, "Kadry", "A"]])


@fuzz(0.15)
@given(st.sampled_from(FORMS), st.lists(st.tuples(st.integers(0, 10**6), st.integers(0, 255)), max_size=8))
def test_damaged_files(save, changes):
    data = bytearray(sample(save))
    for position, byte in changes:
        data[position % len(data)] = byte
    with suppress(FormatError):
        assert all(row.cells for row in read_rows(bytes(data), "x"))
