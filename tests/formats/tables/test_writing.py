import csv
import io
from datetime import UTC, date, datetime
from decimal import Decimal

import openpyxl

from formats.tables import read_rows, write_csv, write_xlsx, writing

TEXTS = [
    "=1+1",
    "+48 22",
    "-x",
    "@a",
    "'=b",
    "{=A1}",
    "0050",
    "http://example.org",
    "<r>a&b</r>",
    ",",
    "_x000D_",
]


def written(write, *arguments, **options):
    out = io.BytesIO()
    write(out, *arguments, **options)
    return out.getvalue()


def test_text_stays_text_in_a_spreadsheet():
    data = written(write_xlsx, ["=h"], ([text] for text in TEXTS), title="=t", preamble=["=p"])
    column = [cell for cell in openpyxl.load_workbook(io.BytesIO(data)).active["A"] if cell.value]
    assert {(cell.data_type, cell.hyperlink) for cell in column} == {("s", None)}
    assert [row.cells[0] for row in read_rows(data, "x")] == ["=t", "=p", "=h", *TEXTS]


def test_text_stays_text_in_csv_and_reads_back():
    data = written(write_csv, ["=h", "n"], [[text, -5] for text in TEXTS])
    raw = list(csv.reader(io.StringIO(data.decode())))
    assert not any(text.startswith(tuple("=+-@")) for text, _number in raw)
    assert raw[1][1] == "-5"
    assert [row.cells[0] for row in read_rows(data, "x")] == ["=h", *TEXTS]


def test_a_sheet_has_real_values_and_is_ready_to_print():
    row = [
        date(2024, 3, 15),
        datetime(2020, 12, 31, 23, tzinfo=UTC),
        Decimal("1.5"),
        date(1850, 1, 2),
        10**20,
        None,
        "x" * 500,
    ]
    data = written(write_xlsx, list("abcdefg"), [row], title="Spis: 1/2024 " * 5, preamble=["Urząd"])
    sheet = openpyxl.load_workbook(io.BytesIO(data)).active
    assert [str(cell.value) for cell in sheet[5][:6]] == [
        "2024-03-15 00:00:00", "2021-01-01 00:00:00", "1.5", "1850-01-02", str(10**20), "None"
    ]  # fmt: skip
    assert [cell.data_type for cell in sheet[5][:5]] == list("ddnss")
    assert (sheet["A4"].font.b, sheet.freeze_panes, sheet.print_title_rows) == (True, "A5", "$4:$4")
    assert sheet.row_dimensions[5].height == 9 * 15
    assert (sheet.page_setup.orientation, int(sheet.column_dimensions["G"].width)) == ("landscape", 60)


def test_rows_past_the_end_of_a_sheet_go_on_in_the_next(monkeypatch):
    monkeypatch.setattr(writing, "SHEET_ROWS", 3)
    rows = read_rows(written(write_xlsx, ["n"], ([n] for n in range(3))), "x")
    assert [row.cells[0] for row in rows] == ["n", "0", "1", "n", "2"]
