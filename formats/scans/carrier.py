"""What the four formats have in common."""

import re
from pathlib import Path
from typing import Any

from formats.content.decoding import decode_text
from formats.scans.xmp import Packet

# ISO text, in the parts that EXIF and PDF dates are made of.
ISO_PARTS = re.compile(r"(\d{4})(?:-(\d\d))?(?:-(\d\d))?(?:T(\d\d):(\d\d)(?::(\d\d))?[.\d]*(.*))?")


class Carrier:
    """An open file: its XMP packet, and the format's own store of texts. Dates go in and out as ISO."""

    packet: Packet
    pages = 1

    def get(self, key: Any) -> str | None:
        raise NotImplementedError

    def set(self, key: Any, text: str | None) -> None:
        raise NotImplementedError

    def save(self, target: Path) -> list[str]:
        """Write the file with its changes to another path, and return any warnings."""
        raise NotImplementedError

    def close(self) -> None:
        pass


def decoded(data: bytes) -> str:
    """Text with no declared encoding: UTF-8, or a code page from Polish Windows."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        # A last byte that could begin a UTF-8 letter would be taken for a cut one.
        return decode_text(data + b" ")[:-1]
