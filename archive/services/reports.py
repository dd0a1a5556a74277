"""The archive's yearly report (instrukcja archiwalna § 46)."""

from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from archive import events, tasks
from archive.models import YearlyReport
from archive.selectors.figures import in_use_since
from cases.services.opening import require_not_future
from office import attachments, audit, clock, jobs
from office.changes import assign, change, lock, require_revision
from office.errors import Refused
from office.models import User
from office.rights import KEEP_ARCHIVE


def year_to_report() -> int | None:
    """Last year, if the system was in use by then and its report has not been sent."""
    year = clock.today().year - 1
    if in_use_since().year > year:
        return None
    return None if YearlyReport.objects.filter(year=year).exclude(sent_on=None).exists() else year


def _draw_up(actor: User, report: YearlyReport) -> None:
    report.figures, report.computed_on = {}, None
    report.save()
    attachments.discard(report)
    audit.record(actor, events.REPORT_DRAFTED, report, year=report.year)
    jobs.start(actor, tasks.compute_report, subject=report, report_id=report.pk)


@change()
def draft_report(actor: User, *, year: int, **details: Any) -> YearlyReport:
    """`details` are what the system cannot know: the archivist, the premises, remarks."""
    KEEP_ARCHIVE.require(actor)
    require_not_future(date(year, 1, 1), "year")
    if YearlyReport.objects.filter(year=year).exists():
        raise Refused(_("This year already has its report. Open it from the list."), field="year")
    report = YearlyReport(year=year, added_by=actor, **details)
    _draw_up(actor, report)
    return report


def check_unsent(actor: User, report: YearlyReport) -> None:
    KEEP_ARCHIVE.require(actor)
    if report.sent_on:
        raise Refused(_("A report that has been sent stays as it was."))


@change()
def redraft_report(actor: User, report: YearlyReport, *, revision: int | None = None, **details: Any) -> None:
    check_unsent(actor, lock(report))
    require_revision(report, revision)
    assign(report, revision=report.revision + 1, **details)
    _draw_up(actor, report)


def check_send(actor: User, report: YearlyReport) -> None:
    check_unsent(actor, report)
    if report.computed_on is None or report.computed_on.year <= report.year:
        raise Refused(_("The figures must be computed after the year has ended."))


@change()
def mark_sent(actor: User, report: YearlyReport, *, sent_on: date) -> None:
    check_send(actor, lock(report))
    require_not_future(sent_on, "sent_on")
    if sent_on.year <= report.year:
        raise Refused(_("A report is sent after its year has ended."), field="sent_on")
    report.sent_on = sent_on
    report.save()
    audit.record(actor, events.REPORT_SENT, report, sent_on=sent_on)
