import io
import os
import uuid

import pytest
from django.core.management import call_command

from cases.content.models import FileContent
from cases.models import DocumentFile
from cases.services.erasure import destroy_cases
from office import store
from office.changes import change, lock
from office.integrity.files import file_faults, stray_faults
from office.models import Job
from office.storage import storage
from office.storage.folder import Folder
from tests.factories import content_of, make_case, make_document, run_jobs, upload
from tests.processes import free_port
from tests.servers import s3_server
from tests.transfer.packages import judged_package


@pytest.fixture(scope="module")
def server():
    with s3_server() as address:
        yield address


@pytest.fixture
def bucket(server, settings):
    settings.S3_URL = f"{server}/akta-{uuid.uuid4().hex}/urzad"
    settings.S3_ACCESS_KEY = settings.S3_SECRET_KEY = "local"
    bucket = storage()
    bucket.client.create_bucket(Bucket=bucket.name)
    bucket.client.put_bucket_versioning(Bucket=bucket.name, VersioningConfiguration={"Status": "Enabled"})
    return bucket


def test_a_file_goes_to_the_bucket_and_from_there_to_a_reader_a_package_and_a_backup(
    office, bucket, api, data_folder, tmp_path, committed
):
    content = os.urandom(9 * 2**20)
    case = make_case(office, documents=0)
    with committed():
        file = make_document(office.clerk, case, files=[upload("dane.bin", content)]).files.get()
    run_jobs()

    assert list(bucket.names()) == [store.place_of(file.stored_id)] and not (data_folder / "files").exists()
    part = api(office.clerk).get(
        f"/api/v1/files/{file.pk}/content", headers={"Range": "bytes=5000000-5000009"}
    )
    assert content_of(part) == content[5_000_000:5_000_010]
    assert content in judged_package([case], tmp_path).members.values()
    with store.local_path(file.stored) as path:
        assert path.read_bytes() == content
    call_command("verify", stdout=io.StringIO())


def test_destruction_removes_every_version(office, bucket, committed):
    doomed, kept = make_case(office, "1431", closed=2010), make_case(office)
    keys = [
        bucket.prefix + store.place_of(case.documents.get().files.get().stored_id) for case in (doomed, kept)
    ]
    bucket.client.delete_object(Bucket=bucket.name, Key=keys[0])
    bucket.client.put_object(Bucket=bucket.name, Key=keys[0], Body=b"Tresc pisma.")

    with committed(), change():
        destroy_cases(office.manager, {lock(doomed): "1/2026"})

    left = bucket.client.list_object_versions(Bucket=bucket.name)
    assert [version["Key"] for version in left["Versions"]] == keys[1:] and "DeleteMarkers" not in left


def test_a_lost_and_a_stray_object_are_found(office, bucket, committed):
    with committed():
        make_case(office)
    bucket.delete([store.place_of(DocumentFile.objects.get().stored_id)])
    bucket.client.put_object(Bucket=bucket.name, Key=f"{bucket.prefix}obcy", Body=b"?")

    assert [len(list(faults)) for faults in (file_faults(lambda *_: None), stray_faults())] == [1, 1]


def test_a_server_that_is_away_is_not_taken_for_a_lost_file(office, bucket, settings, client):
    stored = make_case(office).documents.get().files.get().stored
    settings.S3_URL = f"http://127.0.0.1:{free_port()}/akta"

    with pytest.raises(ConnectionError):
        store.fault_of(stored)
    answer = client.get("/ready")
    assert (answer.status_code, answer.json()) == (503, {"database": True, "files": False, "broker": True})


def test_while_the_store_is_away_a_reader_is_told_so_and_no_file_is_written_off(office, pages, monkeypatch):
    file, client = make_case(office).documents.get().files.get(), pages(office.clerk)

    def away(*arguments):
        raise ConnectionError

    monkeypatch.setattr(Folder, "open", away)
    monkeypatch.setattr(Folder, "local_path", away)
    client.raise_request_exception = False
    run_jobs(may_fail=True)

    assert Job.objects.get(kind="content.inspect").state == "queued" and not FileContent.objects.exists()
    answer = client.get(f"/files/{file.pk}/content")
    assert answer.status_code == 503 and "nie odpowiada" in answer.text
