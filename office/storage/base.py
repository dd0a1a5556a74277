from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, BinaryIO, Protocol

WAITERS = 16


def side_by_side(work: Callable[..., object], *arguments: Iterable[Any]) -> None:
    """For calls that only wait: a file system commits flushes that come together as one."""
    calls = list(zip(*arguments, strict=True))

    if len(calls) == 1:
        work(*calls[0])
        return

    def share(first: int) -> None:
        for call in calls[first::WAITERS]:
            work(*call)

    with ThreadPoolExecutor(WAITERS) as pool:
        list(pool.map(share, range(min(WAITERS, len(calls)))))


class Storage(Protocol):
    """Files by name. A missing one raises `FileNotFoundError`, and a server that is away `ConnectionError`."""

    def take(self, name: str, source: Path) -> None:
        """Move a whole, flushed file in, durably."""

    def take_many(self, sources: Mapping[str, Path]) -> None:
        """As `take`, by name, waiting for the disk or the server once for all of them."""

    def open(self, name: str) -> BinaryIO:
        """A seekable stream."""

    def local_path(self, name: str, scratch: Path) -> AbstractContextManager[Path]:
        """The file itself, or a copy under `scratch`."""

    def delete(self, names: Sequence[str]) -> None:
        """Durably, and with every earlier version."""

    def names(self) -> Iterator[str]: ...

    def probe(self) -> None:
        """Raise `OSError` unless it can be used."""
