"""What a run is asked for, what it finds, and how a process is timed."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
COMMAND = [sys.executable, "-m", "ndap_rm"]


@dataclass(frozen=True)
class Options:
    folder: Path
    scale: float
    runs: int
    # A database on a PostgreSQL server where the user may create others; empty for SQLite.
    postgresql: str = ""
    verbose: bool = False

    def scaled(self, count: int) -> int:
        return max(round(count * self.scale), 1)


class Figure(NamedTuple):
    work: str
    result: str
    target: str = ""
    met: bool | None = None


Row = Callable[[Options], Iterator[Figure]]


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    # Of the largest process.
    peak_mb: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s ({self.cpu_seconds:.1f} s of CPU)"


def measured(
    command: Sequence[str | Path], environment: Mapping[str, str] | None = None
) -> tuple[Cost, bytes]:
    """The cost of a command, with the processes that it starts, and its output."""
    with TemporaryFile() as out, TemporaryFile() as errors:
        started = time.perf_counter()
        process = subprocess.Popen(command, stdout=out, stderr=errors, cwd=ROOT, env=environment)
        _pid, process.returncode, usage = os.wait4(process.pid, 0)
        cost = Cost(time.perf_counter() - started, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
        out.seek(0)
        errors.seek(0)
        if process.returncode:
            raise RuntimeError(f"{' '.join(map(str, command))} failed:\n{errors.read().decode()}")
        return cost, out.read()


def median_of(costs: Sequence[Cost]) -> Cost:
    return Cost(*map(statistics.median, zip(*costs, strict=True)))


def p95(values: Sequence[float]) -> float:
    """By nearest rank: of twenty, the second worst."""
    return sorted(values)[-(-95 * len(values) // 100) - 1]


def pace() -> float:
    """The milliseconds of a fixed loop. A virtual machine slows with its neighbours, which the load does not show."""
    times = []
    for _run in range(5):
        started = time.perf_counter()
        for _round in range(100):
            {str(number): [number] for number in range(4_000)}
        times.append(1000 * (time.perf_counter() - started))
    return statistics.median(times)
