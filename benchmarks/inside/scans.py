"""A delivery of scans with the whole record, and a large TIFF."""

import json
import random
import struct
import subprocess
from pathlib import Path

from PIL import Image

from formats.scans.elements import ELEMENTS, Format
from formats.scans.files import write_here
from formats.scans.values import accepted_changes

# As in a delivery: a master and a copy for use of each page, and a few whole publications.
MIX = [Format.TIFF] * 9 + [Format.JPEG] * 9 + [Format.PDF, Format.DJVU]
SAMPLE_VALUES = {
    "natural": 1,
    "rating": 50,
    "boolean": True,
    "date": "1894",
    "moment": "2024-05-06T08:15:30Z",
}


def whole_record(format: Format) -> dict[str, object]:
    values = {
        name: SAMPLE_VALUES.get(each.kind, f"Zażółć gęślą jaźń: {name}") for name, each in ELEMENTS.items()
    }
    values |= {
        "Format": format.media_type,
        "Language": "pol",
        "Language.62": "pl",
        "History.Action": "scanned",
    }
    return accepted_changes(values)


def make_delivery(folder: Path, count: int) -> None:
    page = Image.frombytes("L", (400, 560), random.Random(1).randbytes(400 * 560))
    for suffix in ("tiff", "jpeg", "pdf", "pgm"):
        page.save(folder / f"blank.{suffix}")
    subprocess.run(["c44", folder / "blank.pgm", folder / "blank.djvu"], check=True)
    (delivery := folder / "delivery").mkdir()
    records = {format: whole_record(format) for format in Format}
    for number in range(1, count + 1):
        format = MIX[number % len(MIX)]
        record = records[format] | {"ImageNumber": number}
        write_here(folder / f"blank.{format}", delivery / f"{number:05}.{format}", record)


def make_tiff(path: Path, megabytes: int) -> None:
    """Grey and uncompressed, in a single strip: the worst case for a writer that handles whole strips."""
    width, height = 32_768, megabytes * 32
    tags = {256: width, 257: height, 258: 8, 259: 1, 262: 1, 273: 512, 278: height, 279: width * height}
    entries = b"".join(struct.pack("<HHII", tag, 4, 1, value) for tag, value in tags.items())
    block = random.Random(2).randbytes(2**20)
    with path.open("wb") as out:
        out.write((b"II*\x00" + struct.pack("<IH", 8, len(tags)) + entries).ljust(512, b"\x00"))
        for _megabyte in range(megabytes):
            out.write(block)


def make_all(folder: str, count: int, megabytes: int) -> None:
    make_delivery(Path(folder), count)
    make_tiff(Path(folder, "large.tif"), megabytes)
    Path(folder, "values.json").write_text(json.dumps(whole_record(Format.TIFF)))
