"""Putting documents into cases, and relating them to each other."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from cases import events, signals
from cases.jrwa.models import JrwaClass
from cases.models import Case, Document, DocumentRelation, DocumentState, Filing
from cases.selectors.documents import cases_holding, has_lost_its_files
from cases.selectors.visibility import is_workable, visible_documents
from cases.services.custody import recount, require_open
from cases.services.holds import require_unheld
from cases.services.lifecycle import check_work, require_reason
from cases.services.opening import group_for, open_case
from formats.metadata.labels import INVERSE_RELATIONS
from office import audit, clock
from office.changes import change, lock
from office.errors import Refused
from office.models import User


def require_kept(document: Document) -> None:
    if not document.is_kept:
        raise Refused(_("Only a stub of this document remains."))


def check_handle(actor: User, document: Document) -> None:
    require_kept(document)
    if not is_workable(actor, document):
        raise PermissionDenied(_("This document is not yours to work on."))


def _with_annotations(document: Document) -> list[Document]:
    return [document, *document.annotations.filter(state=DocumentState.KEPT)]


def place(actor: User, document: Document, case: Case) -> None:
    """File the document and its annotations in a locked case. The calling service has checked who may."""
    require_open(case)
    for item in _with_annotations(document):
        if Filing.objects.get_or_create(case=case, document=item)[1]:
            item.is_filed = True
            item.save(update_fields=["is_filed"])
            audit.record_in(actor, events.DOCUMENT_FILED, item, case.pk, case=str(case))
            signals.document_filed.send(Document, actor=actor, document=item, case=case)
    recount(case)


def take_out(actor: User, document: Document, case: Case, reason: str) -> None:
    """The reverse of `place`."""
    require_open(case)
    for item in _with_annotations(document):
        if Filing.objects.filter(case=case, document=item).delete()[0]:
            audit.record_in(actor, events.DOCUMENT_UNFILED, item, case.pk, case=str(case), reason=reason)
    recount(case)


def check_file(actor: User, document: Document) -> None:
    check_handle(actor, document)
    if document.parent_id:
        raise Refused(_("A note on a letter is filed together with that letter."))
    if has_lost_its_files(document):
        raise Refused(_("The file was removed after its transfer to the state archive."))


@change()
def file_document(actor: User, document: Document, *, case: Case) -> None:
    """One document may concern several cases (instrukcja kancelaryjna § 25)."""
    check_file(actor, lock(document))
    check_work(actor, lock(case))
    if document.filings.filter(case=case).exists():
        raise Refused(_("The document is already in this case."), field="case")
    place(actor, document, case)


@change()
def classify_document(actor: User, document: Document, *, jrwa_class: JrwaClass) -> Case:
    """File a record that has a class and no case (instrukcja kancelaryjna § 6)."""
    year = min(lock(document).latest_on or clock.today(), clock.today()).year
    group = group_for(actor, jrwa_class, year=year)
    file_document(actor, document, case=group)
    return group


@change()
def open_case_for(actor: User, document: Document, **details: Any) -> Case:
    """Open a case, as `open_case` does, with the document that starts it."""
    check_file(actor, lock(document))
    case = open_case(actor, **details)
    place(actor, document, case)
    return case


def check_unfile(actor: User, document: Document) -> None:
    check_file(actor, document)
    if not any(case.is_open for case in cases_holding(document)):
        raise Refused(_("The document is in no open case."))


@change()
def move_document(
    actor: User, document: Document, *, case: Case, reason: str, to_case: Case | None = None
) -> None:
    """Take the document out of a case. Its last case it can only leave for another, so that it is never lost."""
    check_unfile(actor, lock(document))
    check_work(actor, lock(case))
    require_unheld(case)
    require_reason(reason)
    if not document.filings.filter(case=case).exists():
        raise Refused(_("The document is not in this case."), field="case")
    if to_case:
        file_document(actor, document, case=to_case)
    elif not document.filings.exclude(case=case).exists():
        raise Refused(
            _("This is the document's only case. Choose the case that it moves to."), field="to_case"
        )
    take_out(actor, document, case, reason)


def link(actor: User, source: Document, target: Document, type: str) -> None:
    """Relate two documents, once. The calling service has checked who may."""
    inverse = DocumentRelation.objects.filter(
        source=target, target=source, type=INVERSE_RELATIONS.get(type, "")
    )
    if inverse.exists():
        return
    if DocumentRelation.objects.get_or_create(source=source, target=target, type=type)[1]:
        audit.record(actor, events.DOCUMENT_RELATED, source, relation=type, document=target.identifier)


def check_relate(actor: User, document: Document) -> None:
    check_handle(actor, document)
    for case in cases_holding(document):
        require_open(case)


@change()
def relate(actor: User, document: Document, *, target: Document, type: str) -> None:
    check_relate(actor, lock(document))
    if (
        target == document
        or not visible_documents(actor).filter(pk=target.pk, state=DocumentState.KEPT).exists()
    ):
        raise Refused(_("Choose another document that you can see."), field="target")
    link(actor, document, target, type)


def check_unrelate(actor: User, relation: DocumentRelation) -> None:
    check_relate(actor, relation.source)
    if relation.source.parent_id == relation.target_id:
        raise Refused(_("A note on a letter is filed together with that letter."))


@change()
def unrelate(actor: User, relation: DocumentRelation) -> None:
    check_unrelate(actor, lock(relation))
    details = {"relation": relation.type, "document": relation.target.identifier}
    audit.record(actor, events.DOCUMENT_UNRELATED, relation.source, **details)
    relation.delete()
