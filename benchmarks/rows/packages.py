"""Exporting, validating and importing a package, each as a whole process."""

import json
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measuring import Cost, Figure, Options, measured, median_of
from benchmarks.sites import Site

IN_CASE = 10
INSIDE = "benchmarks.inside.transfers"
TAR = 'cd "$1" && tar cf - "$2" | tee "$3" | openssl dgst -sha256 && sync "$3"'


def _office(options: Options, name: str, documents: int, median_size: int, **more: float) -> Site:
    in_case = min(documents, IN_CASE)
    return Site(options, f"{name}-{documents}-{median_size}").generated(
        "benchmarks.generator.files:generate_for_transfer",
        cases=documents // in_case,
        documents_in_case=in_case,
        median_size=median_size,
        **more,
    )


def _documents(options: Options, count: int) -> int:
    return options.scaled(count // IN_CASE) * IN_CASE


def _usual(options: Options) -> Site:
    return _office(options, "transfer", _documents(options, 10_000), 70_000)


@contextmanager
def _scratch(site: Site) -> Iterator[Path]:
    """Afterwards no package is left, in the store or outside it, and the disk has nothing more to write."""
    try:
        with TemporaryDirectory(dir=site.options.folder) as folder:
            yield Path(folder)
    finally:
        site.call(f"{INSIDE}:withdraw_all")
        os.sync()


def _export(site: Site) -> Cost:
    with _scratch(site) as out:
        return site.command("export_transfer", "--out", out)[0]


def _package_alone(site: Site) -> Cost:
    with _scratch(site) as out:
        arguments = json.dumps({"path": str(out / "paczka.tar")})
        command = [sys.executable, "-m", "benchmarks.child", f"{INSIDE}:package_alone", arguments]
        return measured(command, site.environment)[0]


def _tar(site: Site, *, as_bag: bool) -> Cost:
    with TemporaryDirectory(dir=site.options.folder) as folder:
        # bagit moves the files, so both work on second names of them.
        files = shutil.copytree(site.folder / "files", Path(folder, "files"), copy_function=os.link)
        os.sync()
        script = f'"$4" -m bagit --quiet --sha256 "$1/$2" && {TAR}' if as_bag else TAR
        return measured(
            ["bash", "-o", "pipefail", "-c", script, "-", folder, files.name, "out.tar", sys.executable]
        )[0]


def export(options: Options) -> Iterator[Figure]:
    site = _usual(options)
    size = sum(path.stat().st_size for path in site.folder.glob("files/*/*"))
    runs = [
        (_tar(site, as_bag=False), _tar(site, as_bag=True), _export(site)) for _run in range(options.runs)
    ]
    tar, bag, ours = map(median_of, zip(*runs, strict=True))
    work = f"`export_transfer`, {_documents(options, 10_000):,} documents, {size / 1e9:.2f} GB"
    yield Figure(work, f"{ours}, {ours.peak_mb:.0f} MB")
    for name, other, most in (
        ("tar, tee, openssl and sync", tar, 1.25),
        ("bagit-python, then the same", bag, 1),
    ):
        ratio = ours.seconds / other.seconds
        yield Figure(
            f"… against {name}", f"{ratio:.2f} times {other}", f"at most {most} times", ratio <= most
        )


def export_many(options: Options) -> Iterator[Figure]:
    few, many = (_documents(options, count) for count in (10_000, 100_000))
    sites = [_office(options, "small", count, 2_000) for count in (few, many)]
    first, second = map(_export, sites)
    growth, alone = second.seconds / first.seconds, _package_alone(sites[1])
    yield Figure(
        f"`export_transfer`, {many:,} small documents",
        f"{second}, {growth:.1f} times the time of {few:,}; {alone.peak_mb:.0f} MB, and {second.peak_mb:.0f} MB with the spis",
        "linear; under 300 MB apart from the spis",
        growth < 1.2 * many / few and alone.peak_mb < 300,
    )


def export_large(options: Options) -> Iterator[Figure]:
    sizes = [options.scaled(size) for size in (10**9, 10**10)]
    first, second = (_export(_office(options, "large", 1, size, sigma=0)) for size in sizes)
    growth = second.seconds / first.seconds
    yield Figure(
        f"`export_transfer`, one file of {sizes[1] / 1e9:g} GB",
        f"{second}, {growth:.1f} times the time of {sizes[0] / 1e9:g} GB; {second.peak_mb:.0f} MB",
        "linear; under 300 MB",
        growth < 12 and second.peak_mb < 300,
    )


@contextmanager
def _package(options: Options) -> Iterator[Path]:
    site = _usual(options)
    with _scratch(site) as out:
        site.call(f"{INSIDE}:package_alone", path=str(out / "paczka.tar"))
        # Without a checksum beside it, as the bare loop computes none.
        (out / "paczka.tar.sha256").unlink()
        yield out / "paczka.tar"


def validate(options: Options) -> Iterator[Figure]:
    site, count = _usual(options), _documents(options, 10_000)
    with _package(options) as path:
        bare = [sys.executable, "-m", "benchmarks.rows.bare_loop", str(path)]
        measured(bare)  # Both then read from the page cache.
        runs = [
            (site.command("validate_package", path)[0], measured(bare)[0]) for _run in range(options.runs)
        ]
    ours, loop = map(median_of, zip(*runs, strict=True))
    rate, ratio = count / ours.seconds, ours.seconds / loop.seconds
    work = f"`validate_package`, {count:,} documents"
    yield Figure(work, f"{rate:,.0f} a second: {ours}", "1,500 a second", rate >= 1_500)
    yield Figure("… against a bare lxml loop", f"{ratio:.2f} times {loop}", "at most 2 times", ratio <= 2)


def import_(options: Options) -> Iterator[Figure]:
    count, site, costs = _documents(options, 10_000), Site(options, "import"), []
    with _package(options) as path:
        for _run in range(options.runs):
            site.remove()
            costs.append(site.generated(f"{INSIDE}:make_empty_office").command("import_package", path)[0])
            assert site.call(f"{INSIDE}:count_documents") == count
    site.remove()
    rate = count / (cost := median_of(costs)).seconds
    work = f"`import_package`, {count:,} documents"
    yield Figure(work, f"{rate:,.0f} a second: {cost}, {cost.peak_mb:.0f} MB", "500 a second", rate >= 500)
