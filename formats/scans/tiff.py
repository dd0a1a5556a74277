"""TIFF and BigTIFF, in either byte order. The record belongs to the first page."""

import shutil
from pathlib import Path

from formats.scans.carrier import Carrier
from formats.scans.tags import BYTE, XMP, Tags
from formats.scans.xmp import Packet


class Tiff(Carrier):
    def __init__(self, path: Path) -> None:
        self.path, self.stream = path, path.open("rb")
        try:
            self.tags = Tags(self.stream)
            self.pages = self.tags.count_pages()
            self.packet = Packet(self.tags.raw(XMP))
        except BaseException:
            self.close()
            raise

    def get(self, key: int) -> str | None:
        return self.tags.get(key)

    def set(self, key: int, text: str | None) -> None:
        self.tags.set(key, text)

    def save(self, target: Path) -> list[str]:
        if self.packet.is_changed:
            self.tags.put(XMP, BYTE, bytes(self.packet))
        header, kept, end = self.tags.edit()
        shutil.copyfile(self.path, target)
        with target.open("r+b") as out:
            out.write(header)
            out.truncate(kept)
            out.seek(kept)
            out.write(end)
        return []

    def close(self) -> None:
        self.stream.close()
