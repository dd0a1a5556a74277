"""A document's file, and reading it with its size and checksum checked."""

import hashlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import IO

from formats.errors import FormatError
from formats.i18n import gettext as _

CHUNK_BYTES = 1 << 20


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
        digest, size = hashlib.sha256(), 0
        try:
            with self.open() as stream:
                while chunk := stream.read(min(CHUNK_BYTES, self.size - size + 1)):
                    size += len(chunk)
                    if size > self.size:
                        break
                    digest.update(chunk)
                    yield chunk
        except OSError as error:
            message = _("The file “%(name)s” cannot be read (%(detail)s).")
            raise PackageError(message % {"name": self.name, "detail": error.strerror or error}) from error
        if size != self.size:
            message = _("The file “%(name)s” does not have its recorded size of %(size)s bytes.")
            raise PackageError(message % {"name": self.name, "size": self.size})
        if self.sha256 and digest.hexdigest() != self.sha256.lower():
            message = _("The file “%(name)s” does not match its recorded SHA-256.")
            raise PackageError(message % {"name": self.name})
