"""Found records, each with the passage that shows why it was found."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from cases.models import Case, Document, DocumentFile, Filing
from cases.search.indexing import case_text, document_text, texts_of_files
from cases.search.selectors import Search
from cases.selectors.visibility import is_visible_case
from formats.dates import display_date
from formats.polish import query_terms, snippet

# Pieces of text, each flagged if it is to be highlighted.
Segments = list[tuple[str, bool]]

TITLE_WIDTH = 300
SNIPPET_WIDTH = 220
# For one page of results. Past it a document is listed without a passage from its files.
MOST_CHARACTERS_READ = 3_000_000


@dataclass
class Hit:
    record: Case | Document
    title: Segments
    snippet: Segments = field(default_factory=list)
    # The file that the snippet comes from.
    file: DocumentFile | None = None
    # Those of a document's cases that the user may see.
    cases: list[Case] = field(default_factory=list)

    @property
    def type(self) -> str:
        return "case" if isinstance(self.record, Case) else "document"

    @property
    def dated(self) -> str:
        return (
            display_date(self.record.dated) if isinstance(self.record, Document) and self.record.dated else ""
        )

    def consider(self, text: str, query: str, file: DocumentFile | None = None) -> None:
        """Take a passage of `text` if it shows more of the words than the present one."""
        passage = snippet(text, query, SNIPPET_WIDTH)
        if _marked(passage) > _marked(self.snippet):
            self.snippet, self.file = passage, file


def _marked(segments: Segments) -> int:
    return len({text.lower() for text, is_match in segments if is_match})


def _hit(record: Case | Document, text: str, query: str) -> Hit:
    hit = Hit(record, snippet(record.title, query, TITLE_WIDTH))
    # Pieces of metadata are hard to read, and explain nothing where the title has every word.
    if _marked(hit.title) < len(query_terms(query)):
        hit.consider(text, query)
    return hit


def case_hits(search: Search, ids: Sequence[int]) -> list[Hit]:
    cases = Case.objects.in_bulk(ids)
    return [_hit(cases[pk], case_text(cases[pk]), search.q) for pk in ids if pk in cases]


def document_hits(search: Search, ids: Sequence[int]) -> list[Hit]:
    documents, files = Document.objects.in_bulk(ids), DocumentFile.objects.filter(document__in=ids).in_bulk()
    hits = {pk: _hit(documents[pk], document_text(documents[pk]), search.q) for pk in ids}
    wanted, read = len(query_terms(search.q)), 0
    for pk, file_id, text in texts_of_files([pk for pk in ids if _marked(hits[pk].snippet) < wanted]):
        if _marked(hits[pk].snippet) < wanted:
            hits[pk].consider(text, search.q, files.get(file_id))
        if (read := read + len(text)) > MOST_CHARACTERS_READ:
            break
    names = defaultdict(list)
    for file in files.values():
        names[file.document_id].append(file.name)
    for pk, hit in hits.items():
        if not hit.snippet and _marked(hit.title) < wanted:
            hit.consider(" · ".join(names[pk]), search.q)
    seen = is_visible_case(search.user)
    for filing in Filing.objects.filter(seen, document__in=ids).select_related("case").order_by("pk"):
        hits[filing.document_id].cases.append(filing.case)
    return list(hits.values())
