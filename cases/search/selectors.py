"""Finding records. The index proposes; what the user may see and the filters decide."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet

from cases.content.models import Waiting
from cases.models import Case, Document, DocumentState, Filing
from cases.search import fulltext, tokens
from cases.search.fulltext import Query, matching_ids
from cases.search.indexing import ERASED
from cases.search.models import CaseEntry, DocumentEntry, Entry
from cases.search.tokens import marks
from cases.selectors.visibility import Reach, narrow_reach, visible_cases, visible_documents
from formats.polish import query_terms
from formats.signs import sign_keys
from office.models import Unit, User
from office.queries import OneOf
from office.rights import OVERSEE_ARCHIVE

MAX_RESULTS = 1_000
CHECKED_AT_ONCE = 100
# Past this many cases outside the user's units, the index is asked for their whole units instead.
MOST_CASES_NAMED = 100


@dataclass(frozen=True)
class Search:
    user: User
    q: str
    unit: Unit | None = None
    class_symbol: str = ""
    year: int | None = None
    direction: str = ""
    case: int | None = None

    def case_ids(self, limit: int) -> list[int]:
        """By sign, then by title, then by anything; the newest first within each."""
        if self.direction or self.case:
            return []
        allowed = visible_cases(self.user).filter(
            self._in_place(), **({"year": self.year} if self.year else {})
        )
        # Not through the index: a case is found by its sign at once, and so is a destroyed one's stub.
        signed = Case.objects.filter(sign_key__in=sign_keys(self.q)).order_by("-pk")
        by_sign = list(signed.values_list("pk", flat=True)[: 10 * MAX_RESULTS])
        return list(islice(_allowed(allowed, chain([by_sign], self._proposed(CaseEntry))), limit))

    def document_ids(self, limit: int) -> list[int]:
        allowed = visible_documents(self.user).filter(state=DocumentState.KEPT)
        if self.direction:
            allowed = allowed.filter(direction=self.direction)
        if self.year:
            allowed = allowed.filter(dated__startswith=str(self.year))
        if place := self._in_place():
            # Only by cases that the user sees, or a filter would tell of the others.
            homes = visible_cases(self.user).filter(place, pk=OuterRef("case"))
            filings = Filing.objects.filter(document=OuterRef("pk"))
            placed = Q(Exists(filings.filter(Exists(homes))))
            if not self.case and not self.class_symbol:
                placed |= Q(~Exists(filings), unit=self.unit)
            allowed = allowed.filter(placed)
        by_identifier = list(Document.objects.filter(identifier=self.q.lower()).values_list("pk", flat=True))
        return list(islice(_allowed(allowed, chain([by_identifier], self._proposed(DocumentEntry))), limit))

    def _in_place(self) -> Q:
        conditions = {"unit": self.unit, "class_symbol__startswith": self.class_symbol, "pk": self.case}
        return Q(**{name: value for name, value in conditions.items() if value})

    def _proposed(self, model: type[Entry]) -> Iterator[list[int]]:
        reach = narrow_reach(self.user)
        within: set[int] | None = None
        for matches in self._matches(model):
            passed: list[int] = []
            for chunk in matches:
                # One who sees little of their unit would have the database refuse thousands, one by one.
                if reach and within is None and len(chunk) > fulltext.FIRST_CHUNK:
                    within = _ids_within(reach, model)
                if within is None:
                    yield chunk
                elif len(passed := passed + [pk for pk in chunk if pk in within]) >= CHECKED_AT_ONCE:
                    yield passed
                    passed = []
            yield passed

    def _matches(self, model: type[Entry]) -> Iterator[Iterator[list[int]]]:
        """By sign, by title, by anything."""
        yield matching_ids(model, [tokens.sign_marks(self.q), *self._narrowing])
        if words := query_terms(self.q):
            anywhere = matching_ids(model, [*words, *self._narrowing])
            # Words that never meet are the slowest to look for, and then they meet in no title either.
            if first := next(anywhere, None):
                yield matching_ids(model, [*map(tokens.in_title, words), *self._narrowing])
                yield chain([first], anywhere)

    @cached_property
    def _narrowing(self) -> Query:
        """Marks that every result has, so that a common word brings few entries that must then be refused."""
        groups = [
            marks("unit", [self.unit and self.unit.pk]),
            marks("class", [self.class_symbol]),
            marks("year", [self.year]),
            marks("direction", [self.direction]),
            marks("case", [self.case]),
            [] if OVERSEE_ARCHIVE.held_by(self.user) else _reach_marks(Reach(self.user)),
        ]
        return [group for group in groups if group]


def _ids_within(reach: Reach, model: type[Entry]) -> set[int]:
    ids = reach.case_ids() if model is CaseEntry else reach.document_ids()
    return {pk for (pk,) in ids.query.get_compiler(ids.db).results_iter()}


def _reach_marks(reach: Reach) -> list[str]:
    """Every record within the reach has one of these; some beyond it do too."""
    units = reach.units | reach.led_units
    elsewhere = Case.objects.exclude(unit__in=units).values_list("pk", "unit")
    others = [
        *elsewhere.filter(clerk__in=reach.people),
        *elsewhere.filter(pk__in=reach.grants.exclude(case=None).values("case")),
    ]
    if len(others) > MOST_CASES_NAMED:
        units |= {unit for _pk, unit in others if unit}
        others = [(pk, unit) for pk, unit in others if not unit]
    return marks("unit", units) + marks("person", reach.people) + marks("case", (pk for pk, _unit in others))


def _allowed(allowed: QuerySet[Any], chunks: Iterable[Sequence[int]]) -> Iterator[int]:
    """The proposed ids that are among `allowed`, each once and in their order."""
    # As a subquery on the id, so that the database never starts from all that the user may see.
    rows = allowed.model._default_manager.filter(OneOf("pk", allowed))
    seen: set[int] = set()
    for chunk in chunks:
        if new := [pk for pk in chunk if pk not in seen]:
            seen.update(new)
            passed = set(rows.filter(pk__in=new).values_list("pk", flat=True))
            yield from (pk for pk in new if pk in passed)


def is_behind() -> bool:
    """Whether some records still wait to be read or indexed."""
    return Waiting.objects.exclude(backlog=ERASED.name).exists()
