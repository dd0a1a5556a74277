from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import BinaryIO, Protocol


class Storage(Protocol):
    """Files by name. A missing one raises `FileNotFoundError`, and a server that is away `ConnectionError`."""

    def take(self, name: str, source: Path) -> None:
        """Move a whole, flushed file in, durably."""

    def open(self, name: str) -> BinaryIO:
        """A seekable stream."""

    def local_path(self, name: str, scratch: Path) -> AbstractContextManager[Path]:
        """The file itself, or a copy under `scratch`."""

    def delete(self, names: Sequence[str]) -> None:
        """Durably, and with every earlier version."""

    def names(self) -> Iterator[str]: ...

    def probe(self) -> None:
        """Raise `OSError` unless it can be used."""
