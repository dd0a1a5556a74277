"""PDF: the raw /Metadata stream and the Info dictionary. Streams are copied as they are compressed."""

import re
import zlib
from pathlib import Path

import pikepdf

from formats.content.identify import PDF
from formats.content.signatures import signature_kind
from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.scans import limits
from formats.scans.carrier import ISO_PARTS, Carrier
from formats.scans.xmp import Packet

_DATES = ("CreationDate", "ModDate")
_PDF_DATE = re.compile(r"(?:D:)?(\d{4})(\d\d)?(\d\d)?(\d\d)?(\d\d)?(\d\d)?(?:(Z).*|([+-]\d\d)'?(\d\d)?'?)?")


def _iso_date(text: str) -> str:
    if not (parts := _PDF_DATE.fullmatch(text.strip())):
        return text
    day = "-".join(filter(None, parts.group(1, 2, 3)))
    zone = parts[7] or (f"{parts[8]}:{parts[9] or '00'}" if parts[8] else "")
    return f"{day}T{':'.join(parts.groups('00')[3:6])}{zone}" if parts[4] else day


def _pdf_date(text: str) -> str:
    parts = ISO_PARTS.fullmatch(text)
    assert parts
    *digits, zone = parts.groups("")
    digits[5] = digits[5] or ("00" if digits[3] else "")
    return "D:" + "".join(digits) + (zone.replace(":", "'") + "'" if ":" in zone else zone)


class Pdf(Carrier):
    def __init__(self, path: Path) -> None:
        self.path = path
        try:
            # What a repair would give is a guess, and must not be passed as sound or be written back.
            self.pdf = pikepdf.open(path, attempt_recovery=False, inherit_page_attributes=False)
        except pikepdf.PasswordError:
            raise FormatError(_("The file is protected by a password.")) from None
        except pikepdf.PdfError:
            raise limits.damaged(_("its PDF structure cannot be read")) from None
        try:
            self.pages = len(self.pdf.pages)
            self.packet = Packet(self._xmp())
        except BaseException as error:
            self.close()
            if isinstance(error, pikepdf.PdfError | zlib.error):
                raise limits.damaged(_("its PDF structure cannot be read")) from None
            raise

    def _xmp(self) -> bytes:
        stream = self.pdf.Root.get("/Metadata")
        if not isinstance(stream, pikepdf.Stream):
            return b""
        if stream.get("/Filter") == pikepdf.Name.FlateDecode and "/DecodeParms" not in stream:
            return zlib.decompressobj().decompress(stream.read_raw_bytes(), limits.MAX_METADATA_BYTES + 1)
        return stream.read_bytes()

    def get(self, key: str) -> str | None:
        info = self.pdf.trailer.get("/Info")
        value = info.get(f"/{key}") if isinstance(info, pikepdf.Dictionary) else None
        if not isinstance(value, pikepdf.String | int):
            return None
        try:
            return _iso_date(str(value)) if key in _DATES else str(value)
        except UnicodeDecodeError:
            return None

    def set(self, key: str, text: str | None) -> None:
        if text is not None:
            self.pdf.docinfo[f"/{key}"] = _pdf_date(text) if key in _DATES else text
        elif f"/{key}" in self.pdf.docinfo:
            del self.pdf.docinfo[f"/{key}"]

    def save(self, target: Path) -> list[str]:
        if self.pdf.is_encrypted:
            raise FormatError(_("An encrypted PDF is never rewritten."))
        if signature_kind(self.path, PDF):
            raise FormatError(_("A signed PDF is never rewritten: that would break its signature."))
        if self.packet.is_changed:
            self.pdf.Root.Metadata = self.pdf.make_stream(
                bytes(self.packet), Type=pikepdf.Name.Metadata, Subtype=pikepdf.Name.XML
            )
        try:
            self.pdf.save(
                target,
                fix_metadata_version=False,
                compress_streams=False,
                stream_decode_level=pikepdf.StreamDecodeLevel.none,
                linearize=self.pdf.is_linearized,
            )
        except pikepdf.PdfError:
            raise limits.damaged(_("its PDF structure cannot be read")) from None
        # qpdf puts nothing in the place of an object that it cannot read, and only warns.
        if any(re.search("expected|EOF|error|unknown token", text) for text in self.pdf.get_warnings()):
            raise limits.damaged(_("its PDF structure cannot be read"))
        if self.packet.get("pdfaid:part"):
            return [
                _(
                    "The file declares PDF/A, which does not provide for all of these elements. Validate it again."
                )
            ]
        return []

    def close(self) -> None:
        self.pdf.close()
