"""The first bytes of the streams in an OLE compound file (old Office, and OOXML with a password)."""

import struct
from collections.abc import Iterator
from typing import BinaryIO

_MAX_SECTORS = 4_096
_LAST_SECTOR = 0xFFFFFFFA
_MINI_STREAM_LIMIT = 4_096
_MINI_SECTOR = 64
_ENTRY = 128


class CompoundFile:
    """Reads only the sectors it is asked for, so the cost does not depend on the file's size."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        stream.seek(0)
        self._header = stream.read(512)
        self._size = 4096 if self._header[30] == 12 else 512
        start = struct.unpack_from("<I", self._header, 48)[0]
        self._directory = b"".join(self._sector(number) for number in self._chain(start))

    def _sector(self, number: int) -> bytes:
        self._stream.seek((number + 1) * self._size)
        return self._stream.read(self._size)

    def _next(self, number: int) -> int:
        per_sector = self._size // 4
        index, place = divmod(number, per_sector)
        if index < 109:
            table = struct.unpack_from("<I", self._header, 76 + 4 * index)[0]
        else:
            hops, index = divmod(index - 109, per_sector - 1)
            extra = struct.unpack_from("<I", self._header, 68)[0]
            for _hop in range(min(hops, 256)):
                extra = struct.unpack_from("<I", self._sector(extra), self._size - 4)[0]
            table = struct.unpack_from("<I", self._sector(extra), 4 * index)[0]
        return int(struct.unpack_from("<I", self._sector(table), 4 * place)[0])

    def _chain(self, number: int) -> Iterator[int]:
        seen: set[int] = set()
        while number < _LAST_SECTOR and number not in seen and len(seen) < _MAX_SECTORS:
            seen.add(number)
            yield number
            number = self._next(number)

    def top_streams(self) -> dict[str, tuple[int, int]]:
        """Name, first sector and size of each entry of the root, leaving out embedded objects' own."""
        found, seen = {}, set()
        waiting = [struct.unpack_from("<I", self._directory, 76)[0]]
        while waiting:
            index = waiting.pop()
            entry = self._directory[index * _ENTRY : (index + 1) * _ENTRY]
            if index not in seen and len(entry) == _ENTRY:
                seen.add(index)
                waiting.extend(struct.unpack_from("<II", entry, 68))
                name = entry[:64].decode("utf-16-le", "replace").partition("\x00")[0]
                found[name] = struct.unpack_from("<II", entry, 116)
        return found

    def head(self, start: int, size: int) -> bytes:
        """At least the first 64 bytes of a stream."""
        if size >= _MINI_STREAM_LIMIT:
            return self._sector(start)
        hops, offset = divmod(start * _MINI_SECTOR, self._size)
        sectors = list(self._chain(struct.unpack_from("<I", self._directory, 116)[0]))
        return self._sector(sectors[hops])[offset : offset + _MINI_SECTOR]
