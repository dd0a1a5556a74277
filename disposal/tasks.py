from datetime import timedelta
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from cases.models import Case
from disposal.models import Disposal
from disposal.selectors.selection import selectable
from disposal.services import compacting, destroying, printing, settling
from office import jobs
from office.changes import change
from office.models import Job, JobState
from office.notices import notify
from office.rights import DISPOSE
from office.selectors import holders_of


@jobs.job("disposal.find_due", _("Finding what is due for disposal"), every=timedelta(days=1))
def find_due(run: jobs.Run) -> dict[str, Any]:
    """Tells the records managers when more is due than on the day before."""
    compacting.order_nightly_compaction()
    count = selectable(Case.objects.all()).count()
    before = Job.objects.filter(kind=run.job.kind, state=JobState.DONE).order_by("pk").last()
    if count > (before.result.get("due", 0) if before else 0):
        message = gettext_noop("Records due for disposal and on no list: %(count)s.")
        with change():
            notify(holders_of(DISPOSE), message, reverse("disposals:list"), count=count)
    return {"due": count}


@jobs.job("disposal.settle", _("Changing the categories of records"))
def settle(run: jobs.Run, disposal: int) -> None:
    settling.settle_all(Disposal.objects.get(pk=disposal), run.progress)


@jobs.job("disposal.write_papers", _("Writing the disposal's papers"))
def write_papers(run: jobs.Run, disposal: int, number: int) -> None:
    printing.write_application(run.actor, Disposal.objects.get(pk=disposal), number, run.progress)


@jobs.job("disposal.release", _("Last check of the paper to be destroyed"), destroys=True)
def release(run: jobs.Run, disposal: int) -> None:
    destroying.release_paper(run.actor, Disposal.objects.get(pk=disposal))


@jobs.job("disposal.destroy", _("Destruction of records"), destroys=True)
def destroy(run: jobs.Run, disposal: int) -> dict[str, Any]:
    return {"destroyed": destroying.destroy(run.actor, Disposal.objects.get(pk=disposal), run.progress)}


@jobs.job(compacting.JOB_CODE, _("Clearing erased data out of the database's file"))
def compact(run: jobs.Run) -> dict[str, Any]:
    return compacting.compact()
