"""A resource is declared once, and gets its list, its page, its forms and its API routes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from django.core.exceptions import PermissionDenied
from django.db import models
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.urls import reverse
from django_filters import FilterSet
from django_stubs_ext import StrOrPromise
from rest_framework.serializers import BaseSerializer

from office.errors import Refused
from office.models import User
from office.rights import Right
from office.web.display import Badge, Link
from office.web.forms import ActionForm
from office.web.tables import Column

M = TypeVar("M", bound=models.Model)


@dataclass(frozen=True, kw_only=True)
class Offer:
    """Something that a user can do with a record, or with a list."""

    # Its part of the address.
    name: str
    label: StrOrPromise
    right: Right
    # `check(actor, record)`, or `check(actor)` on a list, raises what stands in the way. Give it the
    # guard that the service itself calls, so that a button is shown exactly when it would work.
    check: Callable[..., object] | None = None
    # On a record: the rows that it goes through. With many, it runs as a job; see `office.web.list_jobs`.
    rows_of: Callable[[Any], models.QuerySet[Any]] | None = None

    def require(self, actor: User, *subject: models.Model) -> None:
        self.right.require(actor)
        if self.check:
            self.check(actor, *subject)

    def is_open_to(self, actor: User, *subject: models.Model) -> bool:
        try:
            self.require(actor, *subject)
        except (Refused, PermissionDenied):
            return False
        return True


@dataclass(frozen=True, kw_only=True)
class Action(Offer):
    """A change: `service(actor, record, **form)`, or on a list `service(actor, **form)`."""

    service: Callable[..., Any]
    form: type[ActionForm] = ActionForm
    # What will happen; a function is given the record. With it, or with fields, a page asks first.
    explanation: StrOrPromise | Callable[[Any], StrOrPromise] = ""
    # The form's button, where the label would not do.
    submit: StrOrPromise = ""
    # The message afterwards.
    done: StrOrPromise = ""
    # The model of what the service creates. The API answers with it, and the browser goes to its page.
    creates: type[models.Model] | None = None
    # "primary" and "plain" are buttons; "more" and "danger" wait in a menu; "hidden" is only linked to.
    style: str = "plain"
    template: str = "web/action.html"
    # Among a list's actions: `service(actor, rows, **form)` is given the ticked rows, or with none ticked
    # all that match the filters, as a queryset. It returns how many it changed.
    on_rows: bool = False
    # Past this many rows the service runs as a job, which takes one file at most. With `on_rows` it must commit
    # in batches and bear a second call; with `rows_of` it is one change.
    rows_at_once: int | None = None
    # For a result that is shown once and kept nowhere, such as a token: the template that shows it as
    # `result`, and its serializer for the API.
    reveals: tuple[str, type[BaseSerializer[Any]]] | None = None

    @property
    def asks_first(self) -> bool:
        return bool(self.on_rows or self.explanation or self.form.base_fields)


@dataclass(frozen=True, kw_only=True)
class Download(Offer):
    """A file: `respond(request, record)`, or on a list `respond(request, filtered_rows)`."""

    respond: Callable[[HttpRequest, Any], HttpResponseBase]
    # False where a panel links to it by itself.
    in_menu: bool = True


@dataclass(frozen=True)
class Panel:
    """A part of a page. `render(request, record)` gives safe HTML, or nothing to leave the panel out."""

    title: StrOrPromise
    render: Callable[..., str | None]
    order: int = 50


class Resource(Generic[M]):
    """Routes: `NAME:list`, `NAME:detail`, `NAME:ACTION`, and the same under `api-NAME`."""

    name: str
    model: type[M]
    title: StrOrPromise
    right: Right
    serializer: type[BaseSerializer[Any]]
    # The first one links to the row's page.
    columns: Sequence[Column]
    filters: type[FilterSet] | None = None
    # Values for the filters that the address of the list's page leaves out. The API has none.
    usual_filters: Mapping[str, str] = {}
    ordering: Sequence[Any] = ("-pk",)
    introduction: StrOrPromise = ""
    # For an empty list: what to do next.
    empty: StrOrPromise = ""
    # False for rows that live in a table on their parent's page, which then shows their actions.
    has_page = True
    list_template = "web/list.html"
    detail_template = "web/detail.html"

    # Named "new": POST on the API's list. Named "edit": PATCH on the API's record.
    list_actions: Sequence[Action] = ()
    actions: Sequence[Action] = ()
    list_downloads: Sequence[Download] = ()
    downloads: Sequence[Download] = ()
    panels: Sequence[Panel] = ()

    def visible(self, user: User) -> models.QuerySet[M]:
        """All that this user may see. Every list, page, download and action starts here."""
        raise NotImplementedError

    def listed(self, user: User, depth: int = 0) -> models.QuerySet[M]:
        """The rows of `visible`, for a list: where finding many of them is best done another way than checking one.

        `depth` is how many rows will be passed over before those that are shown.
        """
        return self.visible(user)

    def source_of_page(self, user: User) -> models.QuerySet[M] | None:
        """Where `listed` has a way of its own, a page's few rows are read without going that way twice."""
        return None if type(self).listed is Resource.listed else self.visible(user)

    def heading(self, record: M) -> StrOrPromise:
        return str(record)

    def subheading(self, record: M) -> StrOrPromise:
        return ""

    def badges(self, record: M) -> list[Badge]:
        return []

    def facts(self, record: M) -> list[tuple[StrOrPromise, object]]:
        """Labels and values for the top of the page; empty values are left out."""
        return [(column.label, column.cell(record)) for column in self.columns]

    def parent(self, record: M) -> models.Model | None:
        return None

    def list_of(self, record: M) -> "Resource[Any]":
        """The list at which the way down to a record without a parent begins."""
        return self

    def page_context(self, request: HttpRequest, record: M) -> dict[str, Any]:
        return {}

    def list_context(self, request: HttpRequest, rows: models.QuerySet[M]) -> dict[str, Any]:
        return {}

    def add(self, *parts: Action | Download | Panel) -> None:
        """Let a higher app put its own parts on each record's page."""
        self.actions = [*self.actions, *(part for part in parts if isinstance(part, Action))]
        self.downloads = [*self.downloads, *(part for part in parts if isinstance(part, Download))]
        self.panels = [*self.panels, *(part for part in parts if isinstance(part, Panel))]

    def add_to_list(self, *parts: Action | Download) -> None:
        self.list_actions = [*self.list_actions, *(part for part in parts if isinstance(part, Action))]
        self.list_downloads = [*self.list_downloads, *(part for part in parts if isinstance(part, Download))]

    def url(self, route: str = "list", record: models.Model | None = None) -> str:
        return reverse(f"{self.name}:{route}", args=[record.pk] if record else [])

    def url_of(self, record: M) -> str:
        if self.has_page:
            return self.url("detail", record)
        parent = self.parent(record)
        return url_of(parent) if parent else self.url()


R = TypeVar("R", bound=Resource[Any])
RESOURCES: dict[str, Resource[Any]] = {}


def register(resource: R) -> R:
    if resource.name in RESOURCES:
        raise ValueError(f"Two resources are named {resource.name}.")
    RESOURCES[resource.name] = resource
    return resource


def resource_of(model: type[models.Model]) -> Resource[Any] | None:
    """The first resource declared for the model."""
    return next((resource for resource in RESOURCES.values() if resource.model is model), None)


def link_to(record: models.Model) -> Link:
    return Link(record, url_of(record))


def url_of(record: models.Model) -> str:
    resource = resource_of(type(record))
    return resource.url_of(record) if resource else ""
