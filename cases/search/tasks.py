from django.utils.translation import gettext_lazy as _

from cases.content.backlog import work_off
from cases.search import indexing
from cases.search.indexing import ERASED, STALE_CASES, STALE_DOCUMENTS
from office import jobs


@jobs.job(STALE_CASES.job_code, _("Updating the search index"))
def index(run: jobs.Run) -> dict[str, int]:
    return work_off(run, [STALE_CASES, STALE_DOCUMENTS], indexing.index_batch)


@jobs.job(ERASED.job_code, _("Clearing erased words out of the search index"))
def purge(run: jobs.Run) -> dict[str, int]:
    return work_off(run, [ERASED], indexing.purge_erased)


@jobs.job(indexing.REBUILD, _("Rebuilding the search index"))
def rebuild(run: jobs.Run) -> dict[str, int]:
    # With any progress behind it, the job is being resumed and its backlog is already there.
    if not run.job.done:
        indexing.mark_all_stale()
    return work_off(run, [STALE_CASES, STALE_DOCUMENTS], indexing.index_batch, wait=True)
