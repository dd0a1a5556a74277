"""A package that goes as a folder. It is stored as a tar."""

import tarfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import IO

from formats.package.files import CHUNK_BYTES
from formats.package.targets import FolderTarget
from office.store import sha256_of

FOLDER_NAME = "paczka"


def _members(path: Path) -> Iterator[tuple[tarfile.TarInfo, IO[bytes] | None]]:
    with tarfile.open(path, "r:") as tar:
        while member := tar.next():
            yield member, tar.extractfile(member)
            tar.members.clear()  # type: ignore[attr-defined]


def checksum_list(package: Path) -> bytes:
    """What `sha256sum --check` reads beside the unpacked folder."""
    return "".join(
        f"{sha256_of(content)}  {FOLDER_NAME}/{member.name}\n"
        for member, content in _members(package)
        if content
    ).encode()


def unpack(package: Path, folder: Path, listing: Path) -> str:
    """For a package that this product wrote. Returns the SHA-256 of the new `listing` of its checksums."""
    target = FolderTarget(folder, FOLDER_NAME, listing)
    try:
        for member, content in _members(package):
            if content:
                target.add_file(member.name, member.size, iter(partial(content.read, CHUNK_BYTES), b""))
            else:
                target.add_folder(member.name)
        return target.finish()[0]
    finally:
        target.close()
