import re
import shutil
import subprocess
import sys

import pytest
from django.db import connection, transaction

from cases.models import Case, Document, DocumentFile
from cases.services.holds import hold_case
from disposal.models import Paper
from disposal.services import destroying, lists, orders, outcomes, review, settling
from office import jobs, store
from office.integrity.chain import chain_faults
from office.models import AuditEvent, Job, Notice, StoredFile
from tests import factories
from tests.disposal.procedure import consent_to, outcomes_of, rows, table_of, text_of, to_commission
from tests.factories import make_case, run_jobs
from tests.processes import MANAGE

pytestmark = pytest.mark.processes


def carry_out(office, disposal, cases, work):
    """From the last assessment on, with `work(job)` as the worker. Gives all that should be the same."""

    def work_on(kind):
        work(job := Job.objects.get(kind=kind))
        job.refresh_from_db()
        assert job.state == "done", job.error
        jobs.run(job.pk)

    review.assess(office.head, disposal, agrees=True)
    work_on("disposal.write_papers")
    outcomes.reclassify(office.manager, rows(disposal, *cases[:2]), reason="Pismo archiwum")
    work_on("disposal.settle")
    consent_to(office, disposal)
    orders.order_destruction(office.manager, disposal)
    hold_case(office.head, cases[2], kind="litigation", reason="Pozew")
    work_on("disposal.destroy")
    disposal.refresh_from_db()

    def without_hash(text):
        """Each run salts its events anew."""
        return re.sub("[0-9a-f]{32}", "", text)

    return {
        "items": outcomes_of(disposal),
        "cases": list(
            Case.objects.order_by("pk").values_list(
                "state", "title", "category", "consent_number", "revision"
            )
        ),
        "documents": list(Document.objects.order_by("pk").values_list("state", "title")),
        "events": list(
            AuditEvent.objects.order_by("pk").values_list("pk", "action", "case_id", "document_id")
        ),
        "notices": sorted(Notice.objects.values_list("user", "message")),
        "papers": list(disposal.papers.order_by("pk").values_list("name", flat=True)),
        "texts": [
            without_hash(text_of(disposal, stem))
            for stem in ("wniosek", "protokol-oceny", "spis", "protokol-zniszczenia")
        ],
        "annex": table_of(disposal, "protokol-zniszczenia"),
        "result": Job.objects.get(kind="disposal.destroy").result,
    }


def test_killed_at_each_step_and_delivered_twice_the_result_is_the_same(
    transactional_db, settings, tmp_path, monkeypatch
):
    office = factories.make_office()
    office.body.destruction_waiting_days = 0
    office.body.save()
    cases = [make_case(office, "1431", closed=2015) for _ in range(6)]
    run_jobs()
    disposal = lists.draft_list(office.manager)
    to_commission(office, disposal)
    review.assess(office.manager, disposal, agrees=True)
    monkeypatch.setattr(settling, "AT_ONCE", 1)
    monkeypatch.setattr(destroying, "CASES_AT_ONCE", 2)

    folder = settings.DATA_FOLDER
    settings.DATA_FOLDER = shutil.copytree(folder, tmp_path / "undisturbed")
    with transaction.atomic():
        expected = carry_out(office, disposal, cases, lambda job: jobs.run(job.pk))
        transaction.set_rollback(True)
    settings.DATA_FOLDER = folder
    assert expected["result"] == {"destroyed": 3}

    def dying_workers(job):
        (steps := tmp_path / job.kind).touch()
        arguments = [connection.settings_dict["NAME"], folder, job.pk, steps]
        command = [sys.executable, "-m", "tests.disposal.dying_workers", *map(str, arguments)]
        subprocess.run(command, cwd=MANAGE.parent, check=True, timeout=900)

    assert carry_out(office, disposal, cases, dying_workers) == expected
    deaths = (tmp_path / "disposal.destroy").read_text()
    for step in ("of the claim", "before commit in run_job", "after unlink", "purge", "write_protocol"):
        assert step in deaths
    assert len(deaths.splitlines()) >= 20
    assert AuditEvent.objects.get(hash=disposal.chain_at_end.split(":")[1]).action == "disposal.finished"
    assert not list(chain_faults())

    # A day later the tidying job clears what the dead workers had half written.
    monkeypatch.setattr(store, "ABANDONED_AFTER_SECONDS", -60)
    store.clear_abandoned()
    named = {
        *DocumentFile.objects.values_list("stored", flat=True),
        *Paper.objects.values_list("stored", flat=True),
    }
    assert set(StoredFile.objects.values_list("pk", flat=True)) == named
    assert {path.name for path in folder.glob("files/*/*")} == {pk.hex for pk in named}
