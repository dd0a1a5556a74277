import json
import sqlite3
from contextlib import closing

import pytest

from ndap_rm.cli import main
from tests.processes import Installation

DESIGNED = (
    "init serve demo import_jrwa export_jrwa due export_transfer validate_package import_package "
    "import_register scan_metadata verify backup restore"
)


def test_the_help_names_every_command(capsys):
    assert main(["--help"]) == 0

    listed = {line.split()[0] for line in capsys.readouterr().out.splitlines() if line.startswith("  ")}
    assert set(DESIGNED.split()) <= listed


@pytest.mark.processes
def test_exit_statuses_and_a_real_office_that_the_demo_leaves_alone(tmp_path):
    installation = Installation(tmp_path / "data", NDAP_RM_LANGUAGE="en")
    assert "ndap-rm init" in installation.run("due", status=1).stderr
    installation.run("no_such_command", status=2)
    installation.run("init", "--name", "Urząd Miasta", "--city", "Łódź")

    installation.run("due", "--on", "someday", status=2)
    assert json.loads(installation.run("due", "--json").stdout)["transfer"] == []
    assert "real office" in installation.run("demo", "--no-serve", status=1).stderr
    with closing(sqlite3.connect(installation.folder / "ndap-rm.sqlite3")) as database:
        assert database.execute("SELECT count(*) FROM office_user WHERE is_active").fetchone() == (0,)
