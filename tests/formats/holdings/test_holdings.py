import io
from datetime import date

import openpyxl
import pytest

from formats.errors import FormatError
from formats.holdings import read_holdings, write_doubtful
from formats.holdings.fingerprints import MAX_TWINS_IN_KEY
from tests.formats.table_files import FORMS, as_csv, as_xlsx, saved

TODAY = date(2026, 6, 1)
HEADER = ["Lp.", "Znak teczki", "Tytuł teczki lub tomu", "Daty skrajne od – do", "Kat. akt", "Liczba teczek"]
HEADER += [
    "Miejsce przechowywania akt w archiwum",
    "Data zniszczenia lub przekazania do archiwum państwowego",
]
MESSY = [
    ["Urząd Gminy"],
    ["Spis zdawczo-odbiorczy akt nr 12"],
    HEADER,
    list("12345678"),
    ["1.", "OR. 0050", "Zarządzenia t. 1", "1998 r.", "A", 2, "R1/2"],
    [2, '"', "jw. t. 2", "2012-2013, 2015", "-//-", "", "j.w."],
    ["", "", "Razem", "", "", 3],
    HEADER,
    [3, "–", "Faktury za wodę", date(2009, 3, 3), "b-5", "1 teczka", "", "12.03.2015, zgoda 5/2015"],
    ["", "", "i ścieki"],
    [4, "GBLI. 7331-22/09", "„Orlik”", "3 III 2009"],
    [5],
    ["", "Przekazujący", "", "Przyjmujący"],
]


def read(data, **options):
    return read_holdings(data, "plik", today=TODAY, **options)


def table(*rows):
    return read(as_csv([HEADER, *rows]))


def prints(result):
    return [row.fingerprint for row in result.rows]


def mended(result, *changes):
    """Download the doubtful rows, change (row, heading, value) as in a spreadsheet, and load them."""
    out = io.BytesIO()
    write_doubtful(out, result.doubtful, result.kind)
    workbook = openpyxl.load_workbook(out)
    sheet = workbook.active
    header = next(row for row in sheet if row[-1].value == "Klucz")
    for index, heading, value in changes:
        cell = next(cell for cell in header if cell.value == heading)
        sheet.cell(cell.row + 1 + index, cell.column).value = value
    return read(saved(workbook))


@pytest.mark.parametrize("save", FORMS)
def test_a_messy_list_in_each_form(save):
    result = read(save(MESSY))
    assert [
        (r.line, r.sign, r.unit, r.class_symbol, r.title, str(r.last_day), r.category, r.volumes, r.location)
        for r in result.rows
    ] == [
        (5, "OR. 0050", "OR", "0050", "Zarządzenia t. 1", "1998-12-31", "A", 2, "R1/2"),
        (6, "OR. 0050", "OR", "0050", "Zarządzenia t. 2", "2015-12-31", "A", 1, "R1/2"),
        (9, "", "", "", "Faktury za wodę i ścieki", "2009-03-03", "B5", 1, ""),
        (11, "GBLI. 7331-22/09", "GBLI", "7331", "„Orlik”", "2009-03-03", "", 1, ""),
    ]
    assert (result.kind, result.doubtful, result.rows[2].disposed_on) == ("folders", [], date(2015, 3, 12))
    assert [row.line for row in result.skipped] == [1, 2, 4, 7, 12, 13]
    assert prints(result) == prints(read(as_csv(MESSY, ",", "cp1250")))


@pytest.mark.parametrize(
    "header",
    [
        [["Lp.", "Tytuł", "Daty skrajne", "", "Kat."], ["", "", "od", "do"]],
        [["Lp.", "Tytuł", "Daty skrajne", "", "Kat."]],
        [["L.p.", "Nazwa teczki", "Rok założenia", "Rok najpóźniejszego pisma", "Kategoria archiwalna"]],
        [],
    ],
)
def test_dates_in_two_columns(header):
    rows = [[1, "Umowy", 2001, 2004, "B5"], [2, "Plany", 2003, 2003, "A"], [3, "Listy", 2001, "", "B5"]]
    result = read(as_csv([*header, *rows]))
    assert [(row.dates, row.last_day.year, row.category) for row in result.rows] == [
        ("2001 - 2004", 2004, "B5"),
        ("2003", 2003, "A"),
    ]
    assert [row.values["title"] for row in result.doubtful] == ["Listy"]


def test_merged_cells_repeat_their_value_and_blank_ones_do_not():
    rows = [HEADER, [1, 50, "Umowy", 2001, "B5"], [2, "", "Plany", 2002], [3, "", "Listy", 2003]]
    result = read(as_xlsx(rows, merge=["E2:E3"]))
    assert [row.category for row in result.rows] == ["B5", "B5", ""]
    assert (result.rows[0].sign, result.rows[0].class_symbol) == ("50", "")


def test_a_spis_spraw_takes_its_signs_from_the_captions():
    header = [
        ["Lp.", "Sprawa (krótka treść)", "Od kogo wpłynęła", "", "Data", "", "Uwagi"],
        ["", "", "znak pisma", "z dnia", "wszczęcia sprawy", "ostatecznego załatwienia"],
    ]
    row = [7, "Zgoda na wycinkę", "X/1", "01.12.2015", "02.12.2015", "04.01.2016", "JK"]
    first, second = (["Rok: 2015", "Symbol komórki: OŚ", f"Symbol z wykazu akt: {n}"] for n in (6131, 6132))
    result = read(as_xlsx([first, *header, row], [second, *header, row]))
    assert (result.kind, [row.sign for row in result.rows]) == ("cases", ["OŚ.6131.7.2015", "OŚ.6132.7.2015"])
    assert (result.rows[0].last_day, result.rows[0].class_symbol) == (date(2016, 1, 4), "6131")
    assert result.rows[0].notes == "JK; Od kogo wpłynęła znak pisma: X/1; Od kogo wpłynęła z dnia: 01.12.2015"


def test_the_mapping_can_be_corrected():
    data = as_csv([["Lp.", "Tytuł", "Kiedy", "Kat."], [1, "Umowy", 2001, "B5"]])
    guessed = read(data)
    assert (guessed.is_mapped, guessed.rows, guessed.columns[2].samples) == (False, [], ("2001",))
    assert read(data, mapping=guessed.mapping | {"dates": 2}).rows[0].last_day == date(2001, 12, 31)
    for wrong in ({"dates": 4}, {"dates": -1}, {"colour": 1}, {"dates": 1, "title": 1}):
        with pytest.raises(FormatError):
            read(data, mapping=wrong)


@pytest.mark.parametrize(
    ("row", "code"),
    [
        ([1, "", "", 2001, "A"], "title"),
        ([1, "", "Umowy", "", "A"], "dates"),
        ([1, "", "Umowy", 2101, "A"], "dates"),
        ([1, "OR.0050.1.2015", "Umowy", 2005, "A"], "dates"),
        ([1, "", "Umowy", 2001, "B5/A"], "category"),
        ([1, "", "Umowy", 2001, "A", "2,5"], "volumes"),
        ([1, "", "Umowy", 2001, "A", 1, "", 2030], "disposed"),
        ([1, "jw.", "Umowy", 2001, "A"], "ditto"),
        ([1, "", "Umowy", 2001, "A", 1, "", "", "x"], "too_wide"),
        (["", "OR.0050", "Suma ubezpieczenia"], "dates"),
    ],
)
def test_doubtful_rows_stay_doubtful_until_they_are_mended(row, code):
    result = table(row)
    assert [(row.line, [reason.code for reason in row.reasons]) for row in result.doubtful] == [(2, [code])]
    again = mended(result)
    assert (result.rows, again.rows, len(again.doubtful)) == ([], [], 1)


def test_dates_that_go_on_in_the_next_row_stop_both():
    result = table([1, "", "Umowy", "2001-2002", "B5"], ["", "", "", "2015"])
    assert (result.rows, len(result.doubtful), mended(result).rows) == ([], 2, [])
    assert [row.dates for row in mended(result, (0, "Do poprawy", None)).rows] == ["2001-2002"]


def test_a_higher_category_in_another_column_stops_the_row():
    result = read(
        as_csv([["Lp.", "Tytuł", "Rok", "Kat.", "Kat. po ekspertyzie"], [1, "Plany", 2001, "BE5", "A"]])
    )
    assert [reason.code for reason in result.doubtful[0].reasons] == ["category"]


def test_twins_both_count_and_a_reordered_file_adds_nothing():
    twin, other = ["FN.3021", "Faktury", 2001, "B5"], ["FN.3021", "Faktury", 2002, "B5"]
    first = prints(table([1, *twin], [2, *twin], [3, *other]))
    assert len(set(first)) == 3
    assert set(prints(table([1, *other], [2, *twin, 1, "R7"], [3, *twin]))) == set(first)


def test_mended_rows_are_those_of_a_mended_original():
    def rows(*dates):
        return [[number, "FN.3021", "Faktury", text, "B5"] for number, text in enumerate(dates, 1)]

    first = table(*rows("2001", "2001?", "2002?", "2001?"))
    second = mended(first, (0, "Daty skrajne", 2001), (1, "Daty skrajne", 2002))
    third = mended(second, (0, "Daty skrajne", 2001))
    assert sorted(prints(first) + prints(second) + prints(third)) == sorted(
        prints(table(*rows(2001, 2001, 2002, 2001)))
    )


def test_a_mended_twin_counts_among_very_many_like_it():
    good = [[1, "", "Faktury", 1950 + n, "B5"] for n in range(MAX_TWINS_IN_KEY + 5)]
    first = table(*good, [2, "", "Faktury", "?", "B5"])
    [fingerprint] = prints(mended(first, (0, "Daty skrajne", 1950 + MAX_TWINS_IN_KEY + 4)))
    assert fingerprint not in prints(first)


def test_ditto_marks_cannot_blow_a_small_file_up():
    with pytest.raises(FormatError, match="50 MB"):
        table([1, "", "x" * 30_000, 2001], *[[2, "", "jw.", 2001]] * 2_000)
