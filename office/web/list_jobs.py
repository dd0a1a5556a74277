"""Work on more of a list's rows than a request should wait for. A job does just what the request would have."""

from collections.abc import Iterator
from contextlib import contextmanager
from email.message import Message
from pathlib import PurePath
from tempfile import TemporaryFile
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, QueryDict
from django.urls import get_resolver
from django.utils.translation import gettext as _

from office import attachments, jobs, list_orders, store
from office.changes import change
from office.errors import Refused
from office.jobs.kinds import KINDS
from office.models import Job, ListOrder
from office.queries import counting_rows
from office.web.access import actor_of
from office.web.exports import MAX_ROWS, require_within_limit
from office.web.forms import ActionForm
from office.web.resources import RESOURCES, Action, Download, Offer, Resource
from office.web.rows import chosen_rows

# By the kind of file, the rows that take a second or so.
ROWS_AT_ONCE = {"pdf": 300, "xlsx": 2_000}


def _form_of(download: Download) -> str:
    return PurePath(download.name).suffix.removeprefix(".")


def may_be_job(offer: Offer) -> bool:
    return _rows_at_once(offer) is not None


def _rows_at_once(offer: Offer) -> int | None:
    return (
        ROWS_AT_ONCE.get(_form_of(offer))
        if isinstance(offer, Download)
        else getattr(offer, "rows_at_once", None)
    )


def order_if_long(
    request: HttpRequest,
    resource: Resource[Any],
    offer: Offer,
    rows: QuerySet[Any],
    form: ActionForm | None = None,
) -> Job | None:
    most, ids = _rows_at_once(offer), rows.order_by().values("pk")
    if most is None or not ids[most:].exists():
        return None
    if isinstance(offer, Download):
        count = ids[: MAX_ROWS[_form_of(offer)] + 1].count()
        require_within_limit(count, _form_of(offer))
    else:
        count = ids.count()
    typed = QueryDict(mutable=True)
    for name in form.fields if form else ():
        typed.setlist(name, form.data.getlist(name))  # type: ignore[union-attr]
    asked = {
        "resource": resource.name,
        "offer": offer.name,
        "query": request.GET.urlencode(),
        "form": typed.urlencode(),
    }
    with change():
        # A second click joins the first one's job, if that still waits.
        waiting = Job.objects.filter(
            kind__in=(list_orders.DOWNLOAD, list_orders.CHANGE), state__in=Job.UNFINISHED
        )
        for job in waiting.filter(started_by=actor_of(request)):
            if ListOrder.objects.filter(pk=job.parameters["order"], **asked).exists():
                return job
        order = ListOrder.objects.create(added_by=actor_of(request), row_count=count, **asked)
        kind = list_orders.DOWNLOAD if isinstance(offer, Download) else list_orders.CHANGE
        return jobs.start(actor_of(request), KINDS[kind], order=order.pk)


def _order_of(job: Job) -> ListOrder:
    if (order := list_orders.of_job(job)) is None:
        raise Refused(
            _("This order has lapsed: it is a day old, or records were erased meanwhile. Ask for it again.")
        )
    return order


@contextmanager
def _resumed(run: jobs.Run) -> Iterator[tuple[ListOrder, HttpRequest, Any, QuerySet[Any]]]:
    """The request as it was, with the rights and the rows as they are now."""
    order, request = _order_of(run.job), HttpRequest()
    request.user, request.GET = run.actor, QueryDict(order.query)
    get_resolver().url_patterns  # noqa: B018  (a worker has not declared the resources yet)
    resource = RESOURCES[order.resource]
    offer = next(
        each for each in (*resource.list_downloads, *resource.list_actions) if each.name == order.offer
    )
    offer.require(run.actor)
    with counting_rows(lambda done: run.progress(min(done, order.row_count), order.row_count)):
        yield order, request, offer, chosen_rows(request, resource)


def make_download(run: jobs.Run) -> dict[str, int]:
    with _resumed(run) as (order, request, download, rows), store.scratch_folder() as folder:
        response = download.respond(request, rows)
        header = Message()
        header["Content-Disposition"] = response["Content-Disposition"]
        with TemporaryFile(dir=folder) as content:
            content.writelines(response)
            content.seek(0)
            with store.receiving([content]) as [stored], change():
                attachments.keep(run.actor, _order_of(run.job), stored, header.get_filename(download.name))
    return {"rows": order.row_count}


def make_change(run: jobs.Run) -> dict[str, int]:
    action: Action
    with _resumed(run) as (order, _request, action, rows):
        form = action.form(QueryDict(order.form), actor=run.actor)
        if not form.is_valid():
            raise Refused(*(str(error) for errors in form.errors.values() for error in errors))
        if rows.order_by().values("pk")[order.row_count :].exists():
            raise Refused(_("More records match now than when this was ordered. Order it again."))
        count = action.service(run.actor, rows, **form.arguments())
    with change():
        list_orders.discard(ListOrder.objects.filter(pk=order.pk))
    return {"count": count}
