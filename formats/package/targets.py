"""The containers that a package is written to. Each leaves its content flushed to disk."""

import hashlib
import os
import tarfile
import time
import zipfile
import zlib
from collections import deque
from collections.abc import Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Protocol

from formats.disk import sync_folder, sync_stream

_BATCH_BYTES = 4 << 20
_BATCHES_IN_FLIGHT = 4
_USTAR_SIZE_LIMIT = 8**11


class Target(Protocol):
    def add_folder(self, name: str) -> None: ...

    def add_file(self, name: str, size: int, chunks: Iterable[bytes]) -> None: ...

    def finish(self) -> tuple[str, int]:
        """The SHA-256 and the size of what was written."""

    def close(self) -> None: ...


def tar_header(name: str, size: int, modified: int, *, folder: bool = False) -> bytes:
    """A ustar header, several times faster than tarfile's; a pax one where ustar cannot hold the member."""
    if size >= _USTAR_SIZE_LIMIT or len(name) > tarfile.LENGTH_NAME:
        member = tarfile.TarInfo(name)
        member.size, member.mtime = size, modified
        return member.tobuf(tarfile.PAX_FORMAT)
    mode, kind = (0o755, tarfile.DIRTYPE) if folder else (0o644, tarfile.REGTYPE)
    start = name.encode("ascii").ljust(100, b"\0")
    start += b"%07o\x000000000\x000000000\x00%011o\x00%011o\x00" % (mode, size, modified)
    end = kind.ljust(101, b"\0") + tarfile.POSIX_MAGIC
    # Adler-32's low half is one more than the sum of the bytes, which for ASCII this short cannot wrap.
    checksum = (zlib.adler32(start + b" " * 8 + end) & 0xFFFF) - 1
    return (start + b"%06o\x00 " % checksum + end).ljust(tarfile.BLOCKSIZE, b"\0")


class TarTarget:
    """One thread hashes and one writes, while the caller prepares the next batch."""

    def __init__(self, path: Path, modified: int) -> None:
        self._file = path.open("xb")
        self._modified = modified
        self._digest = hashlib.sha256()
        self._hasher, self._writer = ThreadPoolExecutor(1), ThreadPoolExecutor(1)
        self._running: deque[Future[None]] = deque()
        self._batch: list[bytes] = []
        self._size = self._sent = 0

    def _put(self, data: bytes) -> None:
        self._batch.append(data)
        self._size += len(data)
        if self._size - self._sent >= _BATCH_BYTES:
            self._send(leave_running=2 * _BATCHES_IN_FLIGHT)

    def _send(self, leave_running: int) -> None:
        # Joining a large batch, like hashing and writing it, lets other threads run.
        joined = self._writer.submit(b"".join, self._batch)
        self._running.append(self._hasher.submit(lambda: self._digest.update(joined.result())))
        self._running.append(self._writer.submit(self._write, joined, self._sent))
        self._batch, self._sent = [], self._size
        while len(self._running) > leave_running:
            self._running.popleft().result()

    def _write(self, joined: Future[bytes], offset: int) -> None:
        self._file.write(data := joined.result())
        if hasattr(os, "posix_fadvise"):
            # Starts the write to disk now, so that the final fsync has little left to wait for.
            with suppress(OSError):
                os.posix_fadvise(self._file.fileno(), offset, len(data), os.POSIX_FADV_DONTNEED)

    def add_folder(self, name: str) -> None:
        self._put(tar_header(name + "/", 0, self._modified, folder=True))

    def add_file(self, name: str, size: int, chunks: Iterable[bytes]) -> None:
        self._put(tar_header(name, size, self._modified))
        for chunk in chunks:
            self._put(chunk)
        self._put(bytes(-size % tarfile.BLOCKSIZE))

    def finish(self) -> tuple[str, int]:
        self._put(bytes(2 * tarfile.BLOCKSIZE))
        self._put(bytes(-self._size % tarfile.RECORDSIZE))
        self._send(leave_running=0)
        sync_stream(self._file)
        return self._digest.hexdigest(), self._size

    def close(self) -> None:
        self._hasher.shutdown(cancel_futures=True)
        self._writer.shutdown(cancel_futures=True)
        self._file.close()


class ZipTarget:
    """Hashed once it is whole: a stored member's header is rewritten after its content."""

    def __init__(self, path: Path, modified: int) -> None:
        self._file = path.open("x+b")
        self._zip = zipfile.ZipFile(self._file, "w")
        self._modified = time.localtime(modified)[:6]

    def add_folder(self, name: str) -> None:
        member = zipfile.ZipInfo(name + "/", self._modified)
        member.external_attr = 0o40755 << 16 | 0x10
        self._zip.writestr(member, b"")

    def add_file(self, name: str, size: int, chunks: Iterable[bytes]) -> None:
        member = zipfile.ZipInfo(name, self._modified)
        member.file_size, member.external_attr = size, 0o100644 << 16
        with self._zip.open(member, "w") as out:
            out.writelines(chunks)

    def finish(self) -> tuple[str, int]:
        self._zip.close()
        sync_stream(self._file)
        self._file.seek(0)
        return hashlib.file_digest(self._file, "sha256").hexdigest(), self._file.tell()

    def close(self) -> None:
        try:
            self._zip.close()
        finally:
            self._file.close()


class FolderTarget:
    """A folder has no checksum of its own, so its SHA-256 is that of the list of its files' checksums."""

    def __init__(self, path: Path, final_name: str, listing: Path) -> None:
        path.mkdir()
        self._path, self._final_name = path, final_name
        self._listing = listing.open("x+b")
        self._size = 0

    def add_folder(self, name: str) -> None:
        (self._path / name).mkdir()

    def add_file(self, name: str, size: int, chunks: Iterable[bytes]) -> None:
        digest = hashlib.sha256()
        with (self._path / name).open("xb") as out:
            for chunk in chunks:
                digest.update(chunk)
                out.write(chunk)
            sync_stream(out)
        self._listing.write(f"{digest.hexdigest()}  {self._final_name}/{name}\n".encode())
        self._size += size

    def finish(self) -> tuple[str, int]:
        for folder, _folders, _files in os.walk(self._path):
            sync_folder(Path(folder))
        sync_stream(self._listing)
        self._listing.seek(0)
        return hashlib.file_digest(self._listing, "sha256").hexdigest(), self._size

    def close(self) -> None:
        self._listing.close()
