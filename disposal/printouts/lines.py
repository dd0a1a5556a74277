"""Items as the papers show them, and their totals."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

from django.db.models import QuerySet

from archive.printouts import full_title, span_of
from cases.models import Case, CaseKind
from disposal.models import DisposalItem, DropReason
from formats.text import polish_order


class Line(NamedTuple):
    section: str
    position: int
    case_id: int
    sign: str
    shelf_mark: str
    class_symbol: str
    class_heading: str
    title: str
    creator: str
    first_year: int
    last_year: int
    years: str
    category: str
    documents: int
    volumes: int
    size: int
    needs_appraisal: bool
    destroyed_on: date | None
    consent_number: str
    drop_reason: str

    @property
    def place(self) -> str:
        return f"{self.section}/{self.position}"

    @property
    def why_kept(self) -> str:
        return str(DropReason(self.drop_reason).label)


_OF_ITEM = ("section", "position", "case_id", "category", "needs_appraisal", "closed_on", "drop_reason")
_OF_CASE = (
    "kind", "sign", "shelf_mark", "class_symbol", "class_heading", "title", "is_restricted", "unit_name", "unit_symbol",
    "opened_on", "earliest_document_on", "latest_document_on", "dates_as_typed", "document_count", "volumes", "size",
    "destroyed_on", "consent_number",
)  # fmt: skip


def lines_of(items: QuerySet[DisposalItem]) -> list[Line]:
    """In the order of the spis, read at one moment so that every total agrees with its rows."""
    lines = []
    rows = items.values_list(*_OF_ITEM, *(f"case__{name}" for name in _OF_CASE))
    for values in rows.iterator():
        row = dict(zip((*_OF_ITEM, *_OF_CASE), values, strict=True))
        first = min(filter(None, (row["opened_on"], row["earliest_document_on"]))).year
        last = max(filter(None, (row["opened_on"], row["closed_on"], row["latest_document_on"]))).year
        # The papers are kept for ever, and a case's title is its content: the heading stands for it, as in
        # poz. 1518 § 13 ust. 2. A folder is known by its title alone (the 2015 regulation, § 9 ust. 4).
        is_named = row["kind"] == CaseKind.FOLDER and not row["is_restricted"]
        lines.append(
            Line(
                **{name: row[name] for name in Line._fields if name in row and name != "title"},
                title=full_title(Case(title=row["title"], class_heading=row["class_heading"]))
                if is_named
                else row["class_heading"],
                creator=row["unit_name"] or row["unit_symbol"],
                first_year=first,
                last_year=last,
                years=row["dates_as_typed"] or span_of(first, last),
                documents=row["document_count"],
            )
        )
    return sorted(lines, key=lambda line: (line.section, line.position))


def years_of(lines: Iterable[Line]) -> str:
    """Daty skrajne, with their gaps: 2012–2013, 2015."""
    spans: list[list[int]] = []
    for first, last in sorted({(line.first_year, line.last_year) for line in lines}):
        if spans and first <= spans[-1][1] + 1:
            spans[-1][1] = max(spans[-1][1], last)
        else:
            spans.append([first, last])
    return ", ".join(span_of(first, last) for first, last in spans)


def by_class(lines: Iterable[Line]) -> list[list[Line]]:
    groups = defaultdict(list)
    for line in lines:
        groups[line.class_symbol, line.class_heading, line.category].append(line)
    return list(groups.values())


def by_section(lines: Iterable[Line]) -> dict[str, list[Line]]:
    sections = defaultdict(list)
    for line in lines:
        sections[line.section].append(line)
    return dict(sections)


def some_of(names: Iterable[str], most: int = 12) -> str:
    distinct = sorted(set(names) - {""}, key=polish_order)
    return "; ".join(distinct[:most]) + (" i inne, według spisu" if distinct[most:] else "")


def extent_of(lines: Sequence[Line], is_paper: bool) -> str:
    if is_paper:
        return (
            f"pozycji: {len(lines)}; jednostek (teczek, tomów): {sum(max(line.volumes, 1) for line in lines)}"
        )
    extent = f"spraw: {len(lines)}; dokumentów: {sum(line.documents for line in lines)}"
    if size := sum(line.size for line in lines):
        extent += f"; {max(size / 2**20, 0.01):.2f} MB".replace(".", ",")
    return extent
