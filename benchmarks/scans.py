"""Reading and checking a delivery of scans beside one ExifTool process; the memory of writing to a large TIFF.

    python benchmarks/scans.py [--scans 1000] [--tiff-mb 1024] [--rounds 3]

Needs ExifTool and DjVuLibre. Exits with 1 if a target is missed.
"""

import argparse
import json
import os
import random
import statistics
import struct
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from PIL import Image

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT))

from formats.scans.elements import ELEMENTS, Format  # noqa: E402
from formats.scans.files import write_here  # noqa: E402
from formats.scans.values import accepted_changes  # noqa: E402

COMMAND = [sys.executable, "-m", "ndap_rm", "scan_metadata"]
MAX_MEMORY_MB = 300
# As in a delivery: a master and a copy for use of each page, and a few whole publications.
MIX = [Format.TIFF] * 9 + [Format.JPEG] * 9 + [Format.PDF, Format.DJVU]
SAMPLE_VALUES = {
    "natural": 1,
    "rating": 50,
    "boolean": True,
    "date": "1894",
    "moment": "2024-05-06T08:15:30Z",
}


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    # Of the largest process.
    peak_mb: float


def measured(command: list[str], out: Path) -> Cost:
    """With the processes that the command starts."""
    started = time.perf_counter()
    with out.open("wb") as stream:
        process = subprocess.Popen(command, stdout=stream, stderr=subprocess.DEVNULL, cwd=ROOT)
        _pid, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{' '.join(command)} failed")
    return Cost(time.perf_counter() - started, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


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


def make_delivery(folder: Path, count: int) -> Path:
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
    return delivery


def compare_reading(folder: Path, count: int, rounds: int) -> bool:
    delivery, out = str(make_delivery(folder, count)), folder / "out.json"
    costs: dict[str, list[Cost]] = {"scan_metadata check": [], "exiftool -j -r": []}
    for _round in range(rounds):
        costs["scan_metadata check"].append(measured([*COMMAND, "check", delivery, "--json"], out))
        assert json.loads(out.read_bytes()) == {"valid": True, "files": count, "faults": [], "warnings": []}
        costs["exiftool -j -r"].append(measured(["exiftool", "-j", "-r", delivery], out))
        assert len({tags["ImageNumber"] for tags in json.loads(out.read_bytes())}) == count
    ours, theirs = (Cost(*map(statistics.median, zip(*runs, strict=True))) for runs in costs.values())
    print(f"{count} scans with the whole record, median of {rounds} alternating runs")
    for name, cost in zip(costs, (ours, theirs), strict=True):
        print(f"  {name:<22}{cost.seconds:7.2f} s{cost.cpu_seconds:7.2f} s of CPU")
    return ours.seconds <= theirs.seconds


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


def measure_writing(folder: Path, megabytes: int) -> bool:
    path, values = folder / "large.tif", folder / "values.json"
    make_tiff(path, megabytes)
    values.write_text(json.dumps(whole_record(Format.TIFF)))
    cost = measured([*COMMAND, "write", str(path), "--values", str(values)], folder / "out.txt")
    assert subprocess.run(["exiftool", "-s3", "-ImageNumber", path], capture_output=True).stdout == b"1\n"
    print(f"Writing the whole record to a TIFF of {megabytes} MB: {cost.seconds:.1f} s")
    print(f"  {cost.peak_mb:.0f} MB in the larger of its two processes (target: {MAX_MEMORY_MB} MB for both)")
    return 2 * cost.peak_mb < MAX_MEMORY_MB


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scans", type=int, default=1_000)
    parser.add_argument("--tiff-mb", type=int, default=1_024)
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    print(f"{os.cpu_count()} cores, load average {os.getloadavg()[0]:.1f}")
    with TemporaryDirectory() as folder:
        # First, while this process is small: a child's peak counts the memory that it was forked with.
        met = [measure_writing(Path(folder), options.tiff_mb)]
        met.append(compare_reading(Path(folder), options.scans, options.rounds))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
