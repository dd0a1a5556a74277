"""The work of the yearly report's job."""

from archive.models import YearlyReport
from archive.report_paper import report_printout
from archive.selectors.figures import yearly_figures
from formats.printouts import write_pdf
from office import attachments, clock, store
from office.changes import change, lock
from office.models import User


def compute(actor: User, report: YearlyReport) -> None:
    if report.sent_on:
        return
    revision, figures = report.revision, yearly_figures(report.year, report.volumes_per_metre)
    with store.scratch_folder() as folder:
        write_pdf(report_printout(report, figures), folder / "report.pdf")
        with (folder / "report.pdf").open("rb") as pdf, store.receiving([pdf]) as [stored], change():
            # An edit made meanwhile has ordered a job of its own.
            if lock(report).revision == revision and not report.sent_on:
                report.figures, report.computed_on = figures, clock.today()
                attachments.keep(actor, report, stored, f"sprawozdanie-{report.year}.pdf")
