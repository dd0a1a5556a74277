"""The generator writes the tables directly, so a change of the models could break it unseen."""

import json
import subprocess
import sys

import pytest

from benchmarks.measuring import ROOT
from tests.processes import Installation


@pytest.mark.processes
def test_a_generated_city_holds_what_the_benchmark_says_and_the_product_finds_due(tmp_path):
    command = [sys.executable, "-m", "benchmarks", "due", "--scale", "0.0003", "--folder", tmp_path]
    table = subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True).stdout
    assert "among 300 cases" in table

    script = """
import json
from cases.models import Case, Filing
from cases.services.custody import assess
wrong = [c.pk for c in Case.objects.all() if (assess(c).action, assess(c).due_from) != (c.due_action, c.due_from)]
print(json.dumps([wrong, Filing.objects.count()]))
"""
    found = Installation(tmp_path / "sqlite-city-300").run("shell", "--no-imports", "-c", script)
    assert json.loads(found.stdout) == [[], 900]
