"""The product as real processes, on a data folder of a test's own."""

import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

MANAGE = Path(__file__).resolve().parent.parent / "manage.py"


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, seconds=300):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.05)
    return result


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Installation:
    """On SQLite and without Redis, unless `variables` say otherwise."""

    def __init__(self, folder, **variables):
        self.folder = Path(folder)
        inherited = {
            k: v
            for k, v in os.environ.items()
            if k not in ("DATABASE_URL", "REDIS_URL", "DJANGO_SETTINGS_MODULE")
        }
        self.environment = inherited | {"NDAP_RM_DATA": str(folder)} | variables

    def run(self, *arguments, status=0):
        command = [sys.executable, MANAGE, *map(str, arguments)]
        result = subprocess.run(
            command,
            env=self.environment,
            capture_output=True,
            text=True,
            check=False,
            stdin=subprocess.DEVNULL,
        )
        assert result.returncode == status, result.stdout + result.stderr
        return result

    def start(self, *arguments, **options):
        return subprocess.Popen(
            [sys.executable, MANAGE, *map(str, arguments)], env=self.environment, **options
        )

    @contextmanager
    def serving(self):
        """Yields the server's address."""
        port = free_port()
        server = self.start("serve", "--port", port, stdout=subprocess.DEVNULL)
        try:
            wait_until(lambda: server.poll() is not None or is_listening(port))
            assert server.poll() is None, "the server did not start"
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()
            server.wait()
