"""Reading documents together with what surrounds them."""

from collections.abc import Iterable
from typing import Any

from django.db.models import Exists, OuterRef, Prefetch, QuerySet

from cases.models import Document, DocumentFile, DocumentRelation, DocumentState, Filing
from cases.selectors.visibility import visible_cases, visible_documents
from office.models import User


def seen_cases(user: User, path: str = "cases") -> Prefetch:
    """Gives each document `seen_cases`: those of its cases that the user may see."""
    return Prefetch(path, visible_cases(user).order_by("pk"), to_attr="seen_cases")


def unfiled(documents: QuerySet[Document]) -> QuerySet[Document]:
    """Those in no case and no class, for which no retention counts."""
    is_filed = Exists(Filing.objects.filter(document=OuterRef("pk")))
    return documents.filter(~is_filed, is_filed=False, parent=None, state=DocumentState.KEPT)


def holders_of_files(checksums: Iterable[str]) -> QuerySet[DocumentFile, Any]:
    """The ids of the documents, whoever may see them."""
    return DocumentFile.objects.filter(sha256__in=list(checksums), size__gt=0).values("document")


def holding_same_files(user: User, checksums: Iterable[str]) -> QuerySet[Document]:
    return visible_documents(user).filter(pk__in=holders_of_files(checksums)).order_by("pk")


def visible_relations(user: User) -> QuerySet[DocumentRelation]:
    documents = visible_documents(user)
    ends = [Exists(documents.filter(pk=OuterRef(end))) for end in ("source", "target")]
    return DocumentRelation.objects.filter(*ends).select_related("source", "target")
