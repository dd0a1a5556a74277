"""Measure ndap-rm against its targets, and print the table. Exits with 1 if a target is missed."""

import argparse
import os
import sys
from dataclasses import replace
from pathlib import Path

from benchmarks import sites
from benchmarks.measuring import Options, Row, pace
from benchmarks.rows import city, clerks, packages, printout, scans, start

ROWS: dict[str, Row] = {
    "help": start.help_page,
    "export": packages.export,
    "export-many": packages.export_many,
    "export-large": packages.export_large,
    "validate": packages.validate,
    "import": packages.import_,
    "pages": city.pages,
    "due": city.due,
    "clerks": clerks.clerks,
    "disposal": city.disposal,
    "compact": city.compact,
    "spis": printout.spis,
    "scans": scans.scans,
}
WITHOUT_DATABASE = {"help", "validate", "spis", "scans"}
VERDICTS = {True: "met", False: "**missed**", None: ""}


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add("rows", nargs="*", metavar="ROW", help=f"any of: {', '.join(ROWS)} (default: all)")
    add("--postgresql", default="", metavar="URL", help="a database on a server where you may create others")
    add("--no-sqlite", action="store_true", help="measure PostgreSQL alone")
    add("--scale", type=float, default=1.0, help="of every size and duration; targets are judged only at 1")
    add("--runs", type=int, default=3, help="for each median (default: 3)")
    add("--folder", type=Path, default=Path("bench-data"), help="for generated data (default: bench-data)")
    add("--verbose", action="store_true", help="also give each page's own figures")
    add("--clean", action="store_true", help="remove the generated folders and databases, and stop")
    asked = parser.parse_args()
    if unknown := set(asked.rows) - ROWS.keys():
        parser.error(f"no such row: {', '.join(sorted(unknown))}")
    if not (0 < asked.scale <= 100 and asked.runs > 0) or (asked.no_sqlite and not asked.postgresql):
        parser.error(
            "--scale is above 0 and at most 100, --runs at least 1, and --no-sqlite needs --postgresql"
        )
    return asked


def main() -> int:
    asked = parse()
    options = Options(asked.folder.resolve(), asked.scale, asked.runs, verbose=asked.verbose)
    options.folder.mkdir(parents=True, exist_ok=True)
    databases = {} if asked.no_sqlite else {"SQLite": options}
    if asked.postgresql:
        databases["PostgreSQL"] = replace(options, postgresql=asked.postgresql)
    if asked.clean:
        for each in databases.values():
            sites.remove_all(each)
        return 0
    chosen = [name for name in ROWS if name in (asked.rows or ROWS)]
    # One database after the other, so that each has the page cache to itself.
    turns = [(name, "", options) for name in chosen if name in WITHOUT_DATABASE] + [
        (name, label, each)
        for label, each in databases.items()
        for name in chosen
        if name not in WITHOUT_DATABASE
    ]
    print(f"{os.cpu_count()} cores; scale {options.scale:g}; medians of {options.runs}\n")
    print("| Work | Database | Result | Target | | Load | Pace |\n|---|---|---|---|---|---|---|", flush=True)
    missed = False
    for name, label, each in turns:
        for figure in ROWS[name](each):
            met = figure.met if options.scale == 1 else None
            missed |= met is False
            cells = [
                figure.work,
                label,
                figure.result,
                figure.target,
                VERDICTS[met],
                f"{os.getloadavg()[0]:.1f}",
                f"{pace():.0f} ms",
            ]
            print(f"| {' | '.join(cells)} |", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
