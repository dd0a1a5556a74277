import random
import struct
from io import BytesIO
from pathlib import Path

import pikepdf
import pytest

from formats.content import inspect_file, samples
from formats.content.encryption import is_encrypted
from formats.content.identify import OLE_MAGIC
from tests.formats.content.tools import run


def encrypted(data, name="file"):
    stream = BytesIO(data)
    stream.seek(1)
    verdict = is_encrypted(stream, name)
    assert stream.tell() == 1
    return verdict


def saved_pdf(**options):
    output = BytesIO()
    with pikepdf.open(BytesIO(samples.text_pdf("Tajne /Encrypt 1 0 R", "wiersz\n" * 900))) as pdf:
        pdf.docinfo["/Title"] = "/Encrypt 1 0 R"
        pdf.save(output, **options)
    return output.getvalue()


@pytest.mark.parametrize("linearize", [False, True])
@pytest.mark.parametrize("streams", [pikepdf.ObjectStreamMode.disable, pikepdf.ObjectStreamMode.generate])
def test_pdf(linearize, streams):
    layout = {"linearize": linearize, "object_stream_mode": streams}
    assert not encrypted(saved_pdf(**layout))
    assert encrypted(saved_pdf(encryption=pikepdf.Encryption(user="a", owner="b", R=4), **layout))


@pytest.mark.parametrize(("password", "problem"), [("", ""), ("a", "Plik PDF jest chroniony hasłem.")])
def test_a_pdf_is_read_if_it_opens_without_a_password(tmp_path, password, problem):
    (tmp_path / "a").write_bytes(saved_pdf(encryption=pikepdf.Encryption(user=password, owner="b", R=4)))
    found = inspect_file(tmp_path / "a", "a.pdf")
    assert (found.encrypted, found.problem, "Tajne" in found.text) == (True, problem, not password)


def test_zip_with_one_encrypted_member(tmp_path):
    for name in "ab":
        (tmp_path / name).write_text("x")
    run("zip", "z.zip", "a", cwd=tmp_path)
    assert not encrypted((tmp_path / "z.zip").read_bytes())
    run("zip", "-P", "secret", "z.zip", "b", cwd=tmp_path)
    assert encrypted((tmp_path / "z.zip").read_bytes())


def test_odf():
    assert encrypted(samples.zipped({"META-INF/manifest.xml": "<m><manifest:encryption-data/></m>"}))
    assert not encrypted(samples.zipped({"META-INF/manifest.xml": "<m/>"}))


@pytest.mark.parametrize("form", ["DER", "SMIME"])
def test_cms_encrypted_or_only_signed(tmp_path, form):
    key, certificate = tmp_path / "key", tmp_path / "certificate"
    run(
        "openssl",
        "req",
        "-x509",
        "-newkey",
        "rsa:1024",
        "-nodes",
        "-subj",
        "/CN=Test",
        "-keyout",
        key,
        "-out",
        certificate,
    )
    common = ["-outform", form] if form == "DER" else ["-from", "a@example.org", "-subject", "Pismo"]
    assert encrypted(run("openssl", "smime", "-encrypt", "-aes128", *common, certificate, input=b"x"))
    for packing in ([], ["-nodetach"]):
        signed = run(
            "openssl", "smime", "-sign", "-signer", certificate, "-inkey", key, *packing, *common, input=b"x"
        )
        (tmp_path / "signed").write_bytes(signed)
        found = inspect_file(tmp_path / "signed", "signed")
        assert (found.encrypted, found.signature) == (False, "CAdES" if form == "DER" else "S/MIME")


def compound_file(name, start):
    """A header, an allocation table, a directory, and the first sector of one stream."""
    free, end = 0xFFFFFFFF, 0xFFFFFFFE
    header = (OLE_MAGIC.ljust(30, b"\0") + b"\x09").ljust(48, b"\0") + struct.pack("<I", 1)
    entries = [
        title.encode("utf-16-le").ljust(68, b"\0") + struct.pack("<III36xII4x", free, free, child, 2, 4096)
        for title, child in [("Root Entry", 1), (name, free)]
    ]
    sectors = [header, struct.pack("<III", end, end, end), b"".join(entries), start]
    return b"".join(sector.ljust(512, b"\0") for sector in sectors)


@pytest.mark.parametrize(
    ("name", "locked", "unlocked"),
    [
        ("WordDocument", bytes(11) + b"\x13", bytes(11) + b"\x12"),
        ("Workbook", b"\x09\x08\x10\0" + bytes(16) + b"\x2f\0", b"\x09\x08\x10\0" + bytes(16) + b"\xe1\0"),
        ("Current User", bytes(12) + b"\xdf\xc4\xd1\xf3", bytes(12) + b"\x5f\xc0\x91\xe3"),
    ],
)
def test_old_office(name, locked, unlocked):
    assert encrypted(compound_file(name, locked))
    assert not encrypted(compound_file(name, unlocked))


def test_ooxml():
    assert encrypted(compound_file("EncryptedPackage", b""))
    assert not encrypted(samples.docx("EncryptedPackage"))


def test_text_about_encryption_is_not_encrypted():
    assert encrypted(b"-----BEGIN PGP MESSAGE-----\n")
    assert not encrypted(samples.eml("a", "Content-Type: multipart/encrypted\n-----BEGIN PGP MESSAGE-----"))
    assert not encrypted("Święta, Łódź…".encode("cp1250"))


@pytest.mark.parametrize("magic", [b"PK\x05\x06", OLE_MAGIC, b"7z\xbc\xaf\x27\x1c", b"%PDF-"])
def test_damaged_files_raise_nothing(magic):
    for size in (0, 3, 30, 600, 5000):
        assert not encrypted(magic + random.Random(size).randbytes(size))


@pytest.mark.parametrize(("name", "verdict"), [("plain", False), ("content", True), ("names", True)])
def test_seven_zip(name, verdict):
    """Written by py7zr: with no password, with the content encrypted, and with the names encrypted too."""
    assert encrypted((Path(__file__).parent / "files" / f"{name}.7z").read_bytes()) == verdict
