"""docs/compliance.md leaves out no paragraph, and names only tests that exist."""

import ast
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGE = ROOT / "docs/compliance.md"
LAST_PARAGRAPHS = {"1517": 6, "1518": 22, "1519": 6}
NAMED_TEST = re.compile(r"\[(test_\w+)\]\(\.\./(tests/[\w/]+\.py)\)")
NOT_THE_PRODUCTS = ("**Body:**", "**State archive:**", "**Minister:**", "No duty")


def rows_of(act):
    section = PAGE.read_text(encoding="utf-8").split(f"\n## Poz. {act}")[1].split("\n## ")[0]
    lines = [line for line in section.splitlines() if line.startswith(("| § ", "| Annex"))]
    return [[cell.strip() for cell in line.strip("|").split("|")] for line in lines]


def faults_in(text):
    named = NAMED_TEST.findall(text)
    for name, path in named:
        source = (ROOT / path).read_text(encoding="utf-8") if (ROOT / path).is_file() else ""
        found = [node for node in ast.parse(source).body if getattr(node, "name", "") == name]
        if not found:
            yield f"{path} has no {name}"
        elif re.search(r"mark\.(xfail|skip)\b", " ".join(map(ast.unparse, found[0].decorator_list))):
            yield f"{name} does not run"
    for name in re.findall(r"\btest_\w+", NAMED_TEST.sub("", text)):
        yield f"{name} is not linked to its file"


def test_every_named_test_exists():
    assert list(faults_in(PAGE.read_text(encoding="utf-8"))) == []


@pytest.mark.parametrize(
    "mention",
    [
        "[test_gone](../tests/test_compliance.py)",
        "[test_every_named_test_exists](../tests/test_moved.py)",
        "`test_every_named_test_exists`",
    ],
)
def test_a_renamed_moved_or_unlinked_test_is_noticed(mention):
    assert len(list(faults_in(mention))) == 1


@pytest.mark.parametrize("act", LAST_PARAGRAPHS)
def test_every_paragraph_has_a_test_or_is_somebody_elses_duty(act):
    rows = rows_of(act)

    numbers = {int(place.split()[1]) for place, *_rest in rows if place.startswith("§")}
    assert numbers == set(range(1, LAST_PARAGRAPHS[act] + 1))
    for place, _rule, answer, tests in rows:
        assert NAMED_TEST.search(tests) or answer.startswith(NOT_THE_PRODUCTS), place
