import json
import os
import subprocess
import sys

import openpyxl
import pytest

from formats.errors import FormatError
from formats.i18n import language
from formats.scans.command import main
from formats.scans.files import read_scan, write_scan
from formats.scans.sheets import read_sheet
from tests.formats.scan_files import OBLIGATORY, blank_scan, signed_pdf
from tests.shared import shared


@pytest.fixture
def run(capsys):
    def command(*arguments):
        status = main([*map(str, arguments), "--language", "en"])
        return status, *capsys.readouterr()

    return command


@pytest.fixture
def delivery(tmp_path):
    folder = tmp_path / "dostawa"
    for name, changes in {
        "część 1/0001.tif": {"Title-en": "Meadows", "History.When": "|2020", "Marked": False},
        "część 2/0001.tif": {"Title": "=2+2"},
        "0003.pdf": {"ImageNumber": 3, "Description": None, "Format": "application/pdf"},
    }.items():
        write_scan(blank_scan(folder / name), folder / name, OBLIGATORY | changes)
    (folder / "Thumbs.db").write_text("x")
    return folder


def test_read_needs_no_data_folder_and_keys_by_tiff_names(tmp_path):
    command = [
        sys.executable,
        "-m",
        "ndap_rm",
        "scan_metadata",
        "read",
        shared("data/scans/complete.djvu"),
        "--json",
    ]
    done = subprocess.run(
        command, capture_output=True, env=os.environ | {"NDAP_RM_DATA": str(tmp_path / "no")}
    )
    record = json.loads(done.stdout)
    assert (done.returncode, record["PageName"], record["Language.62"]) == (0, "Karta tytułowa 1/48", "pl")
    assert not (tmp_path / "no").exists()


def test_a_delivery_is_checked_and_mended_through_its_report(run, delivery, tmp_path):
    (delivery / "pusty.jpg").touch()
    status, out, err = run("check", delivery, "--json", "--report", tmp_path / "raport.xlsx")
    assert (status, err.splitlines()[-1]) == (1, "Files done: 4 of 4.")
    assert [(fault["path"], fault["rule"]) for fault in json.loads(out)["faults"]] == [
        ("0003.pdf", "missing_obligatory"),
        ("pusty.jpg", "unreadable"),
        ("część 1/0001.tif", "duplicate_number"),
        ("część 2/0001.tif", "duplicate_number"),
    ]
    before = json.loads(run("read", delivery, "--json")[1])

    workbook = openpyxl.load_workbook(tmp_path / "raport.xlsx")
    header, pdf, _empty, first, second = list(workbook.active.rows)[2:]
    column = {cell.value: number for number, cell in enumerate(header)}
    assert (first[column["Title-en"]].value, second[column["Title"]].data_type) == ("Meadows", "s")
    assert "część 2/0001.tif" in first[column["Faults"]].value
    pdf[column["Description"]].value = "Mapa"
    second[column["ImageNumber"]].value = 7002
    workbook.save(tmp_path / "raport.xlsx")

    status, out, err = run("write", delivery, "--sheet", tmp_path / "raport.xlsx", "--json")
    assert (status, "column" in err) == (0, False)
    assert json.loads(out)["changed"] == {"0003.pdf": ["Description"], "część 2/0001.tif": ["ImageNumber"]}
    (delivery / "pusty.jpg").unlink()
    before["0003.pdf"]["Description"] = {"x-default": "Mapa"}
    before["część 2/0001.tif"]["ImageNumber"] = 7002
    assert json.loads(run("read", delivery, "--json")[1]) == before
    status, out, _err = run("check", delivery)
    assert (status, "Scans: 3, with faults: 0." in out, "Warning 0003.pdf: Recommended" in out) == (
        0,
        True,
        True,
    )


def test_copies_leave_the_delivery_alone_and_a_refused_file_stops_no_other(run, delivery, tmp_path):
    signed_pdf(delivery / "0000.pdf")
    before = {path: path.read_bytes() for path in delivery.rglob("*.*")}
    arguments = (
        "write",
        delivery,
        "--set",
        "Project=Pamięć rzek",
        "--set",
        "Marked=",
        "-o",
        tmp_path / "kopie",
    )
    status, out, err = run(*arguments)
    assert (status, "0000.pdf: A signed PDF" in err, out.startswith("Changed: 3.")) == (1, True, True)
    record = read_scan(tmp_path / "kopie/część 1/0001.tif").record
    assert (record["ProjectName"], "Marked" in record) == ("Pamięć rzek", False)
    assert "already exists" in run(*arguments)[2]

    (tmp_path / "v.csv").write_text(
        "Plik;Title;Rating\n0003.pdf;Nowy;\n0001.tif;A;\nczęść 1/0001.tif;B;101\nx.tif;C;"
    )
    status, _out, err = run("write", delivery, "--sheet", tmp_path / "v.csv")
    assert status == 1
    assert [
        "row 3: Several scans" in err,
        "row 4: Rating: “101”" in err,
        "row 5: There is no scan" in err,
    ] == [True] * 3
    assert before == {path: path.read_bytes() for path in delivery.rglob("*.*")}


def test_a_printed_record_can_be_written_to_another_file(run, tmp_path):
    source, target = shared("data/scans/complete.tif"), blank_scan(tmp_path / "a.jpg")
    (tmp_path / "record.json").write_text(run("read", source, "--json")[1])
    assert run("write", target, "--values", tmp_path / "record.json")[0] == 0
    assert read_scan(target).record == read_scan(source).record
    assert "Title-en: Rafting on the Narew\n" in run("read", target)[1]


def test_wrong_usage_and_refused_input(run, delivery, tmp_path):
    (tmp_path / "list.json").write_text("[1]")
    assert [run(*arguments)[0] for arguments in (["write", delivery], ["write", delivery, "--set", "x"])] == [
        2,
        2,
    ]
    assert run("check", delivery, "--report", delivery / "0003.pdf")[0] == 2
    for arguments, reason in (
        (["check", tmp_path / "nothing"], "no file or folder"),
        (["write", delivery, "--set", "Titel=x"], "no element “Titel”"),
        (["write", delivery, "--values", tmp_path / "list.json"], "one JSON object"),
        (["read", delivery / "Thumbs.db", "--json"], "not a TIFF"),
    ):
        status, out, err = run(*arguments)
        assert (status, out, reason in err) == (1, "", True)


def test_a_spreadsheet_as_people_type_it():
    text = (
        "Dostawa nr 3\n\nLp.;Nazwa pliku;TYTUŁ;Title [EN];notes;Creator;Date;Marked;Label;Kolor\n"
        "1;*;;;;;;tak;;\n"
        '2;D:\\Skany\\Tom 1\\ŻÓŁW.TIF;Żółw;Turtle;k. 1;"Bąk, Jan\nŁoś, Ewa";15.03.1894 | [ca 1809];;[usuń];szary\n'
    )
    with language("en"):
        sheet = read_sheet(text.encode("cp1250"), "v.csv", ["tom 1/żółw.tif", "b.tif"])
        with pytest.raises(FormatError, match="Two columns"):
            read_sheet(b"File,Notes,PageName\nb.tif,1,2", "v.csv", ["b.tif"])
        with pytest.raises(FormatError, match="row 2: A value lies under no heading"):
            read_sheet("File,Creator\nb.tif,Bąk, Jan".encode(), "v.csv", ["b.tif"])
        with pytest.raises(FormatError, match=r"ImageNumber: “5\.000”"):
            read_sheet(b"File;ImageNumber\nb.tif;5.000", "v.csv", ["b.tif"])
        grouped = read_sheet(b"File;ImageNumber;Number\nb.tif;1.234.567;5 000", "v.csv", ["b.tif"])
    assert grouped.changes == {"b.tif": {"ImageNumber": 1234567, "Number": 5000}}
    assert sheet.changes == {
        "b.tif": {"Marked": True},
        "tom 1/żółw.tif": {
            "Title": {"x-default": "Żółw", "en": "Turtle"},
            "PageName": "k. 1",
            "Creator": ["Bąk, Jan", "Łoś, Ewa"],
            "Date": ["1894-03-15", "[ca 1809]"],
            "Marked": True,
            "Label": None,
        },
    }
    assert ["Kolor" in warning for warning in sheet.warnings] == [True]
