from django.utils.translation import gettext_lazy as _

from cases.content.backlog import work_off
from cases.content.inspecting import UNINSPECTED, inspect_batch
from office import jobs


@jobs.job(UNINSPECTED.job_code, _("Reading new files"))
def inspect(run: jobs.Run) -> dict[str, int]:
    return work_off(run, [UNINSPECTED], inspect_batch)
