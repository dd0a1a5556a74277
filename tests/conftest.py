import os
from pathlib import Path
from types import SimpleNamespace

import pytest
from django.db import connection
from django.test import Client
from filelock import FileLock
from rest_framework.test import APIClient

from tests import factories
from tests.processes import Installation
from tests.tampering import tampering


@pytest.fixture(autouse=True, scope="session")
def flush_past_the_triggers():
    """Django empties every table after a test that commits, which the audit trail's triggers refuse."""
    flush = connection.ops.execute_sql_flush.__func__

    def unguarded_flush(operations, statements):
        with tampering():
            flush(operations, statements)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(type(connection.ops), "execute_sql_flush", unguarded_flush)
        yield


@pytest.fixture(autouse=True)
def data_folder(settings, tmp_path_factory):
    """Each test has a data folder of its own."""
    settings.DATA_FOLDER = tmp_path_factory.mktemp("data")
    settings.SECRET_KEY_FILE = settings.DATA_FOLDER / "secret-key"
    settings.SECRET_KEY_FILE.write_text(settings.SECRET_KEY)
    return settings.DATA_FOLDER


@pytest.fixture(scope="session")
def filled_demo(tmp_path_factory):
    """The demo's data folder, filled once for all workers. Copy it before running anything on it."""
    if ready := os.environ.get("FILLED_DEMO"):  # CI has just filled one from the wheel.
        return Path(ready)
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "demo"
    with FileLock(folder.with_suffix(".lock")):
        if not folder.exists():
            Installation(folder).run("demo", "--no-serve")
    return folder


@pytest.fixture
def office(db) -> SimpleNamespace:
    """A body with two units, a person in each role and a small JRWA: see `factories.make_office`."""
    return factories.make_office()


@pytest.fixture
def pages():
    """`pages(user)` is a browser-like client, signed in."""

    def sign_in(user):
        client = Client()
        client.force_login(user)
        return client

    return sign_in


@pytest.fixture
def api():
    """`api(user)` is an API client that sends JSON, or multipart with `format="multipart"`."""

    def sign_in(user):
        client = APIClient()
        client.default_format = "json"
        client.force_authenticate(user)
        return client

    return sign_in


@pytest.fixture
def committed(django_capture_on_commit_callbacks):
    """`with committed():` runs what waits for the commit, such as the deletion of files."""
    return lambda: django_capture_on_commit_callbacks(execute=True)
