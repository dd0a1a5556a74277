"""A document's file, and reading it with its size and checksum checked."""

import hashlib
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import IO, Any

from formats.errors import FormatError
from formats.i18n import gettext as _

CHUNK_BYTES = 1 << 20
_BATCH_BYTES, _BATCH_CHUNKS, _BATCHES_IN_FLIGHT = 4 << 20, 1_000, 4


class PackageError(FormatError):
    """A package that cannot be written or read."""


@dataclass(frozen=True)
class PackageFile:
    """`name` is the original name. `sha256` is in hex, or empty where none is known to check against."""

    name: str
    size: int
    sha256: str
    open: Callable[[], IO[bytes]]

    def checked_chunks(self) -> Iterator[bytes]:
        """The content. Raises `PackageError`, at the latest after the last chunk, if it has changed."""
        digest = hashlib.sha256()
        for chunk in self.sized_chunks():
            digest.update(chunk)
            yield chunk
        self.require_digest(digest.hexdigest())

    def sized_chunks(self) -> Iterator[bytes]:
        """As `checked_chunks`, leaving `require_digest` to the caller."""
        size = 0
        try:
            with self.open() as stream:
                while chunk := stream.read(min(CHUNK_BYTES, self.size - size + 1)):
                    size += len(chunk)
                    if size > self.size:
                        break
                    yield chunk
        except OSError as error:
            message = _("The file “%(name)s” cannot be read (%(detail)s).")
            raise PackageError(message % {"name": self.name, "detail": error.strerror or error}) from error
        if size != self.size:
            message = _("The file “%(name)s” does not have its recorded size of %(size)s bytes.")
            raise PackageError(message % {"name": self.name, "size": self.size})

    def require_digest(self, sha256: str) -> None:
        if self.sha256 and sha256 != self.sha256.lower():
            message = _("The file “%(name)s” does not match its recorded SHA-256.")
            raise PackageError(message % {"name": self.name})


class Checker:
    """Hashes files in another thread, while the caller goes on. Nothing is known to be sound before `settle`."""

    def __init__(self) -> None:
        self._hasher = ThreadPoolExecutor(1)
        self._chunks: list[tuple[Any, bytes]] = []
        self._size = 0
        # The files whose last chunk is in the batch, each with its owner's name and its digest.
        self._ended: list[tuple[str, PackageFile, Any]] = []
        self._running: deque[tuple[Future[None], list[tuple[str, PackageFile, Any]]]] = deque()
        self._hashed: list[tuple[str, PackageFile, Any]] = []

    def chunks(self, owner: str, file: PackageFile) -> Iterator[bytes]:
        digest = hashlib.sha256()
        for chunk in file.sized_chunks():
            self._chunks.append((digest, chunk))
            self._size += len(chunk)
            if self._size >= _BATCH_BYTES or len(self._chunks) >= _BATCH_CHUNKS:
                self._send(leave_running=_BATCHES_IN_FLIGHT)
            yield chunk
        self._ended.append((owner, file, digest))

    def _send(self, leave_running: int) -> None:
        self._running.append((self._hasher.submit(_hash, self._chunks), self._ended))
        self._chunks, self._ended, self._size = [], [], 0
        while len(self._running) > leave_running:
            hashing, ended = self._running.popleft()
            hashing.result()
            self._hashed += ended

    def require_sound_so_far(self) -> None:
        for owner, file, digest in self._hashed:
            try:
                file.require_digest(digest.hexdigest())
            except PackageError as error:
                raise PackageError(f"{owner}: {error}") from error
        self._hashed.clear()

    def settle(self) -> None:
        self._send(leave_running=0)
        self.require_sound_so_far()

    def close(self) -> None:
        self._hasher.shutdown(cancel_futures=True)


def _hash(chunks: list[tuple[Any, bytes]]) -> None:
    for digest, chunk in chunks:
        digest.update(chunk)
