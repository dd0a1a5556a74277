"""The pages of a resource."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.contrib import messages
from django.db import OperationalError, models
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import URLPattern, path
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from office import jobs
from office.errors import REFUSALS, Conflict, Refused, is_disk_full
from office.models import Job, JobState
from office.web import fragments
from office.web.access import actor_of, allow
from office.web.display import Link
from office.web.forms import ActionForm
from office.web.list_jobs import order_if_long
from office.web.resources import Action, Download, Resource, resource_of, url_of
from office.web.rows import chosen_rows, listed

# A form keeps what was typed after a refusal, and on a full disk.
SHOWN_IN_FORMS = (*REFUSALS, OSError, OperationalError)


def routes(resource: Resource[Any]) -> list[URLPattern]:
    found = [
        path("", allow(resource.right)(require_safe(partial(list_page, resource=resource))), name="list"),
        path(
            "<int:pk>/",
            allow(resource.right)(require_safe(partial(detail_page, resource=resource))),
            name="detail",
        ),
    ]
    for prefix, actions, downloads in (
        ("", resource.list_actions, resource.list_downloads),
        ("<int:pk>/", resource.actions, resource.downloads),
    ):
        for action in actions:
            view = require_http_methods(["GET", "POST"])(
                partial(action_page, resource=resource, action=action)
            )
            found.append(path(f"{prefix}{action.name}/", allow(action.right)(view), name=action.name))
        for download in downloads:
            send: Any = partial(download_page, resource=resource, download=download)
            found.append(
                path(
                    f"{prefix}{download.name}", allow(download.right)(require_safe(send)), name=download.name
                )
            )
    return found


def _downloads(
    request: HttpRequest, resource: Resource[Any], record: models.Model | None = None
) -> list[Link]:
    subject = [record] if record else []
    query = f"?{request.GET.urlencode()}" if request.GET and not record else ""
    return [
        Link(download.label, resource.url(download.name, record) + query)
        for download in (resource.downloads if record else resource.list_downloads)
        if download.in_menu and download.is_open_to(actor_of(request), *subject)
    ]


def _trail(request: HttpRequest, resource: Resource[Any], record: models.Model | None) -> list[Link]:
    """The way down to the record, as far as the user may see it."""
    parent = resource.parent(record) if record else None
    if parent and (above := resource_of(type(parent))):
        user = actor_of(request)
        if above.right.held_by(user) and above.visible(user).filter(pk=parent.pk).exists():
            return [*_trail(request, above, parent), Link(above.heading(parent), above.url_of(parent))]
    top = resource.list_of(record) if record else resource
    return [Link(top.title, top.url())] if top.right.held_by(request.user) else []


def list_page(request: HttpRequest, resource: Resource[Any]) -> HttpResponse:
    # Written into the query, so that the page's downloads and actions get the rows that it shows.
    usual, asked = resource.usual_filters, request.GET.copy()
    for name, value in usual.items():
        asked.setdefault(name, value)
    request.GET = asked  # type: ignore[assignment]
    rows, filters = listed(request, resource)
    fields = filters.form.visible_fields() if filters else []
    is_filtered = any(asked.get(field.name, "") != usual.get(field.name, "") for field in fields)
    empty = _("Nothing matches these filters.") if is_filtered else resource.empty or _("Nothing here yet.")
    offered = fragments.buttons(request, resource)
    on_rows = [button for button in offered if button["action"].on_rows]
    context = {
        "resource": resource,
        "on_rows": on_rows if on_rows and rows.exists() else [],
        "heading": resource.title,
        "filters": filters.form if filters else None,
        "is_filtered": is_filtered,
        "buttons": [button for button in offered if button not in on_rows],
        "downloads": _downloads(request, resource),
    } | resource.list_context(request, rows)
    if "table" not in context:
        context["table"] = fragments.table(
            request,
            resource,
            rows,
            empty=empty,
            is_main=True,
            is_filtered=is_filtered,
            can_tick=bool(on_rows),
        )
    return render(request, resource.list_template, context)


def detail_page(request: HttpRequest, resource: Resource[Any], pk: int) -> HttpResponse:
    record = get_object_or_404(resource.visible(actor_of(request)), pk=pk)
    if not resource.has_page:
        return redirect(resource.url_of(record))
    latest = record if isinstance(record, Job) else jobs.jobs_of(record).order_by("pk").last()
    context = {
        "resource": resource,
        "record": record,
        "trail": _trail(request, resource, record),
        "heading": resource.heading(record),
        "subheading": resource.subheading(record),
        "badges": resource.badges(record),
        "facts": fragments.fact_list(request, resource.facts(record)),
        "buttons": fragments.buttons(request, resource, record),
        "downloads": _downloads(request, resource, record),
        "job": latest if latest and latest.state not in (JobState.DONE, JobState.CANCELLED) else None,
        "panels": fragments.rendered(resource.panels, request, record),
    }
    return render(request, resource.detail_template, context | resource.page_context(request, record))


def download_page(
    request: HttpRequest,
    resource: Resource[Any],
    download: Download,
    pk: int | None = None,
    on_job: Callable[[Job], HttpResponseBase] = lambda job: redirect(url_of(job)),
) -> HttpResponseBase:
    user = actor_of(request)
    if pk is None:
        download.require(user)
        rows = chosen_rows(request, resource)
        job = order_if_long(request, resource, download, rows)
        return on_job(job) if job else download.respond(request, rows)
    record = get_object_or_404(resource.visible(user), pk=pk)
    download.require(user, record)
    job = order_if_long(request, resource, download, record)
    return on_job(job) if job else download.respond(request, record)


def action_page(
    request: HttpRequest, resource: Resource[Any], action: Action, pk: int | None = None
) -> HttpResponse:
    actor = actor_of(request)
    record = None if pk is None else get_object_or_404(resource.visible(actor), pk=pk)
    subject = [record] if record else []
    rows = [chosen_rows(request, resource)] if action.on_rows else []
    come_back = way_back(request)
    origin = come_back or (resource.url_of(record) if record else resource.url())

    if request.method == "POST":
        form = action.form(request.POST, request.FILES, actor=actor, subject=record)
        if form.is_valid():
            try:
                action.require(actor, *subject)
                if (targets := rows or subject) and (
                    job := order_if_long(request, resource, action, targets[0], form)
                ):
                    return go_to(request, url_of(job) if rows else origin)
                result = action.service(actor, *subject, *rows, **form.arguments())
            except SHOWN_IN_FORMS as refusal:
                show_refusal(form, refusal)
            else:
                if action.reveals:
                    revealed = {"heading": action.label, "result": result, "origin": origin}
                    return render(request, action.reveals[0], revealed)
                messages.success(request, str(action.done or _("Saved.")))
                return go_to(request, come_back or _destination(request, resource, action, record, result))
    else:
        try:
            action.require(actor, *subject)
        except Refused as refusal:
            messages.warning(request, str(refusal))
            return redirect(origin)
        form = action.form(actor=actor, subject=record)
        if not rows:
            form.initial.update({name: value for name, value in request.GET.items() if name in form.fields})

    trail = _trail(request, resource, record)
    if record and resource.has_page:
        trail.append(Link(resource.heading(record), resource.url_of(record)))
    context = {
        "resource": resource,
        "record": record,
        "action": action,
        "form": form,
        "trail": trail,
        "heading": action.label,
        "subheading": (resource.subheading(record) or resource.heading(record)) if record else "",
        "explanation": action.explanation(record) if callable(action.explanation) else action.explanation,
        "origin": origin,
        "row_count": rows[0].count() if rows else None,
    }
    return render(request, action.template, context, status=400 if form.errors else 200)


def show_refusal(form: ActionForm, refusal: Exception) -> None:
    if not isinstance(refusal, REFUSALS):
        if not is_disk_full(refusal):
            raise refusal
        refusal = Refused(_("The server's disk is full. Nothing was saved."))
    field = getattr(refusal, "field", None)
    shown = field in form.fields and field not in form.api_only and not isinstance(refusal, Conflict)
    for reason in getattr(refusal, "reasons", [str(refusal)]):
        form.add_error(field if shown else None, reason)


def way_back(request: HttpRequest) -> str:
    """The address in `next`, if it is a page of this site."""
    asked = request.GET.get("next", "")
    return asked if asked.startswith("/") and url_has_allowed_host_and_scheme(asked, None) else ""


def _destination(
    request: HttpRequest, resource: Resource[Any], action: Action, record: models.Model | None, result: Any
) -> str:
    # A job that has a subject is watched on the subject's page.
    if action.creates and result and not (isinstance(result, Job) and record) and (url := url_of(result)):
        return url
    if record and record.pk and resource.visible(actor_of(request)).filter(pk=record.pk).exists():
        return resource.url_of(record)
    parent = resource.parent(record) if record else None
    return url_of(parent) if parent else resource.url()


def go_to(request: HttpRequest, url: str) -> HttpResponse:
    """A redirect. The script that uploads a form's files follows it by itself, to keep the message."""
    if "X-Upload" in request.headers:
        return HttpResponse(status=204, headers={"X-Location": url})
    return redirect(url)
