import errno
import io
import shutil

import pytest
from django.core.management import CommandError, call_command

from archive.preservation.models import Copy, StorageMove
from archive.preservation.selectors import standing_faults
from archive.preservation.services import copying, moves
from cases.removal import services as removal
from office import clock, store
from office.errors import Refused
from office.storage import storage
from tests.archive.preservation.files import fill, path_of, run_own_jobs
from tests.cases.flow.test_reports import printed
from tests.servers import s3_server


def tree(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def move_storage(*arguments):
    out = io.StringIO()
    call_command("move_storage", *map(str, arguments), stdout=out, stderr=io.StringIO())
    return out.getvalue()


def test_a_move_survives_a_full_disk_catches_up_and_ends_on_the_new_storage(
    office, api, tmp_path, data_folder, monkeypatch, committed
):
    with committed():
        files, [doomed] = fill(office, 9), fill(office, 1)
    target, old, administrator = tmp_path / "nowy dysk", data_folder / "files", api(office.administrator)
    plan = administrator.post(
        "/api/v1/storage-moves/", {"medium": "Macierz", "due_on": str(clock.today())}
    ).json()
    route = f"/api/v1/storage-moves/{plan['id']}"
    copied, copy = [], shutil.copyfileobj

    def copy_until_full(original, out, length):
        copied.append(original.name)
        if len(copied) == 6:
            raise OSError(errno.ENOSPC, "No space left on device")
        copy(original, out, length)

    monkeypatch.setattr(copying, "FILES_AT_ONCE", 2)
    monkeypatch.setattr(shutil, "copyfileobj", copy_until_full)
    with pytest.raises(CommandError, match="Dysk jest pełny"):
        move_storage(target)
    assert len(tree(target)) == 5 and not standing_faults()
    assert administrator.post(f"{route}/complete/").status_code == 400
    with pytest.raises(CommandError, match="nowy dysk"):
        move_storage(tmp_path / "inny")
    move_storage(target)
    assert tree(target) == tree(old) and len(copied) == 11

    # The office works on, and the new disk spoils a copy.
    fill(office, 1)
    with committed():
        asked = removal.request_removal(
            office.clerk, doomed.document_file.document, ground="mistake", reason="x"
        )
        removal.approve(office.head, asked)
    spoilt = target / store.place_of(files[0].pk)
    spoilt.write_bytes(b"?")
    move_storage("--only-new", target)
    assert tree(target).keys() == tree(old).keys() and spoilt.read_bytes() == b"?"
    assert ": 10 (" in move_storage(target)
    assert tree(target) == tree(old)

    shutil.rmtree(old)
    old.symlink_to(target)
    with pytest.raises(CommandError):
        move_storage(target)
    assert administrator.post(f"{route}/complete/").json()["state"] == "completed"
    run_own_jobs()
    move = StorageMove.objects.get()
    assert (move.checksum_check.file_count, move.checksum_check.fault_count, Copy.objects.count()) == (
        10,
        0,
        0,
    )
    record = printed(administrator.get(f"{route}/record.pdf"))
    assert "Macierz" in record and "odczytane pliki: 10" in record


def test_a_faulty_original_is_named_and_never_passes_for_a_copy(office, tmp_path):
    changed, missing, _sound = fill(office, 3)
    original = path_of(changed).read_bytes()
    path_of(changed).write_bytes(b"Plik X")
    path_of(missing).unlink()
    out = io.StringIO()

    with pytest.raises(CommandError, match=": 2"):
        call_command("move_storage", str(tmp_path / "new"), stdout=out)

    assert changed.pk.hex in out.getvalue() and missing.pk.hex in out.getvalue()
    assert list(tree(tmp_path / "new").values()) == [b"Plik 2"]
    path_of(changed).write_bytes(original)
    move = copying.copy_files(office.system, tmp_path / "new", only_new=True)
    assert (move.file_count, move.fault_count, standing_faults().get().stored) == (2, 1, missing)
    with pytest.raises(Refused):
        moves.complete_move(office.administrator, move)
    moves.complete_move(office.administrator, move, remarks="Pliku nie ma w żadnej kopii.")


def test_storage_that_changes_what_is_written_ends_the_run(office, tmp_path, monkeypatch):
    fill(office, 1)
    monkeypatch.setattr(shutil, "copyfileobj", lambda original, out, length: out.write(original.read()[1:]))

    with pytest.raises(CommandError, match="nośnik"):
        move_storage(tmp_path / "new")

    assert not tree(tmp_path / "new") and not standing_faults()
    assert StorageMove.objects.get().state == "copying"


def test_a_folder_that_is_in_use_is_refused_and_left_alone(office, tmp_path, data_folder):
    fill(office, 1)
    (tmp_path / "used").mkdir()
    (tmp_path / "used" / "list.txt").write_text("Cudzy")
    before = tree(tmp_path)

    for folder in (
        data_folder,
        data_folder / "files",
        data_folder / "files/new",
        tmp_path / "used",
        tmp_path / "used/list.txt",
    ):
        with pytest.raises(CommandError):
            move_storage(folder)

    assert not StorageMove.objects.exists()
    assert {path: content for path, content in tree(tmp_path).items() if "locks" not in path.parts} == before


def test_files_move_from_a_bucket_to_a_folder(office, tmp_path, settings, data_folder):
    with s3_server() as address:
        settings.S3_URL = f"{address}/akta"
        settings.S3_ACCESS_KEY = settings.S3_SECRET_KEY = "local"
        storage().client.create_bucket(Bucket="akta")
        files = fill(office, 2)
        move_storage(tmp_path / "new")

    settings.S3_URL = ""
    (data_folder / "files").symlink_to(tmp_path / "new")
    assert [store.fault_of(stored) for stored in files] == ["", ""]
