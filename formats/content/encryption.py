"""Whether a file is encrypted, from a bounded number of bytes. Such a file cannot be transferred."""

import lzma
import re
import struct
import zipfile
from contextlib import suppress
from typing import BinaryIO

from formats.content.identify import CMS_START, HEAD_BYTES, OLE_MAGIC, extension_of, looks_like_email
from formats.content.ole import CompoundFile

MAX_INDEX_BYTES = 4 * 1024 * 1024
"""The most that is read of an archive's list of members."""
_WINDOW = 64 * 1024
_MAX_RAR_BLOCKS = 1_000

_BY_HEAD = re.compile(
    rb"\s*-----BEGIN (?:PGP MESSAGE|AGE ENCRYPTED FILE)"
    rb"|age-encryption\.org/|Salted__|LUKS\xba\xbe|AES\x02\x00|"
    # CMS enveloped, encrypted and authenticated-enveloped data.
    + CMS_START
    + rb"[\x03\x04\x06]|\x30.{1,9}\x06\x0b\x2a\x86\x48\x86\xf7\x0d\x01\x09\x10\x01\x17",
    re.S,
)
# An OpenPGP session key packet: for a public key (version, key id, algorithm) or for a passphrase.
_OPENPGP = re.compile(
    rb"(?:\x84.|\x85..|\xc1[\x00-\xbf]|\xc1[\xc0-\xdf].)\x03.{8}[\x01\x02\x10\x12\x19]"
    rb"|[\x8c\xc3][\x04-\x60](?:\x04[\x01-\x0d][\x00\x01\x03]|\x05[\x07-\x0d][\x01\x02]\x03)[\x01-\x0b]",
    re.S,
)
_ENCRYPTED_MAIL = re.compile(
    rb"^content-type:\s*(?:multipart/encrypted|application/(?:x-)?pkcs7-mime(?!.*smime-type=\"?"
    rb"(?:signed|certs|compressed)))",
    re.I | re.M,
)
_PDF_ENCRYPT = re.compile(rb"/Encrypt\s*(?:\d+\s+\d+\s+R|<<)")
_XML_ENCRYPTED = re.compile(rb"(?:\xef\xbb\xbf)?\s*(?:<\?[^>]*>\s*)*<(?:[\w.-]+:)?EncryptedData[\s>]")
_AES_IN_7Z = b"\x06\xf1\x07\x01"


def is_encrypted(stream: BinaryIO, name: str) -> bool:
    """Never raises: a file too damaged to tell is not encrypted. The stream is left where it was."""
    position = None
    try:
        position = stream.tell()
        return _is_encrypted(stream, name)
    except Exception:
        return False
    finally:
        if position is not None:
            with suppress(OSError, ValueError):
                stream.seek(position)


def _read(stream: BinaryIO, offset: int, size: int) -> bytes:
    stream.seek(max(offset, 0))
    return stream.read(size)


def _is_encrypted(stream: BinaryIO, name: str) -> bool:
    head = _read(stream, 0, HEAD_BYTES)
    if head.startswith(b"PK"):
        return _zip(stream, head)
    if head.startswith(OLE_MAGIC):
        return _office(CompoundFile(stream))
    if head.startswith(b"7z\xbc\xaf\x27\x1c"):
        return _seven_zip(stream, head)
    if head.startswith(b"Rar!\x1a\x07"):
        return _rar4(stream) if head[6] == 0 else _rar5(stream)
    if head.startswith(b"%PDF-") or (extension_of(name) == "pdf" and b"%PDF-" in head[:1024]):
        return _pdf(stream, head.index(b"%PDF-"))
    if _BY_HEAD.match(head) or _OPENPGP.match(head) or _XML_ENCRYPTED.match(head):
        return True
    if looks_like_email(head) or extension_of(name) in ("eml", "p7m"):
        headers, *body = re.split(rb"\r?\n\r?\n", _read(stream, 0, _WINDOW), maxsplit=1)
        unfolded = re.sub(rb"\r?\n[ \t]", b" ", headers)
        return bool(_ENCRYPTED_MAIL.search(unfolded) or (body and _BY_HEAD.match(body[0])))
    return False


def _pdf(stream: BinaryIO, header_offset: int) -> bool:
    """Looks in the trailer that readers start from, so `/Encrypt` in a page's text does not count."""
    size = stream.seek(0, 2)
    tail = _read(stream, size - HEAD_BYTES, HEAD_BYTES)
    if offsets := re.findall(rb"startxref\s+(\d{1,15})", tail):
        start = int(offsets[-1]) + header_offset
        section = _read(stream, start, HEAD_BYTES)
        if re.match(rb"\s*\d+\s+\d+\s+obj", section):
            return bool(_PDF_ENCRYPT.search(section.partition(b"stream")[0]))
        # A linearised file's leading table, near its start, has the full trailer.
        if section.lstrip().startswith(b"xref") and start < HEAD_BYTES:
            section = _read(
                stream, start, MAX_INDEX_BYTES // 4 if b"startxref" not in section else HEAD_BYTES
            )
            if _PDF_ENCRYPT.search(section.partition(b"trailer")[2].partition(b"startxref")[0]):
                return True
    if b"trailer" not in tail:
        tail = _read(stream, size - _WINDOW, _WINDOW)
    return bool(_PDF_ENCRYPT.search(tail.rpartition(b"trailer")[2]))


def _zip(stream: BinaryIO, head: bytes) -> bool:
    if head.startswith(b"PK\x03\x04") and head[6] & 1:
        return True
    tail = _read(stream, stream.seek(0, 2) - _WINDOW - 128, _WINDOW + 128)
    end = tail.rindex(b"PK\x05\x06")
    index_size, index_start = struct.unpack_from("<II", tail, end + 12)
    if tail[end - 76 : end - 72] == b"PK\x06\x06":
        index_size, index_start = struct.unpack_from("<QQ", tail, end - 36)
    if index_size > MAX_INDEX_BYTES:
        flags = re.findall(rb"PK\x01\x02.{4}(.)", _read(stream, index_start, MAX_INDEX_BYTES), re.S)
        return any(flag[0] & 1 for flag in flags)
    with zipfile.ZipFile(stream) as archive:
        if any(member.flag_bits & 1 for member in archive.infolist()):
            return True
        manifest = archive.NameToInfo.get("META-INF/manifest.xml")
        # Only these two methods are unpacked in bounded steps.
        if manifest is None or manifest.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            return False
        with archive.open(manifest) as member:
            return bool(re.search(rb"[<:]encryption-data\b", member.read(MAX_INDEX_BYTES)))


def _office(file: CompoundFile) -> bool:
    streams = file.top_streams()
    if streams.keys() & {"EncryptedPackage", "EncryptedSummary", "\tDRMContent"}:
        return True
    if "WordDocument" in streams:
        return bool(file.head(*streams["WordDocument"])[11] & 1)  # fEncrypted
    if "Current User" in streams:
        return file.head(*streams["Current User"])[12:16] == b"\xdf\xc4\xd1\xf3"
    if workbook := streams.get("Workbook") or streams.get("Book"):
        records, offset = file.head(*workbook), 0
        while offset + 4 <= min(len(records), 64):
            kind, length = struct.unpack_from("<HH", records, offset)
            if kind == 0x2F:  # FilePass
                return True
            offset += 4 + length
    return False


def _seven_zip(stream: BinaryIO, head: bytes) -> bool:
    offset, size = struct.unpack_from("<QQ", head, 12)
    header = _read(stream, 32 + offset, min(size, MAX_INDEX_BYTES))
    if _AES_IN_7Z in header:
        return True
    # The real header is usually packed with LZMA or LZMA2, and this one says where it lies.
    coder = re.search(rb"\x23\x03\x01\x01\x05(.)|\x21\x21\x01", header, re.S)
    if not header.startswith(b"\x17\x06") or not coder:
        return False
    extra = 8 - (header[2] ^ 0xFF).bit_length()
    start = int.from_bytes(header[3 : 3 + extra], "little") + ((header[2] & (0x7F >> extra)) << 8 * extra)
    options = {"id": lzma.FILTER_LZMA2, "dict_size": MAX_INDEX_BYTES}
    if coder[1]:
        settings = coder[1][0]
        options |= {
            "id": lzma.FILTER_LZMA1,
            "lc": settings % 9,
            "lp": settings // 9 % 5,
            "pb": settings // 45,
        }
    unpacker = lzma.LZMADecompressor(lzma.FORMAT_RAW, filters=[options])
    packed = _read(stream, 32 + start, min(max(offset - start, 0), MAX_INDEX_BYTES))
    return _AES_IN_7Z in unpacker.decompress(packed, MAX_INDEX_BYTES)


def _rar4(stream: BinaryIO) -> bool:
    offset = 7
    for _block in range(_MAX_RAR_BLOCKS):
        kind, flags, size, data_size = struct.unpack("<2xBHHI", _read(stream, offset, 11))
        if (kind == 0x73 and flags & 0x80) or (kind == 0x74 and flags & 0x04):
            return True
        offset += size + (data_size if flags & 0x8000 else 0)
    return False


def _rar5(stream: BinaryIO) -> bool:
    def number() -> int:
        value = 0
        for shift in range(0, 70, 7):
            byte = stream.read(1)[0]
            value |= (byte & 0x7F) << shift
            if byte < 0x80:
                break
        return value

    offset = 8
    for _block in range(_MAX_RAR_BLOCKS):
        stream.seek(offset + 4)
        end = number() + stream.tell()
        kind, flags = number(), number()
        extra_size = number() if flags & 1 else 0
        offset = end + (number() if flags & 2 else 0)
        if kind == 4:  # The headers themselves are encrypted.
            return True
        record = end - min(extra_size, 1024)
        while kind == 2 and record < end:
            stream.seek(record)
            record = number() + stream.tell()
            if number() == 1:
                return True
    return False
