"""The tags of a TIFF file, or of a JPEG's EXIF block, which has the same structure.

An edit appends new directories and points the header at them. No other byte moves, so pixels, further
pages, maker's notes and private tags stay valid without being understood.
"""

import os
import struct
from dataclasses import dataclass
from typing import BinaryIO

from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.scans import limits
from formats.scans.carrier import ISO_PARTS, decoded

BYTE, ASCII, SHORT, LONG, UNDEFINED, IFD, LONG8, IFD8 = 1, 2, 3, 4, 7, 13, 16, 18
_SIZES = {
    1: 1,
    2: 1,
    3: 2,
    4: 4,
    5: 8,
    6: 1,
    7: 1,
    8: 2,
    9: 4,
    10: 8,
    11: 4,
    12: 8,
    13: 4,
    16: 8,
    17: 8,
    18: 8,
}
_NUMBERS = {SHORT: "H", LONG: "I", IFD: "I", LONG8: "Q", IFD8: "Q"}

XMP = 0x02BC
_EXIF_POINTER, _EXIF_VERSION, _IMAGE_NUMBER, _USER_COMMENT = 0x8769, 0x9000, 0x9211, 0x9286
_IN_EXIF = {0x9000, 0x9004, 0x9010, 0x9012, 0x9211, 0x9213, 0x9286, 0xA004, 0xA430}
_WINDOWS_TEXTS = range(0x9C9B, 0x9CA0)
_ZONE_OF_DATE = {0x0132: 0x9010, 0x9004: 0x9012}
# Offsets and lengths of strips, and of tiles.
_PIXELS = ((0x0111, 0x0117), (0x0144, 0x0145))
# Begins what an earlier edit appended, which the next one replaces, so that the file does not keep growing.
_MARK = b"ndap-rm\x00"


@dataclass(frozen=True)
class Entry:
    type: int
    count: int
    # The entry's last field as it is in the file: a short value, or the offset of a longer one.
    field: bytes = b""
    # A value that is still to be written.
    data: bytes | None = None

    @property
    def size(self) -> int:
        return self.count * _SIZES.get(self.type, 0)


Directory = dict[int, Entry]


class Tags:
    def __init__(self, stream: BinaryIO) -> None:
        self.stream, self.size = stream, stream.seek(0, os.SEEK_END)
        head = self._read(0, 8)
        if head[:4] not in (b"II*\x00", b"MM\x00*", b"II+\x00", b"MM\x00+"):
            raise limits.damaged(_("its tags cannot be read"))
        self.order = "<" if head[:2] == b"II" else ">"
        is_big = b"+" in head[:4]
        self.word = 8 if is_big else 4
        self._offset = struct.Struct(self.order + ("Q" if is_big else "I"))
        self._count = struct.Struct(self.order + ("Q" if is_big else "H"))
        self._entry = struct.Struct(self.order + ("HHQ8s" if is_big else "HHI4s"))
        self.first = self._offset.unpack(self._read(self.word, self.word))[0]
        self.main, self.next = self._directory(self.first)
        pointer = self._numbers(self.main[_EXIF_POINTER])[:1] if _EXIF_POINTER in self.main else ()
        self.exif_at = sum(pointer)
        self.exif = self._directory(self.exif_at)[0] if self.exif_at else {}
        self._as_read = dict(self.main), dict(self.exif)

    def _read(self, offset: int, size: int) -> bytes:
        if offset + size > self.size:
            raise limits.cut_short()
        self.stream.seek(offset)
        return self.stream.read(size)

    def _directory(self, offset: int) -> tuple[Directory, int]:
        count = self._count.unpack(self._read(offset, self._count.size))[0]
        if offset < 2 * self.word or count > limits.MAX_ENTRIES:
            raise limits.damaged(_("its tags cannot be read"))
        data = self._read(offset + self._count.size, count * self._entry.size + self.word)
        entries = {tag: Entry(*rest) for tag, *rest in self._entry.iter_unpack(data[: -self.word])}
        return entries, self._offset.unpack(data[-self.word :])[0]

    def _where(self, entry: Entry) -> int | None:
        """The offset of a value that lies outside its entry."""
        return self._offset.unpack(entry.field)[0] if entry.data is None and entry.size > self.word else None

    def _value(self, entry: Entry) -> bytes:
        if (offset := self._where(entry)) is None:
            return entry.field[: entry.size] if entry.data is None else entry.data
        if offset + entry.size <= self.size:
            limits.check_metadata_size(entry.size)
        return self._read(offset, entry.size)

    def _numbers(self, entry: Entry) -> tuple[int, ...]:
        code = _NUMBERS.get(entry.type)
        return struct.unpack(f"{self.order}{entry.count}{code}", self._value(entry)) if code else ()

    def count_pages(self) -> int:
        """Also makes sure that the pixels of each page are within the file."""
        seen, offset = set(), self.first
        while offset:
            if offset in seen:
                raise limits.damaged(_("its pages form a loop"))
            seen.add(offset)
            if len(seen) > limits.MAX_PAGES:
                raise FormatError(_("The file has more than %(limit)s pages.") % {"limit": limits.MAX_PAGES})
            page, offset = self._directory(offset)
            if not any(starts in page for starts, _lengths in _PIXELS) and 0x0201 not in page:
                raise limits.damaged(_("it holds no picture"))
            for starts, lengths in _PIXELS:
                if starts in page and lengths in page:
                    parts = zip(self._numbers(page[starts]), self._numbers(page[lengths]), strict=False)
                    if max(map(sum, parts), default=0) > self.size:
                        raise limits.cut_short()
        return len(seen)

    def raw(self, tag: int) -> bytes:
        entry = self.exif.get(tag) or self.main.get(tag)
        return self._value(entry) if entry else b""

    def get(self, tag: int) -> str | None:
        if not (entry := self.exif.get(tag) or self.main.get(tag)):
            return None
        if entry.type in _NUMBERS:
            return " ".join(map(str, self._numbers(entry)))
        data = self._value(entry)
        if tag in _WINDOWS_TEXTS and entry.type != ASCII:
            return data.decode("utf-16-le", "ignore").partition("\x00")[0]
        if tag == _USER_COMMENT and entry.type != ASCII:
            if data.startswith(b"UNICODE\x00"):
                return data[8:].decode(self._utf16, "ignore").partition("\x00")[0]
            data = data[8:]
        text = decoded(data.partition(b"\x00")[0])
        if tag in _ZONE_OF_DATE:  # EXIF writes an unknown date as blanks or zeros.
            return text + (self.get(_ZONE_OF_DATE[tag]) or "").strip(" :") if text.strip(" :0") else None
        return text

    @property
    def _utf16(self) -> str:
        return "utf-16-le" if self.order == "<" else "utf-16-be"

    def put(self, tag: int, type: int, data: bytes | None) -> None:
        self.main.pop(tag, None)
        self.exif.pop(tag, None)
        if data is not None:
            directory = self.exif if tag in _IN_EXIF else self.main
            directory[tag] = Entry(type, len(data) // _SIZES[type], data=data)

    def set(self, tag: int, text: str | None) -> None:
        if tag in _ZONE_OF_DATE:
            # The tag holds a whole moment or nothing; a vaguer date is in XMP alone.
            parts = ISO_PARTS.fullmatch(text or "")
            moment = parts.groups("00") if parts and parts[4] else None
            text = "{}:{}:{} {}:{}:{}".format(*moment) if moment else None
            self.set(_ZONE_OF_DATE[tag], (moment[6].replace("Z", "+00:00") or None) if moment else None)
        if text is None:
            self.put(tag, ASCII, None)
        elif tag == _IMAGE_NUMBER:
            self.put(tag, LONG, struct.pack(self.order + "I", int(text)))
        elif tag in _WINDOWS_TEXTS:
            # In BigTIFF, ExifTool takes BYTE for a list of numbers.
            self.put(tag, BYTE if self.word == 4 else UNDEFINED, f"{text}\x00".encode("utf-16-le"))
        elif tag == _USER_COMMENT:
            self.put(tag, UNDEFINED, b"UNICODE\x00" + text.encode(self._utf16))
        else:
            self.put(tag, ASCII, text.encode() + b"\x00")

    @property
    def is_changed(self) -> bool:
        return (self.main, self.exif) != self._as_read

    def _length(self, directory: Directory) -> int:
        return self._count.size + len(directory) * self._entry.size + self.word

    def _kept_bytes(self) -> int:
        """Where an earlier edit's part begins, if it is still the end of the file; else the file's size."""
        start = self.first - len(_MARK)
        if start < 2 * self.word or self._read(start, len(_MARK)) != _MARK:
            return self.size
        main, exif = self._as_read
        spans = [(self.first, self._length(main)), (self.exif_at, self._length(exif))]
        spans += [(self._where(entry) or 0, entry.size) for entry in (*main.values(), *exif.values())]
        end = self.first
        for offset, size in sorted(span for span in spans if span[0] >= start):
            if offset != end:
                return self.size
            end += size + size % 2
        return start if end == self.size else self.size

    def edit(self) -> tuple[bytes, int, bytes]:
        """The edited file is a new header, the old bytes after it up to an offset, and a new end."""
        kept = self._kept_bytes()
        first = kept + kept % 2 + len(_MARK)
        main, exif = dict(self.main), dict(self.exif)
        main.pop(_EXIF_POINTER, None)
        if exif:
            if not self.exif_at:
                exif[_EXIF_VERSION] = Entry(UNDEFINED, 4, data=b"0232")
            main[_EXIF_POINTER] = Entry(LONG, 1)
        values_at = first + self._length(main) + (self._length(exif) if exif else 0)
        values = bytearray()

        def pack(directory: Directory, following: int) -> bytes:
            packed = [self._count.pack(len(directory))]
            for tag, entry in sorted(directory.items()):
                field, offset = entry.field, self._where(entry)
                if offset is not None and offset + entry.size > self.size:
                    raise limits.cut_short()
                if entry.data is not None or (offset or 0) >= kept:
                    field = data = self._value(entry)
                    if len(data) > self.word:
                        field = self._offset.pack(values_at + len(values))
                        values.extend(data + bytes(len(data) % 2))
                packed.append(self._entry.pack(tag, entry.type, entry.count, field))
            return b"".join([*packed, self._offset.pack(following)])

        try:
            if exif:
                pointer = self._offset.pack(first + self._length(main))
                main[_EXIF_POINTER] = Entry(IFD8 if self.word == 8 else LONG, 1, pointer)
            directories = pack(main, self.next) + (pack(exif, 0) if exif else b"")
            self._offset.pack(values_at + len(values))
        except struct.error:
            raise FormatError(
                _("With the record the file would pass 4 GB. Save it as BigTIFF first.")
            ) from None
        header = self._read(0, self.word) + self._offset.pack(first)
        return header, kept, bytes(kept % 2) + _MARK + directories + values
