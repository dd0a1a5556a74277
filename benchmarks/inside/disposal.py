import io
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from itertools import combinations_with_replacement
from pathlib import Path
from typing import Any

from django.db import connection, transaction
from django.db.models import Count

from benchmarks.generator.files import give_bytes
from benchmarks.inside.pages import milliseconds, signed_in
from cases import events
from cases.models import Case, CaseState, DocumentFile, DueAction, Medium
from cases.selectors.due import due
from cases.selectors.visibility import visible_cases
from cases.services.erasure import compact_database
from disposal.models import Disposal
from disposal.selectors.selection import awaiting_consent, selectable
from disposal.services import consents, lists, orders, review
from disposal.services.items import page_of
from office import audit, clock, jobs
from office.changes import change
from office.models import Job, User
from office.queries import in_batches
from office.store import Upload


def select_due(runs: int) -> dict[str, Any]:
    """The ids of all that a records manager could put on a disposal list or in a transfer."""
    cases, seconds = visible_cases(User.objects.get(username="records_manager")), []
    for _run in range(runs + 1):
        started = time.perf_counter()
        found = [
            list(rows.values_list("pk", flat=True))
            for rows in (selectable(cases), due(cases, DueAction.TRANSFER))
        ]
        seconds.append(time.perf_counter() - started)
    return {"seconds": seconds[1:], "due": sum(map(len, found)), "cases": Case.objects.count()}


def _years_holding(at_least: int) -> tuple[int, int]:
    fitting = selectable(Case.objects.filter(medium=Medium.ELECTRONIC, due_action=DueAction.DISPOSAL))
    counts = dict(fitting.values_list("year").annotate(Count("pk")))
    spans = [
        (sum(count for year, count in counts.items() if first <= year <= last), first, last)
        for first, last in combinations_with_replacement(sorted(counts), 2)
    ]
    if not (enough := [span for span in spans if span[0] >= at_least]):
        raise SystemExit("Earlier runs have destroyed what was due. Start again with --clean.")
    return min(enough)[1:]


@contextmanager
def _timed(seconds: dict[str, float], name: str) -> Iterator[None]:
    started = time.perf_counter()
    yield
    seconds[name] = time.perf_counter() - started


def _ordered(manager: User, head: User, disposal: Disposal) -> dict[str, dict[str, float]]:
    """Takes the list to its destruction. Gives the seconds of the steps that are jobs at this size, and of the others."""
    as_job: dict[str, float] = {}
    in_request: dict[str, float] = {}
    with _timed(as_job, "asking for opinions"):
        review.ask_opinions(manager, disposal)
    with _timed(as_job, "naming the commission"):
        review.appoint_commission(manager, disposal, chair=head, members=[manager], reason="Pomiar")
    review.assess(manager, disposal, agrees=True)
    with _timed(as_job, "approving"):
        review.assess(head, disposal, agrees=True)
    # Printing the application's spis has a row of its own.
    for job in jobs.jobs_of(disposal).filter(state__in=Job.UNFINISHED):
        jobs.call_off(job)
    if disposal.listed.filter(awaiting_consent()).exists():
        consent = Upload("zgoda.txt", io.BytesIO(b"Zgoda"))
        with _timed(as_job, "recording the consent"):
            consents.record_consent(
                manager, disposal, number=f"AP.510.{disposal.pk}", issued_on=clock.today(), document=consent
            )
    client, page = signed_in(manager), page_of(disposal)
    milliseconds(client, page)
    in_request["its page"] = milliseconds(client, page) / 1000
    with change():
        with _timed(in_request, "abandoning it"):
            lists.cancel(manager, disposal, reason="Pomiar")
        transaction.set_rollback(True)
    with _timed(in_request, "ordering the destruction"):
        orders.order_destruction(manager, disposal)
    return {"as_job": as_job, "in_request": in_request}


def draft_and_destroy(at_least: int) -> dict[str, Any]:
    manager, head = (User.objects.get(username=name) for name in ("records_manager", "head-0"))
    first, last = _years_holding(at_least)
    started = time.perf_counter()
    disposal = lists.draft_list(manager, year_from=first, year_to=last, with_appraisal=False)
    drafting = time.perf_counter() - started

    steps = _ordered(manager, head, disposal)
    cases = Case.objects.filter(disposal_items__disposal=disposal)
    files = DocumentFile.objects.filter(document__filings__case__in=cases)
    give_bytes(stored := list(files.values_list("stored", flat=True)))
    with change():
        # The generated events have fillers for digests, which the last check would refuse.
        for batch in in_batches(cases):
            audit.record_many(manager, events.CASE_CLOSED, ((case, {}) for case in batch))
    os.sync()

    assert disposal.job and disposal.destroy_after
    marks = []

    def note(done: int, total: int) -> None:
        # The first half of the bar is the destruction, and the second its protocol.
        if 2 * done <= total:
            marks.append(time.perf_counter())

    started = time.perf_counter()
    with clock.at(disposal.destroy_after + timedelta(minutes=1)):
        destroyed = jobs.run_here(disposal.job, note).result["destroyed"]
    whole = time.perf_counter() - started
    assert destroyed == cases.filter(state=CaseState.DESTROYED).count() >= at_least and not files.exists()
    # Rewriting the SQLite file and its search index is left for the night, and would disturb the other rows.
    for job in Job.objects.filter(state__in=Job.UNFINISHED):
        jobs.call_off(job)
    return {
        "cases": destroyed,
        "documents": len(stored),
        "drafting": drafting,
        "destroying": marks[-1] - started,
        "whole": whole,
        **steps,
    }


def compact() -> dict[str, float]:
    size, started = Path(connection.settings_dict["NAME"]).stat().st_size, time.perf_counter()
    compact_database()
    return {"bytes": size, "seconds": time.perf_counter() - started}
