import struct
from datetime import date

import openpyxl
import pytest

from formats.errors import FormatError
from formats.tables import limits, read_rows
from tests.formats.table_files import FORMS, as_csv, as_docx, as_xls, as_xlsx, ods_of, saved, zipped

ROWS = [("Znak", "Tytuł; pełny"), ("0050", 'Zażółć gęślą jaźń, "ŚĄŹ"'), ("OR.1", "dwa\nwiersze")]
ODS_CELL = '<table:table-cell office:value-type="float" office:value="1" table:number-columns-repeated="%d"/>'


def cells(data, **options):
    return [row.cells for row in read_rows(data, "plik", **options)]


def refusal(data, **options):
    with pytest.raises(FormatError) as caught:
        read_rows(data, "plik.xlsx", **options)
    return str(caught.value)


@pytest.mark.parametrize("save", FORMS)
def test_each_form_is_known_by_its_content_and_rows_keep_their_lines(save):
    rows = read_rows(save([[""], ["", "a"], [""], *ROWS, [7, date(2009, 3, 3)]]), "wrong.txt")
    assert [row.cells for row in rows] == [("", "a"), *ROWS, ("7", "2009-03-03")]
    assert [row.line for row in rows[:4]] == [2, 4, 5, 6]


@pytest.mark.parametrize("separator", ";,\t|")
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1250", "iso-8859-2", "cp852"]
)
def test_encodings_and_separators(encoding, separator):
    assert cells(as_csv([["Spis, rok 2020"], *ROWS], separator, encoding))[1:] == ROWS


@pytest.mark.parametrize("encoding", ["cp1250", "iso-8859-2", "cp852"])
@pytest.mark.parametrize("word", ["Zarządzenia", "Oświata", "Łódź", "Hasło", "ŚRODKI", "Księgi"])
def test_one_word_settles_the_code_page(encoding, word):
    assert cells(f"1;{word}".encode(encoding)) == [("1", word)]


def test_a_chosen_encoding_counts_and_a_wrong_one_is_named():
    assert cells("1;Müller à".encode("cp1252"), encoding="cp1252") == [("1", "Müller à")]
    assert "wiersz 2" in refusal("a;b\nż;c".encode("cp1250"), encoding="utf-8")
    assert "rot13" in refusal(b"a;b", encoding="rot13")


def test_damaged_utf8_is_not_read_as_a_code_page():
    assert "wiersz 2" in refusal("zażółć;gęślą\n".encode() + b"ja\xc5;b")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("sep=:\na:b,c,d\n", [("a", "b,c,d")]),
        ('a;";b\nc;";d\n', [("a", '"', "b"), ("c", '"', "d")]),
        ('a;"\nc;"\n', [("a", '"'), ("c", '"')]),
        ('a;";";b\n', [("a", '"', '"', "b")]),
        (
            '1;"Orlik" budowa\n2;"nie zamknięty\n3;c',
            [("1", '"Orlik" budowa'), ("2", '"nie zamknięty'), ("3", "c")],
        ),
        ('="0050";a\r0051; "b;c" \r\x1a', [("0050", "a"), ("0051", "b;c")]),
        ("a;b" + ";" * 16_000 + "\nc;d", [("a", "b"), ("c", "d")]),
        ("", []),
    ],
    ids=range(8),
)
def test_hand_made_csv_loses_no_row(text, expected):
    assert cells(text.encode()) == expected


def test_sheets_numbers_and_merged_cells_are_told():
    rows = read_rows(as_xlsx([[50, "B5"], ["0050"]], [["x", 2.5]], merge=["B1:B2"]), "plik")
    assert [(row.sheet, row.cells, row.numeric, row.merged) for row in rows] == [
        ("Arkusz1", ("50", "B5"), {0}, set()),
        ("Arkusz1", ("0050",), set(), {1}),
        ("Arkusz2", ("x", "2.5"), {1}, set()),
    ]


def test_merged_cells_in_word_keep_the_columns_in_place():
    data = as_docx([["a", "", "b"], ["c", "d", ""]], merge=[((0, 0), (0, 1)), ((0, 2), (1, 2))])
    assert [(row.cells, row.merged) for row in read_rows(data, "plik")] == [
        (("a", "", "b"), set()),
        (("c", "d"), {2}),
    ]


def test_the_empty_cells_that_libreoffice_repeats_are_no_burden():
    empty = '<table:table-cell table:number-columns-repeated="16383"/>'
    rest = f'<table:table-row table:number-rows-repeated="1048575">{empty}</table:table-row>'
    assert cells(ods_of(f"<table:table-row>{ODS_CELL % 1}{empty}</table:table-row>{rest}")) == [("1",)]


def distant_cells():
    workbook = openpyxl.Workbook()
    workbook.active["A1"] = workbook.active["XFD1048576"] = 1
    return saved(workbook)


def claims_to_unpack_to_too_much():
    data = bytearray(zipped({"xl/workbook.xml": "x"}))
    struct.pack_into("<I", data, data.index(b"PK\x01\x02") + 24, limits.MAX_UNPACKED_BYTES + 1)
    return bytes(data)


@pytest.mark.parametrize(
    ("make", "said"),
    [
        (distant_cells, "za duża"),
        (
            lambda: ods_of(
                f'<table:table-row table:number-rows-repeated="300000">{ODS_CELL % 1}</table:table-row>'
            ),
            "za duża",
        ),
        (
            lambda: ods_of(
                f'<table:table-row table:number-rows-repeated="1000000">{ODS_CELL % 16000}</table:table-row>'
            ),
            "plik.xlsx",
        ),
        (claims_to_unpack_to_too_much, "200 MB"),
        (lambda: zipped({f"xl/{n}": "" for n in range(limits.MAX_MEMBERS + 1)}), "za duża"),
        (lambda: b"a" * (limits.MAX_BYTES + 1), "30 MB"),
        (lambda: b"a;" * limits.MAX_COLUMNS + b"a", "za duża"),
        (lambda: b"a;b\n1;" + b"a" * (limits.MAX_CELL_CHARACTERS + 1), "wiersz 2"),
        (lambda: as_xlsx(ROWS)[:-200], "uszkodzony"),
        (lambda: as_xls(ROWS)[:1500], "uszkodzony"),
        (lambda: zipped({"readme.txt": "x"}), "nie jest tabelą"),
        (lambda: zipped({"word/document.xml": "<" * (limits.MAX_WORD_TAGS + 1)}), "za duża"),
        (lambda: b"%PDF-1.7\n", "nie jest tabelą"),
        (lambda: b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "plik.xlsx"),
        (lambda: b"{\\rtf1 a;b}", "nie jest tabelą"),
    ],
)
def test_refusals_name_their_cause(make, said):
    assert said in refusal(make())


@pytest.mark.parametrize("save", [as_csv, as_xlsx])
@pytest.mark.parametrize(("limit", "value"), [("MAX_ROWS", 3), ("MAX_CELLS", 6)])
def test_a_table_is_read_at_the_limit_and_refused_past_it(monkeypatch, save, limit, value):
    monkeypatch.setattr(limits, limit, value)
    assert cells(save(ROWS)) == ROWS
    assert "za duża" in refusal(save([*ROWS, ["x"]]))
