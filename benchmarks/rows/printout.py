"""A long PDF spis, typeset in a process of its own: `python -m benchmarks.rows.printout ROWS PATH`."""

import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import Figure, Options, measured

# Every other title takes two lines.
TITLES = [
    "Przebudowa drogi gminnej nr {} w Łękach",
    "Przebudowa drogi gminnej nr {} w Łękach wraz z budową chodnika, kanalizacji deszczowej i oświetlenia ulicznego",
]


def spis(options: Options) -> Iterator[Figure]:
    rows, path = options.scaled(50_000), options.folder / "spis.pdf"
    cost, _output = measured([sys.executable, "-m", __name__, str(rows), path])
    path.unlink()
    met = cost.seconds < 120 and cost.peak_mb < 1024
    yield Figure(
        f"A PDF spis of {rows:,} rows", f"{cost}, {cost.peak_mb:.0f} MB", "under 2 minutes and 1 GB", met
    )


def write(count: int, path: Path) -> None:
    from formats.printouts import Printout, Table, TableColumn, write_pdf

    columns = [
        TableColumn("Lp.", 0.4, "right"),
        TableColumn("Znak sprawy", 1.4),
        TableColumn("Tytuł sprawy", 5),
        TableColumn("Daty skrajne"),
        TableColumn("Kat. akt", 0.5, "center"),
        TableColumn("Liczba dokumentów", 0.8, "right"),
    ]
    rows = (
        [n, f"GK.7011.{n}.2012", TITLES[n % 2].format(n), "2012–2013", "A", n % 17]
        for n in range(1, count + 1)
    )
    write_pdf(Printout("Spis zdawczo-odbiorczy", [Table(columns, rows)], landscape=True), path)


if __name__ == "__main__":
    write(int(sys.argv[1]), Path(sys.argv[2]))
