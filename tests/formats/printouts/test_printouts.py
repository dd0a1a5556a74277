import re
from datetime import date

import pikepdf
import pygfried
import pytest

from formats.errors import FormatError
from formats.printouts import (
    Facts,
    Heading,
    Label,
    PageBreak,
    Paragraph,
    Printout,
    Signatures,
    Signer,
    Table,
    TableColumn,
    labels,
    write_labels,
    write_pdf,
    writer,
)
from tests.formats.content.tools import run

COLUMNS = [TableColumn("Lp.", 0.1, "right"), TableColumn("Tytuł sprawy", 4), TableColumn("Uwagi")]
PDF_A_2B = "fmt/477"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "paper.pdf"


@pytest.fixture
def small_parts(monkeypatch):
    monkeypatch.setattr(writer, "PART_CELLS", 200)


def pages(path):
    return run("pdftotext", "-layout", path, "-").decode().split("\f")[:-1]


def test_a_paper_shows_all_that_it_was_given(path):
    blocks = [
        Heading("Część ogólna"),
        Facts([("Sporządzono", date(2024, 3, 1))]),
        Table(COLUMNS, [[1, "Łąka", None]]),
        PageBreak(),
        Paragraph("Na tym zakończono."),
        Signatures([Signer("Przekazujący", "Anna Żak", "archiwista")]),
    ]
    head = {
        "place_and_date": "Łódź, 1 marca",
        "subtitle": "akt",
        "reference": "OR.1.2024",
        "footer": "Skrót abc",
    }
    write_pdf(Printout("Spis", blocks, issuer=["Urząd Gminy"], addressee=["Archiwum"], **head), path)
    first, second = pages(path)
    for text in [
        *head.values(),
        "Urząd Gminy",
        "Archiwum",
        "Część ogólna",
        "01.03.2024",
        "Łąka",
        "Strona 1 z 2",
    ]:
        assert text in first
    for text in ["Na tym zakończono.", "Anna Żak", "archiwista", "Skrót abc", "Strona 2 z 2"]:
        assert text in second
    assert "None" not in first
    assert pygfried.identify(str(path)) == PDF_A_2B


def test_markup_is_printed_as_text(path):
    text = '#panic("x") *a* _b_ $c$ <d> @e \\ // -- ~ https://example.org'
    write_pdf(Printout(text[:20], [Paragraph(text)], language="en"), path)
    assert text in pages(path)[0]
    assert "Page 1 of 1" in pages(path)[0]


@pytest.mark.parametrize(
    "odd", ["😀👩‍👩‍👧", "中文", "\x00\x1b\ud800\ue000", "\u202eاب", "ж\u0328\u20dd∮\u0e01", "\xad\u0378"]
)
def test_characters_that_no_font_has_do_not_stop_the_paper(path, odd):
    write_pdf(Printout(odd, [Table(COLUMNS, [[1, f"Ђорђе {odd} koniec", odd]])], footer=odd), path)
    assert re.search("Ђорђе.*koniec", pages(path)[0])


def test_long_words_stay_inside_the_margins(path):
    word = "W" * 300
    blocks = [Paragraph(word), Facts([(word, word)]), Table(COLUMNS, [[1, word, word]])]
    write_pdf(Printout("Spis", blocks), path)
    assert "".join(pages(path)).count("W") == 5 * 300
    edges = re.findall(r'xMax="([\d.]+)"', run("pdftotext", "-bbox", path, "-").decode())
    assert max(map(float, edges)) < 540


def test_a_long_table_is_one_pdfa_with_full_pages_and_continuous_numbers(path, small_parts):
    taken, reports = [], []

    def rows():
        for number in range(1, 401):
            taken.append(number)
            yield [number, f"Sprawa-{number}", ""]

    paper = Printout("Spis", [Table(COLUMNS, rows()), Signatures([Signer("Podpis")])], footer="Stopka")
    write_pdf(paper, path, lambda done: reports.append((done, len(taken))))
    texts = pages(path)
    found = [re.findall(r"Sprawa-(\d+)", text) for text in texts]
    assert [int(number) for page in found for number in page] == list(range(1, 401))
    assert len({len(page) for page in found[1:-1]}) == 1
    for number, text in enumerate(texts, 1):
        assert f"Strona {number} z {len(texts)}" in text
        assert "Stopka" in text
        assert "Tytuł sprawy" in text
    assert "".join(texts).count("Podpis") == "".join(texts).count("Spis") == 1
    assert reports[0][1] < 400
    assert reports[-1] == (400, 400)
    assert pygfried.identify(str(path)) == PDF_A_2B
    assert not re.search(rb" no +\w+ +\w+ +\d+ +\d+\n", run("pdffonts", path))
    with pikepdf.open(path) as pdf:
        assert not any("/Annots" in page for page in pdf.pages)
    assert list(path.parent.iterdir()) == [path]


def test_rows_taller_than_a_page_and_many_small_tables_lose_nothing(path, small_parts):
    blocks, words = [], []
    for table in range(24):
        cells = [
            [f"s{table}r{row}w{n}" for n in range(90 if table % 7 == row == 3 else 1)] for row in range(8)
        ]
        words += [f"s{table}r0w999", *(word for cell in cells for word in cell)]
        blocks += [Heading(f"s{table}r0w999"), Table(COLUMNS, [[1, "\n".join(cell)] for cell in cells])]
    write_pdf(Printout("Spis", blocks), path)
    assert re.findall(r"s\d+r\d+w\d+", "".join(pages(path))) == words


def test_a_failure_leaves_the_earlier_file(path, small_parts):
    path.write_bytes(b"earlier")
    rows = [[1, "a", "b"]] * 300 + [[1, 2, 3, 4]]
    with pytest.raises(ValueError, match="Row 301"):
        write_pdf(Printout("Spis", [Table(COLUMNS, rows)]), path)
    assert [file.read_bytes() for file in path.parent.iterdir()] == [b"earlier"]


def test_an_empty_table_is_struck_through(path):
    write_pdf(Printout("Spis", [Table(COLUMNS, iter([]))]), path)
    assert pages(path)[0].count("—") == 3


@pytest.mark.parametrize(("size", "sheets"), [("folder", 3), ("box", 2)])
def test_labels(path, size, sheets):
    write_labels(
        (Label("Drogi " * 20 * n, sign="GK.7011", shelf_mark=f"12/{n}") for n in range(9)), path, size
    )
    assert len(pages(path)) == sheets
    assert sorted(re.findall(r"12/\d", "".join(pages(path)))) == [f"12/{n}" for n in range(9)]


@pytest.mark.parametrize("count", [0, labels.MAX_LABELS + 1])
def test_too_few_or_too_many_labels(path, count):
    with pytest.raises(FormatError, match="od 1 do"):
        write_labels([Label()] * count, path)
