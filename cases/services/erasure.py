"""Erasing records down to their stubs. The procedures that may order it are in the apps above."""

import time
from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from django.db import connection
from django.db.models import Exists, F, OuterRef, Q, QuerySet, prefetch_related_objects
from django.utils.translation import gettext as _

from cases import events, retention, signals
from cases.models import (
    Case,
    CaseState,
    Document,
    DocumentFile,
    DocumentRelation,
    DocumentState,
    DueAction,
    Filing,
    Grant,
    Hold,
    LinkKind,
    Subseries,
)
from cases.selectors.due import under_hold
from cases.services.custody import assess, recount, save_case
from cases.services.holds import require_unheld
from office import audit, clock, store
from office.errors import Refused
from office.models import AuditEvent, User
from office.queries import chunks

DOCUMENTS_AT_ONCE = 500
LOG_TRIES = 120


def _batches(documents: QuerySet[Document]) -> Iterator[list[Document]]:
    """The ids are read first, since erasing one batch changes what the query would find."""
    ids = sorted(set(documents.values_list("pk", flat=True)))
    for some_ids in chunks(ids, DOCUMENTS_AT_ONCE):
        batch = Document.objects.filter(pk__in=some_ids)
        yield list(batch.defer("metadata").order_by("pk"))


def _blank(model: type[Case | Document], records: Sequence[Case | Document], **values: object) -> None:
    """Give the rows, and the objects in hand, the same values."""
    model.objects.filter(pk__in=[record.pk for record in records]).update(
        revision=F("revision") + 1, **values
    )
    for record in records:
        record.revision += 1
        for name, value in values.items():
            setattr(record, name, value)


def _drop_bytes(documents: list[Document], *, with_rows: bool = False) -> None:
    signals.files_erasing.send(Document, documents=documents)
    files = DocumentFile.objects.filter(document__in=[document.pk for document in documents])
    stored = list(files.exclude(stored=None).values_list("stored", flat=True))
    if with_rows:
        files.only("pk").delete()
    else:
        files.update(stored=None)
    store.order_deletion(stored)


def _erase(actor: User, documents: list[Document], state: str) -> None:
    ids = [document.pk for document in documents]
    signals.document_erasing.send(Document, documents=documents)
    _drop_bytes(documents, with_rows=True)
    Grant.objects.filter(document__in=ids).delete()
    DocumentRelation.objects.filter(Q(source__in=ids) | Q(target__in=ids)).delete()
    blank = {
        "metadata": {},
        "size": 0,
        **dict.fromkeys(("title", "kind", "correspondent", "idempotency_key"), ""),
    }
    # One that was removed earlier keeps that state and its day.
    _blank(Document, [item for item in documents if not item.is_kept], **blank)
    _blank(
        Document, [item for item in documents if item.is_kept], **blank, state=state, erased_on=clock.today()
    )
    audit.erase_details(AuditEvent.objects.filter(document_id__in=ids))
    audit.record_many(actor, events.DOCUMENT_ERASED, ((item, {"state": item.state}) for item in documents))


def remove_document(actor: User, document: Document) -> None:
    """Leave a stub of a locked document and of its annotations, in their cases (poz. 1518 § 6 pkt 3 b-d)."""
    _erase(actor, [*document.annotations.filter(state=DocumentState.KEPT), document], DocumentState.REMOVED)
    for case in document.cases.exclude(state=CaseState.DESTROYED):
        recount(case)


def _obstacle(case: Case, is_held: bool) -> str:
    due = assess(case)
    if case.state != CaseState.CLOSED:
        return _("It is no longer closed.")
    if case.is_frozen or due.action == DueAction.TRANSFER or case.category == "A":
        return _("It is to be transferred to the state archive.")
    if due.action == DueAction.APPRAISAL:
        return _("It needs an expert appraisal first.")
    if due.action != DueAction.DISPOSAL or due.due_from is None or due.due_from > clock.today():
        return _("Its retention period has not passed.")
    if case.is_on_loan:
        return _("It is on loan.")
    return _("It is under a hold.") if is_held else ""


def obstacles_to_destruction(cases: Sequence[Case]) -> dict[int, str]:
    """By id, why each record that may not be destroyed today may not. Worked out afresh, not from stored dates."""
    prefetch_related_objects(cases, "jrwa_class")
    rows = Case.objects.filter(pk__in=[case.pk for case in cases])
    held = set(rows.filter(under_hold()).values_list("pk", flat=True))
    return {case.pk: obstacle for case in cases if (obstacle := _obstacle(case, case.pk in held))}


def _annulled_before(cases: Sequence[Case]) -> list[Case]:
    """The empty cases whose place these took, and which still bear their titles."""
    earlier = list(
        Case.objects.filter(
            state=CaseState.ANNULLED,
            later_links__later__in=cases,
            later_links__kind__in=(LinkKind.WRONG_CLASS, LinkKind.REORGANISATION),
        )
    )
    return [*earlier, *_annulled_before(earlier)] if earlier else []


def destroy_cases(actor: User, consent_numbers: Mapping[Case, str], *, on: date | None = None) -> None:
    """Leave stubs of locked cases: sign, class, dates, count, consent and date of destruction.

    `on` is the day on which a person destroyed the paper.
    """
    cases = list(consent_numbers)
    obstacles = obstacles_to_destruction(cases)
    by_consent: dict[str, list[Case]] = {}
    for case, number in consent_numbers.items():
        if case.pk in obstacles:
            raise Refused(f"{case}: {obstacles[case.pk]}")
        if not number and retention.needs_consent(case.category, case.medium):
            raise Refused(f"{case}: {_('No consent covers it.')}")
        by_consent.setdefault(number, []).append(case)
    annulled = _annulled_before(cases)
    ids = [case.pk for case in (*cases, *annulled)]
    described = {"title": "", "description": "", "remarks": "", "metadata": {}}
    for erased in filter(None, (cases, annulled)):
        signals.case_erasing.send(Case, cases=erased)
    _blank(Case, annulled, **described)
    for number, covered in by_consent.items():
        _blank(
            Case,
            covered,
            **described,
            **dict.fromkeys(("due_from", "intake_from")),
            size=0,
            state=CaseState.DESTROYED,
            due_action=DueAction.NONE,
            destroyed_on=on or clock.today(),
            consent_number=number,
        )
    audit.erase_details(AuditEvent.objects.filter(case_id__in=ids))
    _destroy_documents(actor, ids)
    Grant.objects.filter(case__in=ids).delete()
    Hold.objects.filter(case__in=ids).update(reason="")
    surviving = Case.objects.filter(subseries=OuterRef("pk")).exclude(
        state__in=(CaseState.DESTROYED, CaseState.ANNULLED)
    )
    groups = Subseries.objects.filter(pk__in={case.subseries_id for case in cases if case.subseries_id})
    groups.exclude(Exists(surviving)).update(title="")
    if annulled:
        audit.record_many(actor, events.CASE_ERASED, ((case, {}) for case in annulled))
    audit.record_many(
        actor, events.CASE_DESTROYED, ((case, {"consent_number": case.consent_number}) for case in cases)
    )


def _surviving_filings() -> QuerySet[Filing]:
    return Filing.objects.filter(document=OuterRef("pk")).exclude(
        case__state__in=(CaseState.DESTROYED, CaseState.ANNULLED)
    )


def _destroy_documents(actor: User, case_ids: list[int]) -> None:
    """Of cases that are already marked as destroyed. A document lives until the last of its cases goes."""
    theirs = Document.objects.filter(filings__case__in=case_ids)
    survives = Exists(_surviving_filings())
    for shared in _batches(theirs.filter(survives)):
        leaving = Filing.objects.filter(case__in=case_ids, document__in=shared)
        left = [
            (item.document, {"case": str(item.case)}) for item in leaving.select_related("case", "document")
        ]
        leaving.delete()
        audit.record_many(actor, events.DOCUMENT_UNFILED, left)
        _drop_bytes_left_nowhere(Document.objects.filter(pk__in=[document.pk for document in shared]))
    for documents in _batches(theirs):
        _erase(actor, documents, DocumentState.DESTROYED)
        # A note made when all of its letter's cases were closed is in none of them.
        loose = Document.objects.filter(parent__in=documents, filings=None, state=DocumentState.KEPT)
        for notes in _batches(loose):
            _erase(actor, notes, DocumentState.DESTROYED)


def _drop_bytes_left_nowhere(documents: QuerySet[Document]) -> None:
    """Of those documents whose every surviving case had its files removed after a transfer, and is not held."""
    needing = Case.objects.filter(Q(files_removed_on=None) | under_hold(), pk=OuterRef("case"))
    still_needed = Exists(_surviving_filings().filter(Exists(needing)))
    for batch in _batches(documents.filter(state=DocumentState.KEPT).exclude(still_needed)):
        _drop_bytes(batch)


def remove_transferred_files(actor: User, case: Case) -> None:
    """Remove the bytes of a locked case that the state archive has confirmed. Its metadata stays."""
    if case.state != CaseState.TRANSFERRED:
        raise Refused(_("%(sign)s has not been transferred.") % {"sign": case})
    require_unheld(case)
    case.files_removed_on = clock.today()
    save_case(actor, events.CASE_FILES_REMOVED, case)
    _drop_bytes_left_nowhere(case.documents.all())


def compact_database() -> None:
    """Rewrite SQLite's file, and cut its log. Other changes wait meanwhile. Call it outside a change.

    `secure_delete` wipes a row where it lies, but not the copies that it left when pages were rebalanced.
    """
    if connection.vendor != "sqlite" or connection.in_atomic_block:
        return
    with connection.cursor() as cursor:
        cursor.execute("VACUUM")
        # Writers wait while the cut waits for readers, so each try is short.
        [patience] = cursor.execute("PRAGMA busy_timeout").fetchone()
        cursor.execute("PRAGMA busy_timeout = 500")
        try:
            for _try in range(LOG_TRIES):
                is_busy, *_pages = cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()
                if not is_busy:
                    return
                time.sleep(1)
        finally:
            cursor.execute(f"PRAGMA busy_timeout = {patience}")
    raise Refused(_("Something kept reading the database, so its log still holds erased data. Try again."))
