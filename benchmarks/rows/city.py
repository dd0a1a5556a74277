"""Pages, what is due, and a disposal, among a city's records."""

import statistics
from collections.abc import Iterator
from dataclasses import replace

from benchmarks.measuring import Figure, Options, p95
from benchmarks.sites import city

PAGE_MS = 200


def pages(options: Options) -> Iterator[Figure]:
    found = city(options).call("benchmarks.inside.pages:measure", runs=options.runs)
    for group, by_page in found.items():
        every = [ms for times in by_page.values() for ms in times]
        slowest = max(by_page, key=lambda page: statistics.median(by_page[page]))
        result = (
            f"p95 {p95(every):.0f} ms, median {statistics.median(every):.0f} ms of {len(every)} requests;"
            f" slowest: {slowest}, {statistics.median(by_page[slowest]):.0f} ms"
        )
        has_target = not group.startswith("Beyond")
        yield Figure(
            group, result, *((f"p95 under {PAGE_MS} ms", p95(every) < PAGE_MS) if has_target else ())
        )
        if options.verbose:
            yield from (
                Figure(f"… {page}", f"{statistics.median(times):.0f} ms") for page, times in by_page.items()
            )


def due(options: Options) -> Iterator[Figure]:
    found = city(options).call("benchmarks.inside.disposal:select_due", runs=options.runs)
    seconds = statistics.median(found["seconds"])
    work = f"Selecting what is due among {found['cases']:,} cases"
    yield Figure(work, f"{seconds:.2f} s for {found['due']:,} ids", "under 1 s", seconds < 1)


def disposal(options: Options) -> Iterator[Figure]:
    """It uses up cases: a city has enough that are due for about five runs."""
    found = city(options).call(
        "benchmarks.inside.disposal:draft_and_destroy", at_least=options.scaled(50_000)
    )
    drafting, destroying, whole = (found[step] for step in ("drafting", "destroying", "whole"))
    work = f"Drafting a disposal list of {found['cases']:,} cases"
    yield Figure(work, f"{drafting:.1f} s", "under 10 s", drafting < 10)
    for kind, work in (("in_request", "… steps in the request"), ("as_job", "… steps that run as jobs")):
        result = "; ".join(f"{step} {seconds:.1f} s" for step, seconds in found[kind].items())
        is_quick = max(found[kind].values()) < 2
        yield Figure(work, result, *(("under 2 s", is_quick) if kind == "in_request" else ()))
    work = f"Destroying them, with {found['documents']:,} documents"
    yield Figure(work, f"{destroying:.0f} s; {whole:.0f} s with the protocol", "under 5 minutes", whole < 300)


def compact(options: Options) -> Iterator[Figure]:
    """On a tenth of the city: it needs twice the file's size in free space."""
    if not options.postgresql:
        found = city(replace(options, scale=options.scale / 10)).call("benchmarks.inside.disposal:compact")
        work = f"Rewriting a file of {found['bytes'] / 1e9:.1f} GB after a destruction, while changes wait"
        yield Figure(work, f"{found['seconds']:.0f} s")
