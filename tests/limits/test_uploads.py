"""What `serve` lets a visitor make it hold."""

import json
import resource
import socket
import subprocess
import sys
from contextlib import contextmanager
from http.client import HTTPResponse

import pytest
import requests
from django.conf import settings

from tests.messages import ROOT
from tests.processes import Installation, free_port, is_listening, wait_until

MEBIBYTE = 2**20
LIMIT = 64 * MEBIBYTE
CLERK = """
from django.test import Client
from tests import factories
office = factories.make_office()
(client := Client()).force_login(office.clerk)
print(factories.make_case(office, documents=0).pk, client.cookies["sessionid"].value)
"""

pytestmark = [
    pytest.mark.processes,
    pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's"),
]


def usual_allowance_of_files():
    resource.setrlimit(resource.RLIMIT_NOFILE, (1024, resource.getrlimit(resource.RLIMIT_NOFILE)[1]))


@contextmanager
def capped_server(installation):
    """Once it has started, it may use only 30 s more of CPU, and only 256 MiB more of memory."""
    port = free_port()
    server = installation.start(
        "serve", "--port", port, stdout=subprocess.DEVNULL, preexec_fn=usual_allowance_of_files
    )
    try:
        wait_until(lambda: server.poll() is not None or is_listening(port))
        with open(f"/proc/{server.pid}/status") as status:  # noqa: PTH123
            used = next(int(line.split()[1]) * 1024 for line in status if line.startswith("VmData"))
        resource.prlimit(server.pid, resource.RLIMIT_DATA, (used + 256 * MEBIBYTE, resource.RLIM_INFINITY))
        resource.prlimit(server.pid, resource.RLIMIT_CPU, (40, resource.RLIM_INFINITY))
        yield port
    finally:
        server.kill()
        server.wait()


def first_answer(port, *headers, body=b""):
    """The status and message that come while the body is still awaited."""
    with socket.create_connection(("127.0.0.1", port), timeout=60) as connection:
        lines = [
            "POST /api/v1/incoming/ HTTP/1.1",
            "Host: localhost",
            "Accept-Language: en",
            *headers,
            "",
            "",
        ]
        connection.sendall("\r\n".join(lines).encode() + body)
        if connection.recv(12, socket.MSG_PEEK | socket.MSG_WAITALL) == b"HTTP/1.1 100":
            return 100, ""
        response = HTTPResponse(connection)
        response.begin()
        return response.status, json.loads(response.read())["detail"]


def test_a_request_is_refused_before_its_body_is_stored(tmp_path):
    installation = Installation(tmp_path / "office", NDAP_RM_MAX_UPLOAD_MB=str(LIMIT // MEBIBYTE))
    installation.folder.mkdir()
    (installation.folder / "secret-key").write_text(settings.SECRET_KEY)
    installation.run("migrate")
    installation.environment["PYTHONPATH"] = str(ROOT)
    case, session = installation.run("shell", "-v0", "-c", CLERK).stdout.split()
    token = installation.run("issue_token", "clerk", "--name", "test").stdout.strip()
    bearer, cookie = f"Authorization: Bearer {token}", f"Cookie: sessionid={session}"
    small, waits = settings.DATA_UPLOAD_MAX_MEMORY_SIZE, "Expect: 100-continue"
    too_much = 413, "At most 1000 files and 64 MB can be sent at once."
    stranger = 401, "Sign in before sending files."

    with capped_server(installation) as port:
        for asks in ([], [waits]):
            assert first_answer(port, bearer, f"Content-Length: {LIMIT + 1}", *asks) == too_much
            for who in (
                [],
                ["Authorization: Bearer x"],
                ["Cookie: sessionid=" + "a" * 32],
                ["Cookie: sessionid=\xff"],
            ):
                assert first_answer(port, f"Content-Length: {small + 1}", *who, *asks) == stranger
        chunk = f"{LIMIT:x}\r\n".encode() + bytes(small)
        assert first_answer(port, "Transfer-Encoding: chunked", body=chunk) == stranger
        for who in (bearer, cookie):
            assert first_answer(port, who, f"Content-Length: {LIMIT - 1}", waits) == (100, "")

        def send(sizes, **fields):
            with requests.Session() as client:
                client.trust_env = False
                return client.post(
                    f"http://127.0.0.1:{port}/api/v1/cases/{case}/documents/",
                    fields,
                    files=[("files", (f"{n}.bin", bytes(size))) for n, size in enumerate(sizes)],
                    headers={"Authorization": f"Bearer {token}", "Accept-Language": "en"},
                )

        refused = send([3_000] * 1_001)
        assert (refused.status_code, refused.json()["detail"]) == too_much
        # All are received and held open at once; the unknown field spares the work of storing them.
        assert send([3_000] * 1_000, x="1").json()["errors"].keys() == {"x"}
        assert send([LIMIT - 1_000], title="Nagranie").status_code == 201
