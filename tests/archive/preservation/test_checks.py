from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied

from archive.preservation.models import ChecksumCheck, FileFault
from archive.preservation.selectors import standing_faults
from archive.preservation.services import checks
from archive.preservation.services.procedures import adopt_procedure
from office import clock, jobs, store
from office.errors import Refused
from office.models import Notice, StoredFile
from tests.archive.preservation.files import fill, path_of, run_own_jobs


class Killed(BaseException):
    pass


def checked(actor):
    check = checks.start_check(actor)
    run_own_jobs()
    check.refresh_from_db()
    return check


def test_a_check_finds_each_fault_once_and_sees_it_mended(office, pages, api):
    changed, missing, unreadable, *sound = fill(office, 12)
    originals = {stored: path_of(stored).read_bytes() for stored in (changed, missing)}
    path_of(changed).write_bytes(b"Plik X")
    path_of(missing).unlink()
    path_of(unreadable).unlink()
    path_of(unreadable).mkdir()
    with pytest.raises(PermissionDenied):
        checks.start_check(office.auditor)

    first, second = checked(office.manager), checked(office.administrator)

    assert (first.file_count, first.fault_count, second.fault_count) == (12, 3, 3)
    assert first.size == sum(stored.size for stored in (changed, missing, unreadable, *sound))
    assert {fault.stored for fault in FileFault.objects.all()} == {changed, missing, unreadable}
    assert FileFault.objects.count() == 3 and Notice.objects.filter(user=office.administrator).count() == 1
    # The administrator learns where the file lies, and not whose it is.
    for user, is_named in ((office.administrator, False), (office.manager, True)):
        page = pages(user).get("/preservation/").text
        assert changed.pk.hex in page and ("0.txt" in page) == is_named

    route = f"/api/v1/file-faults/{changed.faults.get().pk}/recheck/"
    assert api(office.administrator).post(route).status_code == 400
    for stored, content in originals.items():
        path_of(stored).write_bytes(content)
    assert api(office.administrator).post(route).json()["is_open"] is False
    assert checked(office.manager).fault_count == 1
    assert standing_faults().get().stored == unreadable


def test_a_file_destroyed_while_it_is_read_is_no_fault(office, monkeypatch):
    [stored] = fill(office, 1)
    read = store.fault_of

    def destroy_then_read(file):
        StoredFile.objects.update(deletion_ordered=True)
        path_of(stored).unlink()
        return read(file)

    monkeypatch.setattr(store, "fault_of", destroy_then_read)
    assert checked(office.manager).fault_count == 0
    assert not FileFault.objects.exists()


def test_a_check_goes_on_after_a_crash_and_gives_way_to_other_jobs(office, monkeypatch):
    files, read, real = fill(office, 40), [], store.fault_of

    def read_until_killed(stored):
        read.append(stored.pk)
        if len(read) == 25:
            raise Killed
        return real(stored)

    monkeypatch.setattr(store, "fault_of", read_until_killed)
    monkeypatch.setattr(checks, "FILES_AT_ONCE", 2)
    check = checks.start_check(office.manager)
    with pytest.raises(Killed):
        run_own_jobs()
    with pytest.raises(Refused):
        checks.start_check(office.manager)
    monkeypatch.setattr(checks, "SECONDS_PER_TURN", 0)
    run_own_jobs()

    check.refresh_from_db()
    assert check.finished_at and check.file_count == 40
    assert set(read) == {stored.pk for stored in files} and len(read) <= 42
    assert jobs.jobs_of(check).count() > checks.READERS


def test_checks_start_by_themselves_as_often_as_the_procedure_says(office):
    fill(office, 1)
    today = clock.today()
    adopt_procedure(
        office.manager,
        text="Tekst",
        adopted_on=today,
        review_on=today + timedelta(days=99),
        days_between_checks=7,
    )
    counts = []
    for days in (0, 2, 6, 8):
        with clock.at(today + timedelta(days=days)):
            jobs.sweep()
            run_own_jobs()
        counts.append(ChecksumCheck.objects.exclude(finished_at=None).count())
    assert counts == [1, 1, 1, 2]


def test_a_store_that_is_away_is_no_fault_and_the_schedule_takes_the_check_up(office, monkeypatch):
    fill(office, 3)
    check = checks.start_check(office.manager)

    def away(stored):
        raise ConnectionError

    with monkeypatch.context() as patch:
        patch.setattr(store, "open_file", away)
        for job in jobs.jobs_of(check):
            jobs.run(job.pk)
    assert {job.state for job in jobs.jobs_of(check)} == {"failed"}
    checks.keep_schedule(office.system)
    run_own_jobs()

    check.refresh_from_db()
    assert (check.file_count, check.fault_count, FileFault.objects.count()) == (3, 0, 0)
