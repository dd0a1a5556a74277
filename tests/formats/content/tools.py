import shutil
import subprocess

from tests.shared import unavailable


def run(program, *arguments, **options):
    """The output of an outside program."""
    if not shutil.which(program):
        unavailable(f"{program} is not installed")
    return subprocess.run([program, *arguments], capture_output=True, check=True, **options).stdout
