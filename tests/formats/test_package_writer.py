import base64
import dataclasses
import errno
import hashlib
import io
import subprocess
import tarfile
import zipfile
from datetime import UTC, date, datetime

import pytest
from lxml import etree

from formats.ade import SpisRow, read_spis, write_spis, write_wniosek
from formats.errors import FormatError
from formats.i18n import language
from formats.package.single import single_xml
from formats.package.targets import TarTarget, tar_header
from formats.package.writer import PackageError, PackageWriter
from tests.formats.metadata_samples import SIGN, case, document, file, official_versions, write_package
from tests.shared import check_package

ROW = SpisRow(SIGN, "Ochrona <przyrody>", "Wycinka & 😀", date(2020, 3, 2), date(2020, 4, 30), 2, "uwaga")


def test_the_package_and_its_spis_pass_the_outside_judge(tmp_path):
    writer = write_package(tmp_path / "paczka.tar")
    with (tmp_path / "spis.xml").open("wb") as out:
        write_spis(out, [dataclasses.replace(ROW, closed_on="2020-04", documents=writer.documents_in(SIGN))])
    assert check_package(writer.path, tmp_path / "spis.xml") == "2 documents, 1 cases: 0 faults"
    assert read_spis((tmp_path / "spis.xml").read_bytes()) == [ROW]
    assert writer.sha256 == hashlib.sha256(writer.path.read_bytes()).hexdigest()
    assert writer.size == writer.path.stat().st_size
    assert subprocess.run(["tar", "tf", writer.path], capture_output=True, check=True).stderr == b""


@pytest.mark.parametrize("container", ["tar", "zip", "folder"])
def test_sha256sum_accepts_the_checksum_file(tmp_path, container):
    (tmp_path / ".paczka.0123abcd.part").write_text("left by a crash")
    write_package(tmp_path / "paczka", container)
    subprocess.run(["sha256sum", "--check", "--quiet", "paczka.sha256"], cwd=tmp_path, check=True)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["paczka", "paczka.sha256"]
    if container == "zip":
        with zipfile.ZipFile(tmp_path / "paczka") as archive:
            assert {member.compress_type for member in archive.infolist()} == {zipfile.ZIP_STORED}


def test_names_are_safe_whatever_the_identifiers(tmp_path):
    identifiers = ["a", "A", "a.txt", "CON", "nul.x", "../..", "ż" * 300, "z" * 300, "a~2", "x:*?=,;\\", ""]
    with PackageWriter(tmp_path / "p.tar") as writer:
        for identifier in identifiers:
            writer.add_document(identifier, document(), [file("ą" * 300 + ".TXT")])
        writer.add_case(SIGN, case(dates=[{"type": "stworzony", "on": "2020"}]))
    check_package(writer.path)
    with tarfile.open(writer.path) as tar:
        names = tar.getnames()
    assert all(name.isascii() and len(name) < 100 for name in names)
    assert {"dokumenty/_CON.txt", "dokumenty/_nul.x.txt", "sprawy/OS.6220.1.2020.xml"} <= set(names)


def test_content_of_many_batches_arrives_whole(tmp_path):
    content = bytes(range(251)) * 40_000
    with PackageWriter(tmp_path / "p.tar") as writer:
        writer.add_case(SIGN, case())
        writer.add_document("D", document(), [file("a.bin", content)])
    with tarfile.open(writer.path) as tar:
        assert tar.extractfile("dokumenty/D.bin").read() == content
    assert writer.sha256 == hashlib.sha256(writer.path.read_bytes()).hexdigest()


@pytest.mark.parametrize("size", [8**11 - 1, 8**11, 10**12])
def test_a_header_holds_sizes_past_8_gb(size):
    with tarfile.open(fileobj=io.BytesIO(tar_header("dokumenty/film.mp4", size, 0))) as tar:
        assert tar.firstmember.size == size


def gone():
    raise FileNotFoundError(errno.ENOENT, "gone")


@pytest.mark.parametrize("container", ["tar", "zip", "folder"])
@pytest.mark.parametrize(
    ("metadata", "files", "cause"),
    [
        (document(), [dataclasses.replace(file(), sha256="0" * 64)], "SHA-256"),
        (document(), [dataclasses.replace(file(), size=4)], "recorded size"),
        (document(), [dataclasses.replace(file(), size=6)], "recorded size"),
        (document(), [dataclasses.replace(file(), open=gone)], "gone"),
        (document(), [], "at least one file"),
        (document(title=None), [file()], "Title"),
        (document(sign="X.1"), [file()], "no case"),
        (document().model_copy(update={"rights": ["\x00"]}), [file()], "schemas"),
    ],
)
def test_a_fault_names_the_record_and_leaves_nothing(tmp_path, container, metadata, files, cause):
    refusal = pytest.raises(PackageError, match=f"D9: .*{cause}")
    with language("en"), refusal, PackageWriter(tmp_path / "p", container) as writer:
        writer.add_case(SIGN, case())
        writer.add_document("D9", metadata, files)
    assert list(tmp_path.iterdir()) == []


def test_a_swallowed_error_gives_no_package_and_spares_the_earlier_one(tmp_path):
    earlier = write_package(tmp_path / "p.tar")
    with pytest.raises(PackageError), PackageWriter(earlier.path) as writer:
        writer.add_case(SIGN, case())
        with pytest.raises(PackageError):
            writer.add_document("D1", document(), [dataclasses.replace(file(), size=9)])
        writer.add_document("D2", document(), [file()])
    assert hashlib.sha256(earlier.path.read_bytes()).hexdigest() == earlier.sha256


def test_a_full_disk_is_noticed_though_another_thread_writes(tmp_path, monkeypatch):
    def full(*_arguments):
        raise OSError(errno.ENOSPC, "full")

    monkeypatch.setattr(TarTarget, "_write", full)
    with pytest.raises(OSError, match="full"):
        write_package(tmp_path / "p.tar")
    assert list(tmp_path.iterdir()) == []


def test_the_wniosek_passes_the_outside_judge(tmp_path):
    with (tmp_path / "w.xml").open("wb") as out:
        write_wniosek(
            out, sign="A&B\x00", prepared_at=datetime(2026, 1, 2, tzinfo=UTC), spis_date=date(2026, 1, 2),
            earliest="1999", latest=date(2015, 1, 1), cases=2, documents=9, description="<opis>", parent_id=4,
        )  # fmt: skip
    check_package("--xml", tmp_path / "w.xml")
    assert etree.parse(tmp_path / "w.xml").findtext(".//ilosc_pozycji") == "2"


def test_an_empty_spis_is_refused():
    with pytest.raises(FormatError):
        write_spis(io.BytesIO(), [])


def test_a_single_xml_holds_valid_metadata_and_every_byte():
    content = bytes(range(256)) * 5000
    root = etree.fromstring(b"".join(single_xml(document(), [file('"ż".bin', content), file("b", b"")])))
    assert len(official_versions(etree.tostring(root[0]))) == 3
    assert [(e.get("nazwa"), base64.b64decode(e.text)) for e in root[1:]] == [
        ('"ż".bin', content),
        ("b", b""),
    ]
