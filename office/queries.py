"""Query helpers that behave alike on SQLite and PostgreSQL."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from typing import Any, TypeVar

from django.core.exceptions import EmptyResultSet
from django.db import connection, models
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models.functions import Collate
from django.db.models.lookups import Contains, Regex

from formats.text import fold, polish_order, single_line

T = TypeVar("T")
M = TypeVar("M", bound=models.Model)

POLISH_COLLATION = "pl-x-icu"
MAX_SEARCH_WORDS = 20
_ACCENTED = "".join(
    char for char in map(chr, range(0xC0, 0x180)) if len(fold(char)) == 1 and fold(char) != char
)
_SPELLINGS = {plain: "".join(char for char in _ACCENTED if fold(char) == plain) for plain in fold(_ACCENTED)}
_LONGEST_PATTERN = 60
_watcher = ContextVar[Callable[[int], object]]("watcher", default=lambda rows: None)


def teach_sqlite_polish(connection: BaseDatabaseWrapper, **kwargs: object) -> None:
    if connection.vendor == "sqlite":
        teach = partial(connection.connection.create_function, deterministic=True)
        teach("polish_order", 1, lambda text: text and polish_order(text))
        teach("fold", 1, lambda text: text and fold(text))


def tune_postgresql(connection: BaseDatabaseWrapper, **kwargs: object) -> None:
    if connection.vendor == "postgresql":
        # Compiling a long condition takes seconds, and is set off by estimates that a LIMIT never reaches.
        # Starting parallel workers costs a page more than they save, and takes the cores of other people's pages.
        connection.connection.execute("SET jit = off; SET max_parallel_workers_per_gather = 0")


class _Alphabetical(Collate):
    def as_sqlite(self, compiler: Any, connection: Any, **context: Any) -> Any:
        """A key calls Python once for each row; a collation would for each comparison."""
        return self.as_sql(compiler, connection, template="polish_order(%(expressions)s)", **context)


def alphabetical(field: str) -> Collate:
    """An ordering by the Polish alphabet."""
    return _Alphabetical(models.F(field), POLISH_COLLATION)


class Folded(models.Func):
    function = "fold"
    output_field = models.TextField()

    def as_postgresql(self, compiler: Any, connection: Any, **context: Any) -> Any:
        template = f"lower(translate(%(expressions)s, '{_ACCENTED}', '{''.join(map(fold, _ACCENTED))}'))"
        return self.as_sql(compiler, connection, template=template, **context)


class Among(models.Lookup):
    """`IN (subquery)`, written so that PostgreSQL looks the ids up in an index, even inside an OR or under a LIMIT."""

    prepare_rhs = False

    def __init__(self, field: models.F, ids: models.QuerySet[Any]) -> None:
        super().__init__(field, models.Subquery(ids))

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        (field, own), (ids, values) = compiler.compile(self.lhs), compiler.compile(self.rhs)
        return f"{field} = ANY(ARRAY{ids})" if connection.vendor == "postgresql" else f"{field} IN {ids}", (
            *own,
            *values,
        )


class OneOf(models.Func):
    """The condition that a field holds the id of one of these rows, checked row by row as by `Exists`.

    Their SQL is written once, where Django would copy and compile it again for each query that uses the condition.
    """

    output_field = models.BooleanField()
    empty_result_set_value = False

    def __init__(self, field: str, rows: models.QuerySet[Any]) -> None:
        super().__init__(field)
        self._written: tuple[str, Any] | None = None
        with suppress(EmptyResultSet):
            self._written = rows.order_by().values(wanted=models.F("pk")).query.get_compiler(rows.db).as_sql()

    def as_sql(self, compiler: Any, connection: Any, **context: Any) -> Any:  # type: ignore[override]
        if self._written is None:
            raise EmptyResultSet
        (rows, values), (field, own) = self._written, compiler.compile(self.source_expressions[0])
        # The rows are a table of their own, so none of their aliases can hide the field's.
        return f"EXISTS (SELECT 1 FROM ({rows}) one_of WHERE one_of.wanted = {field})", (*values, *own)


def _holding(field: str, word: str) -> Contains | Regex:
    if connection.vendor != "postgresql" or len(word) > _LONGEST_PATTERN:
        return Contains(Folded(field), word)
    # Many times faster there than folding each row. Every character is given by its number, so none is syntax.
    spellings = (
        f"{char}{char.upper() if len(char.upper()) == 1 else ''}{_SPELLINGS.get(char, '')}" for char in word
    )
    return Regex(
        models.F(field), "".join("[" + "".join(f"\\U{ord(c):08x}" for c in each) + "]" for each in spellings)
    )


def matching(text: str, *fields: str) -> models.Q:
    """Every word of `text` is in one of `fields`, whatever its case and diacritics."""
    every = models.Q()
    for word in fold(single_line(text)).split()[:MAX_SEARCH_WORDS]:
        every &= models.Q(*(_holding(field, word) for field in fields), _connector=models.Q.OR)
    return every


@contextmanager
def counting_rows(watcher: Callable[[int], object]) -> Iterator[None]:
    """Meanwhile `in_batches` and `in_order` tell how many rows they have given: a job's progress."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def chunks(items: Sequence[T], size: int = 500) -> Iterator[Sequence[T]]:
    return (items[start : start + size] for start in range(0, len(items), size))


def in_batches(rows: models.QuerySet[M], size: int = 500) -> Iterator[list[M]]:
    """All rows, by id, in constant memory.

    Unlike `iterator()` it holds no cursor open, which on SQLite would fail a write made meanwhile.
    """
    rows = rows.order_by("pk")
    batch, given = list(rows[:size]), 0
    while batch:
        last = batch[-1].pk
        yield batch
        _watcher.get()(given := given + len(batch))
        batch = list(rows.filter(pk__gt=last)[:size]) if len(batch) == size else []


def in_order(rows: models.QuerySet[M], size: int = 500) -> Iterator[M]:
    """All rows in the queryset's own order, holding only their ids in memory."""
    ids = list(rows.values_list("pk", flat=True))
    for start in range(0, len(ids), size):
        wanted = ids[start : start + size]
        found = {row.pk: row for row in rows.filter(pk__in=wanted).order_by()}
        yield from (found[pk] for pk in wanted if pk in found)
        _watcher.get()(start + len(wanted))
