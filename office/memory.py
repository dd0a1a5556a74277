"""Answers that a page needs many times, such as who may see what, worked out once for it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from copy import copy
from functools import wraps
from typing import Any, ParamSpec, TypeVar, cast

from django.db.models import QuerySet

P = ParamSpec("P")
T = TypeVar("T")

_answers = ContextVar[dict[object, Any] | None]("answers", default=None)


@contextmanager
def remembering(is_on: bool = True) -> Iterator[None]:
    """On for a request that only reads. A change turns it off, and what was known before it is forgotten."""
    if earlier := _answers.get():
        earlier.clear()
    token = _answers.set({} if is_on else None)
    try:
        yield
    finally:
        _answers.reset(token)


def remembered(function: Callable[P, T]) -> Callable[P, T]:
    """For a selector whose arguments are saved rows."""

    @wraps(function)
    def recall(*args: P.args, **kwargs: P.kwargs) -> T:
        if (answers := _answers.get()) is None:
            return function(*args, **kwargs)
        if (key := (function, args, *kwargs.items())) not in answers:
            answers[key] = function(*args, **kwargs)
        answer = answers[key]
        return cast(T, answer.all() if isinstance(answer, QuerySet) else copy(answer))

    return recall
