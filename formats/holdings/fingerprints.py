"""Fingerprints, by which a row is known when it is loaded again.

A fingerprint is made of the row's identity and of how many identical rows came before it, so that twins
both count. A doubtful row may turn into the twin of a row already loaded once it is mended. Its key
therefore lists the rows that it could come to equal, and how many of each there were.
"""

import hashlib
import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterable

from formats.holdings.values import Identity

MAX_TWINS_IN_KEY = 40
_TAG_LENGTH = 10
_TWIN = re.compile(rf"([0-9a-f]{{{_TAG_LENGTH}}})x([0-9]{{1,7}})")
_SALT = re.compile(rf"s[0-9a-f]{{{_TAG_LENGTH}}}")


def _digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def _tag(*parts: object) -> str:
    return _digest(*parts)[:_TAG_LENGTH]


def seal(values: dict[str, str]) -> str:
    """Part of a key: shows whether the row was changed in the file for mending."""
    return "v" + _tag(sorted(values.items()))


class Fingerprints:
    """Call `of` for all the good rows of a file, and then `key_for` for the doubtful ones."""

    def __init__(self, keys: Iterable[str]) -> None:
        self._seen: Counter[str] = Counter()
        for key in keys:
            for tag, count in _TWIN.findall(key):
                self._seen[tag] = max(self._seen[tag], int(count))
        self._tags: dict[Identity, str] = {}
        self._indexes: dict[tuple[bool, ...], dict[Identity, list[str]]] = {}

    def of(self, identity: Identity, key: str) -> str:
        salt = _SALT.findall(key)
        tag = self._tags[identity] = _tag(identity, salt)
        self._seen[tag] += 1
        return _digest(identity, salt, self._seen[tag])

    def key_for(self, identity: Identity, key: str, line: int, sheet: str) -> str:
        if salt := _SALT.search(key):
            return salt[0]
        twins = self._agreeing_with(identity)[: MAX_TWINS_IN_KEY + 1]
        tags = dict.fromkeys([*(tag for tag, _count in _TWIN.findall(key)), *twins])
        if len(tags) > MAX_TWINS_IN_KEY:
            # Too many to list: the mended row is then told from all the others by where it stood.
            return "s" + _tag(identity, line, sheet)
        return " ".join(f"{tag}x{self._seen[tag]}" for tag in tags)

    def _agreeing_with(self, identity: Identity) -> list[str]:
        known = tuple(part is not None for part in identity)
        if known not in self._indexes:
            index = self._indexes[known] = defaultdict(list)
            for other, tag in self._tags.items():
                index[tuple(part if keep else None for part, keep in zip(other, known, strict=True))].append(
                    tag
                )
        return self._indexes[known].get(identity, [])
