import hashlib
import io
import os

import pytest

from office import store
from office.changes import change
from office.errors import Refused
from office.models import StoredFile


def on_disk(folder):
    return [path for name in ("files", "incoming") for path in (folder / name).rglob("*") if path.is_file()]


def put(content):
    with store.receiving([io.BytesIO(content)]) as [stored], change():
        stored.save()
    return stored


def test_a_file_is_kept_with_its_checksum_and_damage_is_noticed(transactional_db, data_folder):
    content = os.urandom(3 * store.CHUNK + 1)

    stored = put(content)

    [path] = on_disk(data_folder)
    assert (path.read_bytes(), stored.sha256) == (content, hashlib.sha256(content).hexdigest())
    assert not store.fault_of(stored)
    path.write_bytes(content[:-1])
    assert store.fault_of(stored)


def test_a_refused_change_and_a_file_past_the_limit_leave_nothing(transactional_db, data_folder, settings):
    with pytest.raises(Refused), store.receiving([io.BytesIO(b"a")]) as [stored], change():
        stored.save()
        raise Refused("no")
    settings.MAX_UPLOAD_BYTES = 10
    with pytest.raises(Refused):
        put(b"a" * 11)

    assert on_disk(data_folder) == [] and not StoredFile.objects.exists()


def test_bytes_go_only_after_the_commit_that_orders_it(transactional_db, data_folder):
    stored = put(b"a")
    with pytest.raises(Refused), change():
        store.order_deletion([stored.pk])
        raise Refused("no")
    store.purge()
    assert not store.fault_of(stored)

    with change():
        store.order_deletion([stored.pk])
        assert not store.fault_of(stored)
    assert on_disk(data_folder) == [] and not StoredFile.objects.exists()
