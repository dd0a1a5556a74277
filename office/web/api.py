"""The API routes of a resource."""

import re
from collections.abc import Callable
from typing import Any

from django import forms
from django.db import models
from django.http.response import HttpResponseBase
from django.urls import URLPattern, path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics, serializers
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request
from rest_framework.response import Response

from office.models import Job
from office.rights import Right
from office.web.access import actor_of
from office.web.api_forms import request_schema, require_valid, valid_form
from office.web.api_policy import Pagination
from office.web.list_jobs import may_be_job, order_if_long
from office.web.pages import download_page
from office.web.resources import RESOURCES, Action, Download, Resource, resource_of
from office.web.rows import chosen_rows
from office.web.tables import PAGE_SIZE, depth_of, sorted_by

Handler = Callable[..., HttpResponseBase]


class ErrorSerializer(serializers.Serializer[Any]):
    detail = serializers.CharField()
    errors = serializers.DictField(child=serializers.ListField(child=serializers.CharField()), required=False)  # type: ignore[assignment]


class RowCountSerializer(serializers.Serializer[Any]):
    count = serializers.IntegerField()


ERRORS = {"4XX": ErrorSerializer}


class AlwaysJSON(DefaultContentNegotiation):
    """A download is asked for by its own media type; its errors are still JSON."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type


class ResourceView(generics.GenericAPIView[Any]):
    resource: Resource[Any]
    rights: dict[str, Right]
    content_negotiation_class = AlwaysJSON

    def get_queryset(self) -> models.QuerySet[Any]:
        if getattr(self, "swagger_fake_view", False):
            return self.resource.model._default_manager.none()
        return self.resource.visible(actor_of(self.request)).order_by(*self.resource.ordering)

    def filter_queryset(self, queryset: models.QuerySet[Any]) -> models.QuerySet[Any]:
        """django-filter's own report of errors fails on a message that quotes a per cent sign."""
        if not self.resource.filters:
            return queryset
        filters = self.resource.filters(self.request.GET, queryset, request=self.request)
        require_valid(filters.form)
        return filters.qs

    def record(self) -> models.Model:
        record: models.Model = generics.get_object_or_404(self.get_queryset(), pk=self.kwargs["id"])
        return record


def routes(resource: Resource[Any]) -> list[URLPattern]:
    def route(address: str, name: str, **handlers: tuple[Right, Handler]) -> URLPattern:
        attributes = {
            "resource": resource,
            "serializer_class": resource.serializer,
            "filterset_class": resource.filters,
            "rights": {method.upper(): right for method, (right, _handler) in handlers.items()},
            **{method: handler for method, (_right, handler) in handlers.items()},
        }
        view: Any = type(_camel(resource.name, name, "view"), (ResourceView,), attributes)
        return path(address, view.as_view(), name=name)

    on_list, on_record = {"get": _list(resource)}, {"get": _retrieve(resource)}
    found = []
    for prefix, actions, downloads in (
        ("", resource.list_actions, resource.list_downloads),
        ("<int:id>/", resource.actions, resource.downloads),
    ):
        for action in actions:
            handler = _perform(resource, action)
            if action.name == "new" and not prefix:
                on_list["post"] = handler
            elif action.name == "edit" and prefix:
                on_record["patch"] = handler
            else:
                found.append(route(f"{prefix}{action.name}/", action.name, post=handler))
        for download in downloads:
            found.append(
                route(
                    f"{prefix}{download.name}", download.name, get=_download(resource, download, not prefix)
                )
            )
    return [route("", "list", **on_list), route("<int:id>/", "detail", **on_record), *found]


def _camel(*names: str) -> str:
    return "".join(word.capitalize() for name in names for word in re.split("[-.]", name))


def _operation(resource: Resource[Any], name: str) -> str:
    return re.sub("[-.]", "_", f"{resource.name}_{name}")


def _jobs() -> type[serializers.BaseSerializer[Any]]:
    return RESOURCES["jobs"].serializer


def _list(resource: Resource[Any]) -> tuple[Right, Handler]:
    keys = [sign + column.sort_key for column in resource.columns if column.order for sign in ("", "-")]

    @extend_schema(
        operation_id=_operation(resource, "list"),
        summary=resource.title,
        parameters=[OpenApiParameter("sort", enum=keys)] if keys else [],
        responses={200: resource.serializer(many=True), **ERRORS},
    )
    def get(view: ResourceView, request: Request) -> Response:
        sort, size = request.GET.get("sort", ""), Pagination().get_page_size(request) or PAGE_SIZE
        rows = view.filter_queryset(
            resource.listed(actor_of(request), depth_of(request, size)).order_by(*resource.ordering)
        )
        page = view.paginate_queryset(sorted_by(rows, resource.columns, sort))
        return view.get_paginated_response(view.get_serializer(page, many=True).data)

    return resource.right, get


def _retrieve(resource: Resource[Any]) -> tuple[Right, Handler]:
    @extend_schema(
        operation_id=_operation(resource, "retrieve"), responses={200: resource.serializer, **ERRORS}
    )
    def get(view: ResourceView, request: Request, id: int) -> Response:
        return Response(view.get_serializer(view.record()).data)

    return resource.right, get


def _download(resource: Resource[Any], download: Download, on_list: bool) -> tuple[Right, Handler]:
    is_json = download.name.endswith(".json")
    content: dict[Any, Any] = {200: OpenApiTypes.OBJECT} if is_json else {(200, "*/*"): OpenApiTypes.BINARY}
    may_wait = (on_list or download.rows_of) and may_be_job(download)

    @extend_schema(
        operation_id=_operation(resource, download.name),
        summary=download.label,
        filters=on_list,
        responses={**content, **({202: _jobs()} if may_wait else {}), **ERRORS},
    )
    def get(view: ResourceView, request: Request, id: int | None = None) -> HttpResponseBase:
        return download_page(
            request, resource, download, id, on_job=lambda job: Response(_jobs()(job).data, status=202)
        )

    return download.right, get


def _perform(resource: Resource[Any], action: Action) -> tuple[Right, Handler]:
    answering = resource if action.creates in (None, resource.model) else resource_of(action.creates)
    if answering is None:
        raise ValueError(f"{resource.name}:{action.name} creates a model that has no resource.")
    status = 202 if action.creates is Job else 201 if action.creates else 200
    fields = action.form.base_fields
    body: Any = request_schema(action.form, _camel(resource.name, action.name))
    if any(isinstance(field, forms.FileField) and field.required for field in fields.values()):
        body = {"multipart/form-data": body}
    responses: dict[Any, Any] = {
        status: answering.serializer,
        **({} if action.creates else {204: None}),
        **ERRORS,
    }
    if action.reveals:
        responses = {201: action.reveals[1], **ERRORS}
    parameters = (
        [OpenApiParameter("Idempotency-Key", location="header")] if "idempotency_key" in fields else []
    )
    if action.on_rows:
        parameters.append(
            OpenApiParameter("id", int, many=True, description="Only these of the filtered rows.")
        )
        responses = responses if action.creates else {200: RowCountSerializer, **ERRORS}
    responses |= {202: _jobs()} if may_be_job(action) else {}

    # A list and its records may each have a step of one name.
    is_namesake = action.on_rows and any(other.name == action.name for other in resource.actions)

    @extend_schema(
        filters=action.on_rows,
        operation_id=_operation(resource, f"{action.name}-rows" if is_namesake else action.name),
        summary=action.label,
        description="" if callable(action.explanation) else action.explanation,
        parameters=parameters,
        request=body,
        responses=responses,
    )
    def perform(view: ResourceView, request: Request, id: int | None = None) -> Response:
        actor = actor_of(request)
        subject = [] if id is None else [view.record()]
        # A retried request is answered by its service, even if the step is no longer open.
        if not ("idempotency_key" in fields and request.headers.get("Idempotency-Key")):
            action.require(actor, *subject)
        form = valid_form(action.form, request, subject[0] if subject else None)
        rows = [chosen_rows(request, resource)] if action.on_rows else []
        if (targets := rows or subject) and (
            job := order_if_long(request, resource, action, targets[0], form)
        ):
            return Response(_jobs()(job).data, status=202)
        result = action.service(actor, *subject, *rows, **form.arguments())
        if action.reveals:
            return Response(action.reveals[1](result, context={"request": request}).data, status=201)
        if rows and not action.creates:
            return Response({"count": result})
        if action.creates:
            shown = answering.visible(actor).filter(pk=result.pk).first() or result
        elif id is None or (shown := view.get_queryset().filter(pk=id).first()) is None:
            return Response(status=204)
        return Response(answering.serializer(shown, context={"request": request}).data, status=status)

    return action.right, perform
