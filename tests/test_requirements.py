import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.messages import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
EXTRAS = [line for extra in PROJECT["optional-dependencies"].values() for line in extra]


def pins(name):
    lines = [line for line in (ROOT / name).read_text().splitlines() if line[:1].isalnum()]
    return {
        (canonicalize_name(pin.name), str(pin.specifier).removeprefix("=="))
        for pin in map(Requirement, lines)
    }


@pytest.mark.parametrize(
    ("name", "declared"), [("requirements.txt", PROJECT["dependencies"]), ("requirements-dev.txt", EXTRAS)]
)
def test_what_is_declared_is_pinned(name, declared):
    pinned = dict(pins(name))
    for requirement in map(Requirement, declared):
        assert requirement.specifier.contains(pinned[canonicalize_name(requirement.name)]), requirement


def test_the_suite_runs_on_the_versions_that_users_get():
    assert pins("requirements.txt") <= pins("requirements-dev.txt")
