"""Time and memory for a long PDF spis: python -m benchmarks.printout [ROWS]."""

import resource
import sys
import tempfile
import time
from pathlib import Path

from formats.printouts import Printout, Table, TableColumn, write_pdf

COLUMNS = [
    TableColumn("Lp.", 0.4, "right"),
    TableColumn("Znak sprawy", 1.4),
    TableColumn("Tytuł sprawy", 5),
    TableColumn("Daty skrajne"),
    TableColumn("Kat. akt", 0.5, "center"),
    TableColumn("Liczba dokumentów", 0.8, "right"),
]


def main(count: int) -> None:
    rows = (
        [n, f"GK.7011.{n}.2012", f"Przebudowa drogi gminnej nr {n} w Łękach", "2012–2013", "A", n % 17]
        for n in range(1, count + 1)
    )
    started = time.perf_counter()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "spis.pdf")
        write_pdf(Printout("Spis zdawczo-odbiorczy", [Table(COLUMNS, rows)], landscape=True), path)
        size = path.stat().st_size
    seconds, memory = time.perf_counter() - started, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(f"{count} rows: {seconds:.0f} s, {time.process_time():.0f} s of CPU, {memory >> 10} MB of memory")
    print(f"The file has {size / 1e6:.1f} MB")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 50_000)
