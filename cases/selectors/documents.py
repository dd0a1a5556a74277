"""Reading documents together with what surrounds them."""

from collections.abc import Iterable
from typing import Any

from django.db.models import Exists, F, OuterRef, Prefetch, Q, QuerySet

from cases.models import (
    Case,
    CaseState,
    Direction,
    Document,
    DocumentFile,
    DocumentRelation,
    DocumentState,
    Filing,
)
from cases.selectors.visibility import (
    is_loose,
    is_visible_document,
    visible_cases,
    visible_documents,
    workable_documents,
)
from office.memory import remembered
from office.models import User
from office.queries import Among


def seen_cases(user: User, path: str = "cases") -> Prefetch:
    """Gives each document `seen_cases`: those of its cases that the user may see."""
    return Prefetch(path, visible_cases(user).order_by("pk"), to_attr="seen_cases")


@remembered
def cases_holding(document: Document) -> list[Case]:
    """Whoever asks. For guards: a page runs a dozen of them on one document."""
    return list(document.cases.order_by("pk"))


@remembered
def has_lost_its_files(document: Document) -> bool:
    """They were removed after a transfer."""
    return document.files.filter(stored=None).exists()


def is_unfiled() -> Q:
    """The condition that a document is in no case and no class, so that no retention counts for it."""
    return is_loose() & Q(parent=None, state=DocumentState.KEPT)


def awaits_sending(document: Document) -> bool:
    return document.direction == Direction.OUTGOING and not document.entered().date_of("wyslany")


def holders_of_files(checksums: Iterable[str]) -> QuerySet[DocumentFile, Any]:
    """The ids of the documents, whoever may see them."""
    return DocumentFile.objects.filter(sha256__in=list(checksums), size__gt=0).values("document")


def holding_same_files(user: User, checksums: Iterable[str]) -> QuerySet[Document]:
    return visible_documents(user).filter(pk__in=holders_of_files(checksums)).order_by("pk")


def visible_relations(user: User) -> QuerySet[DocumentRelation]:
    ends = [is_visible_document(user, end) for end in ("source", "target")]
    return DocumentRelation.objects.filter(*ends).select_related("source", "target")


def removable_relations(user: User) -> QuerySet[DocumentRelation]:
    """Those that `filing.check_unrelate` lets through, for a table that cannot ask it about each row."""
    is_own = Exists(workable_documents(user).filter(pk=OuterRef("source")))
    is_settled = Exists(
        Filing.objects.filter(document=OuterRef("source")).exclude(
            case__state=CaseState.OPEN, case__is_frozen=False
        )
    )
    return DocumentRelation.objects.filter(is_own, ~is_settled).exclude(source__parent=F("target"))


def later_versions(document: Document) -> QuerySet[Document]:
    later = Q(Among(F("pk"), document.relations_to.filter(type="jestWersja").values("source")))
    later |= Q(Among(F("pk"), document.relations_from.filter(type="maWersje").values("target")))
    return Document.objects.filter(later)


def earlier_versions(document: Document) -> set[int]:
    found, last = {document.pk}, {document.pk}
    while last:
        links = DocumentRelation.objects.order_by()
        earlier = {
            *links.filter(source__in=last, type="jestWersja").values_list("target", flat=True),
            *links.filter(target__in=last, type="maWersje").values_list("source", flat=True),
        }
        last = earlier - found
        found |= last
    return found - {document.pk}
