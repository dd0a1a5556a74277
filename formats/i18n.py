"""Translation for code that runs without Django, from the catalogue that the pages use."""

import gettext as gnu_gettext
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

DEFAULT_LANGUAGE = "pl"

_ROOT = Path(__file__).resolve().parent.parent
# A wheel keeps the pages' folders inside ndap_rm; a checkout keeps them at its root.
RESOURCES = _ROOT / "ndap_rm" if (_ROOT / "ndap_rm" / "templates").is_dir() else _ROOT

_chosen: ContextVar[str | None] = ContextVar("language", default=None)
_sources: list[Callable[[], str | None]] = []


def follow(source: Callable[[], str | None]) -> None:
    """Take the language from `source` whenever `language` has not chosen one."""
    _sources[:] = [source]


@contextmanager
def language(code: str) -> Iterator[None]:
    token = _chosen.set(code)
    try:
        yield
    finally:
        _chosen.reset(token)


def current_language() -> str:
    return _chosen.get() or (_sources and _sources[0]()) or DEFAULT_LANGUAGE


@cache
def _catalogue(code: str) -> gnu_gettext.NullTranslations:
    return gnu_gettext.translation("django", RESOURCES / "locale", [code], fallback=True)


def gettext(message: str) -> str:
    return _catalogue(current_language()).gettext(message)


def pgettext(context: str, message: str) -> str:
    return _catalogue(current_language()).pgettext(context, message)


def gettext_noop(message: str) -> str:
    """Mark a constant for translation where it is later passed to `gettext`."""
    return message
