"""kill -9 at the worst moments of each kind of work. random_kills.py draws the others."""

import pytest

from tests.faults import trials, works
from tests.faults.sites import is_alive
from tests.processes import wait_until

pytestmark = pytest.mark.processes

# Each moment is a step and its occurrence, counted anew after each restart.
KILLS = [
    (
        "small",
        works.Upload,
        [("os.rename in take_many", 2), ("os.rename in advance", 1), ("INSERT cases_filing", 1)],
    ),
    ("small", works.RegisterJob, [("INSERT archive_importedrow", 2), ("os.remove in delete", 1)]),
    (
        "small",
        works.RegisterCommand,
        [("DELETE archive_doubtfulrow", 1), ("INSERT office_job", 1), ("INSERT archive_importedrow", 2)],
    ),
    ("small", works.PackageCommand, [("os.rename in take_many", 6), ("INSERT cases_filing", 2)]),
    (
        "small",
        works.ExportCommand,
        [("open in open", 5), ("open in write_xlsx", 3), ("os.rename in whole_file", 2)],
    ),
    ("small", works.Destruction, [("os.remove in delete", 7), ("INSERT disposal_paper", 2)]),
    ("small", works.Backup, [("open in open", 9), ("os.rename in whole_file", 1)]),
    ("large", works.Upload, [("INSERT cases_filing", 2)]),
    ("large", works.PackageJob, [("INSERT cases_filing", 2), ("INSERT office_notice", 1)]),
    ("large", works.ExportJob, [("open in open", 5), ("INSERT transfer_transferpaper", 1)]),
    ("large", works.Destruction, [("UPDATE cases_document", 3), ("os.remove in delete", 2)]),
]


@pytest.mark.parametrize(
    ("site", "kind", "moments"),
    KILLS,
    indirect=["site"],
    ids=[f"{site}-{kind.__name__}" for site, kind, _ in KILLS],
)
def test_killed_work_resumes_at_once_and_ends_as_if_it_had_not_been(site, kind, moments):
    hits = trials.killed(kind, site, [(step, occurrence, 0) for step, occurrence in moments])

    assert hits == [step for step, _occurrence in moments]


IN_MID_MIGRATION = [("INSERT django_migrations", 1), ("INSERT django_migrations", 2)]


@pytest.mark.parametrize(
    ("kind", "moments", "event"),
    [
        (works.Init, [("os.rename in save_secret_key", 1), *IN_MID_MIGRATION], "body.founded"),
        (
            works.Restore,
            [
                ("os.rename in take", 9),
                *IN_MID_MIGRATION,
                ("INSERT cases_case", 1),
                ("os.rename in save_secret_key", 1),
                ("os.remove in restore", 1),
            ],
            "backup.restored",
        ),
    ],
    ids=["init", "restore"],
)
def test_a_killed_set_up_goes_on(small, kind, moments, event):
    """Migrating is slow, so here the outcome is not compared with an undisturbed one."""
    (work := kind(small)).prepare()

    hits = trials.kill_and_resume(work, [(step, occurrence, 0) for step, occurrence in moments])

    assert hits == [step for step, _occurrence in moments]
    assert trials.outcome(work)[event] == 1


def test_the_child_that_reads_files_ends_with_a_killed_server(small):
    small.reset()
    server = small.serve()
    assert works.send(small, small.office["clerks"][0], "pismo", 10).status_code == 201
    children = wait_until(server.children)

    server.kill()

    wait_until(lambda: not any(map(is_alive, children)))
    small.start_worker()
    wait_until(small.is_idle)
    assert small.count("content_filecontent") == small.count("cases_documentfile")
