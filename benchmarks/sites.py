"""Generated installations, kept between runs. The product runs in processes of its own."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import psycopg

from benchmarks.measuring import COMMAND, ROOT, Cost, Options, measured

CITY_CASES = 1_000_000
DATABASE_PREFIX = "ndap_rm_bench_"


def _on_server(options: Options, statement: str) -> list[Any]:
    with psycopg.connect(options.postgresql, autocommit=True) as connection:
        cursor = connection.execute(statement)
        return cursor.fetchall() if cursor.description else []


class Site:
    def __init__(self, options: Options, name: str) -> None:
        self.options = options
        self.folder = options.folder / f"{'postgresql' if options.postgresql else 'sqlite'}-{name}"
        self.database = DATABASE_PREFIX + name.replace("-", "_")
        # Nothing of the user's own installation may leak in.
        own = ("NDAP_RM_", "DATABASE_URL", "REDIS_URL", "DJANGO_SETTINGS_MODULE")
        self.environment = {name: value for name, value in os.environ.items() if not name.startswith(own)}
        self.environment["NDAP_RM_DATA"] = str(self.folder)
        if options.postgresql:
            self.environment["DATABASE_URL"] = (
                urlsplit(options.postgresql)._replace(path=f"/{self.database}").geturl()
            )

    def generated(
        self, function: str = "benchmarks.generator.records:generate", /, **shape: object
    ) -> "Site":
        """Filled now, unless an earlier run finished doing so."""
        if not (self.folder / "generated").exists():
            print(f"Generating {self.folder.name}…", file=sys.stderr)
            self.remove()
            if self.options.postgresql:
                _on_server(self.options, f"CREATE DATABASE {self.database}")
            self.call(function, **shape)
            (self.folder / "generated").touch()
        return self

    def remove(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)
        if self.options.postgresql:
            _on_server(self.options, f"DROP DATABASE IF EXISTS {self.database}")

    def call(self, function: str, /, **arguments: object) -> Any:
        command = [sys.executable, "-m", "benchmarks.child", function, json.dumps(arguments)]
        return json.loads(subprocess.check_output(command, env=self.environment, cwd=ROOT))

    def command(self, *arguments: str | Path) -> tuple[Cost, bytes]:
        return measured([*COMMAND, *arguments], self.environment)


def city(options: Options) -> Site:
    cases = options.scaled(CITY_CASES)
    return Site(options, f"city-{cases}").generated(cases=cases)


def remove_all(options: Options) -> None:
    prefix = "postgresql-" if options.postgresql else "sqlite-"
    for folder in options.folder.glob(f"{prefix}*"):
        Site(options, folder.name.removeprefix(prefix)).remove()
