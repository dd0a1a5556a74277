"""Kill the product at moments drawn at random, on both databases, and print what the kills hit.

Run from the checkout: python -m tests.faults.random_kills --kills 200 --seed 1
"""

import argparse
import random
import shutil
import sys
import tempfile
import traceback
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, cycle
from pathlib import Path

from tests.faults import sites, trials, works

# The other kinds come both as a job and as a command. Setting up a database is slow.
WEIGHTS = dict.fromkeys(works.ALL, 2) | {
    works.Upload: 4,
    works.Destruction: 4,
    works.Restore: 1,
    works.Init: 1,
}
KILLS_IN_A_ROW = 5
MOST_FAILURES = 10
LONGEST_DELAY = 0.005


def draw_moments(chance, steps, count):
    """Every kind of step is as likely as any other. Half of the kills come a little after their step."""
    chosen = chance.choices(sorted(steps), k=count)
    # In the order of the work, since a later start does not repeat what is done.
    return [
        (
            step,
            chance.randint(1, max(steps[step] // turn, 1)),
            chance.choice([0, chance.uniform(0, LONGEST_DELAY)]),
        )
        for turn, step in enumerate(sorted(chosen, key=list(steps).index), 1)
    ]


def run(site, kinds, kills, chance):
    """Returns each kill that hit work in progress, and the rounds that failed a check."""
    hits, failures = [], []
    while len(hits) < kills and len(failures) < MOST_FAILURES:
        steps, _outcome = trials.undisturbed((kind := next(kinds))(site))
        moments = draw_moments(chance, steps, min(KILLS_IN_A_ROW, kills - len(hits)))
        plan = f"{site.home.name}, from log {len(site.processes)}, {kind.name}: {moments}"
        print(f"{len(hits):4} {plan}", file=sys.stderr, flush=True)
        try:
            hits += [(site.name, kind, step) for step in trials.killed(kind, site, moments)]
        except AssertionError:
            failures.append(plan)
            print(f"FAILED {plan}\n{traceback.format_exc()}", file=sys.stderr, flush=True)
    return hits, failures


def run_lane(lane, options, folder, original):
    """Even lanes are on SQLite and odd ones on PostgreSQL. The lanes of a database are dealt one deck of works."""
    turn, database = divmod(lane, 2)
    deck = [kind for kind, weight in WEIGHTS.items() for _card in range(weight)]
    random.Random(f"deck {options.seed} {database}").shuffle(deck)
    kills = len(range(lane, options.kills, 2 * options.lanes))
    with (sites.twin_site, sites.large_site)[database](folder / f"lane-{lane}", original) as site:
        return run(site, cycle(deck[turn :: options.lanes]), kills, random.Random(f"{options.seed} {lane}"))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--kills", type=int, default=200, help="that hit work in progress; half on each database"
    )
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--lanes", type=int, choices=range(1, 5), default=1, help="offices at once on each database"
    )
    options = parser.parse_args()
    folder = Path(tempfile.mkdtemp(prefix="ndap-rm-faults-"))
    print(f"If a check fails, the logs stay in {folder}.", file=sys.stderr)
    with sites.small_site(folder / "original") as original, ThreadPoolExecutor(2 * options.lanes) as pool:
        lanes = pool.map(lambda lane: run_lane(lane, options, folder, original), range(2 * options.lanes))
        hits, failures = (list(chain(*of_each_lane)) for of_each_lane in zip(*lanes, strict=True))
    print("| Work | SQLite | PostgreSQL and Redis |\n|---|--:|--:|")
    counts = Counter((database, kind) for database, kind, _step in hits)
    for kind in WEIGHTS:
        print(f"| {kind.name} | {counts['SQLite', kind]} | {counts['PostgreSQL', kind]} |")
    print(f"\n{len(hits)} kills hit work in progress, at {len({hit[1:] for hit in hits})} different steps.")
    print(f"Rounds that failed a check: {len(failures)}.", *failures, sep="\n")
    if not failures:
        shutil.rmtree(folder)
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main())
