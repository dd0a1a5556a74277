"""Where an ordered list is collected: on its job's page."""

from collections.abc import Iterator

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.translation import gettext_lazy as _

from office import list_orders
from office.errors import Refused
from office.models import Job, JobState, ListOrder, User
from office.rights import SIGNED_IN
from office.views.jobs import JOBS
from office.web.access import actor_of
from office.web.fragments import fragment
from office.web.navigation import Duty, duties
from office.web.resources import Download, Panel
from office.web.responses import send_attachment


def ready_list(actor: User, job: Job) -> ListOrder:
    """Others may see the job, but the file holds what only its owner may read."""
    order = list_orders.of_job(job)
    if not (order and job.kind == list_orders.DOWNLOAD and order.stored_id and order.added_by_id == actor.pk):
        raise Refused(_("This job has no file for you."))
    return order


def send_list(request: HttpRequest, job: Job) -> HttpResponseBase:
    return send_attachment(request, ready_list(actor_of(request), job))


RESULT = Download(
    name="file", label=_("Download"), right=SIGNED_IN, check=ready_list, respond=send_list, in_menu=False
)


def outcome(request: HttpRequest, job: Job) -> str | None:
    is_own = job.started_by_id == actor_of(request).pk and not job.subject_id
    if not (is_own and job.state == JobState.DONE and job.kind in (list_orders.DOWNLOAD, list_orders.CHANGE)):
        return None
    context = {"job": job, "is_change": job.kind == list_orders.CHANGE, "order": list_orders.of_job(job)}
    return fragment(request, "web/list_order.html", context | {"url": JOBS.url(RESULT.name, job)})


JOBS.add(RESULT, Panel("", outcome, 10))


@duties(SIGNED_IN)
def ready_lists(user: User) -> Iterator[Duty]:
    ready = dict(
        ListOrder.objects.filter(added_by=user)
        .exclude(stored=None)
        .order_by("-pk")
        .values_list("pk", "name")[:3]
    )
    for job in Job.objects.filter(kind=list_orders.DOWNLOAD, parameters__order__in=list(ready)):
        text = _("Ready to download: %(name)s") % {"name": ready[job.parameters["order"]]}
        yield Duty(text, JOBS.url_of(job), tone="neutral")
