"""An installation that can be put back as it was, and the processes that run on it."""

import json
import os
import shutil
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

import psycopg
import requests

from tests.processes import MANAGE, Installation, free_port, is_listening, wait_until
from tests.servers import PostgreSQL, Redis

# Seconds, for the product's timers. What resumes under NEVER has not waited for any of them.
NEVER, SOON = 3600, 0.5


def is_alive(pid):
    with suppress(FileNotFoundError, ProcessLookupError):
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    return False


class Process:
    def __init__(self, site, arguments, trap, timers):
        self.site, self.status, self.is_frozen = site, None, False
        name = site.logs / f"{len(site.processes)}-{arguments[0]}"
        self.out, self.log, self.trace = (name.with_suffix(suffix) for suffix in (".out", ".log", ".trace"))
        trap = trap and {"root": str(site.root), "trace": str(self.trace), **trap}
        order = {"arguments": list(map(str, arguments)), "trap": trap, "timers": timers}
        self.pid = site.ask(order | {"out": str(self.out), "log": str(self.log)})

    def has_halted(self):
        """Whether it has ended, or is frozen in its trap."""
        if self.status is None and (state := self.site.ask({"pid": self.pid})) is not None:
            self.is_frozen, self.status = (True, None) if state == "frozen" else (False, state)
        return self.is_frozen or self.status is not None

    def await_trap(self):
        wait_until(self.has_halted)
        assert self.is_frozen, self.log.read_text()

    def thaw(self):
        self.is_frozen = False
        os.kill(self.pid, signal.SIGCONT)

    def wait(self):
        wait_until(lambda: self.has_halted() and self.status is not None)
        return self.status

    def children(self):
        found = []
        for path in Path(f"/proc/{self.pid}/task").glob("*/children"):
            with suppress(FileNotFoundError, ProcessLookupError):
                found += map(int, path.read_text().split())
        return found

    def kill(self, running_on=0.0):
        """kill -9. Given some seconds, a frozen process runs on first, and dies between two steps."""
        if self.status is None:
            self.site.orphans += self.children()
            if running_on:
                self.thaw()
                time.sleep(running_on)
            os.kill(self.pid, signal.SIGKILL)
        return self.wait()

    def steps(self):
        return self.trace.read_text().splitlines() if self.trace.exists() else []


class Site:
    """One process on SQLite. `root` holds all that the product writes: its data, TMPDIR and the commands' output."""

    name = "SQLite"

    def __init__(self, folder, **variables):
        self.home, self.root, self.logs = folder, folder / "root", folder / "logs"
        self.data, self.temporary, self.out = self.root / "data", self.root / "tmp", self.root / "out"
        self.processes, self.orphans = [], []
        for made in (self.logs, self.temporary, self.out):
            made.mkdir(parents=True)
        variables |= {"TMPDIR": str(self.temporary), "NDAP_RM_LANGUAGE": "en", "NDAP_RM_LOG_LEVEL": "info"}
        self.launcher = subprocess.Popen(
            [sys.executable, "-m", "tests.faults.launcher"],
            cwd=MANAGE.parent,
            env=Installation(self.data, **variables).environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )

    def close(self):
        self.stop()
        self.launcher.communicate()

    def ask(self, order):
        print(json.dumps(order), file=self.launcher.stdin, flush=True)
        return json.loads(self.launcher.stdout.readline())

    def start(self, *arguments, trap=None, timers=NEVER):
        self.processes.append(Process(self, arguments, trap, timers))
        return self.processes[-1]

    def run(self, *arguments, status=0):
        process = self.start(*arguments)
        assert process.wait() == status, process.out.read_text() + process.log.read_text()
        return process

    def inside(self, function, *arguments):
        return json.loads(self.run("inside", function, *arguments).out.read_text())

    def serve(self, **options):
        port = free_port()
        server = self.start("serve", "--port", port, **options)
        wait_until(lambda: server.has_halted() or is_listening(port))
        assert server.status is None, server.log.read_text()
        self.address = f"http://127.0.0.1:{port}"
        return server

    def start_worker(self, **options):
        return self.start("serve", "--port", free_port(), **options)

    def request(self, method, path, clerk=None, headers=None, **options):
        headers = (headers or {}) | ({"Authorization": f"Bearer {clerk['token']}"} if clerk else {})
        with requests.Session() as session:
            session.trust_env = False
            return session.request(method, self.address + path, headers=headers, timeout=150, **options)

    def stop(self):
        for process in self.processes:
            process.kill()

    def connect(self):
        # Read-only, so that recovering from a kill is left to the product.
        return sqlite3.connect(f"file:{self.data}/ndap-rm.sqlite3?mode=ro", uri=True, timeout=60)

    def rows(self, sql):
        with closing(self.connect()) as connection:
            return connection.execute(sql).fetchall()

    def count(self, source):
        return self.rows(f"SELECT count(*) FROM {source}")[0][0]

    def is_idle(self):
        return not self.count("office_job WHERE state IN ('queued', 'running')")

    def empty(self):
        self.stop()
        for folder in (self.data, self.temporary, self.out):
            shutil.rmtree(folder, ignore_errors=True)
        self.temporary.mkdir()
        self.out.mkdir()

    def reset(self):
        self.empty()
        shutil.copytree(self.home / "template", self.data)


class LargeSite(Site):
    """PostgreSQL, Redis and separate workers."""

    name = "PostgreSQL"

    def __init__(self, folder, postgresql, redis):
        self.postgresql, self.redis = postgresql, redis
        self.url = postgresql.new_database()
        super().__init__(folder, DATABASE_URL=self.url, REDIS_URL=redis.url)

    def start_worker(self, **options):
        return self.start("worker", **options)

    def connect(self):
        return psycopg.connect(self.url, autocommit=True)

    def administer(self, *statements):
        server, _slash, database = self.url.rpartition("/")
        with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
            for statement in statements:
                connection.execute(statement.format(database))

    def empty(self, template="template1"):
        super().empty()
        self.administer("DROP DATABASE {} WITH (FORCE)", f"CREATE DATABASE {{}} TEMPLATE {template}")

    def reset(self):
        self.empty("founded")
        shutil.copytree(self.home / "template", self.data)


@contextmanager
def small_site(folder):
    with closing(Site(folder)) as site:
        site.office, site.backup = site.inside("found"), folder / "kopia.tar"
        shutil.copytree(site.data, folder / "template")
        site.run("backup", site.backup)
        yield site


@contextmanager
def twin_site(folder, small):
    with closing(Site(folder)) as site:
        site.office, site.backup = small.office, small.backup
        shutil.copytree(small.home / "template", folder / "template")
        yield site


@contextmanager
def large_site(folder, small):
    """The same office as `small`."""
    with ExitStack() as stack:
        servers = stack.enter_context(PostgreSQL()), stack.enter_context(Redis())
        site = stack.enter_context(closing(LargeSite(folder, *servers)))
        site.office, site.backup = small.office, small.backup
        site.run("restore", site.backup)
        shutil.copytree(site.data, folder / "template")
        site.administer("CREATE DATABASE founded TEMPLATE {}")
        yield site
