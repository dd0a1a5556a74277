import base64
import dataclasses
import gzip
import io
import json
import random
import subprocess
import tarfile
import zipfile
from datetime import date

import pikepdf
import pytest

from formats.ade import SpisRow, write_spis
from formats.errors import FormatError
from formats.i18n import language
from formats.metadata.xml import write_metadata
from formats.package.command import main
from formats.package.reader import PackageReader
from formats.package.validator import validate_package
from formats.package.writer import PackageError, PackageWriter
from tests.formats.metadata_samples import (
    SIGN,
    case,
    document,
    file,
    official_versions,
    rich_document,
    write_package,
)
from tests.shared import check_package, shared

DOCUMENT, CASE = write_metadata(document()), write_metadata(case("A.1"))
DOCUMENT = DOCUMENT.replace(SIGN.encode(), b"A.1")
GOOD = {"dokumenty/a.txt": b"tresc", "metadane/a.txt.xml": DOCUMENT, "sprawy/A.1.xml": CASE}
SAMPLES = ["ezd-puw-2021.tar", "ade-kit-2020.tar"]


def tar_of(folder, members, **options):
    with tarfile.open(folder / "p.tar", "w", **options) as tar:
        for name, content in members.items():
            if content is not None:
                member = tarfile.TarInfo(name)
                member.size = len(content)
                tar.addfile(member, io.BytesIO(content))
    return folder / "p.tar"


def zip_of(folder, members, compression=zipfile.ZIP_STORED):
    with zipfile.ZipFile(folder / "p.zip", "w", compression) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return folder / "p.zip"


def rules(path, **options):
    return set(validate_package(path, **options).counts)


def changed(old, new):
    return {"metadane/a.txt.xml": DOCUMENT.replace(old.encode(), new.encode())}


def rewrite(source, target):
    with PackageReader(source) as reader, PackageWriter(target) as writer:
        for imported in reader.cases():
            writer.add_case(imported.sign, imported.metadata)
        for imported in reader.documents():
            assert imported.signs
            writer.add_document(imported.identifier, imported.metadata, imported.files)
    return target


@pytest.mark.parametrize("container", ["tar", "zip", "folder"])
def test_our_packages_have_no_fault_and_match_their_checksum(tmp_path, container):
    writer, steps = write_package(tmp_path / "paczka", container), []
    report = validate_package(writer.path, checksum=writer.checksum_path, progress=lambda *s: steps.append(s))
    assert (report.documents, report.cases, set(report.counts) - {"zip"}) == (2, 1, set())
    assert report.common_versions == ["2006", "1.6", "1.7"]
    assert steps[-1] == (3, 3)
    victim = writer.path / "dokumenty/D1.txt" if container == "folder" else writer.path
    victim.write_bytes(victim.read_bytes().replace(b"tresc", b"Tresc"))
    assert "checksum" in rules(writer.path, checksum=writer.checksum_path)
    assert ("unreadable" in rules(writer.path)) == (container == "zip")


@pytest.mark.parametrize("own_schemas", [False, True])
@pytest.mark.parametrize("name", SAMPLES)
def test_verdicts_on_real_packages_are_the_governments(name, own_schemas):
    path = shared(f"data/packages/{name}")
    report = validate_package(path, xsd_folder=shared("data/xsd") if own_schemas else None)
    with tarfile.open(path) as tar:
        official = {
            m.name: official_versions(tar.extractfile(m).read()) for m in tar if m.name.endswith(".xml")
        }
    assert report.as_json()["versions"] == official
    assert {fault.path for fault in report.faults} == {path for path, met in official.items() if not met}


def test_a_schema_fault_says_where_and_how_in_polish():
    with language("pl"):
        (fault,) = validate_package(shared("data/packages/ade-kit-2020.tar")).faults
    assert fault.message == "„Polska” nie jest poprawną wartością „kraj”."
    assert (fault.path, fault.mend) == ("sprawy/S25470.xml", "Wpisz „PL”.")
    with tarfile.open(shared("data/packages/ade-kit-2020.tar")) as tar:
        assert b"Polska" in tar.extractfile(fault.path).readlines()[fault.line - 1]


RELATION = (
    "<relacja><identyfikator><typ>a</typ><wartosc>X</wartosc></identyfikator><typ>maCzęść</typ></relacja>"
)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, ""),
        ({"dokumenty/b.txt": b""}, "no-metadata"),
        ({"dokumenty/a.txt": None}, "no-document no-documents folder-missing"),
        ({"czytaj.txt": b"", "sprawy/x/y.xml": b""}, "stray-file"),
        ({"dokumenty/A.txt": b""}, "duplicate-name no-metadata"),
        ({"dokumenty/a.txt": None, "dokumenty/a.txt/1": b"tresc"}, "subfolder"),
        ({"dokumenty/a.txt": None, "Dokumenty\\a.txt": b"tresc"}, "backslash folder-case"),
        (
            {"dokumenty/nul.a;b": b"", "metadane/nul.a;b.xml": DOCUMENT},
            "forbidden-character windows-name duplicate-id",
        ),
        ({"sprawy/7.xml": CASE}, "duplicate-id case-file-name empty-case"),
        ({"sprawy/A.1.xml": CASE.replace(b"daty skrajne", b"wyslany")}, "no-date"),
        (changed("stworzony", "wyslany"), "no-date"),
        (changed("A.1", "A.2"), "no-case empty-case"),
        (changed("</format>", '<wielkosc jednostka="bajt">6</wielkosc></format>'), "size"),
        (changed("text/plain", "txt"), "media-type"),
        (changed("<tworca>", RELATION + "<tworca>"), "relation spelling"),
        (changed("Wniosek o", "Wniosek\no"), "version"),
        (changed("<dokument ", '<dokument wersja="1" '), "schema"),
        (changed("<?xml", "\ufeff<?xml"), "byte-order-mark"),
        (changed("<dokument ", '<!DOCTYPE d [<!ENTITY e "x">]><dokument '), "xml empty-case"),
        (changed("<data>", "<identyfikator><wartoscId/></identyfikator><data>"), "court-package empty-case"),
        ({"dokumenty/../../x": b""}, "unsafe-path"),
        (changed("<data>", "<a/>" * 800_000 + "<data>"), "xml empty-case"),
        ({"/x": b""}, "unsafe-path"),
        ({"C:\\x": b""}, "unsafe-path"),
    ],
)
def test_each_rule(tmp_path, changes, expected):
    assert rules(tar_of(tmp_path, GOOD | changes)) == set(expected.split())


def test_an_encrypted_pdf_is_a_fault(tmp_path):
    pdf, out = pikepdf.new(), io.BytesIO()
    pdf.add_blank_page()
    pdf.save(out, encryption=pikepdf.Encryption(user="u", owner="o"))
    members = {"dokumenty/a.pdf": out.getvalue(), "metadane/a.pdf.xml": DOCUMENT, "sprawy/A.1.xml": CASE}
    assert rules(tar_of(tmp_path, members)) == {"encrypted"}


def test_links_bombs_and_damage_are_refused(tmp_path):
    whole = tar_of(tmp_path, GOOD).read_bytes()
    damaged = {
        whole[:1024]: "unreadable",
        whole[:1700]: "unreadable",
        whole[:1030] + b"!" + whole[1031:]: "unreadable",
        b"": "unreadable",
        gzip.compress(whole): "compressed",
    }
    for content, rule in damaged.items():
        (tmp_path / "p.tar").write_bytes(content)
        assert rules(tmp_path / "p.tar") == {rule}
    assert rules(tmp_path / "absent") == {"unreadable"}
    bomb = zip_of(tmp_path, GOOD | {"dokumenty/a.txt": bytes(21_000_000)}, zipfile.ZIP_DEFLATED)
    assert rules(bomb) == {"compression-bomb"}
    folder = write_package(tmp_path / "folder", "folder").path
    (folder / "dokumenty/link").symlink_to("D1.txt")
    subprocess.run(["tar", "cf", "../linked.tar", "."], cwd=folder, check=True)
    assert rules(folder) == rules(tmp_path / "linked.tar") == {"link"}
    with pytest.raises(PackageError):
        PackageReader(folder).__enter__()


def test_random_damage_never_crashes(tmp_path):
    chance, refused = random.Random(5), 0
    for path in (tar_of(tmp_path, GOOD), zip_of(tmp_path, GOOD, zipfile.ZIP_DEFLATED)):
        whole = path.read_bytes()
        for _ in range(150):
            data = bytearray(whole)
            data[chance.randrange(len(whole.rstrip(b"\0")))] = chance.randrange(256)
            path.write_bytes(data)
            json.dumps(validate_package(path).as_json(), ensure_ascii=False).encode()
            try:
                with PackageReader(path) as reader:
                    [f.open().read() for imported in reader.documents() for f in imported.files]
            except FormatError:
                refused += 1
    assert refused > 100


def test_agreement_with_the_spis_and_checksum(tmp_path):
    writer = write_package(tmp_path / "p.tar")
    row = SpisRow(SIGN, "h", "t", date(2020, 3, 2), date(2020, 4, 1), 2)

    def with_spis(*rows):
        write_spis(out := io.BytesIO(), rows)
        return rules(writer.path, spis=out.getvalue())

    assert with_spis(row) == set()
    assert with_spis(dataclasses.replace(row, documents=3), row) == {"spis-count", "spis-duplicate"}
    assert with_spis(dataclasses.replace(row, sign="X")) == {"spis-extra", "spis-missing"}
    assert rules(writer.path, spis=b"<a/>", checksum="abc") == {"spis-unreadable", "checksum-unreadable"}
    in_base64 = base64.b64encode(bytes.fromhex(writer.sha256)).decode()
    for checksum in (writer.sha256.upper(), in_base64, f"SHA256 {writer.sha256}\r\n".encode("utf-16")):
        assert rules(writer.path, checksum=checksum) == set()


def test_the_command(tmp_path, capsys):
    assert main([str(tar_of(tmp_path, GOOD)), "--language", "en"]) == 0
    assert "Documents: 1. Cases: 1. Faults: 0." in capsys.readouterr().out
    assert main([str(tar_of(tmp_path, GOOD | {"x": b""})), "--json"]) == 1
    assert [(f["path"], f["rule"]) for f in json.loads(capsys.readouterr().out)["faults"]] == [
        ("x", "stray-file")
    ]
    assert main([str(tmp_path / "p.tar"), "--xsd-folder", str(tmp_path)]) == 1
    assert main([]) == 2


@pytest.mark.parametrize("name", SAMPLES)
def test_real_packages_pass_the_outside_judge_once_rewritten(tmp_path, name):
    path = shared(f"data/packages/{name}")
    summary = check_package(rewrite(path, tmp_path / "p.tar"))
    assert summary.startswith(f"{validate_package(path).documents} documents, 2 cases")


@pytest.mark.parametrize("container", ["tar", "zip", "folder"])
def test_our_package_comes_back_with_every_value_and_byte(tmp_path, container):
    names = ["  two  spaces .txt", "ż" * 300, "a\nb\x00.PDF", "CON.pdf", "e\u0301<&>", *"abcdef"]
    files = [file(name, b"12345" if name == "a" else b"") for name in names]
    with PackageWriter(tmp_path / "p", container) as writer:
        writer.add_case(SIGN, case())
        writer.add_document("D1", rich_document(), files)
    with PackageReader(rewrite(writer.path, tmp_path / "again.tar")) as reader:
        ((the_case,), (imported,)) = reader.cases(), reader.documents()
        assert (the_case.sign, the_case.metadata, the_case.mends) == (SIGN, case(), [])
        assert (imported.metadata, imported.signs, imported.mends) == (rich_document(), [SIGN], [])
        assert [(f.name, f.open().read()) for f in imported.files] == [
            (f.name, f.open().read()) for f in files
        ]


@pytest.mark.parametrize("encoding", ["cp852", "cp1250"])
def test_a_zip_from_windows_is_read(tmp_path, encoding):
    members = {
        "Paczka\\Dokumenty\\@@@@.txt": b"tresc",
        "Paczka\\Metadane\\@@@@.XML": DOCUMENT.replace(b"A.1", b"a. 1"),
        "Paczka\\Sprawy\\17.xml": CASE,
    }
    path = zip_of(tmp_path, members)
    path.write_bytes(path.read_bytes().replace(b"@@@@", "żółć".encode(encoding)))
    with PackageReader(path) as reader:
        (imported,) = reader.documents()
        assert (imported.files[0].name, imported.signs) == ("żółć.txt", ["A.1"])
        assert reader.mends and imported.mends
    assert rules(path) >= {"zip", "name-encoding", "outer-folder", "backslash", "folder-case"}


def test_an_unreadable_record_is_never_skipped_silently(tmp_path):
    path = tar_of(tmp_path, GOOD | {"dokumenty/b": b"", "metadane/b.xml": b"<"})
    with PackageReader(path) as reader, pytest.raises(PackageError, match=r"b\.xml"):
        list(reader.documents())
    with PackageReader(path, skip_unreadable=True) as reader:
        assert [imported.identifier for imported in reader.documents()] == ["a.txt"]
        assert len(reader.problems) == 1


def test_the_report_prints_on_a_console_without_polish_letters(tmp_path, monkeypatch):
    monkeypatch.setattr("sys.stdout", console := io.TextIOWrapper(io.BytesIO(), "ascii", write_through=True))
    assert main([str(tar_of(tmp_path, GOOD | {"żółć": b""}))]) == 1
    assert b"stray-file" in console.buffer.getvalue()


@pytest.mark.parametrize("content", [b"To nie jest paczka." * 100, b"PK\x03\x04" + bytes(100)])
def test_what_is_no_package_is_refused_in_polish_alone(tmp_path, content):
    (tmp_path / "paczka").write_bytes(content)
    with language("pl"), pytest.raises(PackageError, match=r"\(.*uszkodzon.*\)"):
        PackageReader(tmp_path / "paczka").__enter__()
