import hashlib
import sqlite3
import tarfile
from contextlib import closing

import pytest
import requests

from tests.processes import Installation
from tests.released.interface import RELEASES

KEPT = {
    "cases_case": "id, sign, title, category, state",
    "cases_document": "id, identifier, title",
    "cases_documentfile": "id, name, sha256",
    "office_auditevent": "id, hash",
}
LISTS = ("cases/", "documents/", "incoming/", "folders/", "disposals/", "transfers/", "search/?q=topola")


def kept(folder):
    with closing(sqlite3.connect(folder / "ndap-rm.sqlite3")) as database:
        return {
            table: set(database.execute(f"SELECT {columns} FROM {table}")) for table, columns in KEPT.items()
        }


@pytest.mark.processes
@pytest.mark.parametrize("release", ["0.1.0"])
def test_a_data_folder_of_a_release_opens_whole(release, tmp_path):
    with tarfile.open(RELEASES / release / "data.tar.xz") as stored:
        # Python has the filter from 3.11.4 on.
        stored.extraction_filter = getattr(tarfile, "data_filter", None)
        stored.extractall(tmp_path)
    office = Installation(tmp_path / "data")
    before = kept(office.folder)

    office.run("init")

    office.run("verify")
    after = kept(office.folder)
    assert all(rows and rows <= after[table] for table, rows in before.items())
    token = office.run("issue_token", "audytor", "--name", "Test").stdout.strip()
    with office.serving() as address, requests.Session() as api:
        api.trust_env, api.headers["Authorization"] = False, f"Bearer {token}"
        for route in LISTS:
            assert api.get(f"{address}/api/v1/{route}").json()["results"], route
        file_id, _name, sha256 = max(before["cases_documentfile"])
        assert (
            hashlib.sha256(api.get(f"{address}/api/v1/files/{file_id}/content").content).hexdigest() == sha256
        )
