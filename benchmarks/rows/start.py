from collections.abc import Iterator

from benchmarks.measuring import COMMAND, Figure, Options, measured, median_of


def help_page(options: Options) -> Iterator[Figure]:
    seconds = median_of([measured([*COMMAND, "--help"])[0] for _run in range(3 * options.runs)]).seconds
    yield Figure("`ndap-rm --help`", f"{seconds:.2f} s", "under 0.7 s", seconds < 0.7)
