import csv
from dataclasses import astuple

import pytest

from formats.signs import MAX_CASES_IN_SIGN, parse_folder_sign, parse_sign, sign_key, sign_keys
from tests.shared import shared


def test_signs_from_public_notices():
    with shared("data/case-signs.csv").open(encoding="utf-8") as file:
        rows = [row for row in list(csv.reader(file))[1:] if row[7] != "ambiguous"]
    assert len(rows) == 56
    assert [astuple(parse_sign(row[0])) for row in rows] == [tuple(row[1:7]) for row in rows]


@pytest.mark.parametrize(
    ("stored", "typed"),
    [
        ("RPiR.0050.2.21.2025", "rpir.0050.2. 21 .2025.RW"),
        ("WMG-II.6840.1.2.2026", "WMG II 6840 1 2 2026SP"),
        ("OŚ.6124.285.2021", "Znak sprawy: os-6124/285/21"),
        ("WE.6845.1.1.2026", "WE.6845.01.0001.2026"),
        ("IG.6845.36.2026", "IG.6845.34–38.2026.JG"),
        ("IG.6840.10.2025", "IG.6840.6, 7, 10.2025"),
        ("OR.6730.2.2019.2024", "OR.6730.2.2019.2024.AB"),
        ("OR.12.345.1.2020", "or.12.345.01.2020 r."),
        ("OR.0050", "or - 0050"),
        ("OR.0050.2015", "OR-0050/2015"),
        ("Księga  meldunkowa", "KSIEGA MELDUNKOWA"),
    ],
)
def test_a_typed_sign_meets_the_stored_one(stored, typed):
    assert sign_key(stored) in sign_keys(typed)


def test_different_signs_keep_different_keys():
    signs = ["OR.0050.1.2020", "OR.050.1.2020", "OR.0050.1.1.2020", "OR.0050.11.2020", "OR.0050.1.2021"]
    signs += [
        "OR.0050",
        "OR.0050.2020",
        "OR.0050.2020 t. 2",
        "OR.0050.1.1950.2024",
        "OR.0050.1.1950",
        "?",
        "",
    ]
    assert len(set(map(sign_key, signs))) == len(signs)


def test_a_folder_sign_is_no_case_sign():
    assert parse_sign("OR.0050.2015") is None
    assert astuple(parse_folder_sign("Fn-3021/98")) == ("Fn", "3021", "", "", "98", "")
    assert parse_folder_sign("Fn-3021/98").full_year == 1998


def test_a_vast_range_is_not_expanded():
    assert len(sign_keys("A.123.1-9999999.2020")) == 1
    assert len(sign_keys("A.123.1-99,100-198.2020")) == MAX_CASES_IN_SIGN + 1
