"""Build the search index anew, and read the files that have not been read, or could not be."""

from typing import Any

from django.utils.translation import gettext as _

from cases.content.inspecting import UNINSPECTED
from cases.search.indexing import STALE_DOCUMENTS, order_rebuild
from office.commands import OfficeCommand
from office.models import Job
from office.selectors import system_user


class Command(OfficeCommand):
    def handle(self, *args: Any, **options: Any) -> None:
        self.run_job(order_rebuild(system_user()))
        for backlog in (UNINSPECTED, STALE_DOCUMENTS):
            for job in Job.objects.filter(kind=backlog.job_code, state__in=Job.UNFINISHED):
                self.run_job(job)
        self.say(_("The search index has been rebuilt."))
