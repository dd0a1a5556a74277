import json
import logging
import sys

import pytest
from django.core import checks

from ndap_rm.checks import TAG, known_variables
from ndap_rm.logs import JsonLines
from tests.messages import ROOT
from tests.processes import Installation, free_port


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("NDAP_RM_MAX_UPLOAD_MB", "2 GB"),
        ("NDAP_RM_LANGUAGE", "de"),
        ("DATABASE_URL", "mysql://user:sekret@127.0.0.1/akta"),
        ("REDIS_URL", "127.0.0.1:6379"),
        ("NDAP_RM_S3_URL", "http://127.0.0.1/akta"),
    ],
)
@pytest.mark.processes
def test_a_wrong_setting_is_named(tmp_path, name, value):
    complaint = Installation(tmp_path, **{name: value}).run("serve", status=1).stderr

    assert name in complaint and "Traceback" not in complaint and "sekret" not in complaint


@pytest.mark.processes
def test_a_database_that_is_away_is_named(tmp_path):
    installation = Installation(tmp_path, DATABASE_URL=f"postgres://user@127.0.0.1:{free_port()}/akta")

    complaint = installation.run("init", "--name", "Urząd", "--city", "Łódź", status=1).stderr

    assert "DATABASE_URL" in complaint and "Traceback" not in complaint


def test_a_mistyped_variable_and_a_silent_redis_are_warned_of(db, settings, monkeypatch, client):
    monkeypatch.setenv("NDAP_RM_LANGUGE", "en")
    settings.REDIS_URL = f"redis://127.0.0.1:{free_port()}"

    found = {message.id: message for message in checks.run_checks(tags=[TAG])}

    assert "NDAP_RM_LANGUAGE" in found["ndap_rm.W001"].hint and "REDIS_URL" in found["ndap_rm.W003"].msg
    assert client.get("/ready").json() == {"database": True, "files": True, "broker": False}
    assert client.get("/health").json() == {"alive": True}


def test_every_variable_is_documented():
    manual = (ROOT / "docs" / "administration.md").read_text(encoding="utf-8")

    assert [name for name in sorted(known_variables()) if f"`{name}`" not in manual] == []


def test_logs_are_json_and_name_nobody(office, pages, client, caplog):
    with caplog.at_level(logging.INFO, "ndap_rm"):
        pages(office.clerk).get("/cases/?q=Kowalski")
        client.post("/sign-in/", {"username": "Kowalski", "password": "Kowalski"})
        client.get("/", headers={"Host": "Kowalski"})
        try:
            int("Kowalski")
        except ValueError:
            logging.getLogger("library").error("%(who)s failed", {"who": "Kowalski"}, exc_info=sys.exc_info())

    lines = [JsonLines().format(record) for record in caplog.records]
    assert "kowalski" not in "".join(lines).lower()
    first, *_others, last = map(json.loads, lines)
    assert (first["route"], first["status"], last["error"]) == ("cases:list", 200, "ValueError")
