import os
import re
import shlex
import shutil
import subprocess
from io import StringIO
from pathlib import Path

from django.core.management import call_command

from cases.models import Case
from office.models import User
from tests.shared import unavailable

PAGE = Path(__file__).parents[3] / "docs" / "api.md"


def test_the_worked_example_runs_as_printed(office, live_server, tmp_path):
    if not (shutil.which("curl") and shutil.which("jq")):
        unavailable("curl and jq are not installed")
    User.objects.filter(pk=office.clerk.pk).update(username="referent")
    script = re.search(r"```sh\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)[1]
    # Another process would not find the test's database, so the example's one command runs in this one.
    command, token = re.search(r"\$\(ndap-rm (.*)\)", script), StringIO()
    call_command(*shlex.split(command[1]), stdout=token)

    result = subprocess.run(
        ["bash", "-euo", "pipefail", "-c", script.replace(command[0], token.getvalue().strip())],
        cwd=tmp_path,
        env=os.environ | {"NDAP_RM_URL": live_server.url, "no_proxy": "localhost"},
        capture_output=True,
        text=True,
        check=False,
    )

    assert result.returncode == 0, result.stdout + result.stderr
    case = Case.objects.get()
    document = case.documents.get()
    assert result.stdout.splitlines() == [document.identifier, document.identifier, f"{case.sign} closed"]
    assert (document.title, document.files.get().name) == ("Zarządzenie nr 17", "zarzadzenie.txt")
