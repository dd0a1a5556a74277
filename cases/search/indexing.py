"""Keeping the index in step with cases and documents."""

import time
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator

from django.db.models import Max

from cases.content.backlog import Backlog
from cases.content.inspecting import UNINSPECTED, forget_failures, uninspected_files
from cases.content.models import FileContent, Waiting
from cases.models import Case, CaseState, Document, DocumentFile, DocumentState, Filing, Grant
from cases.search import events, fulltext, tokens
from cases.search.models import AddedText, CaseEntry, DocumentEntry, Entry
from cases.search.tokens import marks
from formats.polish import index_terms
from formats.text import multi_line
from office import audit, jobs
from office.changes import change
from office.jobs.kinds import KINDS
from office.models import Job, JobState, User
from office.queries import in_batches
from office.rights import ADMINISTER

STALE_CASES = Backlog("cases", "search.index")
STALE_DOCUMENTS = Backlog("documents", "search.index")
# One row for each erasure whose tokens are still somewhere in the SQLite file.
ERASED = Backlog("erased", "search.purge")
REBUILD = "search.rebuild"

BATCH = 200
MAX_ADDED_TEXT = 1_000_000
# The index is written in changes of about this many characters, each well under a second.
WRITTEN_AT_ONCE = 1_000_000
QUIET_SECONDS = 2


def set_text(document: Document, source: str, text: str) -> None:
    """Inside a change: make the document findable by `text`, in the place of what `source` gave before."""
    AddedText.objects.filter(document=document, source=source).delete()
    if text := multi_line(text[:MAX_ADDED_TEXT]):
        AddedText.objects.create(document=document, source=source, text=text)
    STALE_DOCUMENTS.add([document.pk])


def case_text(case: Case) -> str:
    """All that a case is found by, but its sign and title."""
    values = [case.description, case.remarks, *tokens.readable_values(case.metadata), case.class_heading]
    return " · ".join(filter(None, dict.fromkeys(values)))


def document_text(document: Document) -> str:
    values = dict.fromkeys([*tokens.readable_values(document.metadata), document.kind])
    return " · ".join(value for value in values if value and value != document.title)


def texts_of_files(document_ids: Collection[int]) -> Iterator[tuple[int, int | None, str]]:
    """Document, file and text, a few at a time: each may have a million characters."""
    added = AddedText.objects.filter(document__in=document_ids).order_by("pk")
    for document_id, text in added.values_list("document", "text").iterator(20):
        yield document_id, None, text
    contents = FileContent.objects.filter(file__document__in=document_ids).exclude(text="").order_by("pk")
    yield from contents.values_list("file__document", "file", "text").iterator(20)


def _case_tokens(ids: Collection[int]) -> dict[int, str]:
    found = {}
    for case in Case.objects.filter(pk__in=ids).exclude(state=CaseState.DESTROYED):
        heading = index_terms(f"{case.sign} {case.title}")
        found[case.pk] = tokens.joined(
            case.pk,
            [
                *marks("case", [case.pk]),
                *marks("unit", [case.unit_id]),
                *marks("year", [case.year]),
                *tokens.class_marks(case.class_symbol),
                *tokens.sign_marks(case.sign),
                *tokens.in_title(heading),
                *heading,
                *index_terms(case_text(case)),
            ],
        )
    return found


def _place_marks(documents: Collection[Document]) -> dict[int, list[str]]:
    """Where each document lies and who was given it. These only narrow a search; they let nobody in."""
    ids = [document.pk for document in documents]
    found: dict[int, list[str]] = defaultdict(list)
    filings = Filing.objects.filter(document__in=ids)
    for pk, case, unit, symbol in filings.values_list("document", "case", "case__unit", "case__class_symbol"):
        found[pk] += [*marks("case", [case]), *marks("unit", [unit]), *tokens.class_marks(symbol)]
    granted: dict[int | None, list[str]] = defaultdict(list)
    grants = Grant.objects.filter(document__in=ids + [item.parent_id for item in documents if item.parent_id])
    for pk, user, unit in grants.values_list("document", "user", "unit"):
        granted[pk] += [*marks("person", [user]), *marks("unit", [unit])]
    for document in documents:
        if document.pk not in found:
            found[document.pk] = marks("person", [document.registered_by_id]) + marks(
                "unit", [document.unit_id]
            )
        found[document.pk] += granted[document.pk] + granted[document.parent_id]
    return found


def _document_tokens(ids: Collection[int]) -> dict[int, str]:
    documents = list(Document.objects.filter(pk__in=ids, state=DocumentState.KEPT))
    places, names = _place_marks(documents), defaultdict(list)
    for pk, name in DocumentFile.objects.filter(document__in=ids).values_list("document", "name"):
        names[pk].append(name)
    found = {}
    for document in documents:
        heading = index_terms(document.title)
        signs = [identifier["value"] for identifier in document.metadata.get("identifiers", [])]
        found[document.pk] = tokens.joined(
            document.pk,
            [
                *marks("direction", [document.direction]),
                *marks("year", [document.dated[:4]]),
                *places[document.pk],
                *(token for sign in signs for token in tokens.sign_marks(sign)),
                *tokens.in_title(heading),
                *heading,
                *index_terms(" ".join([document_text(document), *names[document.pk]])),
            ],
        )
    for pk, _file, text in texts_of_files(list(found)):
        found[pk] = tokens.joined(pk, [*found[pk].split(), *index_terms(text)])
    return found


def _index(backlog: Backlog, model: type[Entry], tokens_of: Callable[[set[int]], dict[int, str]]) -> int:
    if not (batch := backlog.take(BATCH)):
        return 0
    found = tokens_of(set(batch.values()))
    left = sorted(set(batch.values()), reverse=True)
    while left:
        part, length = [], 0
        while left and length < WRITTEN_AT_ONCE:
            part.append(left.pop())
            length += len(found.get(part[-1], ""))
        with change():
            wanted = backlog.settle({row: pk for row, pk in batch.items() if pk in part})
            model._default_manager.bulk_create(
                [model(id=pk, tokens=found[pk]) for pk in sorted(wanted & found.keys())],
                update_conflicts=True,
                update_fields=["tokens"],
                unique_fields=["id"],
            )
    return len(batch)


def index_batch() -> int:
    return _index(STALE_CASES, CaseEntry, _case_tokens) + _index(
        STALE_DOCUMENTS, DocumentEntry, _document_tokens
    )


def _erase(backlog: Backlog, model: type[Entry], ids: Collection[int]) -> set[int]:
    """Returns the records that were in the index, or on their way there."""
    entries = model._default_manager.filter(pk__in=ids)
    if indexed := set(entries.values_list("pk", flat=True)):
        entries.delete()
        if fulltext.keeps_erased_tokens():
            ERASED.add([min(indexed)])
    return indexed | backlog.drop(ids)


def erase_cases(ids: Collection[int]) -> None:
    _erase(STALE_CASES, CaseEntry, ids)


def erase_documents(ids: Collection[int]) -> set[int]:
    AddedText.objects.filter(document__in=ids).delete()
    return _erase(STALE_DOCUMENTS, DocumentEntry, ids)


def purge_erased() -> int:
    """A purge rewrites the whole index, so it waits until a job that is erasing records has finished."""
    erased = Waiting.objects.filter(backlog=ERASED.name)
    others = Job.objects.filter(state=JobState.RUNNING).exclude(kind=ERASED.job_code)
    last = None
    while (newest := erased.aggregate(last=Max("pk"))["last"]) != last:
        last = newest
        if others.exists():
            time.sleep(QUIET_SECONDS)
    if last is None:
        return 0
    if fulltext.keeps_erased_tokens():
        fulltext.purge()
    return erased.filter(pk__lte=last).delete()[0]


@change()
def order_rebuild(actor: User) -> Job:
    ADMINISTER.require(actor)
    job = jobs.start(actor, KINDS[REBUILD])
    audit.record(actor, events.REBUILD_ORDERED, job)
    return job


def mark_all_stale() -> None:
    """Search goes on meanwhile: each entry stays until its replacement is ready."""
    forget_failures()
    for backlog, rows, field in (
        (STALE_CASES, Case.objects.exclude(state=CaseState.DESTROYED), "id"),
        (STALE_DOCUMENTS, Document.objects.filter(state=DocumentState.KEPT), "id"),
        (UNINSPECTED, uninspected_files(), "document_id"),
    ):
        for batch in in_batches(rows.only(field), 5_000):
            with change():
                backlog.add({getattr(row, field) for row in batch})
