from datetime import timedelta

from django.utils.translation import gettext_lazy as _

from cases.jrwa.services.versions import bring_into_force
from office import jobs


@jobs.job("jrwa.bring_into_force", _("Bringing an adopted JRWA into force"), every=timedelta(hours=4))
def into_force(run: jobs.Run) -> None:
    bring_into_force(run.actor)
