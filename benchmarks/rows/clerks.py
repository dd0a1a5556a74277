"""Fifty clerks against a web process for each core, a Celery worker and Redis, all started here on loopback."""

import os
import re
import secrets
import statistics
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from random import Random
from typing import Any

import requests

from benchmarks.measuring import COMMAND, ROOT, Figure, Options, p95
from benchmarks.sites import Site, city
from tests.processes import free_port, is_listening, wait_until

CLERKS, SECONDS = 50, 300
# The mean time between one clerk's steps; a step is one request, or two when it registers.
PAUSE = 5.0
RUSH_SECONDS = 20
READING = [
    "/",
    "/cases/",
    "/cases/{case}/",
    "/cases/{case}/",
    "/documents/",
    "/incoming/",
    "/my-work/",
    "/search/?q=wniosek",
]
# Of ten steps, one opens a case and one registers a letter.
STEPS = [*READING, "case", "letter"]


@dataclass
class Tally:
    # By kind of request.
    milliseconds: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    errors: list[str] = field(default_factory=list)
    signs: list[str] = field(default_factory=list)


class Clerk:
    def __init__(self, base: str, account: dict[str, Any], office: dict[str, Any], seed: int) -> None:
        self.base, self.cases, self.jrwa_class = base, account["cases"], office["jrwa_class"]
        self.chance, self.session = Random(seed), requests.Session()
        self.session.trust_env = False
        token = secrets.token_hex(16)
        self.session.cookies.update(account["cookies"] | {office["csrf_cookie"]: token})
        self.session.headers["X-CSRFToken"] = token
        self.open_case = None

    def ask(self, tally: Tally, method: str, url: str, **content: Any) -> requests.Response:
        started = time.perf_counter()
        try:
            response = self.session.request(
                method, self.base + url, timeout=60, allow_redirects=False, **content
            )
            if response.status_code not in (200, 201):
                raise requests.HTTPError(f"{response.status_code} {response.text[:200]}")
        except requests.RequestException as error:
            tally.errors.append(f"{method} {url}: {error}")
            raise
        finally:
            tally.milliseconds[f"{method} {re.sub('[0-9]+/$', 'N/', url)}"].append(
                1000 * (time.perf_counter() - started)
            )
        return response

    def step(self, tally: Tally) -> None:
        step = self.chance.choice(STEPS)
        if step in READING:
            self.ask(tally, "GET", step.format(case=self.chance.choice(self.cases)) if self.cases else "/")
        elif step == "case":
            fields = {"jrwa_class": self.jrwa_class, "title": "Wniosek o wypis z rejestru gruntów"}
            case = self.ask(tally, "POST", "/api/v1/cases/", json=fields).json()
            self.open_case = case["id"]
            tally.signs.append(case["sign"])
            self.ask(tally, "GET", f"/cases/{case['id']}/")
        else:
            fields = {"title": "Wniosek o wypis", "party_name": "Lis", "case": self.open_case or ""}
            # The same bytes twice would be refused, in a later run too.
            files = {"files": ("pismo.txt", f"{secrets.token_hex()} {'Proszę o wypis. ' * 2_000}".encode())}
            item = self.ask(tally, "POST", "/api/v1/incoming/", data=fields, files=files).json()
            tally.signs.append(item["sign"])
            self.ask(tally, "GET", f"/documents/{item['document']}/")

    def work(self, tally: Tally, until: float, pause: float) -> None:
        while time.monotonic() + (wait := self.chance.uniform(0, 2 * pause)) < until:
            time.sleep(wait)
            with suppress(requests.RequestException):
                self.step(tally)


@contextmanager
def _running(command: list[str], environment: dict[str, str], port: int | None = None) -> Iterator[None]:
    with subprocess.Popen(command, env=environment, cwd=ROOT, stdout=subprocess.DEVNULL) as process:
        try:
            wait_until(lambda: not port or is_listening(port))
            yield
        finally:
            process.terminate()


@contextmanager
def _serving(site: Site) -> Iterator[list[str]]:
    with ExitStack() as stack:
        port = free_port()
        environment = site.environment | {"REDIS_URL": f"redis://127.0.0.1:{port}/0"}
        redis = ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
        stack.enter_context(_running(redis, environment, port))
        stack.enter_context(_running([*COMMAND, "worker"], environment))
        bases = []
        for _core in range(min(os.cpu_count() or 1, 4)):
            port = free_port()
            stack.enter_context(_running([*COMMAND, "serve", "--port", str(port)], environment, port))
            bases.append(f"http://127.0.0.1:{port}")
        yield bases


def _shift(site: Site, team: list[Clerk], seconds: int, pause: float) -> tuple[str, bool, float]:
    """The result in words, whether it was faultless, and its p95."""
    before, tally = site.call("benchmarks.inside.clerks:numbers"), Tally()
    until = time.monotonic() + seconds
    with ThreadPoolExecutor(len(team)) as pool:
        list(pool.map(lambda clerk: clerk.work(tally, until, pause), team))
    grown = {
        name: count - before[name] for name, count in site.call("benchmarks.inside.clerks:numbers").items()
    }
    doubled = len(tally.signs) - len(set(tally.signs)) + grown["cases"] - grown["signs"]
    agrees = grown["letters"] == grown["last_number"] and grown["letters"] + grown["cases"] == len(
        tally.signs
    )
    times = [ms for of_kind in tally.milliseconds.values() for ms in of_kind]
    if site.options.verbose:
        for kind, of_kind in sorted(tally.milliseconds.items()):
            print(
                f"{kind}: median {statistics.median(of_kind):.0f} ms, p95 {p95(of_kind):.0f} ms",
                file=sys.stderr,
            )
    result = (
        f"p95 {p95(times):.0f} ms, median {statistics.median(times):.0f} ms, {len(times) / seconds:.0f} requests a second;"
        f" {len(tally.errors)} errors; {doubled} of {len(tally.signs):,} numbers doubled"
        f"{'' if agrees else '; the registers disagree with the answers'}{''.join(f'; {e}' for e in tally.errors[:1])}"
    )
    return result, agrees and not doubled and not tally.errors, p95(times)


def clerks(options: Options) -> Iterator[Figure]:
    if not options.postgresql:
        return
    site, seconds = city(options), min(max(options.scaled(SECONDS), 20), SECONDS)
    office = site.call("benchmarks.inside.clerks:sign_in", count=CLERKS)
    with _serving(site) as bases:
        team = [
            Clerk(bases[n % len(bases)], account, office, n) for n, account in enumerate(office["clerks"])
        ]
        for clerk in team[: len(bases)]:
            for url in ("/", "/search/?q=wniosek"):
                clerk.ask(Tally(), "GET", url)  # A process compiles its templates once.
        result, is_sound, slow = _shift(site, team, seconds, PAUSE)
        work = f"{CLERKS} clerks for {seconds} s, each a step every {PAUSE:g} s"
        yield Figure(work, result, "no errors, no doubled number, p95 under 500 ms", is_sound and slow < 500)
        result, is_sound, _slow = _shift(site, team, RUSH_SECONDS, 0)
        yield Figure(
            f"… without pauses, for {RUSH_SECONDS} s", result, "no errors, no doubled number", is_sound
        )
