"""Polish words as plain ASCII tokens, so that a full-text index with no knowledge of Polish can find them."""

import re
import threading
import unicodedata
from collections import Counter
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import combinations, islice, product
from typing import Any

from formats.text import fold

MAX_TERM_LENGTH = 64
MAX_QUERY_WORDS = 32
_MAX_SPELLINGS = 400
_MAX_HITS = 1_000
_PREFIX = 3

_WORD = re.compile(r"[^\W_]+")
_INVISIBLE = re.compile("[\xad\u200b-\u200d\u2060\ufeff]")
_POLISH_WORD = re.compile("[a-ząćęłńóśźż]{2,40}")
_ACCENTED = {"a": "ą", "c": "ć", "e": "ę", "l": "ł", "n": "ń", "o": "ó", "s": "ś", "z": "żź"}

# Neither library may be used by two threads at once.
_lock = threading.Lock()


@cache
def _dictionary() -> Any:
    try:
        import morfeusz2
    except ImportError:
        return None
    return morfeusz2.Morfeusz()


@cache
def _stemmer() -> Any:
    import Stemmer

    return Stemmer.Stemmer("polish")


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text))


def _token(word: str) -> str:
    folded = "".join(_WORD.findall(fold(word[:MAX_TERM_LENGTH]))) or word
    return (folded if folded.isascii() else "u" + folded.encode().hex())[:MAX_TERM_LENGTH]


def _lemmas(word: str) -> list[str]:
    with _lock:
        # Capitalised, a word is looked up both as a name and as a common word.
        analyses = _dictionary().analyse(word.capitalize()) if _dictionary() else []
    found = []
    for start, _end, (_form, lemma, tag, *_labels) in analyses:
        if start == 0 and not tag.startswith(("ign", "brev", "romandig")):
            found.append(("nie" if ":neg" in tag else "") + lemma.partition(":")[0])
    return list(dict.fromkeys(found))


def _stems(word: str) -> list[str]:
    with _lock:
        return [stem for stem in _stemmer().stemWords([word, fold(word)]) if len(stem) >= _PREFIX]


@lru_cache(maxsize=100_000)
def _terms(word: str) -> tuple[str, ...]:
    """A lower-case word's own token, then its lemmas' or, if the dictionary lacks it, its stems'."""
    bases = (_lemmas(word) or _stems(word)) if _POLISH_WORD.fullmatch(word) else []
    return tuple(dict.fromkeys(map(_token, [word, *bases])))


def _words(text: str) -> list[str]:
    return list(dict.fromkeys(word[:MAX_TERM_LENGTH].lower() for word in _WORD.findall(_composed(text))))


def index_terms(text: str) -> list[str]:
    """The distinct tokens to index for a text; each matches `[a-z0-9]+`."""
    return list(dict.fromkeys(term for word in _words(text) for term in _terms(word)))


def _spellings(word: str) -> Iterator[str]:
    """What a word typed without Polish letters may stand for, those with fewest accents first."""
    places = [index for index, letter in enumerate(word) if letter in _ACCENTED]
    for count in range(1, len(places) + 1):
        for chosen in combinations(places, count):
            options = (_ACCENTED[letter] if index in chosen else letter for index, letter in enumerate(word))
            yield from map("".join, product(*options))


@lru_cache(maxsize=10_000)
def _typed_lemmas(word: str) -> tuple[str, ...]:
    if not _POLISH_WORD.fullmatch(word):
        return ()
    spellings = [word, *islice(_spellings(word), _MAX_SPELLINGS if word.isascii() else 0)]
    return tuple(dict.fromkeys(lemma for spelling in spellings for lemma in _lemmas(spelling)))


def _alternatives(word: str) -> list[str]:
    return list(dict.fromkeys([*_terms(word), *map(_token, _typed_lemmas(word))]))


def query_terms(text: str) -> list[list[str]]:
    """For each typed word, the tokens of which any may match. The first is the word as typed, folded."""
    return [_alternatives(word) for word in _words(text)[:MAX_QUERY_WORDS]]


@cache
def _letter_classes() -> dict[str, str]:
    classes: dict[str, str] = {}
    for letter in map(chr, range(0xC0, 0x500)):
        if letter.isalpha() and fold(letter):
            classes[fold(letter)[0]] = classes.get(fold(letter)[0], "") + letter
    return classes


@lru_cache(maxsize=256)
def _candidates(words: tuple[str, ...]) -> re.Pattern[str]:
    """Matches words that begin as some form of a typed word does: only these are worth looking up."""
    forms = {*words}
    for lemma in (lemma for word in words for lemma in _typed_lemmas(word)):
        with _lock:
            forms.update(form for form, *_rest in _dictionary().generate(lemma))
    classes = _letter_classes()
    prefixes = {fold(form)[:_PREFIX] for form in forms} | {word[:_PREFIX] for word in words}
    patterns = (
        "".join(f"[{re.escape(letter)}{classes.get(letter, '')}]" for letter in prefix)
        for prefix in sorted(filter(None, prefixes))
    )
    return re.compile(rf"(?<![^\W_])(?:{'|'.join(patterns)})[^\W_]*", re.IGNORECASE)


def _hits(text: str, words: list[str], start: int, end: int) -> Iterator[tuple[int, int, frozenset[int]]]:
    """Where the typed words occur: start, end, and which of them."""
    if not words:
        return
    wanted = [set(_alternatives(word)) for word in words]
    known: dict[str, frozenset[int]] = {}
    for match in _candidates(tuple(words)).finditer(text, start, end):
        word = match[0][:MAX_TERM_LENGTH].lower()
        if word not in known:
            known[word] = frozenset(n for n, terms in enumerate(wanted) if not terms.isdisjoint(_terms(word)))
        if known[word]:
            yield match.start(), match.end(), known[word]


def _best_span(text: str, words: list[str], width: int) -> tuple[int, int]:
    """The first stretch that holds the most different typed words."""
    best, most = (0, 0), 0
    window: list[tuple[int, int, frozenset[int]]] = []
    for hit in islice(_hits(text, words, 0, len(text)), _MAX_HITS):
        window = [*(earlier for earlier in window if hit[1] - earlier[0] <= width), hit]
        found = Counter(number for *_place, numbers in window for number in numbers)
        if len(found) > most:
            best, most = (window[0][0], hit[1]), len(found)
        if most == len(words):
            break
    return best


def snippet(text: str, query: str, width: int = 200) -> list[tuple[str, bool]]:
    """About `width` characters around the best match, as plain segments flagged if they are a match."""
    text, words = _composed(text), _words(query)[:MAX_QUERY_WORDS]
    first, last = _best_span(text, words, width)
    start = max(min(first - max(width - (last - first), 0) // 3, len(text) - width), 0)
    end = min(start + width, len(text))
    if start and (space := re.compile(r"\s+").search(text, start - 1, first)):
        start = space.end()
    if end < len(text) and (space := re.compile(r"\s\S*\Z").search(text, max(last, start + 1), end + 1)):
        end = space.start()
    segments, position = [], start
    for hit_start, hit_end, _numbers in _hits(text, words, start, end):
        segments += [(text[position:hit_start], False), (text[hit_start:hit_end], True)]
        position = hit_end
    segments.append((text[position:end] + ("…" if text[end:].strip() else ""), False))
    segments[0] = (("…" if start else "") + segments[0][0], False)
    return [(re.sub(r"\s+", " ", piece), marked) for piece, marked in segments if piece]
