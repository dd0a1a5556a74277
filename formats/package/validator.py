"""Check a package from any system in one pass, without unpacking it."""

import codecs
import threading
from collections import Counter
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from lxml import etree

from formats.ade import MAX_SPIS_BYTES, read_spis
from formats.content.encryption import is_encrypted
from formats.i18n import current_language, language
from formats.metadata.reading import MAX_METADATA_XML_BYTES, is_court_metadata, parse_metadata_xml
from formats.package.checksums import MAX_CHECKSUM_BYTES, checksum_faults
from formats.package.layout import Layout
from formats.package.links import Links
from formats.package.rules import WARNINGS, Fault, Refusal, fault
from formats.package.sources import Member, Source
from formats.package.versions import VersionJudge
from formats.safe_xml import XmlError

MAX_FAULTS_PER_RULE = 50_000
MAX_WARNINGS_PER_RULE = 1_000
_PROGRESS_STEP = 200

Progress = Callable[[int, int], None]


@dataclass
class Report:
    """`counts` has the full number for each rule, also where the lists were cut short."""

    container: str = ""
    documents: int = 0
    cases: int = 0
    faults: list[Fault] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)
    counts: Counter[str] = field(default_factory=Counter)
    versions: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """The schema versions that each XML file meets."""
    signs: set[str] = field(default_factory=set)
    """Every identifier of its cases."""

    @property
    def valid(self) -> bool:
        return not self.faults

    @property
    def common_versions(self) -> list[str]:
        """The versions that every XML file meets."""
        kinds = list(dict.fromkeys(self.versions.values()))
        return [version for version in kinds[0] if all(version in kind for kind in kinds)] if kinds else []

    def add(self, found: Fault) -> None:
        self.counts[found.rule] += 1
        is_warning = found.rule in WARNINGS
        if self.counts[found.rule] <= (MAX_WARNINGS_PER_RULE if is_warning else MAX_FAULTS_PER_RULE):
            (self.warnings if is_warning else self.faults).append(found)

    def extend(self, found: Iterable[Fault]) -> None:
        for each in found:
            self.add(each)

    def as_json(self) -> dict[str, Any]:
        return {
            "valid": self.valid,
            "container": self.container,
            "documents": self.documents,
            "cases": self.cases,
            "faults": [asdict(each) for each in self.faults],
            "warnings": [asdict(each) for each in self.warnings],
            "counts": dict(self.counts),
            "common_versions": self.common_versions,
            "versions": {path: list(met) for path, met in self.versions.items()},
        }


class _Check:
    def __init__(self, source: Source, judge: VersionJudge, report: Report) -> None:
        self.source, self.judge, self.report = source, judge, report
        self.layout = Layout(source)
        self.links = Links(report.add)

    def xml(self, member: Member) -> etree._Element | None:
        report, path = self.report, member.name
        report.versions[path] = ()
        try:
            data = self.source.read(member, MAX_METADATA_XML_BYTES)
            root = parse_metadata_xml(data)
        except XmlError as error:
            report.add(fault("xml", path, error.line, detail=error.reason))
            return None
        except Refusal as refusal:
            report.add(refusal.fault)
            return None
        if data.startswith(codecs.BOM_UTF8):
            report.add(fault("byte-order-mark", path, 1))
        met, found = self.judge.judge(path, root)
        if not met and is_court_metadata(root):
            report.add(fault("court-package", path, root.sourceline))
            return None
        report.versions[path] = met
        report.extend(found)
        return root

    def content(self, member: Member) -> None:
        try:
            with self.source.open(member) as stream:
                # Only a zip has a checksum of each member, and it is tested by reading to the end.
                while self.source.container == "zip" and stream.read(1 << 20):
                    pass
                stream.seek(0)
                if is_encrypted(stream, member.name):  # type: ignore[arg-type]
                    self.report.add(fault("encrypted", member.name))
        except Refusal as refusal:
            self.report.add(refusal.fault)

    def run(self, progress: Progress | None) -> None:
        layout, report = self.layout, self.report
        report.documents, report.cases = len(layout.documents), len(layout.cases)
        report.extend([*layout.notes, *layout.unpaired()])
        names = dict.fromkeys([*layout.metadata, *layout.documents])
        total = len(layout.cases) + len(names)
        for done, (stem, member) in enumerate(layout.cases.items()):
            if progress and not done % _PROGRESS_STEP:
                progress(done, total)
            if (root := self.xml(member)) is not None:
                self.links.add_case(member.name, stem, root)
                values = root.iterfind("{*}identyfikator/{*}wartosc")
                report.signs.update(value.text.strip() for value in values if value.text)
        for done, name in enumerate(names, len(layout.cases)):
            if progress and not done % _PROGRESS_STEP:
                progress(done, total)
            files, described = layout.documents.get(name, []), layout.metadata.get(name)
            if described and (root := self.xml(described)) is not None:
                self.links.add_document(described.name, root, sum(f.size for f in files) if files else None)
            for file in files:
                self.content(file)
        self.links.finish()
        if report.versions and all(report.versions.values()) and not report.common_versions:
            report.add(fault("mixed-versions", self.source.name))
        if progress:
            progress(total, total)

    def spis(self, spis: Path | str | bytes) -> None:
        name = "spis.xml" if isinstance(spis, bytes) else Path(spis).name
        try:
            data = spis if isinstance(spis, bytes) else _start_of(Path(spis), MAX_SPIS_BYTES + 1)
            self.links.compare(name, read_spis(data))
        except XmlError as error:
            self.report.add(fault("spis-unreadable", name, error.line, detail=error.reason))


def _start_of(path: Path, limit: int) -> bytes:
    with path.open("rb") as file:
        return file.read(min(limit, path.stat().st_size))


def _checksum_faults(source: Source, checksum: str | bytes, code: str, stop: threading.Event) -> list[Fault]:
    with language(code):
        return list(checksum_faults(source, checksum, stop))


def validate_package(
    path: Path | str,
    *,
    spis: Path | str | bytes | None = None,
    checksum: Path | str | bytes | None = None,
    xsd_folder: Path | str | None = None,
    progress: Progress | None = None,
    name: str = "",
) -> Report:
    """Whatever is wrong with the package is in the report. Only an unusable option raises.

    `spis` is a path or the XML. `checksum` is a `Path`, or the text itself: hex, Base64 or sha256sum's
    output. `progress` is called with the records done and their total. `name` is the package's, if the
    file has another.
    """
    judge = VersionJudge(Path(xsd_folder) if xsd_folder else None)
    stated = _start_of(checksum, MAX_CHECKSUM_BYTES) if isinstance(checksum, Path) else checksum
    report, stop = Report(), threading.Event()
    try:
        with closing(Source(Path(path), name)) as source, ThreadPoolExecutor(1) as pool:
            report.container = source.container
            hashing = (
                pool.submit(_checksum_faults, source, stated, current_language(), stop) if stated else None
            )
            try:
                check = _Check(source, judge, report)
                check.run(progress)
                if spis is not None:
                    check.spis(spis)
                if hashing:
                    report.extend(hashing.result())
                elif isinstance(checksum, Path | bytes):
                    report.add(fault("checksum-unreadable", source.name))
            finally:
                stop.set()
    except Refusal as refusal:
        report.add(refusal.fault)
    return report
