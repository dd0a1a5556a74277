"""Checking a delivery of scans beside one ExifTool process, and the memory of writing to a large TIFF."""

import json
import shutil
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measuring import COMMAND, Figure, Options, measured, median_of
from benchmarks.sites import Site


def scans(options: Options) -> Iterator[Figure]:
    if not (shutil.which("exiftool") and shutil.which("c44")):
        yield Figure("Scans", "not measured: it needs ExifTool and DjVuLibre")
        return
    count, megabytes = options.scaled(1_000), options.scaled(1_024)
    with TemporaryDirectory(dir=options.folder) as folder:
        Site(options, "scans").call(
            "benchmarks.inside.scans:make_all", folder=folder, count=count, megabytes=megabytes
        )
        delivery, tiff, values = (Path(folder, name) for name in ("delivery", "large.tif", "values.json"))
        runs = []
        for _run in range(options.runs):
            checking, report = measured([*COMMAND, "scan_metadata", "check", delivery, "--json"])
            assert json.loads(report) == {"valid": True, "files": count, "faults": [], "warnings": []}
            reading, tags = measured(["exiftool", "-j", "-r", delivery])
            assert len({each["ImageNumber"] for each in json.loads(tags)}) == count
            runs.append((checking, reading))
        ours, theirs = map(median_of, zip(*runs, strict=True))
        work = f"`scan_metadata check`, {count:,} scans"
        yield Figure(
            work, f"{ours}; ExifTool {theirs}", "no slower than ExifTool", ours.seconds <= theirs.seconds
        )
        cost, _output = measured([*COMMAND, "scan_metadata", "write", tiff, "--values", values])
        assert measured(["exiftool", "-s3", "-ImageNumber", tiff])[1] == b"1\n"
        result = f"{cost}, {cost.peak_mb:.0f} MB in the larger of two processes"
        yield Figure(
            f"`scan_metadata write`, a TIFF of {megabytes:,} MB",
            result,
            "under 300 MB",
            2 * cost.peak_mb < 300,
        )
