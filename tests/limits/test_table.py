"""docs/limits.md against the code."""

import re
from datetime import timedelta
from decimal import Decimal
from pkgutil import resolve_name

from django.conf import settings

from tests.messages import ROOT, SOURCES

UNITS = {"MB": 10**6, "MiB": 2**20, "GiB": 2**30}
ROW = re.compile(r"^\|[^|]+\| ([0-9.,]+) ?(\w*)[^|]*\|[^|]+\| `([\w.]+)` \|$", re.MULTILINE)
# These size a message, a page or an inner step; no input meets them.
NOT_LIMITS = re.compile(
    r"_NAMED$|_SHOWN|_AUDITED$|\.MAX_(DEMO_ACCOUNTS|ID_DIGITS|NATURAL|PAGE|PROBLEMS|STEM|TWINS_IN_KEY|TYPED)$"
    r"|editor\.MAX_DEPTH$"
)


def value_of(name):
    if name.startswith("settings."):
        return getattr(settings, name.removeprefix("settings."))
    owner, _dot, last = name.rpartition(".")
    found = resolve_name(owner)
    value = found[last] if isinstance(found, dict) else getattr(found, last)
    return value.days if isinstance(value, timedelta) else value


def page():
    return (ROOT / "docs/limits.md").read_text(encoding="utf-8")


def stated():
    rows = ROW.findall(page())
    return {name: Decimal(figure.replace(",", "")) * UNITS.get(unit, 1) for figure, unit, name in rows}


def test_each_figure_is_the_code_s():
    assert len(stated()) == len(re.findall(r"^\| (?!What \|)", page(), re.MULTILINE))
    assert stated() == {name: value_of(name) for name in stated()}


def test_each_limit_in_the_code_has_its_row():
    in_code = {
        ".".join([*path.relative_to(ROOT).with_suffix("").parts, name])
        for source in SOURCES
        for path in (ROOT / source).rglob("*.py")
        for name in re.findall(r"^(MAX_\w+) = ", path.read_text(encoding="utf-8"), re.MULTILINE)
        if path.parent.name != "settings"
    }
    listed = {name for row in stated() for name in (row, row.rpartition(".")[0])}

    assert sorted(name for name in in_code - listed if not NOT_LIMITS.search(name)) == []
