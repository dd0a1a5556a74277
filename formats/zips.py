"""Looks at a zip's list of members before zipfile loads it, at ten times its size in memory."""

import zipfile
from typing import IO, Any, cast

_ENTRY = b"PK\x01\x02"
_CHUNK = 1 << 20
# An entry with a long path and the usual extra fields.
_ENTRY_BYTES = 300
# What may lie between the list and the end record.
_ZIP64_BYTES = 56 + 20


def has_more_members(stream: IO[bytes], limit: int) -> bool:
    """Counts the entries themselves, since the number that a zip states need not be true."""
    library = cast(Any, zipfile)
    try:
        ending = library._EndRecData(stream)
    except (zipfile.BadZipFile, OSError, ValueError, OverflowError):
        return False  # Opening it will say that it is damaged.
    size = ending[library._ECD_SIZE] if ending else 0
    if size > limit * _ENTRY_BYTES + _CHUNK:
        return True
    if not ending or size <= limit * library.sizeCentralDir:
        return False
    stream.seek(max(0, ending[library._ECD_LOCATION] - size - _ZIP64_BYTES))
    count, tail = 0, b""
    while count <= limit and (chunk := stream.read(_CHUNK)):
        count += (tail + chunk).count(_ENTRY)
        tail = chunk[1 - len(_ENTRY) :]
    return count > limit
