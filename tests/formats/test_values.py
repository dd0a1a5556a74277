from datetime import date

import pytest

from formats.categories import parse_category
from formats.dates import display_date, first_day, last_day, parse_vague_date
from formats.errors import FormatError
from formats.text import fold, multi_line, polish_order, single_line


@pytest.mark.parametrize(
    ("typed", "category"),
    [
        ("B-5", "B5"),
        ("B\xa05", "B5"),
        ("be–10", "BE10"),
        ("BC", "Bc"),
        ("B*)", "B"),
        (" a ", "A"),
        (" ", "None"),
    ],
)
def test_categories(typed, category):
    assert str(parse_category(typed)) == category


@pytest.mark.parametrize("typed", ["B0", "B501", "A5", "Bc5", "B5 0", "B5/A", "B2,5", "5", "B٥"])
def test_what_is_no_category(typed):
    with pytest.raises(FormatError):
        parse_category(typed)


def test_categories_rank_by_how_long_they_keep():
    order = ["Bc", "B2", "B10", "BE10", "B50", "B", "A"]
    assert sorted(set(order), key=lambda text: parse_category(text).rank) == order


@pytest.mark.parametrize(
    ("typed", "value", "last", "shown"),
    [
        ("1998 r.", "1998", date(1998, 12, 31), "1998"),
        ("luty 2020", "2020-02", date(2020, 2, 29), "02.2020"),
        ("3 III 2009", "2009-03-03", date(2009, 3, 3), "03.03.2009"),
        ("1 października 2009 roku", "2009-10-01", date(2009, 10, 1), "01.10.2009"),
        ("2020-12-31T23:00:00Z", "2020-12-31T23:00:00+00:00", date(2021, 1, 1), "01.01.2021 00:00"),
    ],
)
def test_dates(typed, value, last, shown):
    assert (parse_vague_date(typed), last_day(value), display_date(value)) == (value, last, shown)
    assert first_day(value) <= last


@pytest.mark.parametrize(
    "typed",
    [
        "",
        "29.02.2003",
        "13.2020",
        "15.03.98",
        "2020 10:00",
        "2020-01-01 10:00+15:00",
        "2009" + " " * 60 + "- 2015",
    ],
)
def test_what_is_no_date(typed):
    with pytest.raises(FormatError):
        parse_vague_date(typed)


def test_text():
    assert single_line("\ufeff z\u0307ubr\xa0\x00\n i\ud800 ") == "żubr i"
    assert multi_line(" a\r\nb\x0bc\x01 ") == "a\nb\nc"
    assert fold("ŁÓDŹ") == fold("Ło\u0301dz\u0301") == "lodz"
    words = ["las", "Lód", "ładny", "mak", "zebra", "źrebak", "Żaba"]
    assert sorted(set(words), key=polish_order) == words
