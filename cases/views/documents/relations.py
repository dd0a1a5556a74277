from functools import partial
from typing import Any

import django_filters
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from cases.models import Document, DocumentRelation
from cases.selectors.documents import removable_relations, visible_relations
from cases.serializers import DocumentRelationSerializer
from cases.services import filing
from formats.metadata.labels import INVERSE_RELATIONS, relation_types
from office.models import User
from office.rights import READ_RECORDS, WORK_ON_RECORDS
from office.web.access import actor_of
from office.web.display import Link
from office.web.filters import IdFilter
from office.web.fragments import table
from office.web.resources import Action, Resource, register, url_of
from office.web.tables import Column


def _name(type: str) -> str:
    return relation_types().get(type, type)


def _link(document: Document) -> Link:
    version = document.metadata.get("status", {}).get("version")
    return Link(f"{document} (v{version})" if version else document, url_of(document))


def _removal_link(relation: Any, query: str = "") -> Link | None:
    return Link(REMOVE.label, RELATIONS.url(REMOVE.name, relation) + query) if relation.is_removable else None


REMOVE = Action(
    name="delete",
    label=_("Remove the relation"),
    right=WORK_ON_RECORDS,
    check=filing.check_unrelate,
    service=filing.unrelate,
    explanation=_("Both documents stay; only the relation between them goes."),
    # As a button it would have each row's document checked with queries of its own.
    style="hidden",
)


class RelationFilters(django_filters.FilterSet):
    document = IdFilter(method="filter_document")

    def filter_document(
        self, relations: QuerySet[DocumentRelation], name: str, value: int
    ) -> QuerySet[DocumentRelation]:
        return relations.filter(Q(source=value) | Q(target=value))


class Relations(Resource[DocumentRelation]):
    name = "document-relations"
    model = DocumentRelation
    title = _("Related documents")
    right = READ_RECORDS
    serializer = DocumentRelationSerializer
    filters = RelationFilters
    ordering = ("pk",)
    has_page = False
    columns = [
        Column(_("Document"), lambda relation: _link(relation.source)),
        Column(_("Relation"), lambda relation: _name(relation.type)),
        Column(_("Related document"), lambda relation: _link(relation.target)),
        Column(_("Actions"), _removal_link, style="nowrap"),
    ]
    actions = [REMOVE]

    def visible(self, user: User) -> QuerySet[DocumentRelation]:
        return visible_relations(user).annotate(
            is_removable=Exists(removable_relations(user).filter(pk=OuterRef("pk")))
        )

    def heading(self, record: DocumentRelation) -> str:
        return f"{record.source} – {record.target}"

    def parent(self, record: DocumentRelation) -> Document:
        return record.source


RELATIONS = register(Relations())


def relations_panel(request: HttpRequest, document: Document) -> str | None:
    """Each relation as it reads from this document's side."""

    def name(relation: DocumentRelation) -> object:
        if relation.source_id == document.pk:
            return _name(relation.type)
        inverse = INVERSE_RELATIONS.get(relation.type)
        return _name(inverse) if inverse else _("Is the source of")

    def other(relation: DocumentRelation) -> Link:
        return _link(relation.target if relation.source_id == document.pk else relation.source)

    is_own = Q(source=document) | Q(target=document)
    if not DocumentRelation.objects.filter(is_own).exists():
        return None
    rows = RELATIONS.visible(actor_of(request)).filter(is_own)
    removal = partial(_removal_link, query=f"?next={url_of(document)}")
    columns = [
        Column(_("Relation"), name),
        Column(_("Document"), other, style="wide"),
        Column(_("Actions"), removal, style="nowrap"),
    ]
    return table(request, RELATIONS, rows, columns=columns)
