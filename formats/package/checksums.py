"""Compare a package with the SHA-256 that came beside it."""

import base64
import codecs
import hashlib
import re
import threading
from collections.abc import Iterator
from functools import partial
from typing import IO

from formats.package.files import CHUNK_BYTES
from formats.package.names import FOLDERS
from formats.package.rules import Fault, fault
from formats.package.sources import Source

MAX_CHECKSUM_BYTES = 400_000_000
"""A folder's checksum file has a line for each of its files."""

_HEX = re.compile(r"\b[0-9a-fA-F]{64}\b|\b(?:[0-9a-fA-F]{2}[ :]){31}[0-9a-fA-F]{2}\b")
_BASE64 = re.compile("(?<![A-Za-z0-9+/])[A-Za-z0-9+/]{43}=")
_LISTED = re.compile(
    rf"^([0-9a-fA-F]{{64}}) [ *](?:[^/\n]*/)??((?:{'|'.join(FOLDERS)})/[^\r\n]*)", re.MULTILINE
)


def _as_text(checksum: str | bytes) -> str:
    if isinstance(checksum, str):
        return checksum
    from_powershell = checksum.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return checksum.decode("utf-16" if from_powershell else "utf-8-sig", "replace")


def _stated(text: str, name: str) -> str:
    """A file that lists several checksums is read on the line that names the package."""
    for part in [*(line for line in text.splitlines() if name in line), text]:
        if match := _HEX.search(part):
            return re.sub("[ :]", "", match[0]).lower()
        if match := _BASE64.search(part):
            return base64.b64decode(match[0]).hex()
    return ""


def _sha256(stream: IO[bytes], stop: threading.Event) -> str:
    digest = hashlib.sha256()
    with stream:
        # Large reads, since this thread waits for the interpreter after each.
        for chunk in iter(partial(stream.read, 8 * CHUNK_BYTES), b""):
            if stop.is_set():
                break
            digest.update(chunk)
    return digest.hexdigest()


def checksum_faults(source: Source, checksum: str | bytes, stop: threading.Event) -> Iterator[Fault]:
    text, name = _as_text(checksum), source.name
    if source.container != "folder":
        if not (stated := _stated(text, name)):
            yield fault("checksum-unreadable", name)
        elif stated != _sha256(source.path.open("rb"), stop):
            yield fault("checksum", name)
        return
    if not (listed := {path: digest.lower() for digest, path in _LISTED.findall(text)}):
        yield fault("checksum-unreadable", name)
        return
    for member in source.members:
        if not member.is_folder and listed.pop(member.name, "") != _sha256(source.open(member), stop):
            yield fault("checksum", member.name)
    yield from (fault("checksum", path) for path in listed)
