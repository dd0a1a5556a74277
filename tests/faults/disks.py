"""A disk small enough to fill."""

import subprocess
from contextlib import contextmanager, suppress

from tests.shared import unavailable


@contextmanager
def small_disk(site):
    """In the place of all that the site writes."""
    site.stop()
    command = ["mount", "-t", "tmpfs", "-o", "size=48m", "tmpfs", site.root]
    if subprocess.run(command, capture_output=True, check=False).returncode:
        unavailable("this user may not mount a tmpfs")
    try:
        yield
    finally:
        site.stop()
        subprocess.run(["umount", "--lazy", site.root], check=True)


@contextmanager
def filled(site, leaving=0):
    assert site.root.is_mount()
    filler = site.root / "filler"
    with filler.open("wb", buffering=0) as out:
        with suppress(OSError):
            while out.write(bytes(2**20)):
                pass
        out.truncate(max(out.tell() - leaving, 0))
    try:
        yield
    finally:
        filler.unlink()
