"""`python -m tests.released.record` stores this version's interface and a data folder, for later ones to honour."""

import os
import tarfile
import tempfile
from pathlib import Path

import django

os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
django.setup()

from ndap_rm import __version__  # noqa: E402
from tests.processes import Installation  # noqa: E402
from tests.released.interface import RELEASES, lines  # noqa: E402


def without_owner(member):
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    return member


release = RELEASES / __version__
release.mkdir()
(release / "interface.txt").write_text("".join(f"{line}\n" for line in sorted(lines())))
with (
    tempfile.TemporaryDirectory() as scratch,
    tarfile.open(release / "data.tar.xz", "w:xz", preset=9) as stored,
):
    Installation(Path(scratch, "data")).run("demo", "--no-serve")
    stored.add(Path(scratch, "data"), "data", filter=without_owner)
