"""Work on more rows than a request should wait for. A job does just what the request would have."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from email.message import Message
from pathlib import PurePath
from tempfile import TemporaryFile
from typing import Any

from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import UploadedFile
from django.db.models import Model, QuerySet
from django.http import HttpRequest, QueryDict
from django.urls import get_resolver
from django.utils.datastructures import MultiValueDict
from django.utils.translation import gettext as _

from office import attachments, jobs, list_orders, store
from office.changes import change
from office.errors import Refused
from office.jobs.kinds import KINDS
from office.models import Job, ListOrder
from office.queries import counting_rows
from office.store import Upload
from office.web.access import actor_of
from office.web.exports import MAX_ROWS, require_within_limit
from office.web.forms import ActionForm, UploadField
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
    target: QuerySet[Any] | Model,
    form: ActionForm | None = None,
) -> Job | None:
    """`target` is the chosen rows of a list, or a record."""
    if isinstance(target, Model):
        record, rows = target, offer.rows_of(target) if offer.rows_of else None
    else:
        record, rows = None, target
    if rows is None or (most := _rows_at_once(offer)) is None:
        return None
    if not (ids := rows.order_by().values("pk"))[most:].exists():
        return None
    if isinstance(offer, Download):
        count = ids[: MAX_ROWS[_form_of(offer)] + 1].count()
        if not record:
            require_within_limit(count, _form_of(offer))
    else:
        count = ids.count()
    typed, upload = _typed_in(form)
    asked = {
        "resource": resource.name,
        "offer": offer.name,
        "query": "" if record else request.GET.urlencode(),
        "form": typed,
    }
    actor, record_id = actor_of(request), record.pk if record else None
    with store.receiving([upload.content] if upload else []) as received, change():
        # A second click joins the first one's job, if that still waits.
        waiting = Job.objects.filter(
            kind__in=(list_orders.DOWNLOAD, list_orders.CHANGE), state__in=Job.UNFINISHED
        )
        same_file = {"stored__sha256": received[0].sha256} if upload else {}
        for job in waiting.filter(started_by=actor):
            same = ListOrder.objects.filter(pk=job.parameters["order"], **asked, **same_file)
            if job.parameters.get("record") == record_id and same.exists():
                return job
        order = ListOrder.objects.create(added_by=actor, row_count=count, **asked)
        if upload:
            attachments.keep(actor, order, received[0], upload.name)
        if isinstance(offer, Download):
            return jobs.start(actor, KINDS[list_orders.DOWNLOAD], order=order.pk, record=record_id)
        return jobs.start(actor, KINDS[list_orders.CHANGE], subject=record, order=order.pk, record=record_id)


def _typed_in(form: ActionForm | None) -> tuple[str, Upload | None]:
    """The form as a query string, and its file."""
    typed, upload = QueryDict(mutable=True), None
    for name in form.fields if form else ():
        assert form
        if isinstance(value := form.cleaned_data.get(name), Upload):
            upload = value
        else:
            typed.setlist(name, form.data.getlist(name))  # type: ignore[attr-defined]
    return typed.urlencode(), upload


def _order_of(job: Job) -> ListOrder:
    if (order := list_orders.of_job(job)) is None:
        raise Refused(
            _("This order has lapsed: it is a day old, or records were erased meanwhile. Ask for it again.")
        )
    return order


def _named(name: str, *offers: Offer) -> Offer:
    return next(offer for offer in offers if offer.name == name)


@contextmanager
def _resumed(run: jobs.Run) -> Iterator[tuple[ListOrder, HttpRequest, Any, Any]]:
    """The request as it was, with the rights and its rows or record as they are now."""
    order, request = _order_of(run.job), HttpRequest()
    request.user, request.GET = run.actor, QueryDict(order.query)
    get_resolver().url_patterns  # noqa: B018  (a worker has not declared the resources yet)
    resource = RESOURCES[order.resource]
    target: Any
    if record_id := run.job.parameters.get("record"):
        offer = _named(order.offer, *resource.downloads, *resource.actions)
        if (target := resource.visible(run.actor).filter(pk=record_id).first()) is None:
            raise PermissionDenied(_("You may no longer see this record."))
        offer.require(run.actor, target)
    else:
        offer = _named(order.offer, *resource.list_downloads, *resource.list_actions)
        offer.require(run.actor)
        target = chosen_rows(request, resource)
    with counting_rows(lambda done: run.progress(min(done, order.row_count), order.row_count)):
        yield order, request, offer, target


def make_download(run: jobs.Run) -> dict[str, int]:
    with _resumed(run) as (order, request, download, target), store.scratch_folder() as folder:
        response = download.respond(request, target)
        header = Message()
        header["Content-Disposition"] = response["Content-Disposition"]
        with TemporaryFile(dir=folder) as content:
            content.writelines(response)
            content.seek(0)
            with store.receiving([content]) as [stored], change():
                attachments.keep(run.actor, _order_of(run.job), stored, header.get_filename(download.name))
    return {"rows": order.row_count}


def make_change(run: jobs.Run) -> dict[str, int]:
    if not _order_of(run.job).row_count:
        return {}  # The step was taken, and a crash came before the job could say so.
    action: Action
    with _resumed(run) as (order, _request, action, target), _form_again(run, order, action, target) as form:
        if action.rows_of:
            with change():
                action.service(run.actor, target, **form.arguments())
                attachments.discard(order)
                ListOrder.objects.filter(pk=order.pk).update(row_count=0, form="", name="")
            return {}
        if target.order_by().values("pk")[order.row_count :].exists():
            raise Refused(_("More records match now than when this was ordered. Order it again."))
        count = action.service(run.actor, target, **form.arguments())
    with change():
        list_orders.discard(ListOrder.objects.filter(pk=order.pk))
    return {"count": count}


@contextmanager
def _form_again(run: jobs.Run, order: ListOrder, action: Action, target: object) -> Iterator[ActionForm]:
    with ExitStack() as stack:
        files: MultiValueDict[str, UploadedFile] = MultiValueDict()
        if order.stored:
            [name] = (
                name for name, field in action.form.base_fields.items() if isinstance(field, UploadField)
            )
            content = stack.enter_context(store.open_file(order.stored))
            files[name] = UploadedFile(content, order.name, size=order.stored.size)
        subject = target if action.rows_of else None
        form = action.form(QueryDict(order.form), files, actor=run.actor, subject=subject)
        if not form.is_valid():
            raise Refused(*(str(error) for errors in form.errors.values() for error in errors))
        yield form
