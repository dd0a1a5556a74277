import csv
import json
import re

import pikepdf
import pytest
import tifftools

from formats.errors import FormatError
from formats.i18n import language
from formats.scans.checking import check_record
from formats.scans.elements import ELEMENTS, Format, elements_of
from formats.scans.files import read_here, read_scan, write_scan
from formats.scans.values import accepted_changes
from tests.formats.scan_files import OBLIGATORY, SUFFIXES, blank_scan, exiftool, pixels, signed_pdf, tool
from tests.shared import shared


@pytest.fixture(autouse=True)
def english():
    with language("en"):
        yield


def table(name):
    return list(csv.DictReader(shared(f"data/scans/{name}").read_text(encoding="utf-8").splitlines()))


def test_the_samples_give_the_expected_values_and_faults():
    for name, expected in json.loads(shared("data/scans/expected.json").read_bytes()).items():
        scan = read_scan(shared(f"data/scans/{name}"))
        assert (scan.format, scan.pages) == (expected["format"], expected["pages"])
        assert scan.by_own_names() == expected["values"], name
        faults = [(f.rule, f.element) for f in check_record(scan.format, scan.record) if f.is_fault]
        assert faults == [("missing_obligatory", element) for element in expected["missing_obligatory"]]


def test_the_elements_are_those_of_the_reference():
    for element, row in zip(ELEMENTS.values(), table("elements.csv"), strict=True):
        for format, column in zip(Format, ("name", "name", "pdf_name", "djvu_name"), strict=True):
            name = element.name_in(format).removesuffix(".62") if format in element.formats else ""
            assert name.lower() == row[column].lower()
        need = "obligatory" if row["obligatory"] else "recommended" if row["recommended"] else "optional"
        assert (element.need, element.shape) == (need, row["repeats"].removeprefix("Lang-") or "one")


def every_value(format):
    """A value of its own for each element, so that no two can be mixed up unnoticed."""
    values = {}
    for number, element in enumerate(ELEMENTS.values(), 1):
        texts = [f'Źdźbło {number}{letter} „ą” <&> "x" \\ ŁĘ' for letter in "ab"]
        one, two = {
            "natural": (4_000_000_000 + number, None),
            "rating": (-1, None),
            "boolean": (False, None),
            "date": ("[ca 1809]", "1810-02"),
            "moment": (f"19{number}-05-06T08:15:30+02:00", "2001-02-03T04:05:06Z"),
            "media type": (format.media_type, None),
        }.get(element.kind, texts)
        if format in element.formats:
            values[element.name] = {"one": one, "Alt": {"x-default": one, "en": two}}.get(
                element.shape, [one, two]
            )
    return values


def as_exiftool_shows(value, tag):
    is_xmp = tag.startswith("XMP")
    if isinstance(value, list):
        separator = "|" if is_xmp and tag != "XMP-pdf:Keywords" else "; "
        return separator.join(as_exiftool_shows(item, tag) for item in value)
    text = str(value["x-default"] if isinstance(value, dict) else value)
    if re.match(r"\d{4}-\d\d", text) and not tag.startswith("DjVu"):
        text = text[:10].replace("-", ":") + text[10:].replace("T", " ")
        return text[:19] if "IFD" in tag else text
    return text


def test_exiftool_reads_back_every_element_and_the_pixels_stay(tmp_path):
    sources = [blank_scan(tmp_path / f"one.{suffix}") for suffix in SUFFIXES]
    sources += [blank_scan(tmp_path / f"three.{suffix}", pages=3) for suffix in ("tif", "pdf", "djvu")]
    sources.append(blank_scan(tmp_path / "progressive.jpg", progressive=True))
    lzw = blank_scan(tmp_path / "lzw.tif", pages=2, compression="tiff_lzw")
    for name, options in (("motorola", {"bigEndian": True}), ("big", {"bigtiff": True})):
        sources.append(tmp_path / f"{name}.tif")
        tifftools.write_tiff(tifftools.read_tiff(lzw), sources[-1], **options)
    targets = [source.with_stem(f"{source.stem}-written") for source in sources]
    scans = []
    for source, target in zip(sources, targets, strict=True):
        before = read_scan(source)
        assert before.record == {}
        scans.append(write_scan(source, target, every_value(before.format)).scan)
        assert (scans[-1].record, scans[-1].pages) == (every_value(before.format), before.pages)
        assert pixels(target) == pixels(source)

    for target, scan, seen in zip(targets, scans, exiftool(*targets), strict=True):
        assert not [tag for tag in seen if tag.endswith(("Warning", "Error"))], seen
        rows = [row for row in table("places.csv") if row["format"] == scan.format]
        assert len(rows) == len(elements_of(scan.format))
        for row in rows:
            value = scan.record[list(ELEMENTS)[int(row["no"]) - 1]]
            for tag in row["exiftool_tags"].split():
                # In BigTIFF, ExifTool names the EXIF directory after its pointer.
                shown = seen.get(tag.replace("ExifIFD", "ExifOffset") if "big" in target.name else tag)
                shown = "|".join(shown) if isinstance(shown, list) else str(shown)
                assert shown == as_exiftool_shows(value, tag), (target.name, tag)
                if isinstance(value, dict) and tag.startswith("XMP"):
                    assert seen[f"{tag}-en"] == value["en"]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_change_leaves_all_else_and_a_removal_leaves_nothing(tmp_path, suffix):
    source, target = tmp_path / f"a.{suffix}", tmp_path / f"b.{suffix}"
    source.write_bytes(shared(f"data/scans/complete.{suffix}").read_bytes())
    if suffix == "djvu":
        script = tool("djvused", source, "-u", "-e", "output-ant").replace(
            b"(metadata", b'(zoom d150)(metadata (isbn13 "9")'
        )
        (tmp_path / "script").write_bytes(script.replace(b"complete.djvu", b"a.djvu"))
        tool("djvused", source, "-u", "-s", "-f", tmp_path / "script")
    else:
        others = [
            "-XMP-photoshop:City=Łomża",
            "-XMP-xmpMM:HistoryInstanceID=id-1",
            "-IPTC:Credit=X",
            "-GPSLatitude=53",
        ]
        tool("exiftool", "-overwrite_original", *others, source)
    record = read_scan(source).record
    written = write_scan(source, target, {"Title": "Nowy", "notes": "Łąka", "History.Action": "saved|edited"})
    assert written.scan.record == record | {
        "Title": {"x-default": "Nowy", "en": "Rafting on the Narew"},
        "PageName": "Łąka",
        "History.Action": ["saved", "edited"],
    }
    before, after = exiftool(source, target)
    differing = {tag for tag in before | after if before.get(tag) != after.get(tag) and ":" in tag}
    assert {tag.split(":")[1] for tag in differing if not tag.startswith("System")} <= {
        "Title", "PageName", "Notes", "FileDescription", "HistoryAction",
    }  # fmt: skip
    assert suffix != "djvu" or b"(zoom d150" in tool("djvused", target, "-e", "select 1; print-ant")

    assert write_scan(target, target, dict.fromkeys(ELEMENTS)).scan.record == {}
    left = json.dumps(exiftool(target), ensure_ascii=False)
    assert not re.search("Skanuś|Nowy|Łąka|Świątek|2024", left.replace(str(tmp_path), ""))
    assert pixels(target) == pixels(source)


@pytest.mark.parametrize("suffix", ["tif", "jpg"])
def test_a_file_written_again_and_again_does_not_grow(tmp_path, suffix):
    path = blank_scan(tmp_path / f"a.{suffix}")
    sizes = set()
    for number in range(10, 14):
        write_scan(path, path, OBLIGATORY | {"PageName": f"Karta {number}", "ImageNumber": number})
        sizes.add(path.stat().st_size)
    assert len(sizes) == 1
    assert exiftool(path)[0]["IFD0:DocumentName"] == OBLIGATORY["DocumentName"]
    assert [file.name for file in tmp_path.iterdir() if file.name != "data"] == [path.name]


def test_a_record_too_long_for_one_jpeg_segment_is_extended(tmp_path):
    path = blank_scan(tmp_path / "a.jpg")
    pages = [f"stronica ósma {number}" for number in range(6_000)]
    write_scan(path, path, {"PageRange": pages, "Title": "Księga"})
    seen = json.loads(tool("exiftool", "-j", "-m", path))[0]
    assert (seen["PageRange"], seen["Title"]) == (pages, "Księga")
    assert write_scan(path, path, {"PageRange": None}).scan.record == {"Title": {"x-default": "Księga"}}
    assert path.stat().st_size < 5_000
    with pytest.raises(FormatError, match="64 kB"):
        write_scan(path, path, {"XPKeywords": pages})


def test_values_are_found_where_other_programs_put_them(tmp_path):
    path = blank_scan(tmp_path / "a.tif")
    tags = ["-IFD0:Artist=Świątek, Michał", "-IFD0:Copyright=Książnica", "-ExifIFD:UserComment=Żółty brzeg"]
    tags += ["-IFD0:ModifyDate=2020:01:02 03:04:05", "-OffsetTime=+01:00", "-XMP-xmp:CreateDate=2019:05:06"]
    tool("exiftool", "-overwrite_original", "-charset", "exif=latin2", *tags, path)
    assert read_scan(path).record == {
        "Copyright": {"x-default": "Książnica"},
        "UserComment": {"x-default": "Żółty brzeg"},
        "Artist": "Świątek, Michał",
        "XMPToolkit": read_scan(path).record["XMPToolkit"],
        "DateTimeDigitized": "2019-05-06",
        "ModifyDate": "2020-01-02T03:04:05+01:00",
    }
    write_scan(path, path, {"Copyright": "Gmina", "ModifyDate": "15.03.2021"})
    seen = exiftool(path)[0]
    assert (seen["IFD0:Copyright"], seen["XMP-xmp:ModifyDate"]) == ("Gmina", "2021:03:15")
    assert "IFD0:ModifyDate" not in seen


def test_xmp_written_as_attributes_is_read_and_changed(tmp_path):
    path = blank_scan(tmp_path / "a.pdf")
    packet = """<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description rdf:about=""
      xmlns:a="http://ns.adobe.com/exif/1.0/aux/" xmlns:m="http://ns.adobe.com/xap/1.0/mm/" a:ImageNumber="0"
      xmlns:e="http://ns.adobe.com/xap/1.0/sType/ResourceEvent#" xmlns:p="http://www.aiim.org/pdfa/ns/id/" p:part="2">
      <m:History><rdf:Seq><rdf:li e:action="scanned" e:instanceID="id-1"/>
      <rdf:li><rdf:Description e:action="saved" e:when="2020"/></rdf:li></rdf:Seq></m:History>
      </rdf:Description></rdf:RDF>"""
    with pikepdf.open(path, allow_overwriting_input=True) as pdf:
        pdf.Root.Metadata = pdf.make_stream(packet.encode("utf-16"))
        pdf.docinfo["/CreationDate"] = "D:20190506081530+02'00'"
        pdf.save(fix_metadata_version=False)
    assert read_scan(path).record == {
        "ImageNumber": 0,
        "DateTimeDigitized": "2019-05-06T08:15:30+02:00",
        "History.Action": ["scanned", "saved"],
        "History.When": ["", "2020"],
    }
    written = write_scan(path, path, {"ImageNumber": 5, "History.When": "2019|2020|2021", "Make": "Łoś"})
    assert ["Make" in written.warnings[0], "PDF/A" in written.warnings[1]] == [True, True]
    seen = exiftool(path)[0]
    assert (seen["XMP-xmpMM:HistoryInstanceID"], seen["XMP-xmpMM:HistoryWhen"]) == ("id-1", "2019|2020|2021")


def test_signed_and_encrypted_pdfs_are_read_but_never_rewritten(tmp_path):
    locked = tmp_path / "locked.pdf"
    with pikepdf.open(blank_scan(tmp_path / "plain.pdf")) as pdf:
        pdf.save(locked, encryption=pikepdf.Encryption(owner="x", user=""))
    for path, reason in ((signed_pdf(tmp_path / "signed.pdf"), "signed"), (locked, "encrypted")):
        before = path.read_bytes()
        assert read_scan(path).pages == 1
        for target in (path, tmp_path / "copy.pdf"):
            with pytest.raises(FormatError, match=reason):
                write_scan(path, target, OBLIGATORY)
        assert (path.read_bytes(), (tmp_path / "copy.pdf").exists()) == (before, False)


def test_djvu_without_djvused_says_what_to_install(tmp_path, monkeypatch):
    path = blank_scan(tmp_path / "a.djvu")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(FormatError, match="install DjVuLibre"):
        read_here(path)


@pytest.mark.parametrize(
    ("name", "value", "rule", "is_fault"),
    [
        ("ImageNumber", 0, "range", True),
        ("ImageNumber", 2**32, "range", True),
        ("ImageNumber", "12a", "type", True),
        ("Rating", 101, "range", True),
        ("Rating", -2, "range", True),
        ("Marked", "może", "type", True),
        ("Format", "tiff", "type", True),
        ("ModifyDate", "2023-02-29", "type", True),
        ("History.When", ["2020", "wczoraj"], "type", True),
        ("Source", ["a", "b"], "repeated", True),
        ("Format", "image/jpeg", "other_format", False),
        ("Language", ["polski"], "language_code", False),
        ("History.Action", ["zeskanowano"], "history_action", False),
        ("MetadataDate", "2001", "date_order", False),
    ],
)
def test_the_check_names_each_wrong_value_and_writing_refuses_the_faulty(name, value, rule, is_fault):
    sound = accepted_changes(OBLIGATORY | {"ModifyDate": "2002", "Date": "[ca 1809]", "Rating": -1})
    assert {(f.rule, f.is_fault) for f in check_record(Format.TIFF, sound)} == {
        ("missing_recommended", False)
    }
    found = [f for f in check_record(Format.TIFF, sound | {name: value}) if f.rule != "missing_recommended"]
    assert [(f.element, f.rule, f.is_fault) for f in found] == [(name, rule, is_fault)]
    if is_fault:
        with pytest.raises(FormatError, match=name):
            accepted_changes({name: value})


def test_a_converted_jpeg_needs_no_scanner():
    def missing(record):
        return {finding.element for finding in check_record(Format.JPEG, record)}

    assert missing({}) - missing({"History.Action": ["converted"]}) == {"Make", "Model"}
