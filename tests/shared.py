"""The reference folder beside the checkout: the government's schemas, real lists and the outside judge."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parent.parent.parent / "shared"


def unavailable(reason):
    """Skip on a developer's machine; CI must have everything."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def shared(relative):
    if not (SHARED / relative).exists():
        unavailable(f"../shared/{relative} is not beside the checkout")
    return SHARED / relative


def check_package(*arguments):
    """Run the outside judge, require that it finds no fault, and return its summary."""
    command = [sys.executable, shared("tools/check_package.py"), *arguments]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout.strip()
