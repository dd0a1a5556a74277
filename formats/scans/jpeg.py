"""JPEG: the EXIF and XMP segments are replaced, and every other byte is copied."""

import hashlib
import mmap
import shutil
import struct
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.scans import limits
from formats.scans.carrier import Carrier
from formats.scans.tags import Tags
from formats.scans.xmp import Packet

_APP0, _APP1, _START_OF_SCAN = 0xE0, 0xE1, 0xDA
_EXIF = b"Exif\x00\x00"
_XMP = b"http://ns.adobe.com/xap/1.0/\x00"
_EXTENSION = b"http://ns.adobe.com/xmp/extension/\x00"
_HAS_EXTENSION = "xmpNote:HasExtendedXMP"
_NO_TAGS = b"MM\x00*\x00\x00\x00\x08" + bytes(6)
_MAX_SEGMENT = 65_533
_EXTENSION_PART = 65_400


class Segment(NamedTuple):
    start: int
    end: int
    marker: int
    # The signature of one of the three kinds that hold the record, and what follows it.
    kind: bytes
    data: bytes


def _segments(data: mmap.mmap) -> list[Segment]:
    """Those before the picture."""
    found: list[Segment] = []
    at, held = 2, 0
    for _step in range(limits.MAX_ENTRIES):
        if at + 4 > len(data):
            raise limits.cut_short()
        lead, marker, length = struct.unpack_from(">BBH", data, at)
        if (lead, marker) == (0xFF, 0xFF):  # A fill byte.
            at += 1
            continue
        if lead != 0xFF or length < 2:
            break
        if marker == _START_OF_SCAN:
            if data.rfind(b"\xff\xd9", at) < 0:
                raise limits.cut_short()
            return found
        end = at + 2 + length
        body = data[at + 4 : end] if marker == _APP1 else b""
        kind = next((kind for kind in (_EXIF, _XMP, _EXTENSION) if body.startswith(kind)), b"")
        held += len(body)
        limits.check_metadata_size(held)
        found.append(Segment(at, end, marker, kind, body[len(kind) :] if kind else b""))
        at = end
    raise limits.damaged(_("it holds no picture"))


def _segment(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">BBH", 0xFF, _APP1, len(kind) + len(data) + 2) + kind + data


class Jpeg(Carrier):
    def __init__(self, path: Path) -> None:
        self.path = path
        with path.open("rb") as stream, mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ) as data:
            self.segments = _segments(data)
        self.exif = next(iter(self._of_kind(_EXIF)), _NO_TAGS)
        self.tags = Tags(BytesIO(self.exif))
        first, *further = self._of_kind(_XMP) or [b""]
        self.packet = Packet(first)
        name = str(self.packet.get(_HAS_EXTENSION)).encode()
        parts = sorted(part[36:] for part in self._of_kind(_EXTENSION) if part[:32] == name)
        for more in (*further, b"".join(part[4:] for part in parts)):
            self.packet.take_in(Packet(more))

    def _of_kind(self, kind: bytes) -> list[bytes]:
        return [segment.data for segment in self.segments if segment.kind == kind]

    def get(self, key: int) -> str | None:
        return self.tags.get(key)

    def set(self, key: int, text: str | None) -> None:
        self.tags.set(key, text)

    def _exif_segment(self) -> bytes:
        header, kept, end = self.tags.edit()
        if len(_EXIF) + kept + len(end) > _MAX_SEGMENT:
            raise FormatError(
                _("The EXIF tags of a JPEG file hold at most 64 kB. Shorten the longest values.")
            )
        return _segment(_EXIF, header + self.exif[len(header) : kept] + end)

    def _xmp_segments(self) -> bytes:
        self.packet.set(_HAS_EXTENSION, None)
        extension = Packet()
        # What one segment cannot hold goes to an extension, the largest first (XMP, part 3, 1.1.3.1).
        largest_last = sorted(self.packet.descriptions(), key=lambda each: len("".join(each.itertext())))
        while largest_last and len(bytes(self.packet)) > _EXTENSION_PART - 400:
            extension.rdf.append(largest_last.pop())
        if not len(extension.rdf):
            return _segment(_XMP, bytes(self.packet))
        rest = extension.bare()
        name = hashlib.md5(rest, usedforsecurity=False).hexdigest().upper()
        self.packet.set(_HAS_EXTENSION, name)
        return _segment(_XMP, bytes(self.packet)) + b"".join(
            _segment(
                _EXTENSION, name.encode() + struct.pack(">II", len(rest), at) + rest[at:][:_EXTENSION_PART]
            )
            for at in range(0, len(rest), _EXTENSION_PART)
        )

    def save(self, target: Path) -> list[str]:
        exif = next((segment for segment in self.segments if segment.kind == _EXIF), None)
        xmp = [segment for segment in self.segments if segment.kind in (_XMP, _EXTENSION)]
        # Readers expect JFIF first, then EXIF, then XMP.
        after_jfif = next((segment.start for segment in self.segments if segment.marker != _APP0), 2)
        exif_span = (exif.start, exif.end) if exif else (after_jfif, after_jfif)
        edits = [(*exif_span, self._exif_segment())] if self.tags.is_changed else []
        if self.packet.is_changed:
            at = xmp[0].start if xmp else exif_span[1]
            edits += [(at, at, self._xmp_segments()), *((old.start, old.end, b"") for old in xmp)]
        with self.path.open("rb") as source, target.open("wb") as out:
            for start, end, data in sorted(edits, key=lambda edit: edit[:2]):
                out.write(source.read(start - source.tell()) + data)
                source.seek(end)
            shutil.copyfileobj(source, out)
        return []
