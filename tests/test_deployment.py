"""The examples in deploy/, as docs/administration.md uses them."""

import json
import re
import shutil
import subprocess
from contextlib import ExitStack

import pytest
import requests

from tests.messages import ROOT
from tests.processes import Installation, free_port, is_listening, wait_until
from tests.servers import PostgreSQL, Redis
from tests.shared import unavailable

PASSWORD = "zielona teczka na półce"
SET_UP = f"""
from office.selectors import system_user
from office.services.users import create_user
create_user(system_user(), username="admin", first_name="Jan", last_name="Lis", post="informatyk",
            roles=["administrator"], password={PASSWORD!r})
"""


def require(*programs):
    for program in programs:
        if not shutil.which(program):
            unavailable(f"{program} is not installed")


def test_systemd_accepts_the_units(tmp_path):
    require("systemd-analyze")
    for unit in (ROOT / "deploy").glob("ndap-rm-*"):
        text = unit.read_text().replace("/opt/ndap-rm/bin/ndap-rm", "/bin/true")
        (tmp_path / unit.name.replace("@", "@8000")).write_text(text)

    result = subprocess.run(
        ["systemd-analyze", "verify", *tmp_path.glob("ndap-rm-*")], capture_output=True, text=True
    )

    assert result.returncode == 0 and "ndap-rm" not in result.stderr, result.stderr


def start_nginx(folder, port, web_ports):
    subprocess.run(
        [
            "openssl",
            "req",
            "-x509",
            "-newkey",
            "ec",
            "-pkeyopt",
            "ec_paramgen_curve:P-256",
            "-nodes",
            "-days",
            "1",
            "-subj",
            "/CN=127.0.0.1",
            "-addext",
            "subjectAltName=IP:127.0.0.1",
            "-keyout",
            "key.pem",
            "-out",
            "certificate.pem",
        ],
        cwd=folder,
        check=True,
        capture_output=True,
    )
    site = (
        (ROOT / "deploy" / "nginx.conf")
        .read_text()
        .replace("listen 443", f"listen 127.0.0.1:{port}")
        .replace("/etc/ssl/ndap-rm", str(folder))
        .replace("server 127.0.0.1:8000;", "".join(f"server 127.0.0.1:{web};" for web in web_ports))
    )
    places = "".join(
        f"{kind}_temp_path {folder};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    frame = f"daemon off; master_process off; pid {folder}/pid; events {{}} http {{ {places} {site} }}"
    (folder / "nginx.conf").write_text(frame)
    return subprocess.Popen(["nginx", "-e", "stderr", "-c", folder / "nginx.conf"])


@pytest.mark.processes
def test_a_larger_office_works_behind_the_proxy(tmp_path):
    require("nginx", "openssl")
    port, web_ports = free_port(), [free_port(), free_port()]
    address = f"https://127.0.0.1:{port}"
    with ExitStack() as running:
        postgresql, redis = running.enter_context(PostgreSQL()), running.enter_context(Redis())
        office = Installation(
            tmp_path / "office",
            DATABASE_URL=postgresql.new_database(),
            REDIS_URL=redis.url,
            NDAP_RM_URL=address,
            NDAP_RM_LOG_LEVEL="info",
        )
        assert office.run("init", "--name", "Urząd Miasta", "--city", "Łódź").stdout.startswith(address)
        office.run("shell", "--no-imports", "-c", SET_UP)
        log = running.enter_context((tmp_path / "log").open("a"))
        commands = [*(["serve", "--port", web] for web in web_ports), ["worker"], ["scheduler"]]
        processes = [office.start(*command, stdout=subprocess.DEVNULL, stderr=log) for command in commands]
        for process in (*processes, start_nginx(tmp_path, port, web_ports)):
            running.callback(process.wait)
            running.callback(process.kill)
        wait_until(lambda: all(map(is_listening, (port, *web_ports))))

        browser = requests.Session()
        browser.trust_env, browser.verify = False, str(tmp_path / "certificate.pem")
        assert browser.get(
            f"http://127.0.0.1:{web_ports[0]}/ready", allow_redirects=False
        ).json() == dict.fromkeys(("database", "files", "broker"), True)
        form = browser.get(address)
        token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', form.text)[1]
        answer = {"username": "admin", "password": PASSWORD, "csrfmiddlewaretoken": token}
        home = browser.post(form.url, answer, headers={"Origin": address})
        assert home.url == f"{address}/" and "max-age" in home.headers["Strict-Transport-Security"]

        # The scheduler orders these, and the worker does them.
        def done():
            return {
                job["kind"] for job in browser.get(f"{address}/api/v1/jobs/?state=done").json()["results"]
            }

        wait_until(lambda: {"office.tidy", "office.verify"} <= done())

    lines = [json.loads(line) for line in (tmp_path / "log").read_text().splitlines()]
    assert {"request", "job"} <= {line["message"] for line in lines}
    assert [line for line in lines if line["level"] == "error"] == []
