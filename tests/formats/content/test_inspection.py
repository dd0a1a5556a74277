import random
from io import BytesIO

import docx
import pikepdf
import pytest

from formats.content import extraction, identify, inspect_file, inspection, samples
from formats.content.sandbox import LimitExceeded
from formats.letters.samples import letter
from formats.tables import write_xlsx

POLISH = "Zażółć gęślą jaźń"
SIGNATURE = '<ds:Signature xmlns:ds="http://www.w3.org/2000/09/xmldsig#"><ds:SignatureValue>AA==</ds:SignatureValue></ds:Signature>'
ODT = {
    "mimetype": identify.ODF + "text",
    "content.xml": "<d><p>Za<span>żółć</span><s/>gęślą jaźń</p><p>b</p></d>",
}


@pytest.fixture
def inspect(tmp_path):
    def stored(data, name):
        (tmp_path / "stored").write_bytes(data)
        return inspect_file(tmp_path / "stored", name)

    return stored


@pytest.mark.parametrize(
    ("name", "make", "pronom_id"),
    [
        ("a.pdf", lambda: samples.text_pdf(POLISH), "fmt/477"),
        ("wrong.jpg", lambda: samples.text_pdf(POLISH), "fmt/477"),
        ("a.docx", lambda: samples.docx(POLISH), "fmt/412"),
        ("a.odt", lambda: samples.zipped(ODT), None),
        (
            "a.eml",
            lambda: samples.eml("a", attachments=[("b.pdf", b"%PDF-"), ("a.docx", samples.docx(POLISH))]),
            "fmt/950",
        ),
        ("a.xml", lambda: letter(attachments=[("a.pdf", samples.text_pdf(POLISH))]), "fmt/101"),
        ("a.txt", lambda: POLISH.encode("iso8859-2"), "x-fmt/111"),
        ("a.txt", lambda: POLISH.encode("utf-16"), "x-fmt/111"),
        ("a.csv", lambda: POLISH.encode("cp1250"), "x-fmt/18"),
        ("a.html", lambda: f"<html><p>{POLISH}".encode(), None),
        (
            "a.rtf",
            lambda: rb"{\rtf1{\fonttbl{\f0 Arial;}}Za\'bf\'f3\u322?\u263\'e6 g\'ea{\b\'9cl}\'b9 ja\'9f\'f1}",
            None,
        ),
    ],
)
def test_format_and_text(inspect, name, make, pronom_id):
    found = inspect(make(), name)
    assert POLISH in found.text
    assert len(found.text) < 300
    assert (found.problem, found.signed, found.encrypted) == ("", False, False)
    assert pronom_id in (None, found.pronom_id)


def test_text_kept_in_the_cells_of_a_workbook_is_found(inspect):
    write_xlsx(workbook := BytesIO(), ["Tytuł", "Tomy"], [[POLISH, 7]])
    assert inspect(workbook.getvalue(), "spis.xlsx").text == f"Tytuł\nTomy\n{POLISH}"


def test_pages_are_counted(inspect):
    assert inspect(samples.text_pdf("a", "wiersz\n" * 60), "a.pdf").page_count == 2
    assert inspect(samples.scan_image(POLISH), "a.jpg").page_count == 1
    assert inspect(samples.map_image(POLISH), "a.png").page_count == 1
    assert inspect(b"a", "a.txt").page_count is None


def test_samples_are_repeatable_and_open_elsewhere():
    assert docx.Document(BytesIO(samples.docx(POLISH, "a < b"))).paragraphs[1].text == "a < b"
    for make in (samples.text_pdf, samples.docx, samples.eml, samples.scan_image, samples.map_image):
        assert make("a") == make("a") != make("b")


def test_the_container_knows_better_than_the_name(inspect):
    assert inspect(samples.docx("a"), "a.xlsx").media_type == identify.DOCX


@pytest.mark.parametrize(
    ("data", "kind"),
    [
        (letter().replace(b"</Dokument>", SIGNATURE.encode() + b"</Dokument>"), "XAdES"),
        (samples.zipped({"_xmlsignatures/sig1.xml": SIGNATURE}), "OOXML"),
        (samples.zipped(ODT | {"META-INF/documentsignatures.xml": SIGNATURE}), "ODF"),
        (samples.zipped(ODT | {"META-INF/documentsignatures.xml": "<document-signatures/>"}), ""),
        (samples.zipped({"META-INF/signatures001.xml": SIGNATURE}), "ASiC"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_signatures(inspect, data, kind):
    assert inspect(data, "a").signature == kind


@pytest.mark.parametrize("signed", [True, False])
def test_a_pdf_is_signed_only_once_its_field_is_filled(inspect, signed):
    output = BytesIO()
    with pikepdf.open(BytesIO(samples.text_pdf("/ByteRange [0 1 2 3]"))) as pdf:
        field = pikepdf.Dictionary(FT=pikepdf.Name.Sig, T="Podpis")
        if signed:
            field.V = pdf.make_indirect(pikepdf.Dictionary(ByteRange=[0, 10, 20, 30], Contents=b"0"))
        pdf.Root.AcroForm = pikepdf.Dictionary(Fields=[pdf.make_indirect(field)])
        pdf.save(output)
    assert inspect(output.getvalue(), "a.pdf").signature == ("PAdES" if signed else "")


@pytest.mark.parametrize("name", ["a.pdf", "a.docx", "a.tif", "a.djvu", "a.xml", "a.eml"])
def test_a_damaged_file_is_reported(inspect, name):
    found = inspect(b"\0" + random.Random(1).randbytes(3000), name)
    assert found.problem
    assert (found.text, found.pronom_id) == ("", "")


def test_text_is_capped(inspect):
    found = inspect(samples.docx("ż" * (extraction.MAX_TEXT_LENGTH + 1)), "a.docx")
    assert len(found.text) == extraction.MAX_TEXT_LENGTH


def test_a_reader_that_is_stopped_leaves_nothing_behind(tmp_path, monkeypatch):
    (tmp_path / "stored").write_text("a;b")
    (scratch := tmp_path / "scratch").mkdir()
    given = []

    def stopped(function, path, *arguments, seconds):
        given.append(path)
        raise LimitExceeded("stopped")

    monkeypatch.setattr(inspection, "run_limited", stopped)

    assert inspect_file(tmp_path / "stored", "a.csv", scratch=scratch).problem == "stopped"
    assert given[0].is_relative_to(scratch) and not list(scratch.iterdir())
