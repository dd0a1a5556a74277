"""Speed of writing, validating and reading a package: python -m benchmarks.validate [DOCUMENTS] [RUNS]."""

import hashlib
import io
import random
import statistics
import sys
import tarfile
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from pathlib import Path

from lxml import etree

from formats.metadata.schemas import VERSIONS, schema
from formats.package.reader import PackageReader
from formats.package.validator import validate_package
from formats.package.writer import PackageFile, PackageWriter
from tests.formats.metadata_samples import OFFICE, case, document, official_schema
from tests.shared import SHARED

DOCUMENTS_IN_CASE = 10
CLERK = OFFICE | {
    "ids": [{"type": "REGON", "value": "123456785"}],
    "addresses": [{"town": "Łąkowo", "postcode": "00-001", "street": "Rynek", "building": "1"}],
    "units": [{"name": "Referat", "employee": {"surname": "Żuk", "first_name": "Ewa", "post": "referent"}}],
}


def records(count: int) -> list:
    chance = random.Random(1)
    pdfs = [
        b"%PDF-1.4\n" + chance.randbytes(int(chance.lognormvariate(9, 1))) + b"\ntrailer\n<<>>\n%%EOF"
        for _ in range(100)
    ]
    files = [
        PackageFile("pismo.pdf", len(c), hashlib.sha256(c).hexdigest(), partial(io.BytesIO, c)) for c in pdfs
    ]
    details = {
        "creators": [{"party": CLERK}],
        "recipients": [{"party": {"kind": "person", "surname": "Lis", "addresses": [{"town": "Łódź"}]}}],
        "qualification": {"category": "A", "on": "2020-03-02", "party": CLERK},
        "languages": [{"code": "pol"}],
    }
    return [
        (f"D{n}", document(f"D{n}", f"A.1.{n // DOCUMENTS_IN_CASE}.2020", **details), [chance.choice(files)])
        for n in range(count)
    ]


def write(path: Path, documents: list, cases: list) -> None:
    with PackageWriter(path) as writer:
        for described in cases:
            writer.add_case(described.identifiers[0].value, described)
        for record in documents:
            writer.add_document(*record)


def validate(path: Path) -> None:
    report = validate_package(path)
    assert not report.counts, report.counts


def read(path: Path) -> None:
    with PackageReader(path) as reader:
        assert all(imported.signs for imported in reader.documents())


def bare_loop(path: Path, schemas: list[etree.XMLSchema]) -> None:
    with tarfile.open(path) as tar:
        for member in tar:
            if member.name.endswith(".xml") and (stream := tar.extractfile(member)):
                root = etree.fromstring(stream.read())
                assert all(xsd.validate(root) for xsd in schemas)


def main(count: int = 10_000, runs: int = 3) -> None:
    documents = records(count)
    cases = [case(f"A.1.{n}.2020") for n in range(-(-count // DOCUMENTS_IN_CASE))]
    official = SHARED.is_dir()
    schemas = [(official_schema if official else schema)(version) for version in VERSIONS]
    steps: dict[str, Callable[[Path], None]] = {
        "write": partial(write, documents=documents, cases=cases),
        "validate": validate,
        "bare lxml loop": partial(bare_loop, schemas=schemas),
        "read": read,
    }
    wall, cpu = defaultdict(list), defaultdict(list)
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(runs):
            for name, step in steps.items():
                started, cpu_started = time.perf_counter(), time.process_time()
                step(Path(folder) / "paczka.tar")
                wall[name].append(time.perf_counter() - started)
                cpu[name].append(time.process_time() - cpu_started)
    print(
        f"{count} documents, median of {runs}; bare loop on {'the official' if official else 'our'} schemas"
    )
    for name in steps:
        seconds, used = statistics.median(wall[name]), statistics.median(cpu[name])
        print(
            f"{name:15} {seconds:6.2f} s {count / seconds:6.0f}/s   CPU {used:6.2f} s {count / used:6.0f}/s"
        )
    ratio = statistics.median(cpu["validate"]) / statistics.median(cpu["bare lxml loop"])
    print(f"validate / bare loop, in CPU time: {ratio:.2f}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
