import errno
import io
import json
import sqlite3
import tarfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import datetime, timedelta

import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from cases.models import DocumentFile, Grant
from cases.services.access import revoke, share_case
from cases.services.erasure import destroy_cases
from office import audit, clock, store
from office.backup import tables
from office.backup.reading import open_checked
from office.backup.writing import write_backup
from office.changes import change, lock
from office.data_folder import unfinished_mark
from office.errors import Refused
from office.integrity.verification import faults
from office.models import AuditEvent
from office.services.founding import found_body
from office.storage.folder import Folder
from office.web.history import details_text
from tests.factories import make_case, make_office, make_user, run_jobs
from tests.processes import Installation
from tests.servers import PostgreSQL, s3_server


def quietly(*arguments):
    call_command(*arguments, stdout=io.StringIO())


def no_progress(done, total):
    pass


@pytest.fixture
def office(transactional_db):
    office = make_office()
    office.old = make_case(office, "1431", title="Żółta\u2028teczka 🗂", closed=2010, documents=2)
    revoke(office.clerk, share_case(office.clerk, make_case(office), user=office.other_clerk))
    run_jobs()
    return office


def tables_of(backup):
    with tarfile.open(backup) as tar:
        dumped = {
            m.name: list(tables.rows_in(tar.extractfile(m))) for m in tar if m.name.startswith("tables/")
        }
        last_ids = json.load(tar.extractfile("manifest.json"))["last_ids"]
    return {name: sorted(rows, key=audit.canonical) for name, rows in dumped.items()}, last_ids


def test_people_work_and_destroy_during_a_backup_and_it_holds_its_own_moment(office, tmp_path):
    files = [store.place_of(pk) for pk in DocumentFile.objects.values_list("stored", flat=True)]

    def work():
        make_case(office)
        with change():
            destroy_cases(office.manager, {lock(office.old): "1/2026"})
        connection.close()

    def progress(done, total):
        if done == 1:
            with ThreadPoolExecutor(1) as clerk:
                clerk.submit(work).result(timeout=60)

    assert write_backup(tmp_path / "kopia.tar", progress) == []

    assert open_checked(tmp_path / "kopia.tar", no_progress).manifest["file_count"] == 3
    with tarfile.open(tmp_path / "kopia.tar") as tar:
        assert {f"files/{name}" for name in files} < set(tar.getnames())
    store.purge()
    quietly("verify")


@pytest.mark.processes
def test_an_office_moves_to_postgresql_and_s3_and_back_with_every_row_and_its_chain(office, tmp_path):
    from office.storage.bucket import Bucket

    number, digest = audit.head()
    quietly("backup", tmp_path / "1.tar")
    with PostgreSQL() as postgresql, s3_server() as s3:
        Bucket(f"{s3}/akta", "us-east-1", "local", "local").client.create_bucket(Bucket="akta")
        large = Installation(
            tmp_path / "large",
            DATABASE_URL=postgresql.new_database(),
            NDAP_RM_S3_URL=f"{s3}/akta",
            NDAP_RM_S3_ACCESS_KEY="local",
            NDAP_RM_S3_SECRET_KEY="local",
        )
        large.run("restore", tmp_path / "1.tar")
        large.run("verify", "--head", f"{number}:{digest}")
        large.run("backup", tmp_path / "2.tar")
    small = Installation(tmp_path / "small", NDAP_RM_LANGUAGE="en")
    small.run("restore", tmp_path / "2.tar")
    small.run("verify", "--head", f"{number}:{digest}")

    (before, ids_before), (after, ids_after) = tables_of(tmp_path / "1.tar"), tables_of(tmp_path / "2.tar")
    trail = "tables/office_auditevent.jsonl.gz"
    after[trail] = [event for event in after[trail] if event["id"] <= number]
    assert after == before
    assert ids_after["cases_grant"] == ids_before["cases_grant"] and not Grant.objects.exists()
    assert "overwrites nothing" in small.run("restore", tmp_path / "1.tar", status=1).stderr


def test_a_damaged_or_cut_backup_is_refused(office, tmp_path):
    write_backup(tmp_path / "kopia.tar", no_progress)
    whole = (tmp_path / "kopia.tar").read_bytes()
    with tarfile.open(tmp_path / "kopia.tar") as tar:
        table, end = tar.getmember("tables/cases_case.jsonl.gz"), tar.getmember("end.json")
    spot = table.offset_data + 40

    for damaged in (
        whole.replace(b"Tresc pisma.", b"Tresc pismA.", 1),
        whole[:spot] + bytes([whole[spot] ^ 1]) + whole[spot + 1 :],
        whole[: end.offset],
        whole[: len(whole) // 2],
        b"not a backup",
    ):
        (tmp_path / "zla.tar").write_bytes(damaged)
        with pytest.raises(Refused):
            open_checked(tmp_path / "zla.tar", no_progress)


def test_a_lost_file_is_reported_and_the_rest_is_saved(office, tmp_path, data_folder):
    lost = store.place_of(DocumentFile.objects.first().stored_id)
    (data_folder / "files" / lost).unlink()

    with pytest.raises(CommandError, match=lost):
        quietly("backup", tmp_path / "kopia.tar")

    assert open_checked(tmp_path / "kopia.tar", no_progress).damaged == [lost]
    with pytest.raises(CommandError, match="kopia"):
        quietly("backup", tmp_path / "kopia.tar")


@pytest.mark.processes
def test_an_upgrade_backs_up_first_and_that_backup_restores_into_the_new_version(tmp_path):
    old = Installation(tmp_path / "old", NDAP_RM_LANGUAGE="en")
    old.run("init", "--name", "Urząd Miasta", "--city", "Łódź")
    old.run("migrate", "office", "0001")
    assert "earlier version" in old.run("due", status=1).stderr

    old.run("init")

    [backup] = (old.folder / "upgrades").iterdir()
    new = Installation(tmp_path / "new")
    new.run("restore", backup)
    for installation in (old, new):
        installation.run("verify")
    with closing(sqlite3.connect(new.folder / "ndap-rm.sqlite3")) as database:
        assert database.execute("SELECT city FROM office_body").fetchall() == [("Łódź",)]


class FailingDisk(io.FileIO):
    def read(self, size=-1):
        raise OSError(errno.EIO, "Input/output error")


def test_files_that_cannot_be_read_stop_neither_a_backup_nor_verify(
    office, tmp_path, data_folder, monkeypatch
):
    unopened, unread, _sound = map(store.place_of, DocumentFile.objects.values_list("stored", flat=True))
    (data_folder / "files" / unopened).unlink()
    (data_folder / "files" / unopened).mkdir()
    monkeypatch.setattr(
        Folder, "open", lambda self, name: (FailingDisk if name == unread else io.FileIO)(self.root / name)
    )

    assert set(write_backup(tmp_path / "kopia.tar", no_progress)) == {unopened, unread}

    assert set(open_checked(tmp_path / "kopia.tar", no_progress).damaged) == {unopened, unread}
    assert {fault.partition(" ")[0] for fault in faults(no_progress)} == {unopened, unread}


@pytest.mark.parametrize("with_files", [True, False])
def test_one_spoilt_file_does_not_make_a_backup_useless(office, tmp_path, data_folder, settings, with_files):
    backup, spoilt = tmp_path / "kopia.tar", store.place_of(DocumentFile.objects.earliest("stored").stored_id)
    write_backup(backup, no_progress, with_files=with_files)
    backup.write_bytes(backup.read_bytes().replace(b"Tresc pisma.", b"Tresc pismA.", 1))
    (data_folder / "files" / spoilt).unlink()
    # As a restore that broke off once its tables were in, which spares this test a second database.
    unfinished_mark().touch()
    settings.SECRET_KEY_FILE.unlink()

    with pytest.raises(CommandError, match="--salvage"):
        quietly("restore", backup)
    assert not settings.SECRET_KEY_FILE.exists()
    with pytest.raises(CommandError, match=spoilt):
        quietly("restore", backup, "--salvage")

    assert settings.SECRET_KEY_FILE.exists()
    shown = details_text(AuditEvent.objects.get(action="backup.restored"))
    assert f"{clock.today():%d.%m.%Y}" in shown


def test_a_backup_is_dated_before_anything_that_it_lacks(office, tmp_path, monkeypatch):
    dumped_at = []
    monkeypatch.setattr(tables, "last_id", lambda model: dumped_at.append(clock.now()))
    write_backup(tmp_path / "kopia.tar", no_progress)
    made_at = open_checked(tmp_path / "kopia.tar", no_progress).manifest["made_at"]
    assert datetime.fromisoformat(made_at) < dumped_at[0]


def test_a_backup_is_called_for_from_the_second_day_and_a_week_after_the_last(
    transactional_db, pages, tmp_path
):
    found_body(name="Urząd", city="Łódź")
    client = pages(make_user("administrator", "administrator"))

    def is_called_for(days_later):
        with clock.at(clock.now() + timedelta(days=days_later)):
            return "ndap-rm backup" in client.get("/").text

    assert [is_called_for(days) for days in (0, 2)] == [False, True]
    quietly("backup", tmp_path / "kopia.tar")
    assert [is_called_for(days) for days in (6, 8)] == [False, True]
