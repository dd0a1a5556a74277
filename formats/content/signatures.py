"""Whether a file carries an electronic signature. Its validity is not checked."""

import mmap
import re
import zipfile
from pathlib import Path

from formats.content.identify import CMS_SIGNATURE, EMAIL, OLE_MAGIC, PDF, XML
from formats.content.ole import CompoundFile

# A PDF's signature is never compressed, since it is written into the finished file.
_PDF_SIGNATURE = re.compile(rb"/ByteRange\s*\[\s*0\s+[1-9]")
_XML_SIGNATURE = re.compile(rb"<(?:[\w.-]{1,40}:)?SignatureValue[\s>]")
_XMLDSIG = "http://www.w3.org/2000/09/xmldsig#"
_SIGNATURE_MEMBER = re.compile(r"_xmlsignatures/[^/]+\.xml|META-INF/[^/]*signature[^/]*\.(?:xml|p7s)", re.I)
_SIGNED_MAIL = re.compile(rb"^content-type:\s*(?:multipart/signed|.*smime-type=\"?signed-data)", re.I | re.M)
_MAIL_HEADERS = 256 * 1024


def signature_kind(path: Path, media_type: str) -> str:
    """PAdES, XAdES, CAdES, OOXML, ODF, ASiC, Office, S/MIME or OpenPGP; empty for an unsigned file."""
    if media_type == CMS_SIGNATURE:
        return "CAdES"
    if not path.stat().st_size:
        return ""
    with path.open("rb") as stream, mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ) as data:
        if media_type == PDF:
            return "PAdES" if _PDF_SIGNATURE.search(data) and _is_signed_pdf(path) else ""
        if media_type == XML:
            return "XAdES" if _is_signed_xml(data) else ""
        if media_type == EMAIL:
            return _mail_kind(data[:_MAIL_HEADERS])
        if data[:8] == OLE_MAGIC:
            return (
                "Office"
                if {"_signatures", "_xmlsignatures"} & CompoundFile(stream).top_streams().keys()
                else ""
            )
        return _zip_kind(path) if data[:4] == b"PK\x03\x04" else ""


def _is_signed_pdf(path: Path) -> bool:
    """The same bytes may be in a title or an attached file, so the structure has the last word."""
    import pikepdf

    with pikepdf.open(path) as pdf:
        values = (item.get("/V", item) for item in pdf.objects if isinstance(item, pikepdf.Dictionary))
        return any(isinstance(value, pikepdf.Dictionary) and "/ByteRange" in value for value in values)


def _is_signed_xml(data: mmap.mmap) -> bool:
    if data[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return all(data.find(word.encode("utf-16-le")) >= 0 for word in (_XMLDSIG, "SignatureValue"))
    return data.find(_XMLDSIG.encode()) >= 0 and bool(_XML_SIGNATURE.search(data))


def _mail_kind(head: bytes) -> str:
    headers = re.sub(rb"\r?\n[ \t]", b" ", re.split(rb"\r?\n\r?\n", head, maxsplit=1)[0])
    if not _SIGNED_MAIL.search(headers):
        return ""
    return "OpenPGP" if b"pgp-signature" in headers.lower() else "S/MIME"


def _zip_kind(path: Path) -> str:
    with zipfile.ZipFile(path) as archive:
        for name in filter(_SIGNATURE_MEMBER.fullmatch, archive.namelist()):
            with archive.open(name) as member:
                # Office suites leave an empty list behind when a signature is removed.
                if not name.lower().endswith(".p7s") and not _XML_SIGNATURE.search(member.read(1 << 20)):
                    continue
            if name.lower().startswith("_xml"):
                return "OOXML"
            return "ODF" if name.endswith(("documentsignatures.xml", "macrosignatures.xml")) else "ASiC"
    return ""
