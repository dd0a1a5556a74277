import base64
import csv
import io
import json
from collections import Counter
from dataclasses import replace
from functools import cache

import pytest

from formats.errors import FormatError
from formats.jrwa import notes_bear_on_retention, read_jrwa, write_jrwa
from formats.jrwa.model import MAX_CLASSES
from tests.formats.table_files import FORMS, as_csv, as_docx, as_xlsx
from tests.shared import check_package, shared

CLASSES = [
    ("0", "ZARZĄDZANIE", ""),
    ("00", "Organy", ""),
    ("000", "Rada", "A"),
    ("001", "Wójt", ""),
    ("0010", "Zarządzenia", "A"),
    ("0011", "Narady", "BE10"),
    ("01", "Organizacja", "B5"),
    ("1", "KADRY", ""),
    ("10", "Nabór", "Bc"),
    ("11", "Umowy", "B"),
]
HEADER = ["Symbol", "Hasło", "Kat. arch.", "Uwagi"]
TWO_ROWS = [
    ["Symbole klasyfikacyjne", "", "", "", "Hasło klasyfi-\nkacyjne", "Kategoria archiwalna", "", "Uwagi"],
    ["I", "II", "III", "IV", "", "w komórce macierzystej", "w innych komórkach", ""],
    list("12345678"),
]


@cache
def real(name):
    return read_jrwa(shared(f"data/jrwa/{name}").read_bytes(), name)


def triples(jrwa):
    return [(entry.symbol, entry.heading, entry.category) for entry in jrwa.classes]


def codes(jrwa):
    return [(remark.line, remark.code) for remark in jrwa.remarks]


def read(*rows):
    return read_jrwa(as_csv([HEADER, *rows]), "plik")


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("wojewoda-2011.json", {"no_category": 2, "spilled_notes": 4}),
        (
            "gmina-1999.csv",
            {"repeated_symbol": 7, "missing_parent": 5, "inner_category": 26, "no_category": 9, "run_on": 2},
        ),
    ],
)
def test_real_lists(name, counts):
    expected = shared(f"data/jrwa/{name.split('.')[0]}.expected.csv").read_text(encoding="utf-8")
    assert triples(real(name)) == [tuple(row) for row in csv.reader(io.StringIO(expected))][1:]
    assert Counter(remark.code for remark in real(name).remarks) == counts


def test_real_notes_that_name_a_category_or_a_period_are_flagged():
    classes = real("wojewoda-2011.json").classes
    plain = [c for c in classes if "do kategorii" in c.notes or "okres przechowywania" in c.notes.lower()]
    assert all(entry.notes_bear_on_retention for entry in plain)
    assert 72 <= sum(entry.notes_bear_on_retention for entry in classes) <= 76


@pytest.mark.parametrize("name", ["wojewoda-2011.json", "gmina-1999.csv"])
def test_real_lists_survive_the_loss_of_their_zeros(name):
    rows = [[int(symbol), *rest] for symbol, *rest in triples(real(name))]
    assert triples(read(*rows)) == triples(real(name))


@pytest.mark.parametrize("format", ["csv", "xlsx", "xml"])
def test_exports_read_back(format, tmp_path):
    classes = [replace(c, line=0, kept_on_paper=c.symbol == "001") for c in real("gmina-1999.csv").classes]
    out = io.BytesIO()
    write_jrwa(out, iter(classes), format)
    if format == "xml":
        (tmp_path / "wykaz.xml").write_bytes(out.getvalue())
        check_package("--xml", tmp_path / "wykaz.xml")
        classes = [replace(c, notes="", notes_bear_on_retention=False, kept_on_paper=False) for c in classes]
    assert out.getvalue().startswith(b"symbol,haslo,kategoria,") == (format == "csv")
    assert [replace(c, line=0, sheet="") for c in read_jrwa(out.getvalue(), "x").classes] == classes


def in_levels(spell):
    return [
        [*(spell(symbol, level) for level in range(1, 5)), *rest, "Bc" * bool(rest[1])]
        for symbol, *rest in CLASSES
    ]


LEVELS = {
    "with ancestors": lambda symbol, level: symbol[:level] if level <= len(symbol) else "",
    "alone": lambda symbol, level: symbol if level == len(symbol) else "",
    "as numbers": lambda symbol, level: int(symbol) if level == len(symbol) else "",
    "a digit each": lambda symbol, level: symbol[level - 1 : level],
    "last digit": lambda symbol, level: symbol[-1] if level == len(symbol) else "",
}


@pytest.mark.parametrize(
    ("save", "style"), [*((save, "as numbers") for save in FORMS), *((as_csv, style) for style in LEVELS)]
)
def test_printed_layouts(save, style):
    title, rows = ["Jednolity rzeczowy wykaz akt"], in_levels(LEVELS[style])
    jrwa = read_jrwa(save([title, *TWO_ROWS, *rows[:4], title, *TWO_ROWS, *rows[4:]]), "plik")
    assert (triples(jrwa), jrwa.remarks) == (CLASSES, [])
    line = 8 if save is as_csv else 7  # a heading takes two lines of text
    assert (jrwa.classes[2].other_category, jrwa.classes[2].parent, jrwa.classes[2].line) == (
        "Bc",
        "00",
        line,
    )


def test_word_file_with_an_outline_and_a_table_on_each_page():
    outline = [["Symbol", "Hasło"], *(row[:2] for row in CLASSES if len(row[0]) < 3)]
    jrwa = read_jrwa(as_docx(outline, [HEADER, *CLASSES[:5]], CLASSES[5:]), "plik")
    assert (triples(jrwa), jrwa.remarks) == (CLASSES, [])


def test_a_list_without_a_header():
    assert triples(read_jrwa(as_csv(CLASSES), "plik")) == CLASSES


@pytest.mark.parametrize("form", ["json", "utf-16", "base64", "csv"])
def test_ezd_rp(form):
    keys = ["SYMBOL", "NAZWA", "KATARCHMACIERZYSTA", "KATARCHINNA", "KATARCHINNAOPIS", "TYPPROWADZENIA"]
    rows = [[*row, "", "", "1" if row[0] == "10" else "2"] for row in CLASSES]
    text = json.dumps([dict(zip(keys, row, strict=True)) for row in rows], ensure_ascii=False)
    data = {
        "json": text.encode(),
        "utf-16": text.encode("utf-16"),
        "base64": base64.encodebytes(text.encode()),
        "csv": as_csv([keys, *rows], encoding="cp1250"),
    }
    jrwa = read_jrwa(data[form], "plik")
    assert triples(jrwa) == CLASSES
    assert [entry.symbol for entry in jrwa.classes if entry.kept_on_paper] == ["10"]


def test_numbers_are_restored_only_where_the_order_settles_them():
    jrwa = read_jrwa(as_xlsx([HEADER, *([int(symbol), *rest] for symbol, *rest in CLASSES)]), "plik")
    assert triples(jrwa) == CLASSES
    assert {code for _line, code in codes(jrwa)} == {"restored_symbol"}
    unclear = read([0, "a"], [0, "b"], [0, "c", "A"], [1, "d", "A"], [2, "e", "B5"])
    assert [entry.symbol for entry in unclear.classes] == ["0", "00", "000", "001"]
    assert codes(unclear)[-1] == (6, "ambiguous_symbol")


def test_each_irregular_row_is_reported_and_no_category_is_guessed():
    jrwa = read(
        ["1", "Kadry"],
        ["10", "Umowy o pracę", "B 50", "okres liczy się"],
        ["", "i zlecenia", "", "od zwolnienia"],
        ["11", "Dwie", "B5/A"],
        ["12a", "Litera", "A"],
        ["", "Bez symbolu", "A"],
        ["130", "", "be-10"],
    )
    assert triples(jrwa)[1:] == [
        ("10", "Umowy o pracę i zlecenia", "B50"),
        ("11", "Dwie", ""),
        ("130", "130", "BE10"),
    ]
    assert (jrwa.classes[1].notes, jrwa.classes[3].parent) == ("okres liczy się od zwolnienia", "1")
    assert codes(jrwa) == [
        (4, "joined"), (5, "bad_category"), (5, "no_category"), (6, "bad_symbol"), (7, "no_symbol"),
        (8, "missing_parent"), (8, "no_heading"),
    ]  # fmt: skip


@pytest.mark.parametrize(
    "data",
    [
        b"",
        b"Szanowni Panstwo,\nw zalaczeniu wykaz.",
        b"symbol;nazwa\n1;Kadry\n2;Finanse",
        b"symbol;nazwa;kategoria\n1;Mleko;nabial\n2;Chleb;pieczywo",
        b"Lp.;Symbol;Tytul;Daty skrajne;Kat.\n1;0050;Uchwaly;2010;A",
        b"symbol;haslo;kategoria",
        b'[{"id": 1}]',
        b'[{"SYMBOL": "0", ',
        b"[" * 100_000,
        b"<dokument/>",
        b"%PDF-1.4",
        b"symbol;haslo;kategoria\n" + b"1;a;A\n" * MAX_CLASSES,
    ],
    ids=range(12),
)
def test_what_is_no_jrwa_is_refused_by_name(data):
    with pytest.raises(FormatError, match="inny-plik"):
        read_jrwa(data, "inny-plik")


@pytest.mark.parametrize(
    ("notes", "bears"),
    [
        ("Okres przechowywania liczy się od wygaśnięcia umowy", True),
        ("Własne – kat.A", True),
        ("Rejestry w hotelach – B-2", True),
        ("10 lat od zakończenia projektu", True),
        ("Nośniki przechowuje się w innym pomieszczeniu", False),
        ("kursy kwalifikacyjne; sprawozdania okresowe", False),
        ("", False),
    ],
)
def test_notes(notes, bears):
    assert notes_bear_on_retention(notes) is bears
